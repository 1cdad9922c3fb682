// The addon trusts the lengths that were checked here, so they must be the real ones, and must last until it is called.
import { badArgument } from '../base/errors.js';
import { typedArrayPrototype as intrinsic, typedArrayKind } from '../base/kinds.js';

export type NumberArray = Exclude<NodeJS.TypedArray, BigInt64Array | BigUint64Array>;

export function isNumberArray(value: unknown): value is NumberArray {
  const kind = typedArrayKind(value);
  return kind !== undefined && kind !== 'BigInt64Array' && kind !== 'BigUint64Array';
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

/** A view of a Float64Array's memory that keeps its length if the buffer grows, as a shared one may at any moment. */
export function fixedView(array: NumberArray, length: number): Float64Array {
  return new Float64Array(Reflect.get(intrinsic, 'buffer', array), Reflect.get(intrinsic, 'byteOffset', array), length);
}
