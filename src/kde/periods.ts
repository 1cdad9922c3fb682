// The axes along which a density repeats.
import { badArgument } from '../base/errors.js';
import { inBlocks, type Steps } from '../base/steps.js';
import { readLattice } from '../validate/periodic.js';
import { readPositive } from '../validate/values.js';

/** By axis, with `null` for an open one. */
export type Periods = readonly (number | null)[];

/** In periods. A wrapped Gaussian this wide is constant to 1e-19, and so is every wider one. */
const flatBandwidth = 1.5;

/** Bandwidths and grids go by axis, so the lattice has to as well. */
export function readPeriods(value: unknown, dim: number): Periods {
  if (dim === 1 && typeof value === 'number') return [readPositive('periodic', value)];
  const periods = Array<number | null>(dim).fill(null);
  for (const [index, vector] of readLattice(value, dim).entries()) {
    const axis = vector.findIndex((component) => component !== 0);
    if (axis < 0 || periods[axis] !== null || vector.slice(axis + 1).some((component) => component !== 0)) {
      const expected = 'a vector along an axis of its own, since kde takes only rectangular cells';
      throw badArgument('ERR_FMM_UNSUPPORTED', `periodic[${index}]`, expected, `[${vector.join(', ')}]`);
    }
    periods[axis] = Math.abs(vector[axis] as number);
  }
  return periods;
}

export function isPeriodic(periods: Periods): boolean {
  return periods.some((period) => period !== null);
}

/** The image of x from −period/2 up to period/2, without rounding. On an open axis, x itself. */
export function nearestImage(x: number, period: number | null | undefined): number {
  if (!period) return x;
  const rest = x % period;
  if (rest >= period / 2) return rest - period;
  return rest < -period / 2 ? rest + period : rest;
}

/** Moves the points into the cell around the origin. */
export function* wrap(points: Float64Array, periods: Periods): Steps {
  const dim = periods.length;
  for (const [axis, period] of periods.entries()) {
    if (period === null) continue;
    yield* inBlocks(points.length / dim, (first, end) => {
      for (let at = first * dim + axis; at < end * dim; at += dim)
        points[at] = nearestImage(points[at] as number, period);
    });
  }
}

/** Bandwidths that give the same density, and reach only a few periods. */
export function cappedAtFlat(bandwidth: readonly number[], periods: Periods): number[] {
  return bandwidth.map((width, axis) => Math.min(width, flatBandwidth * (periods[axis] ?? Infinity)));
}
