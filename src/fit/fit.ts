import { boundsOf } from '../base/bounds.js';
import { Pacer } from '../base/pacer.js';
import { runPaced } from '../base/steps.js';
import { runTask } from '../sum/job.js';
import type { Only } from '../sum/options.js';
import type { FitOutcome, FitTask } from './addon-types.js';
import { asArray } from './contents.js';
import { scriptOf } from './kernels.js';
import { type Model, modelOf } from './model.js';
import type { FitOptions } from './options.js';
import { checkSmoothing, readFit } from './read-options.js';

/**
 * Fits s(x) = Σⱼ wⱼ φ(|x − yⱼ|) + p(x) to values at scattered points, off the event loop. It is the exact global fit
 * within the tolerance: a spline, a radial basis function interpolant, or with a covariance kriging. The arrays are
 * copied before the call returns.
 *
 * @example
 * const model = await fit({ dim: 2, points, values, kernel: 'thin-plate', smoothing: 'auto' });
 */
export async function fit<Options extends FitOptions>(options: Only<Options, FitOptions>): Promise<Model> {
  const { dim, kernel, points, values, smoothing: given, degree, tolerance, limits, control } = readFit(options);
  const pacer = new Pacer(control.signal);
  const bounds = await runPaced(boundsOf('points', points, dim), pacer);
  const smoothing = given === 'auto' ? new Float64Array(0) : asArray(given);
  await runPaced(checkSmoothing(smoothing), pacer);

  const scale = Math.hypot(...bounds.map(({ low, high }) => high - low)) || 1;
  const { degree: kernelDegree, widthOption } = kernel;
  const task: FitTask = { kind: 'fit', dim, points, values, smoothing, kernelDegree, degree, tolerance, widthOption };
  const script = scriptOf(kernel.profileFor(scale));
  const { weights, chosenSmoothing, ...summary } = await runTask<FitOutcome>({ task, script, limits, control });
  return modelOf({
    dim,
    kernel,
    scale,
    bounds,
    summary,
    points,
    weights,
    smoothing: given === 'auto' ? chosenSmoothing : given,
  });
}
