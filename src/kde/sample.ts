// A weighted sample, and Scott's rule for it.
import { allocate } from '../allocate.js';
import { badArgument, notFinite } from '../errors.js';
import { inBlocks, type Steps } from './steps.js';

export interface Interval {
  low: number;
  high: number;
}

export interface Sample {
  dim: number;
  points: Float64Array;
  /** They add up to 1. */
  shares: Float64Array;
  /** By axis. */
  bounds: Interval[];
}

/** Refuses a number that is not finite. */
export function* boundsOf(name: string, points: Float64Array, dim: number): Steps<Interval[]> {
  const bounds = Array.from({ length: dim }, () => ({ low: Infinity, high: -Infinity }));
  yield* inBlocks(points.length / dim, (first, end) => {
    for (let at = first * dim; at < end * dim; at++) {
      const [value, interval] = [points[at] as number, bounds[at % dim] as Interval];
      if (!Number.isFinite(value)) throw notFinite(`${name}[${at}]`, value);
      if (value < interval.low) interval.low = value;
      if (value > interval.high) interval.high = value;
    }
  });
  return bounds;
}

/** Σ term(index), by Kahan's rule, since the rounding errors of a million equal terms would add up. */
function* sumOf(count: number, term: (index: number) => number): Steps<number> {
  const carried = { total: 0, lost: 0 };
  yield* inBlocks(count, (first, end) => {
    let { total, lost } = carried;
    for (let index = first; index < end; index++) {
      const step = term(index) - lost;
      lost = total + step - total - step;
      total += step;
    }
    Object.assign(carried, { total, lost });
  });
  return carried.total;
}

/** Overwrites the weights. */
function* sharesOf(weights: Float64Array | undefined, count: number): Steps<Float64Array> {
  if (!weights) {
    const shares = allocate('weights', count);
    yield* inBlocks(count, (first, end) => shares.fill(1 / count, first, end));
    return shares;
  }
  const [{ low, high }] = (yield* boundsOf('weights', weights, 1)) as [Interval];
  if (low < 0) throw badArgument('ERR_FMM_OUT_OF_RANGE', `weights[${weights.indexOf(low)}]`, '0 or more', String(low));
  if (high === 0) throw badArgument('ERR_FMM_OUT_OF_RANGE', 'one of the weights', 'above 0', 'only zeros');
  const total = yield* sumOf(count, (index) => (weights[index] as number) / high);
  yield* inBlocks(count, (first, end) => {
    for (let index = first; index < end; index++) weights[index] = (weights[index] as number) / high / total;
  });
  return weights;
}

export function* sampleOf(points: Float64Array, weights: Float64Array | undefined, dim: number): Steps<Sample> {
  const bounds = yield* boundsOf('sources', points, dim);
  return { dim, points, bounds, shares: yield* sharesOf(weights, points.length / dim) };
}

/** Each axis's standard deviation times n^(−1/(dim + 4)). With weights, n is 1/Σ share². */
export function* scottsRule({ dim, points, shares, bounds }: Sample): Steps<number[]> {
  const squares = yield* sumOf(shares.length, (index) => (shares[index] as number) * (shares[index] as number));
  // About a point that carries weight, so that a sample without spread has exactly none.
  const first = shares.findIndex((share) => share > 0);
  const bandwidth = [];
  for (const [axis, { low, high }] of bounds.entries()) {
    // In units of the sample's width, where no square overflows.
    const halfWidth = high / 2 - low / 2;
    const origin = (points[first * dim + axis] as number) / 2;
    const moment = (about: number, squared: boolean) =>
      sumOf(shares.length, (index) => {
        const offset = ((points[index * dim + axis] as number) / 2 - origin) / halfWidth - about;
        return (shares[index] as number) * (squared ? offset * offset : offset);
      });
    const variance = (yield* moment(yield* moment(0, false), true)) / (1 - squares);
    const width = halfWidth * (2 * Math.sqrt(variance) * squares ** (1 / (dim + 4)));
    if (!(width > 0 && width < Infinity)) {
      const expected = `given in numbers for a sample without spread along axis ${axis}`;
      throw badArgument('ERR_FMM_OUT_OF_RANGE', 'bandwidth', expected, "'scott'");
    }
    bandwidth.push(width);
  }
  return bandwidth;
}
