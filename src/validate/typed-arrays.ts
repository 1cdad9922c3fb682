// The addon trusts the lengths that were checked here, so they must be the real ones, and must last until it is called.
import { types } from 'node:util';
import { badArgument } from '../errors.js';

export type NumberArray = Exclude<NodeJS.TypedArray, BigInt64Array | BigUint64Array>;

/** Its getters report the truth about an array, whatever a subclass or an own property claims. */
const intrinsic: NumberArray = Object.getPrototypeOf(Float64Array.prototype);

export function isNumberArray(value: unknown): value is NumberArray {
  return types.isTypedArray(value) && !types.isBigInt64Array(value) && !types.isBigUint64Array(value);
}

/** The true length. An array that has lost its memory is refused, since it would pass for an empty one. */
export function attachedLength(name: string, array: NumberArray): number {
  const length = Reflect.get(intrinsic, 'length', array);
  try {
    if (length === 0) intrinsic.at.call(array, 0);
  } catch {
    throw badArgument('ERR_FMM_DETACHED', name, 'an array of numbers', 'one whose buffer was detached or shrunk');
  }
  return length;
}

/** A view of the same memory that keeps its length if the buffer grows, as a shared one may at any moment. */
export function fixedView(array: Float64Array, length: number): Float64Array {
  return new Float64Array(Reflect.get(intrinsic, 'buffer', array), Reflect.get(intrinsic, 'byteOffset', array), length);
}
