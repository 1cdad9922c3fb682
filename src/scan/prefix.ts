// The two ways to find yᵢ = x₀ + … + xᵢ₋ₗ, for a lag l of 0, 1 or 2. Every other sum is made of these.
import type { Cells, Monoid } from './monoid.js';

export type Lag = 0 | 1 | 2;
export type Prefix = <T>(x: Cells<T>, lag: Lag, monoid: Monoid<T>) => Cells<T>;

/** A running sum. */
const direct: Prefix = <T>(x: Cells<T>, lag: Lag, { add, zero, cells }: Monoid<T>) => {
  const y = cells(x.length);
  let sum = zero;
  for (let i = lag; i < x.length; i++) y[i] = sum = add(sum, x[i - lag] as T);
  return y;
};

/** Adds in pairs, scans the pairs, and gives each cell the one or two values that the sum of a pair leaves out. */
const tree: Prefix = <T>(x: Cells<T>, lag: Lag, monoid: Monoid<T>): Cells<T> => {
  if (x.length <= 2) return direct(x, lag, monoid);
  const { add, zero, cells } = monoid;
  const pairs = cells(Math.ceil(x.length / 2));
  for (let i = 0; i < x.length; i += 2) pairs[i / 2] = i + 1 < x.length ? add(x[i] as T, x[i + 1] as T) : (x[i] as T);
  const coarse = tree(pairs, lag, monoid);

  const y = cells(x.length);
  for (let i = lag; i < x.length; i++) {
    const last = i - lag;
    if (lag === 0 && i % 2 === 1) y[i] = coarse[(i - 1) / 2] as T;
    else if (lag === 0) y[i] = add(i > 0 ? (coarse[i / 2 - 1] as T) : zero, x[last] as T);
    else if (i % 2 === 1) y[i] = add(y[i - 1] as T, x[last] as T);
    else y[i] = lag === 1 ? (coarse[i / 2] as T) : add(coarse[i / 2] as T, x[last] as T);
  }
  return y;
};

export const prefixMethods = { direct, tree };
