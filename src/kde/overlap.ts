// Guesses whether some of the targets lie in the bulk of the sample. The answer decides speed, never accuracy.

import { inBlocks, type Steps } from '../base/steps.js';
import { nearestImage } from './periods.js';
import type { Estimate } from './transform.js';

const [sourceProbes, targetProbes, enough] = [512, 128, 4];

/** In bandwidths. */
const near = 3;

/** Its multiples modulo 1 are evenly spread, and fall in step with no grid. */
const goldenRatio = (Math.sqrt(5) - 1) / 2;

/** Indices at even steps of the cumulative share. */
function* resample(shares: Float64Array): Steps<number[]> {
  const chosen: number[] = [];
  let due = 0.5;
  yield* inBlocks(shares.length, (first, end) => {
    for (let index = first; index < end; index++) {
      due -= sourceProbes * (shares[index] as number);
      if (due > 0) continue;
      chosen.push(index);
      due += Math.floor(1 - due);
    }
  });
  return chosen;
}

export function* overlaps({ sample, targets, bandwidth }: Estimate): Steps<boolean> {
  if (!targets) return true;
  const { dim, points, shares, periods } = sample;
  const sources = yield* resample(shares);
  const isNear = (target: number, source: number) => {
    let square = 0;
    for (let axis = 0; axis < dim; axis++) {
      const offset = (targets[target * dim + axis] as number) - (points[source * dim + axis] as number);
      square += (nearestImage(offset, periods[axis]) / (bandwidth[axis] as number)) ** 2;
    }
    return square < near ** 2;
  };
  for (let probe = 0, found = 0; probe < targetProbes && targets.length > 0; probe++) {
    const target = Math.floor(((probe * goldenRatio) % 1) * (targets.length / dim));
    if (sources.some((source) => isNear(target, source)) && ++found === enough) return true;
    yield;
  }
  return false;
}
