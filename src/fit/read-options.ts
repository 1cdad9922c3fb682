// The options of a fit and of a prediction. What these return shares nothing that the caller could change.
import { boundsOf, type Interval } from '../base/bounds.js';
import { badArgument, describe } from '../base/errors.js';
import type { Steps } from '../base/steps.js';
import type { Dimension } from '../sum/kernels.js';
import { readTolerance } from '../sum/validate/setup.js';
import { isList, type Layout, readCopy } from '../validate/arrays.js';
import { controlKeys, limitKeys, readControl, readLimits } from '../validate/control.js';
import { readGrid, refuseTargetsWithGrid } from '../validate/grid.js';
import { readChoice, readFlag, readNumber, readPositiveInteger, readRecord } from '../validate/values.js';
import type { Contents } from './contents.js';
import { type CheckedKernel, readFitKernel } from './kernels.js';

const jobKeys = [...limitKeys, ...controlKeys];
const fitKeys = new Set(['dim', 'points', 'values', 'kernel', 'degree', 'smoothing', 'tolerance', ...jobKeys]);
const predictKeys = new Set(['targets', 'grid', 'gradient', 'deviation', ...jobKeys]);

/** Sums of a few must not overflow. */
const largestSmoothing = 1e300;

export const degrees = [-1, 0, 1, 2];

function readDegreeFor(value: unknown, kernel: CheckedKernel): number | undefined {
  if (value === undefined) return undefined;
  const degree = readChoice('degree', value, degrees);
  if (degree >= (kernel.degree ?? -1)) return degree;
  const expected = `at least ${kernel.degree} with kernel '${kernel.type}', or the fit may not exist`;
  throw badArgument('ERR_FMM_OUT_OF_RANGE', 'degree', expected, describe(value));
}

function readSmoothing(value: unknown, layout: Layout, maxMemory: number): number | Float64Array | 'auto' {
  if (typeof value === 'string') return readChoice('smoothing', value, ['auto'] as const);
  if (isList(value)) return readCopy('smoothing', value, layout, maxMemory);
  const expected = "a number from 0 to 1e300, one for each point, or 'auto'";
  return value === undefined ? 0 : readNumber('smoothing', value, 0, largestSmoothing, expected);
}

export function* checkSmoothing(smoothing: Float64Array): Steps {
  const [{ low, high }] = (yield* boundsOf('smoothing', smoothing, 1)) as [Interval];
  if (low >= 0 && high <= largestSmoothing) return;
  const stray = low < 0 ? low : high;
  throw badArgument('ERR_FMM_OUT_OF_RANGE', `smoothing[${smoothing.indexOf(stray)}]`, 'from 0 to 1e300', String(stray));
}

export function readFit(given: unknown) {
  const options = readRecord('options', given, fitKeys);
  const dim = readPositiveInteger('dim', options.dim, 3) as Dimension;
  const kernel = readFitKernel(options.kernel);
  const limits = readLimits(options);
  const points = readCopy('points', options.points, { width: dim, nestable: true, count: undefined }, limits.maxMemory);
  if (points.length === 0) throw badArgument('ERR_FMM_INVALID_LENGTH', 'points', 'at least one point', 'none');
  const perPoint = { width: 1, nestable: false, count: points.length / dim, noun: 'point' };
  return {
    dim,
    kernel,
    points,
    values: readCopy('values', options.values, perPoint, limits.maxMemory),
    smoothing: readSmoothing(options.smoothing, perPoint, limits.maxMemory),
    degree: readDegreeFor(options.degree, kernel),
    tolerance: readTolerance(options.tolerance),
    limits,
    control: readControl(options),
  };
}

export function readPrediction(given: unknown, { dim, kernel, summary }: Contents) {
  const options = readRecord('options', given, predictKeys);
  const { targets, grid } = options;
  refuseTargetsWithGrid(targets, grid);
  const deviation = readFlag('deviation', options.deviation);
  if (deviation && summary.kernelDegree >= 0) {
    const expected = `false with this '${kernel.type}' kernel, which is no covariance as 'matern', 'gaussian' and 'spherical' are`;
    throw badArgument('ERR_FMM_UNSUPPORTED', 'deviation', expected, 'true');
  }
  const limits = readLimits(options);
  const layout = { width: dim, nestable: true, count: undefined };
  return {
    targets: targets === undefined ? undefined : readCopy('targets', targets, layout, limits.maxMemory),
    grid: grid === undefined ? undefined : readGrid(grid, dim, limits.maxMemory),
    gradient: readFlag('gradient', options.gradient),
    deviation,
    limits,
    control: readControl(options),
  };
}
