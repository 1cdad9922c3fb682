// A weighted sample, without its points of weight zero.
import { boundsOf, type Interval } from '../base/bounds.js';
import { badArgument } from '../base/errors.js';
import type { Steps } from '../base/steps.js';
import type { Dimension } from '../sum/kernels.js';
import { select, sumOf, tabulate } from './columns.js';
import { type Periods, wrap } from './periods.js';

export interface Sample {
  dim: Dimension;
  periods: Periods;
  /** Along periodic axes, they lie in the cell around the origin. */
  points: Float64Array;
  /** All are positive. */
  weights: Float64Array;
  /** The logarithm of their sum. */
  logTotal: number;
  /** The weights over their sum. Some may have underflowed to 0. */
  shares: Float64Array;
  /** By axis. Along a periodic one, they are those of the cell. */
  bounds: Interval[];
}

/** Refuses weights that make no distribution. */
function* rangeOf(weights: Float64Array): Steps<Interval> {
  const [{ low, high }] = (yield* boundsOf('weights', weights, 1)) as [Interval];
  if (low < 0) throw badArgument('ERR_FMM_OUT_OF_RANGE', `weights[${weights.indexOf(low)}]`, '0 or more', String(low));
  if (high === 0) throw badArgument('ERR_FMM_OUT_OF_RANGE', 'one of the weights', 'above 0', 'only zeros');
  return { low, high };
}

/** It wraps `points` in place. */
export function* sampleOf(points: Float64Array, given: Float64Array | undefined, periods: Periods): Steps<Sample> {
  const dim = periods.length as Dimension;
  const count = points.length / dim;
  const bounds = (yield* boundsOf('sources', points, dim)).map((interval, axis) => {
    const period = periods[axis];
    return period ? { low: -period / 2, high: period / 2 } : interval;
  });
  yield* wrap(points, periods);
  if (!given) {
    const shares = yield* tabulate('weights', count, () => 1 / count);
    return { dim, periods, points, bounds, weights: shares, logTotal: 0, shares };
  }
  const { low, high } = yield* rangeOf(given);
  if (low === 0) {
    const counts = (index: number) => (given[index] as number) > 0;
    const kept = yield* select('sources', points, dim, counts);
    return yield* sampleOf(kept, yield* select('weights', given, 1, counts), periods);
  }
  const total = yield* sumOf(count, (index) => (given[index] as number) / high);
  const shares = yield* tabulate('weights', count, (index) => (given[index] as number) / high / total);
  return { dim, periods, points, bounds, weights: given, logTotal: Math.log(high) + Math.log(total), shares };
}
