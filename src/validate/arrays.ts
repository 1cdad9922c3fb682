// Turns the caller's arrays into Float64Arrays. Typed arrays are not scanned: the addon does that as it copies them.
import { addon } from '../addon.js';
import { allocate } from '../base/allocate.js';
import { badArgument, invalidType, notFinite } from '../base/errors.js';
import { typedArrayKind } from '../base/kinds.js';
import { requireRoom } from '../base/room.js';
import { attachedLength, fixedView, isNumberArray } from './typed-arrays.js';

/** What an array should hold. */
export interface Layout {
  /** The numbers that belong to each point. */
  width: number;
  /** Whether they may come as an array of their own. */
  nestable: boolean;
  /** The number of sources, if the array must match it. */
  count: number | undefined;
  /** What the caller knows them as, if not as sources. */
  noun?: string;
}

function checkLength(name: string, length: number, step: number, { count, noun = 'source' }: Layout): void {
  if (count !== undefined && length !== step * count) {
    const expected = `${step * count} (${step} for each ${noun})`;
    throw badArgument('ERR_FMM_INVALID_LENGTH', `${name}.length`, expected, String(length));
  }
  if (length % step !== 0) {
    throw badArgument('ERR_FMM_INVALID_LENGTH', `${name}.length`, `a multiple of dim (${step})`, String(length));
  }
  if (length > step * addon.maxPoints) {
    throw badArgument('ERR_FMM_OUT_OF_RANGE', `${name}.length`, `at most ${step * addon.maxPoints}`, String(length));
  }
}

function copyFlat(name: string, list: readonly unknown[], length: number): Float64Array {
  const values = allocate(name, length);
  for (let index = 0; index < length; index++) {
    const value = list[index];
    if (typeof value !== 'number' || !Number.isFinite(value)) throw notFinite(`${name}[${index}]`, value);
    values[index] = value;
  }
  return values;
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || isNumberArray(value);
}

function copyNested(name: string, list: readonly unknown[], count: number, width: number): Float64Array {
  const values = allocate(name, count * width);
  for (let index = 0; index < count; index++) {
    const vector = list[index];
    if (!isList(vector)) throw invalidType(`${name}[${index}]`, `an array of length ${width}`, vector);
    if (vector.length !== width) {
      // Only a matrix has more numbers than a point can have coordinates.
      const expected = `${width} (${width > 3 ? 'dim²' : 'dim'})`;
      throw badArgument('ERR_FMM_INVALID_LENGTH', `${name}[${index}].length`, expected, String(vector.length));
    }
    for (let axis = 0; axis < width; axis++) {
      const value = vector[axis];
      if (typeof value !== 'number' || !Number.isFinite(value)) throw notFinite(`${name}[${index}][${axis}]`, value);
      values[index * width + axis] = value;
    }
  }
  return values;
}

/** The numbers, point by point. The result shares memory with a `Float64Array`, and is a copy of anything else. */
export function readArray(name: string, value: unknown, layout: Layout): Float64Array {
  const { width, nestable } = layout;
  if (isNumberArray(value)) {
    const length = attachedLength(name, value);
    checkLength(name, length, width, layout);
    if (typedArrayKind(value) === 'Float64Array') return fixedView(value, length);
    const values = allocate(name, length);
    values.set(value);
    return values;
  }
  if (!Array.isArray(value)) throw invalidType(name, 'a plain or typed array of numbers', value);
  const { length } = value;
  const nested = nestable && typeof value[0] === 'object' && value[0] !== null;
  checkLength(name, length, nested ? 1 : width, layout);
  return nested ? copyNested(name, value, length, width) : copyFlat(name, value, length);
}

/** The same, but never sharing memory. */
export function readCopy(name: string, value: unknown, layout: Layout, maxMemory: number): Float64Array {
  const values = readArray(name, value, layout);
  requireRoom(`The job with these ${name}`, values.length, maxMemory);
  const copy = allocate(name, values.length);
  copy.set(values);
  return copy;
}
