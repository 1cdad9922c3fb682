// The engine's Gaussian is round. Axes with another bandwidth are stretched until theirs is the same.
import { allocate } from '../base/allocate.js';
import { badArgument } from '../base/errors.js';
import { inBlocks, type Steps } from '../base/steps.js';
import type { Periods } from './periods.js';
import type { Sample } from './sample.js';

/** In bandwidths. Further from every source, the density is 0. */
const beyondReach = 40;

export interface Isotropy {
  sigma: number;
  /** Stretched like the points. */
  periods: Periods;
  /** The most by which the rounding of stretched coordinates changes a term within reach, relative to it. */
  error: number;
  /** It leaves its argument alone. Points far beyond reach are drawn in, so that they do not stretch the engine's domain. */
  stretched(name: string, points: Float64Array): Steps<Float64Array>;
}

const clamp = (x: number, low: number, high: number) => Math.min(Math.max(x, low), high);

export function isotropyOf(sample: Sample, bandwidth: readonly number[], tolerance: number): Isotropy {
  const { dim, bounds } = sample;
  const axes = bounds.map(({ low, high }, axis) => {
    const width = bandwidth[axis] as number;
    return { axis, width, low, high, middle: low / 2 + high / 2, radius: (high / 2 - low / 2) / width };
  });
  // Stretching rounds the coordinates, so the axis that can least afford it stays as it is.
  const sigma = axes.reduce((longest, next) => (next.radius > longest.radius ? next : longest)).width;
  const uneven = axes.filter(({ width }) => width !== sigma);
  const longestRadius = Math.max(tolerance, 1e-12) / (4 * Number.EPSILON);
  for (const { axis, width, radius } of uneven) {
    if (radius <= longestRadius) continue;
    const least = ((width * radius) / longestRadius).toPrecision(2);
    const expected = `over ${least} for sources this far apart at tolerance ${tolerance}, or the same on all axes`;
    throw badArgument('ERR_FMM_OUT_OF_RANGE', `bandwidth[${axis}]`, expected, String(width));
  }

  function* stretched(name: string, points: Float64Array): Steps<Float64Array> {
    if (points === sample.points && uneven.length === 0) return points;
    const copy = allocate(name, points.length);
    for (const { axis, width, low, high, middle, radius } of axes) {
      const margin = beyondReach * width + Math.abs(low) + Math.abs(high);
      const limit = radius + beyondReach;
      yield* inBlocks(points.length / dim, (first, end) => {
        for (let at = first * dim + axis; at < end * dim; at += dim) {
          const x = points[at] as number;
          copy[at] =
            width === sigma
              ? clamp(x, low - margin, high + margin)
              : sigma * clamp((x - middle) / width, -limit, limit);
        }
      });
    }
    return copy;
  }
  const shift = uneven.reduce((sum, { radius }) => sum + 3 * Number.EPSILON * (radius + beyondReach), 0);
  const periods = axes.map(({ axis, width }) => {
    const period = sample.periods[axis] ?? null;
    return period === null || width === sigma ? period : sigma * (period / width);
  });
  return { sigma, periods, error: beyondReach * shift, stretched };
}
