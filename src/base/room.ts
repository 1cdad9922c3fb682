import { totalmem } from 'node:os';
import { tooLarge } from './errors.js';

/** The engine would refuse as well, but only once the numbers are there: here, in its copy, and sorted. */
export function requireRoom(what: string, numbers: number, maxMemory: number | undefined): void {
  const bytes = 3 * numbers * Float64Array.BYTES_PER_ELEMENT;
  const limit = maxMemory || Math.min(totalmem(), process.constrainedMemory() || Infinity);
  if (bytes > limit) throw tooLarge(what, bytes, limit);
}
