// An interval of integration, and the powers at its ends.
import { badArgument, describe, invalidType } from '../base/errors.js';
import { isList } from './arrays.js';
import { readFinite, readNumber } from './values.js';

/** The ends of an interval, in ascending order. If it may be `unbounded`, they may be infinite. */
export function readInterval(name: string, value: unknown, unbounded = false): [number, number] {
  if (!isList(value) || value.length !== 2) {
    throw invalidType(name, 'an array of two numbers', value);
  }
  const readEnd = (at: number) =>
    unbounded
      ? readNumber(`${name}[${at}]`, value[at], -Infinity, Infinity, 'a number')
      : readFinite(`${name}[${at}]`, value[at]);
  const [low, high] = [readEnd(0), readEnd(1)];
  if (low < high) return [low, high];
  throw badArgument('ERR_FMM_OUT_OF_RANGE', `${name}[1]`, `above ${name}[0] (${low})`, describe(high));
}

/** That of an integrable power. */
export function readExponent(name: string, value: unknown): number {
  return readNumber(name, value, -1 + Number.EPSILON / 2, 1e4, 'a number above -1 and at most 10000');
}
