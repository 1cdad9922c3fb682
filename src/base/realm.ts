// A test runner such as Jest runs this code in a realm of its own, with its own Object, Float64Array and RangeError,
// but loads the addon in Node's main realm. What the addon makes would there fail `instanceof` and strict equality.
import { isError, isTypedArray } from './kinds.js';

/** Every class of which the addon makes instances. */
const classes = [Object, Array, Float64Array, Uint32Array, ArrayBuffer, Error, RangeError, TypeError];
const prototypes = new Map<string, object>(classes.map(({ name, prototype }) => [name, prototype]));

/** Gives a new value from the addon, and all that it holds, the prototypes of this realm. No number is copied. */
export function adopt<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  for (const member of isTypedArray(value) ? [value.buffer] : Object.values(value)) adopt(member);
  const prototype = prototypes.get(value.constructor.name);
  return prototype ? Object.setPrototypeOf(value, prototype) : value;
}

/** What a caller's callback threw also comes out of the addon, and must stay as it is. */
function isAddonError(thrown: unknown): boolean {
  return isError(thrown) && 'code' in thrown && String(thrown.code).startsWith('ERR_FMM_');
}

function adoptingOutcome(call: (...given: unknown[]) => unknown): typeof call {
  return (...given) => {
    try {
      return adopt(call(...given));
    } catch (thrown) {
      throw isAddonError(thrown) ? adopt(thrown) : thrown;
    }
  };
}

/** A copy, since every realm of the process shares the addon's exports. */
export function adopting<Exported>(exported: Exported): Exported;
export function adopting(exported: unknown): unknown {
  if (typeof exported === 'function') return adoptingOutcome((...given) => exported(...given));
  if (typeof exported !== 'object' || exported === null) return exported;
  if (Array.isArray(exported)) return [...exported];
  return Object.fromEntries(Object.entries(exported).map(([name, member]) => [name, adopting(member)]));
}
