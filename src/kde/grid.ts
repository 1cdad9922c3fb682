import { totalmem } from 'node:os';
import { allocate } from '../allocate.js';
import { tooLarge } from '../errors.js';
import type { Interval } from './sample.js';

export interface GridAxis extends Interval {
  size: number;
}

/** A single point lies in the middle. */
function coordinatesOf({ low, high, size }: GridAxis): Float64Array {
  return allocate('grid', size).map((_, index) => {
    const along = size > 1 ? index / (size - 1) : 0.5;
    return along === 1 ? high : low + (high / 2 - low / 2) * along + (high / 2 - low / 2) * along;
  });
}

/** The coordinates along each axis, and all points, with the last axis running fastest. */
export function layOut(grid: readonly GridAxis[], maxMemory: number): { axes: Float64Array[]; points: Float64Array } {
  const dim = grid.length;
  const count = grid.reduce((product, { size }) => product * size, 1);
  // The engine would refuse as well, but only once the points are there: here, in its copy, and sorted.
  const bytes = 3 * dim * count * Float64Array.BYTES_PER_ELEMENT;
  const limit = maxMemory || Math.min(totalmem(), process.constrainedMemory() || Infinity);
  if (bytes > limit) throw tooLarge(`A grid of ${count} points`, bytes, limit);

  const axes = grid.map(coordinatesOf);
  const points = allocate('grid', dim * count);
  let run = count;
  for (const [axis, coordinates] of axes.entries()) {
    run /= coordinates.length;
    for (let at = axis; at < points.length; ) {
      for (let index = 0; index < coordinates.length; index++) {
        for (let copy = 0; copy < run; copy++, at += dim) points[at] = coordinates[index] as number;
      }
    }
  }
  return { axes, points };
}
