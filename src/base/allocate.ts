// Typed arrays of zeros. Where the system has no room for one, the error has a code.
import { outOfMemory } from './errors.js';

/** `name` is that of the argument which the array will hold, if any. */
export function allocateAs<Values>(Kind: new (length: number) => Values, length: number, name?: string): Values {
  try {
    return new Kind(length);
  } catch (cause) {
    throw outOfMemory(name, cause);
  }
}

/** Room for a copy of the argument `name`. */
export function allocate(name: string, length: number): Float64Array {
  return allocateAs(Float64Array, length, name);
}
