import type { Interval } from '../base/bounds.js';
import type { Dimension } from '../sum/kernels.js';
import type { Summary } from './addon-types.js';
import type { CheckedKernel } from './kernels.js';

/** All that a model is. None of it is shared with the caller. */
export interface Contents {
  dim: Dimension;
  kernel: CheckedKernel;
  /** The size of the data, as the kernel was told it. */
  scale: number;
  bounds: Interval[];
  summary: Summary;
  points: Float64Array;
  weights: Float64Array;
  smoothing: number | Float64Array;
}

export function asArray(smoothing: number | Float64Array): Float64Array {
  return typeof smoothing === 'number' ? Float64Array.of(smoothing) : smoothing;
}
