import { badArgument } from '../errors.js';
import { evaluate, evaluateSync } from '../evaluate.js';
import type { Info } from '../info.js';
import type { Only } from '../options.js';
import { Pacer } from '../pacer.js';
import { layOut } from './grid.js';
import { isotropyOf } from './isotropy.js';
import type { KdeOptions, KdeResult } from './options.js';
import { type KdeRequest, readKde } from './read-options.js';
import { boundsOf, sampleOf, scottsRule } from './sample.js';
import { inBlocks, runAtOnce, runPaced, type Steps } from './steps.js';

/** The height of a Gaussian whose integral is 1. */
function heightOf(bandwidth: readonly number[]): number {
  const height = bandwidth.reduce((product, width) => product / width / Math.sqrt(2 * Math.PI), 1);
  if (height > 1e-290 && height < Infinity) return height;
  throw badArgument('ERR_FMM_OUT_OF_RANGE', 'bandwidth', 'such that the density is in range', bandwidth.join(' × '));
}

/** The sum that gives the densities, and the rest of the result. */
function* prepare(request: KdeRequest) {
  const { dim, sources, settings } = request;
  const sample = yield* sampleOf(sources, request.weights, dim);
  const bandwidth = request.bandwidth ?? (yield* scottsRule(sample));
  const height = heightOf(bandwidth);
  const { sigma, stretch } = isotropyOf(sample, bandwidth, settings.tolerance);
  if (request.targets) yield* boundsOf('targets', request.targets, dim);
  const grid = request.grid && (yield* layOut(request.grid, sample, bandwidth));
  const targets = request.targets ?? grid?.points;
  yield* stretch(sources);
  if (targets) yield* stretch(targets);
  const kernel = { type: 'gaussian', sigma } as const;

  function* finish<Options>({
    potential: density,
    info,
  }: {
    potential: Float64Array;
    info: Info;
  }): Steps<KdeResult<Options>> {
    yield* inBlocks(density.length, (first, end) => {
      // Within the tolerance, a sum that is close to 0 can come out negative.
      for (let index = first; index < end; index++) density[index] = Math.max(density[index] as number, 0) * height;
    });
    return { density, bandwidth, ...(grid && { axes: grid.axes }), info } as KdeResult<Options>;
  }
  return { sum: { kernel, dim, sources, charges: sample.shares, targets, ...settings }, finish };
}

/**
 * Estimates a sample's probability density with Gaussian kernels, off the event loop: at the sample itself, at other
 * targets, or on a grid. The estimate's integral is 1. The arrays are copied before the call returns.
 *
 * @example
 * const { density, axes } = await kde({ dim: 2, sources, grid: { shape: [640, 480] } });
 */
export async function kde<Options extends KdeOptions>(options: Only<Options, KdeOptions>): Promise<KdeResult<Options>> {
  const request = readKde(options);
  const pacer = new Pacer(request.settings.signal);
  const { sum, finish } = await runPaced(prepare(request), pacer);
  return runPaced(finish<Options>(await evaluate(sum)), pacer);
}

/** Like `kde`, but blocks until the result is there. It still uses every thread. */
export function kdeSync<Options extends KdeOptions>(options: Only<Options, KdeOptions>): KdeResult<Options> {
  const { sum, finish } = runAtOnce(prepare(readKde(options)));
  return runAtOnce(finish<Options>(evaluateSync(sum)));
}
