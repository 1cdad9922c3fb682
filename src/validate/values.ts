// Readers of single options. Each returns the value with its type known, or throws.
import { alternatives, badArgument, describe, invalidType } from '../base/errors.js';
import { nearestName } from './spelling.js';

/** Options not yet checked. Read each one once: it may be a getter. */
export type Unchecked = Readonly<Record<string, unknown>>;

export function isRecord(value: unknown): value is Unchecked {
  return typeof value === 'object' && value !== null && !(Symbol.iterator in value);
}

export function readRecord(name: string, value: unknown, keys: ReadonlySet<string>): Unchecked {
  if (!isRecord(value)) throw invalidType(name, 'an object', value);
  for (const key of Object.keys(value)) {
    if (keys.has(key)) continue;
    const expected = alternatives([...keys]);
    throw badArgument('ERR_FMM_UNKNOWN_OPTION', `each key of ${name}`, expected, describe(key), nearestName(key, keys));
  }
  return value;
}

/** A boolean that is false by default. */
export function readFlag(name: string, value: unknown): boolean {
  if (value !== undefined && typeof value !== 'boolean') throw invalidType(name, 'true or false', value);
  return value === true;
}

function notInRange(name: string, expected: string, value: unknown): Error {
  const code = typeof value === 'number' ? 'ERR_FMM_OUT_OF_RANGE' : 'ERR_FMM_INVALID_TYPE';
  return badArgument(code, name, expected, describe(value));
}

/** A number within bounds, which `expected` puts in words. */
export function readNumber(name: string, value: unknown, least: number, most: number, expected: string): number {
  if (typeof value === 'number' && value >= least && value <= most) return value;
  throw notInRange(name, expected, value);
}

export function readFinite(name: string, value: unknown): number {
  return readNumber(name, value, -Number.MAX_VALUE, Number.MAX_VALUE, 'a finite number');
}

export function readNonNegative(name: string, value: unknown): number {
  return readNumber(name, value, 0, Number.MAX_VALUE, 'a finite number of at least 0');
}

export function readPositive(name: string, value: unknown): number {
  return readNumber(name, value, Number.MIN_VALUE, Number.MAX_VALUE, 'a finite number above 0');
}

/** An integer from 0 on. */
export function readCount(name: string, value: unknown, most: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= most) return value;
  throw notInRange(name, `an integer from 0 to ${most}`, value);
}

export function readPositiveInteger(name: string, value: unknown, most = Infinity): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= most) return value;
  throw notInRange(name, most === Infinity ? 'a positive integer' : `an integer from 1 to ${most}`, value);
}

export function readChoice<Choice extends string | number>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  for (const choice of choices) if (choice === value) return choice;
  const expected = alternatives(choices.map(describe));
  if (typeof value !== typeof choices[0]) throw invalidType(name, expected, value);
  const suggestion = typeof value === 'string' ? nearestName(value, choices.map(String)) : undefined;
  throw badArgument('ERR_FMM_UNSUPPORTED', name, expected, describe(value), suggestion);
}

/** The name of a choice that is given alone, or as the `type` of an object with its parameters. */
export function readType<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  return isRecord(value) ? readChoice(`${name}.type`, value.type, choices) : readChoice(name, value, choices);
}
