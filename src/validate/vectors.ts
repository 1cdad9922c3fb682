// Arrays that JavaScript computes with. Unlike those that go to a plan, they are scanned here.
import { badArgument, notFinite } from '../base/errors.js';
import { copyOf, firstNotFinite, zeros } from '../base/vectors.js';
import { readArray } from './arrays.js';
import { isComplex, readParts } from './complex.js';

/** The length that an array must have, and why. */
export interface Length {
  count: number;
  reason: string;
}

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
  if (bad >= 0) throw notFinite(`${name}[${bad}]`, values[bad]);
  return values;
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
