import type { JobControl, Numbers, Vectors } from '../base/types.js';
import type { Dimension } from '../sum/kernels.js';
import type { PlanOptions } from '../sum/options.js';
import type { Given } from '../sum/result.js';

/** The function φ(r). docs/fit.md has the formulas, and advice on choosing. */
export type FitKernel =
  | 'linear'
  | 'thin-plate'
  | 'cubic'
  | { readonly type: 'linear' | 'thin-plate' | 'cubic' }
  | { readonly type: 'multiquadric' | 'spherical'; readonly length: number }
  | { readonly type: 'gaussian'; readonly sigma: number }
  | { readonly type: 'matern'; readonly order: 0.5 | 1.5 | 2.5; readonly length: number }
  | { readonly type: 'radial'; readonly fn: (r: number) => number };

type Limits = Pick<PlanOptions, 'threads' | 'maxMemory'>;

/** Scattered data, and how to fit them. */
export interface FitOptions extends JobControl, Limits {
  /** The number of coordinates of a point. */
  dim: Dimension;
  points: Vectors;
  /** One number for each point. */
  values: Numbers;
  kernel: FitKernel;
  /** Of the polynomial, from -1 (none) to 2. Default: the least that the kernel needs, and at least 0. */
  degree?: number | undefined;
  /**
   * One number, one for each point, or `'auto'` to choose one by cross-validation. For a covariance it is the noise's
   * variance over the signal's. Default: 0, which interpolates.
   */
  smoothing?: number | Numbers | 'auto' | undefined;
  /** The residual of the equations, relative to the values, from 1e-14 to 0.1. Default: 1e-6. */
  tolerance?: number | undefined;
}

/** Evenly spaced points from `min` to `max`, both included. Each member is one number for all axes, or one for each. */
interface Grid {
  /** The number of points along each axis. */
  shape: number | Numbers;
  /** Default: the model's `bounds`. */
  min?: number | Numbers | undefined;
  max?: number | Numbers | undefined;
}

/** Where to evaluate a model, and what. */
export interface PredictOptions extends JobControl, Limits {
  /** Default: the model's own points. */
  targets?: Vectors | undefined;
  /** In place of `targets`. */
  grid?: Grid | undefined;
  /** Default: false. */
  gradient?: boolean | undefined;
  /** The kriging standard deviation, for a kernel that is a covariance. Default: false. */
  deviation?: boolean | undefined;
}

interface Axes {
  /** The grid's coordinates along each axis. */
  axes: Float64Array[];
}

interface Gradient {
  /** `dim` numbers for each target. */
  gradient: Float64Array;
}

interface Deviation {
  /** For a signal of variance φ(0), which is 1 for the named kernels, and within 5%. It leaves out the noise. */
  deviation: Float64Array;
}

/** A model at some targets. It has `axes` if a grid was asked for, and `gradient` and `deviation` if they were. */
export type Prediction<Options = PredictOptions> = {
  /** In the order of the targets. On a grid, the last axis runs fastest. */
  values: Float64Array;
} & (Options extends { grid: Grid } ? Axes : 'grid' extends keyof Options ? Partial<Axes> : unknown) &
  ('gradient' extends keyof Options ? Given<Options['gradient'], Gradient> : unknown) &
  ('deviation' extends keyof Options ? Given<Options['deviation'], Deviation> : unknown);
