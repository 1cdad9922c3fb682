// Charges on a line, and their sums by definition.
import { expect } from 'vitest';
import { tabulate } from './matrices.mjs';
import { seededRandom } from './problems.mjs';

/** In [low, high], with charges from `least` to 1. */
export function randomCharges(count, seed, [low, high] = [-1, 1], least = 0) {
  const random = seededRandom(seed);
  return {
    positions: tabulate(count, () => low + (high - low) * random()),
    charges: tabulate(count, () => least + (1 - least) * random()),
  };
}

export const sumOver = ({ positions, charges }, fn) => charges.reduce((sum, q, j) => sum + q * fn(positions[j]), 0);
export const potentialAt = (set, x) => sumOver(set, (y) => (y === x ? 0 : 1 / (x - y)));
export const strengthOf = ({ charges }) => charges.reduce((sum, q) => sum + Math.abs(q), 0);

/** For each order the error is within its bound, and from the first order to the last it falls about as fast. */
export function expectBound(orders, errorOf, boundOf) {
  const [errors, bounds] = [orders.map(errorOf), orders.map(boundOf)];
  for (const [k, error] of errors.entries()) expect(error).toBeLessThanOrEqual(bounds[k]);
  const fall = (values) => Math.log(values[0] / values.at(-1));
  expect(fall(errors) / fall(bounds)).toBeGreaterThan(0.9);
  expect(fall(errors) / fall(bounds)).toBeLessThan(1.3);
}
