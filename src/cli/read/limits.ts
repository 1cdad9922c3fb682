// How much a file may ask of the reader.
import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { formatBytes } from '../format.js';
import { InputError } from '../input-error.js';
import { type ReadSettings, type Wanted, widestCharge } from './settings.js';

/** In characters. JSON has no such limit, since it often is one line. */
export const longestLine = 2 ** 20;
/** The characters of blank lines and comments in a row. */
export const longestGap = 2 ** 27;
/** Of a NumPy matrix, or of one vector or record. */
export const mostColumns = 10_000;

/**
 * The most columns that a point with a force or a wider charge, and a label, has.
 * A short table that is wider lies on its side.
 */
export function widestPoint(wanted: Wanted): number {
  return 4 + Math.max(3, widestCharge(wanted) * (wanted.chargeIm ? 2 : 1));
}

/** Less than the buffers of the stream, so not worth a refusal. */
const uncounted = 2 ** 20;

/** What `ulimit -v` allows, where the system tells. Beyond it, a growing heap aborts the process. */
function addressSpace(): number {
  try {
    return Number(readFileSync('/proc/self/limits', 'utf8').match(/^Max address space +(\d+)/m)?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** What is read is copied once more, and the sum needs room too. */
const defaultLimit = 0.4 * Math.min(totalmem(), process.constrainedMemory() || Infinity, addressSpace());

/** Refuses to hold that many bytes of a file, if they are too many. */
export function requireRoom(bytes: number, { maxMemory, heldBytes = 0 }: ReadSettings): void {
  const needed = heldBytes + bytes;
  if (needed <= Math.max(maxMemory ?? defaultLimit, uncounted)) return;
  const limit =
    maxMemory === undefined
      ? `the limit on this machine is ${formatBytes(defaultLimit)}. Raise it with --max-memory`
      : `--max-memory is ${formatBytes(maxMemory)}. Raise it`;
  throw new InputError(`reading needs at least ${formatBytes(needed)}, but ${limit}, or use a smaller file`);
}
