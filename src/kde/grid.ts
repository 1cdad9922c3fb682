import type { Interval } from '../base/bounds.js';
import { coordinatesOf, type GridRequest, layOutGrid, ordered } from '../base/grid.js';
import { tabulate } from './columns.js';
import type { Sample } from './sample.js';

/** In bandwidths. */
const margin = 3;

function extentOf({ lows, highs }: GridRequest, axis: number, sources: Interval, bandwidth: number): Interval {
  const low = lows[axis] ?? Math.max(sources.low - margin * bandwidth, -Number.MAX_VALUE);
  const high = highs[axis] ?? Math.min(sources.high + margin * bandwidth, Number.MAX_VALUE);
  return ordered(low, high, axis);
}

/** Unless the caller names an end, one period without its last point, which would repeat the first. */
function* periodicCoordinatesOf({ lows, highs }: GridRequest, axis: number, period: number, size: number) {
  const [low, high] = [lows[axis], highs[axis]];
  if (high !== undefined) return yield* coordinatesOf(ordered(low ?? high - period, high, axis), size);
  return yield* tabulate('grid', size, (index) => (low ?? 0) + (period * index) / size);
}

export function layOut(grid: GridRequest, { bounds, periods }: Sample, bandwidth: readonly number[]) {
  return layOutGrid(grid.sizes, (axis, size) => {
    const period = periods[axis];
    return period
      ? periodicCoordinatesOf(grid, axis, period, size)
      : coordinatesOf(extentOf(grid, axis, bounds[axis] as Interval, bandwidth[axis] as number), size);
  });
}
