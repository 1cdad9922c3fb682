// Polynomials as sums of Chebyshev polynomials Tₖ(t), which keep their digits at any degree.
import { addMultiple, copyOf, zeros } from '../base/vectors.js';
import { tabulate } from './numerics.js';
import { timesLinear } from './pascal.js';

/** The roots of T_count, in ascending order. */
export function chebyshevRoots(count: number): Float64Array {
  return tabulate(count, (k) => Math.sin((Math.PI * (2 * k + 1 - count)) / (2 * count)));
}

/** The extrema of T_gaps, from −1 to 1. */
export function chebyshevExtrema(gaps: number): Float64Array {
  return tabulate(gaps + 1, (k) => Math.sin((Math.PI * (2 * k - gaps)) / (2 * gaps)));
}

/** Sets each `row[k]` to factor·Tₖ(t). */
export function fillChebyshev(row: Float64Array, t: number, factor: number): void {
  for (let k = 0, previous = factor * t, current = factor; k < row.length; k++) {
    row[k] = current;
    [previous, current] = [current, 2 * t * current - previous];
  }
}

/** Σ cₖ Tₖ(t), by Clenshaw's recurrence. */
export function clenshaw(c: Float64Array, t: number): number {
  let next = 0;
  let afterNext = 0;
  for (let k = c.length - 1; k > 0; k--) {
    const current = (c[k] as number) + 2 * t * next - afterNext;
    afterNext = next;
    next = current;
  }
  return (c[0] as number) + t * next - afterNext;
}

/** The coefficients of Σ cₖ Tₖ(offset + slope·u) in powers of u. */
export function toPowers(c: Float64Array, offset: number, slope: number): Float64Array {
  let [next, afterNext] = [zeros(c.length), zeros(c.length)];
  for (let k = c.length - 1; k >= 0; k--) {
    const current = copyOf(next);
    const twice = k > 0 ? 2 : 1;
    timesLinear(current, twice * offset, twice * slope);
    addMultiple(current, -1, afterNext);
    current[0] = (current[0] as number) + (c[k] as number);
    [next, afterNext] = [current, next];
  }
  return next;
}
