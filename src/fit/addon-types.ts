// The contract with native/addon/fit_work.cpp. The addon trusts the lengths.
import type { Dimension } from '../sum/kernels.js';

export interface FitTask {
  kind: 'fit';
  dim: Dimension;
  points: Float64Array;
  values: Float64Array;
  /** One number or one for each point, none of them negative. Without any, the engine chooses. */
  smoothing: Float64Array;
  /** The least degree that the kernel needs, and that of the polynomial. The engine finds what is absent. */
  kernelDegree: number | undefined;
  degree: number | undefined;
  tolerance: number;
  widthOption: string;
}

/** The numbers of a model that do not grow with its points. docs/fit.md explains them with the format. */
export interface Summary {
  degree: number;
  kernelDegree: number;
  centre: number[];
  radius: number;
  coefficients: number[];
  allowedError: number;
  sizeOfSum: number;
  iterations: number;
  residual: number;
}

export interface FitOutcome extends Summary {
  weights: Float64Array;
  chosenSmoothing: number;
}

export interface PredictionTask extends Summary, Pick<FitTask, 'dim' | 'points' | 'smoothing'> {
  kind: 'prediction';
  weights: Float64Array;
  targets: Float64Array;
  gradient: boolean;
  deviation: boolean;
}

export interface PredictionOutcome {
  values: Float64Array;
  gradient?: Float64Array;
  deviation?: Float64Array;
}
