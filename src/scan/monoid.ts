import { allocateAs } from '../base/allocate.js';

/** A plain or typed array. */
export interface Cells<T> {
  readonly length: number;
  [index: number]: T;
  reverse(): this;
}

/** What is added. The algorithms know nothing else about their values. */
export interface Monoid<T> {
  add(left: T, right: T): T;
  /** The sum of no values. */
  readonly zero: T;
  /** That many zeros. */
  cells(length: number): Cells<T>;
}

const longestView = 256;

export function numberMonoid(add: (left: number, right: number) => number, zero: number): Monoid<number> {
  // A grid takes many short arrays, and a view costs far less than a buffer of its own.
  let slab = new Float64Array(0);
  let used = 0;
  const cells = (length: number) => {
    if (length > longestView) return allocateAs(Float64Array, length).fill(zero);
    if (used + length > slab.length) [slab, used] = [allocateAs(Float64Array, 8 * longestView).fill(zero), 0];
    used += length;
    return slab.subarray(used - length, used);
  };
  return { add, zero, cells };
}

const nothing = Symbol('an empty sum');

/** Gives any operation a zero of its own, which `add` never sees. */
export function withZero(add: (left: unknown, right: unknown) => unknown): Monoid<unknown> {
  return {
    add: (left, right) => (left === nothing ? right : right === nothing ? left : add(left, right)),
    zero: nothing,
    cells: (length) => new Array(length).fill(nothing),
  };
}

/** The same operation for values that are stored backwards. */
export function mirrored<T>(monoid: Monoid<T>): Monoid<T> {
  return { ...monoid, add: (left, right) => monoid.add(right, left) };
}
