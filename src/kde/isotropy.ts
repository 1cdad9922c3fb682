// The engine's Gaussian is round. Axes with another bandwidth are stretched until theirs is the same.
import { badArgument } from '../errors.js';
import type { Sample } from './sample.js';
import { inBlocks, type Steps } from './steps.js';

/** In bandwidths. Further from every source, the density is 0. */
const beyondReach = 40;

export interface Isotropy {
  sigma: number;
  /** Overwrites the points. */
  stretch(points: Float64Array): Steps;
}

export function isotropyOf({ dim, bounds }: Sample, bandwidth: readonly number[], tolerance: number): Isotropy {
  const axes = bounds.map(({ low, high }, axis) => {
    const width = bandwidth[axis] as number;
    return { axis, width, middle: low / 2 + high / 2, radius: (high / 2 - low / 2) / width };
  });
  // Stretching rounds the coordinates, so the axis that can least afford it stays as it is.
  const sigma = axes.reduce((longest, next) => (next.radius > longest.radius ? next : longest)).width;
  const stretched = axes.filter(({ width }) => width !== sigma);
  const longestRadius = Math.max(tolerance, 1e-12) / (4 * Number.EPSILON);
  for (const { axis, width, radius } of stretched) {
    if (radius <= longestRadius) continue;
    const least = ((width * radius) / longestRadius).toPrecision(2);
    const expected = `over ${least} for sources this far apart at tolerance ${tolerance}, or the same on all axes`;
    throw badArgument('ERR_FMM_OUT_OF_RANGE', `bandwidth[${axis}]`, expected, String(width));
  }

  function* stretch(points: Float64Array): Steps {
    for (const { axis, width, middle, radius } of stretched) {
      const limit = radius + beyondReach;
      yield* inBlocks(points.length / dim, (first, end) => {
        for (let at = first * dim + axis; at < end * dim; at += dim) {
          points[at] = sigma * Math.min(Math.max(((points[at] as number) - middle) / width, -limit), limit);
        }
      });
    }
  }
  return { sigma, stretch };
}
