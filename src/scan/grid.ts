// Sums over a grid, one axis after another.
import { addInto, farSums, nearSums, type Rule } from './line.js';
import type { Cells } from './monoid.js';
import type { Lag } from './prefix.js';

/**
 * For each cell, the sum of those in the rule's direction that are at least `lag` steps away on some axis.
 *
 * A cell that counts is either far on the first axis, and anywhere on the others, or near on the first axis, and far on
 * the others. These sets are disjoint, so nothing is subtracted, and each takes a pass along one axis.
 */
export function scanGrid<T>(values: Cells<T>, shape: readonly number[], lag: Lag, rule: Rule<T>): Cells<T> {
  const { monoid } = rule;
  const sizes = shape.filter((size) => size > 1);
  if (sizes.length <= 1 || values.length === 0) return farSums(values, lag, rule);

  let anywhere = values;
  let far: Cells<T> | undefined;
  let stride = 1;
  for (const size of sizes.reverse()) {
    const alongAxis = (grid: Cells<T>, sums: (line: Cells<T>) => Cells<T>) => {
      const [result, line] = [monoid.cells(grid.length), monoid.cells(size)];
      for (let block = 0; block < grid.length; block += size * stride) {
        for (let start = block; start < block + stride; start++) {
          for (let i = 0; i < size; i++) line[i] = grid[start + i * stride] as T;
          const summed = sums(line);
          for (let i = 0; i < size; i++) result[start + i * stride] = summed[i] as T;
        }
      }
      return result;
    };
    const farHere = alongAxis(anywhere, (line) => farSums(line, lag, rule));
    if (far && lag === 1) addInto(farHere, far, monoid);
    if (far && lag === 2)
      addInto(
        farHere,
        alongAxis(far, (line) => nearSums(line, rule)),
        monoid,
      );
    far = farHere;
    if (lag === 0) anywhere = far;
    else if (size * stride < values.length) anywhere = alongAxis(anywhere, (line) => farSums(line, 0, rule));
    stride *= size;
  }
  return far as Cells<T>;
}
