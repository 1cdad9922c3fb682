import type { Interval } from '../base/bounds.js';
import { coordinatesOf, type GridRequest, layOutGrid, ordered } from '../base/grid.js';
import { Pacer } from '../base/pacer.js';
import { runPaced } from '../base/steps.js';
import { runTask } from '../sum/job.js';
import type { Dimension } from '../sum/kernels.js';
import type { Only } from '../sum/options.js';
import type { PredictionOutcome, PredictionTask } from './addon-types.js';
import { asArray, type Contents } from './contents.js';
import { decode, encode } from './format.js';
import { scriptOf } from './kernels.js';
import type { FitKernel, Prediction, PredictOptions } from './options.js';
import { readPrediction } from './read-options.js';

/** A fitted function. It never changes, holds no native memory, and can serve any number of calls at once. */
export interface Model {
  readonly dim: Dimension;
  readonly kernel: FitKernel;
  /** Of the polynomial. */
  readonly degree: number;
  /** As it was given, or the number that `'auto'` chose. */
  readonly smoothing: number | Float64Array;
  /** Of the solver. It is 0 for a direct solve. */
  readonly iterations: number;
  /** Of the equations, relative to the values. */
  readonly residual: number;
  /** The least and the greatest coordinate of the points along each axis. */
  readonly bounds: { readonly min: readonly number[]; readonly max: readonly number[] };

  /** Evaluates the model off the event loop, as accurately as it was fitted. */
  predict<Options extends PredictOptions = Record<never, never>>(
    options?: Only<Options, PredictOptions>,
  ): Promise<Prediction<Options>>;
  /** The bytes from which `loadModel` makes the same model, in this release or any later one. */
  save(): Uint8Array;
}

function layOut({ sizes, lows, highs }: GridRequest, bounds: readonly Interval[]) {
  return layOutGrid(sizes, (axis, size) => {
    const { low, high } = bounds[axis] as Interval;
    return coordinatesOf(ordered(lows[axis] ?? low, highs[axis] ?? high, axis), size);
  });
}

async function predict<Options>(contents: Contents, options: unknown): Promise<Prediction<Options>> {
  const { targets: given, grid: request, limits, control, ...wanted } = readPrediction(options, contents);
  const { dim, kernel, scale, bounds, summary, points, weights } = contents;
  const grid = request && (await runPaced(layOut(request, bounds), new Pacer(control.signal)));
  const targets = given ?? grid?.points ?? points;
  const smoothing = asArray(contents.smoothing);
  const task: PredictionTask = { kind: 'prediction', ...summary, ...wanted, dim, points, weights, smoothing, targets };
  const outcome = await runTask<PredictionOutcome>({
    task,
    script: scriptOf(kernel.profileFor(scale)),
    limits,
    control,
  });
  return { ...outcome, ...(grid && { axes: grid.axes }) } as Prediction<Options>;
}

export function modelOf(contents: Contents): Model {
  const { dim, kernel, smoothing, bounds, summary } = contents;
  const endsOf = (end: keyof Interval) => Object.freeze(bounds.map((interval) => interval[end]));
  return Object.freeze({
    dim,
    kernel: kernel.option,
    degree: summary.degree,
    smoothing: typeof smoothing === 'number' ? smoothing : smoothing.slice(),
    iterations: summary.iterations,
    residual: summary.residual,
    bounds: Object.freeze({ min: endsOf('low'), max: endsOf('high') }),
    predict: <Options>(options: unknown = {}) => predict<Options>(contents, options),
    save: () => encode(contents),
  });
}

/**
 * Makes a model from the bytes of its `save()`. It refuses bytes that are damaged, or from a newer release. A model with
 * a `radial` kernel needs the same `fn` again.
 */
export function loadModel(
  bytes: Uint8Array | ArrayBuffer,
  options: { fn?: ((r: number) => number) | undefined } = {},
): Model {
  return modelOf(decode(bytes, options));
}
