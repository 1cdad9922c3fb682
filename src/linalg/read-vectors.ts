import { badArgument, describe, invalidType } from '../errors.js';
import { readArray } from '../validate/arrays.js';
import { isNumberArray } from '../validate/typed-arrays.js';
import { isRecord, readNumber, readRecord, type Unchecked } from '../validate/values.js';
import { copyOf, firstNotFinite, zeros } from './vectors.js';

/** The length that an array must have, and why. */
export interface Length {
  count: number;
  reason: string;
}

const complexKeys = new Set(['re', 'im']);

/** Finite numbers, `width` to a point. The result shares memory with a `Float64Array`. */
export function readNumbers(name: string, value: unknown, length: Length | undefined, width?: number): Float64Array {
  const values = readArray(name, value, { width: width ?? 1, nestable: width !== undefined, count: undefined });
  if (length && values.length !== length.count * (width ?? 1)) {
    const step = width !== undefined && Array.isArray(value) && value.length !== values.length ? 1 : (width ?? 1);
    const received = String((values.length / (width ?? 1)) * step);
    throw badArgument(
      'ERR_FMM_INVALID_LENGTH',
      `${name}.length`,
      `${length.count * step} (${length.reason})`,
      received,
    );
  }
  const bad = firstNotFinite(values);
  if (bad >= 0) throw badArgument('ERR_FMM_NOT_FINITE', `${name}[${bad}]`, 'a finite number', describe(values[bad]));
  return values;
}

export function isComplex(value: unknown): value is Unchecked {
  return isRecord(value) && ('re' in value || 'im' in value);
}

export function readParts(name: string, value: unknown): { re: unknown; im: unknown } {
  const { re, im } = readRecord(name, value, complexKeys);
  return { re, im };
}

/** A copy of a real vector, or of a complex one with the imaginary parts behind the real ones. */
export function readVector(name: string, value: unknown, length: Length | undefined): Float64Array {
  if (!isComplex(value)) return copyOf(readNumbers(name, value, length));
  const { re, im } = readParts(name, value);
  const real = readNumbers(`${name}.re`, re, length);
  const count = real.length;
  const vector = zeros(2 * count);
  vector.set(real);
  vector.set(readNumbers(`${name}.im`, im, length ?? { count, reason: `as ${name}.re` }), count);
  return vector;
}

export function readFinite(name: string, value: unknown): number {
  return readNumber(name, value, -Number.MAX_VALUE, Number.MAX_VALUE, 'a finite number');
}

export function readPositive(name: string, value: unknown): number {
  return readNumber(name, value, Number.MIN_VALUE, Number.MAX_VALUE, 'a finite number above 0');
}

/** The ends of an interval, in ascending order. If it may be `unbounded`, they may be infinite. */
export function readInterval(name: string, value: unknown, unbounded = false): [number, number] {
  if (!(Array.isArray(value) || isNumberArray(value)) || value.length !== 2) {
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
