// Scott's rule: each axis's standard deviation times n^(−1/(dim + 4)), where n is (Σw)²/Σw².
//
// The unbiased variance is Σ w·(x − mean)² · Σw / ((Σw)² − Σw²). If one weight dominates, the last factor cancels and
// the first may underflow. So with that weight as 1 and the others as ε·r, where the largest r is 1, both are written
// in terms of r, and their common factor ε is taken out.
//
// A periodic axis is a circle, which has no seam. The variances of the cosine and the sine of an angle add up to 1 − ρ²,
// where ρ is the length of their mean, and the wrapped normal distribution with that ρ has the variance −ln ρ².

import type { Interval } from '../base/bounds.js';
import { badArgument } from '../base/errors.js';
import { inBlocks, type Steps } from '../base/steps.js';
import { sumOf } from './columns.js';
import { nearestImage } from './periods.js';
import type { Sample } from './sample.js';

/** That of angles spread evenly. −ln ρ² grows without bound as a sample comes close to that. */
const uniformVariance = Math.PI ** 2 / 3;

function* twoHeaviest(weights: Float64Array): Steps<{ heaviest: number; first: number; second: number }> {
  const found = { heaviest: 0, first: 0, second: 0 };
  yield* inBlocks(weights.length, (begin, end) => {
    for (let index = begin; index < end; index++) {
      const weight = weights[index] as number;
      found.second = Math.max(found.second, Math.min(found.first, weight));
      if (weight > found.first) Object.assign(found, { heaviest: index, first: weight });
    }
  });
  return found;
}

export function* scottsRule({ dim, points, weights, bounds, periods }: Sample): Steps<number[]> {
  const count = weights.length;
  const { heaviest, first, second } = yield* twoHeaviest(weights);
  const epsilon = second / first;
  const ratio = (index: number) => (index === heaviest ? 0 : (weights[index] as number) / second);
  const rest = yield* sumOf(count, ratio);
  const squares = yield* sumOf(count, (index) => ratio(index) ** 2);
  const total = 1 + epsilon * rest;
  const size = total ** 2 / (1 + epsilon ** 2 * squares);
  const shrinkage = size ** (-1 / (dim + 4));

  /** The offset of the heaviest point must be 0. */
  function* varianceOf(offset: (index: number) => number): Steps<number> {
    const pull = (yield* sumOf(count, (index) => ratio(index) * offset(index))) / total;
    const mean = epsilon * pull;
    const scatter = mean * pull + (yield* sumOf(count, (index) => ratio(index) * (offset(index) - mean) ** 2));
    return (scatter * total) / (2 * rest + epsilon * (rest ** 2 - squares));
  }

  function* alongLine(axis: number, { low, high }: Interval): Steps<number> {
    // In units of the sample's width, where no square overflows.
    const halfWidth = high / 2 - low / 2;
    const origin = (points[heaviest * dim + axis] as number) / 2;
    const variance = yield* varianceOf((index) => ((points[index * dim + axis] as number) / 2 - origin) / halfWidth);
    return halfWidth * (2 * Math.sqrt(variance) * shrinkage);
  }

  function* aroundCircle(axis: number, period: number): Steps<number> {
    const origin = points[heaviest * dim + axis] as number;
    const angle = (index: number) =>
      2 * Math.PI * (nearestImage((points[index * dim + axis] as number) - origin, period) / period);
    // 1 − cos, in a form that keeps the digits of a narrow sample.
    const ofCosine = yield* varianceOf((index) => 2 * Math.sin(angle(index) / 2) ** 2);
    const ofSine = yield* varianceOf((index) => Math.sin(angle(index)));
    const variance = Math.min(-Math.log1p(-Math.min(ofCosine + ofSine, 1)), uniformVariance);
    return (period / (2 * Math.PI)) * Math.sqrt(variance) * shrinkage;
  }

  const bandwidth = [];
  for (const [axis, interval] of bounds.entries()) {
    const period = periods[axis];
    const width = yield* period ? aroundCircle(axis, period) : alongLine(axis, interval);
    if (!(width > 0 && width < Infinity)) {
      const expected = `given in numbers for a sample without spread along axis ${axis}`;
      throw badArgument('ERR_FMM_OUT_OF_RANGE', 'bandwidth', expected, "'scott'");
    }
    bandwidth.push(width);
  }
  return bandwidth;
}
