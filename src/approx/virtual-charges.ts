import { badArgument } from '../base/errors.js';
import type { Numbers } from '../base/types.js';
import { native } from '../linalg/addon.js';
import { isRecord, readPositiveInteger } from '../validate/values.js';
import { type Charges, readCharges } from './charges.js';
import { type ChargeFit, fitCharges } from './fit-charges.js';

/** The call blocks, so n·p² is limited to what takes about a minute. */
const mostWork = 1e11;

/**
 * A few charges on a line that look like many from afar.
 *
 * With a number p, the Lanczos method places at most p charges of each sign, in ascending order. They match the
 * moments Σ q·xᵏ for k < 2p. It blocks for O(n p²) operations. With a `ChargeFit`, the positions are given.
 *
 * @example
 * const few = virtualCharges(positions, charges, 8);
 */
export function virtualCharges(positions: Numbers, charges: Numbers, p: number | ChargeFit): Charges {
  const given = readCharges(positions, charges);
  if (isRecord(p)) return fitCharges(given, p);
  const n = given.positions.length;
  const count = readPositiveInteger('p', p);
  const most = Math.floor(Math.sqrt(mostWork / n));
  if (count < n && count > most) {
    throw badArgument('ERR_FMM_OUT_OF_RANGE', 'p', `at most ${most} (for ${n} charges)`, String(count));
  }
  return native.virtualCharges(given.positions, given.charges, Math.min(count, n + 1));
}
