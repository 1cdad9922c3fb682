// Scott's rule: each axis's standard deviation times n^(−1/(dim + 4)), where n is (Σw)²/Σw².
//
// The unbiased variance is Σ w·(x − mean)² · Σw / ((Σw)² − Σw²). If one weight dominates, the last factor cancels and
// the first may underflow. So with that weight as 1 and the others as ε·r, where the largest r is 1, both are written
// in terms of r, and their common factor ε is taken out.
import { badArgument } from '../base/errors.js';
import { sumOf } from './columns.js';
import type { Sample } from './sample.js';
import { inBlocks, type Steps } from './steps.js';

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

export function* scottsRule({ dim, points, weights, bounds }: Sample): Steps<number[]> {
  const count = weights.length;
  const { heaviest, first, second } = yield* twoHeaviest(weights);
  const epsilon = second / first;
  const ratio = (index: number) => (index === heaviest ? 0 : (weights[index] as number) / second);
  const rest = yield* sumOf(count, ratio);
  const squares = yield* sumOf(count, (index) => ratio(index) ** 2);
  const total = 1 + epsilon * rest;
  const size = total ** 2 / (1 + epsilon ** 2 * squares);

  const bandwidth = [];
  for (const [axis, { low, high }] of bounds.entries()) {
    // In units of the sample's width, where no square overflows.
    const halfWidth = high / 2 - low / 2;
    const origin = (points[heaviest * dim + axis] as number) / 2;
    const offset = (index: number) => ((points[index * dim + axis] as number) / 2 - origin) / halfWidth;
    const pull = (yield* sumOf(count, (index) => ratio(index) * offset(index))) / total;
    const mean = epsilon * pull;
    const scatter = mean * pull + (yield* sumOf(count, (index) => ratio(index) * (offset(index) - mean) ** 2));
    const variance = (scatter * total) / (2 * rest + epsilon * (rest ** 2 - squares));
    const width = halfWidth * (2 * Math.sqrt(variance) * size ** (-1 / (dim + 4)));
    if (!(width > 0 && width < Infinity)) {
      const expected = `given in numbers for a sample without spread along axis ${axis}`;
      throw badArgument('ERR_FMM_OUT_OF_RANGE', 'bandwidth', expected, "'scott'");
    }
    bandwidth.push(width);
  }
  return bandwidth;
}
