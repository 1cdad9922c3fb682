// Tells what a value is, whichever realm made it. It does without node:util, which an ES bundle could not require.

/** Its getters report the truth about an array, whatever a subclass or an own property claims. */
export const typedArrayPrototype: Float64Array = Object.getPrototypeOf(Float64Array.prototype);

/** Such as 'Float64Array', or undefined for anything that is no typed array. */
export function typedArrayKind(value: unknown): string | undefined {
  return Reflect.get(typedArrayPrototype, Symbol.toStringTag, value);
}

export function isTypedArray(value: unknown): value is NodeJS.TypedArray {
  return typedArrayKind(value) !== undefined;
}

/** Such as 'Object', 'Map' or 'Error'. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || kindOf(value) === 'Error';
}
