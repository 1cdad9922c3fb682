// The sums along one axis.
import { type Cells, type Monoid, mirrored } from './monoid.js';
import type { Lag, Prefix } from './prefix.js';

export type Direction = 'prefix' | 'suffix' | 'both';

/** How a scan adds. */
export interface Rule<T> {
  direction: Direction;
  prefix: Prefix;
  monoid: Monoid<T>;
}

/** Sets each `left[i]` to left[i] + right[i]. */
export function addInto<T>(left: Cells<T>, right: Cells<T>, { add }: Monoid<T>): Cells<T> {
  for (let i = 0; i < left.length; i++) left[i] = add(left[i] as T, right[i] as T);
  return left;
}

/** For each cell, the sum of those in the rule's direction that are at least `lag` steps away. */
export function farSums<T>(x: Cells<T>, lag: Lag, rule: Rule<T>): Cells<T> {
  const { direction, prefix, monoid } = rule;
  if (direction === 'prefix') return prefix(x, lag, monoid);
  if (direction === 'suffix') {
    const sums = prefix(x.reverse(), lag, mirrored(monoid));
    x.reverse();
    return sums.reverse();
  }
  const before = prefix(x, lag, monoid);
  if (lag > 0) return addInto(before, farSums(x, lag, { ...rule, direction: 'suffix' }), monoid);
  for (let i = 0; i < x.length; i++) before[i] = before[x.length - 1] as T;
  return before;
}

/** For each cell, the sum of itself and its neighbours in the rule's direction. */
export function nearSums<T>(x: Cells<T>, { direction, monoid }: Rule<T>): Cells<T> {
  const y = monoid.cells(x.length);
  for (let i = 0; i < x.length; i++) {
    const upToHere = direction !== 'suffix' && i > 0 ? monoid.add(x[i - 1] as T, x[i] as T) : (x[i] as T);
    y[i] = direction !== 'prefix' && i + 1 < x.length ? monoid.add(upToHere, x[i + 1] as T) : upToHere;
  }
  return y;
}
