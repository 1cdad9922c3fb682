// Regular grids of targets.
import { allocate } from './allocate.js';
import type { Interval } from './bounds.js';
import { badArgument, describe } from './errors.js';
import { inBlocks, type Steps } from './steps.js';

/** By axis. The ends are empty where they are left to the data. */
export interface GridRequest {
  sizes: number[];
  lows: number[];
  highs: number[];
}

export function ordered(low: number, high: number, axis: number): Interval {
  if (low <= high) return { low, high };
  throw badArgument('ERR_FMM_OUT_OF_RANGE', `grid.min[${axis}]`, `at most grid.max (${high})`, describe(low));
}

/** A single point lies in the middle. */
export function* coordinatesOf({ low, high }: Interval, size: number): Steps<Float64Array> {
  const coordinates = allocate('grid', size);
  yield* inBlocks(size, (first, end) => {
    for (let index = first; index < end; index++) {
      const along = size > 1 ? index / (size - 1) : 0.5;
      coordinates[index] = along === 1 ? high : low + (high / 2 - low / 2) * along + (high / 2 - low / 2) * along;
    }
  });
  return coordinates;
}

/** The coordinates along each axis, and all points, with the last axis running fastest. */
export function* layOutGrid(
  sizes: readonly number[],
  coordinatesAlong: (axis: number, size: number) => Steps<Float64Array>,
): Steps<{ axes: Float64Array[]; points: Float64Array }> {
  const dim = sizes.length;
  const count = sizes.reduce((product, size) => product * size);
  const axes = [];
  const points = allocate('grid', dim * count);
  for (const [axis, size] of sizes.entries()) {
    const coordinates = yield* coordinatesAlong(axis, size);
    const run = sizes.slice(axis + 1).reduce((product, later) => product * later, 1);
    yield* inBlocks(count, (first, end) => {
      for (let index = first; index < end; index++) {
        points[dim * index + axis] = coordinates[Math.floor(index / run) % size] as number;
      }
    });
    axes.push(coordinates);
  }
  return { axes, points };
}
