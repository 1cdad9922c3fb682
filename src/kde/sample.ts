// A weighted sample, and Scott's rule for it.
import { badArgument } from '../errors.js';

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

/** Each axis's standard deviation times n^(−1/(dim + 4)). With weights, n is 1/Σ share². */
export function scottsRule({ dim, points, shares, bounds }: Sample): number[] {
  const squares = shares.reduce((sum, share) => sum + share * share, 0);
  // About a point that carries weight, so that a sample without spread has exactly none.
  const first = shares.findIndex((share) => share > 0);
  return bounds.map(({ low, high }, axis) => {
    // In units of the sample's width, where no square overflows.
    const halfWidth = high / 2 - low / 2;
    const origin = (points[first * dim + axis] as number) / 2;
    const moment = (about: number, squared: boolean) => {
      let sum = 0;
      for (let index = 0; index < shares.length; index++) {
        const offset = ((points[index * dim + axis] as number) / 2 - origin) / halfWidth - about;
        sum += (shares[index] as number) * (squared ? offset * offset : offset);
      }
      return sum;
    };
    const variance = moment(moment(0, false), true) / (1 - squares);
    const bandwidth = halfWidth * (2 * Math.sqrt(variance) * squares ** (1 / (dim + 4)));
    if (bandwidth > 0 && bandwidth < Infinity) return bandwidth;
    const expected = `given in numbers for a sample without spread along axis ${axis}`;
    throw badArgument('ERR_FMM_OUT_OF_RANGE', 'bandwidth', expected, "'scott'");
  });
}
