import { notFinite } from './errors.js';
import { inBlocks, type Steps } from './steps.js';

export interface Interval {
  low: number;
  high: number;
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
