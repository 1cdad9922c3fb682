import { badArgument, invalidType } from '../base/errors.js';
import { isNumberArray } from '../validate/typed-arrays.js';
import { readChoice, readPositiveInteger, readRecord } from '../validate/values.js';
import { scanGrid } from './grid.js';
import { readOperands } from './operands.js';
import { prefixMethods } from './prefix.js';

/** Which cells j count towards the sum of cell i, and how they are added. */
export interface ScanOptions<T = number> {
  /** `'prefix'`, the default, sums the cells with j ≤ i on every axis, `'suffix'` those with j ≥ i, `'both'` all. */
  direction?: 'prefix' | 'suffix' | 'both' | undefined;
  /** Leaves out the cell itself, or every cell within one step of it on all axes. Default: `'none'`. */
  exclude?: 'none' | 'self' | 'neighbors' | undefined;
  /** Running sums, the default, or sums of pairs, of pairs of pairs and so on. */
  method?: 'direct' | 'tree' | undefined;
  /** The sizes of the grid, row-major. Default: one axis. */
  shape?: readonly number[] | undefined;
  /** An associative operation that leaves its operands alone. On a grid it must also commute. Default: `+`. */
  add?: ((left: T, right: T) => T) | undefined;
  /** The value that `add` leaves everything unchanged with, and that empty sums get. `add` with `exclude` needs it. */
  zero?: T | undefined;
}

type Widened<T> = T extends string ? string : T;

const optionKeys = new Set(['direction', 'exclude', 'method', 'shape', 'add', 'zero']);
const lags = { none: 0, self: 1, neighbors: 2 } as const;

function readShape(shape: unknown, length: number): number[] {
  if (shape === undefined) return [length];
  if (!(Array.isArray(shape) || isNumberArray(shape)) || shape.length === 0) {
    throw invalidType('shape', 'an array with a size for each axis', shape);
  }
  const sizes: number[] = [];
  for (const size of shape) sizes.push(size === 0 ? 0 : readPositiveInteger(`shape[${sizes.length}]`, size));
  const count = sizes.reduce((product, size) => product * size);
  if (count === length) return sizes;
  throw badArgument('ERR_FMM_INVALID_LENGTH', 'values.length', `${count} (the product of shape)`, String(length));
}

/**
 * For each cell of a line or a grid, the sum of the cells before it, after it or both, with or without itself and its
 * neighbours. It takes linear time, never subtracts, and returns a new array of the same kind as `values`.
 *
 * @example
 * scan([1e100, 1, 2, 4], { direction: 'both', exclude: 'self' })[0]; // 7
 */
export function scan<Values extends ArrayBufferView & ArrayLike<number | bigint>>(
  values: Values,
  options?: ScanOptions<Values[number]>,
): Values;
/** The same sums, for a plain array of numbers. */
export function scan(values: readonly number[], options?: ScanOptions): number[];
/** The same sums, exactly, for a plain array of bigints. */
export function scan(values: readonly bigint[], options?: ScanOptions<bigint>): bigint[];
/** The same sums, for values of any type with an associative `add`. */
export function scan<T>(
  values: readonly T[],
  options: ScanOptions<NoInfer<Widened<T>>> & { add: object },
): Widened<T>[];
/** The same for either kind of array. It comes last, as the compiler explains a mistake by the last overload. */
export function scan<T, Values extends object = object>(
  values: Values & (readonly T[] | (ArrayBufferView & ArrayLike<T>)),
  options: ScanOptions<NoInfer<Widened<T>>> & { add: object },
): Values extends ArrayBufferView ? Values : Widened<T>[];
export function scan(values: unknown, options: unknown = {}): unknown {
  const given = readRecord('options', options, optionKeys);
  const { direction = 'prefix', exclude = 'none', method = 'direct', shape, add, zero } = given;
  const lag = lags[readChoice('exclude', exclude, ['none', 'self', 'neighbors'] as const)];
  const how = {
    direction: readChoice('direction', direction, ['prefix', 'suffix', 'both'] as const),
    prefix: prefixMethods[readChoice('method', method, ['direct', 'tree'] as const)],
  };
  const { cells, monoid, finish } = readOperands(values, add, zero, lag > 0);
  return finish(scanGrid(cells, readShape(shape, cells.length), lag, { ...how, monoid }));
}
