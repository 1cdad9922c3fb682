import { boundsOf } from '../base/bounds.js';
import { badArgument } from '../base/errors.js';
import { Pacer } from '../base/pacer.js';
import { inBlocks, runAtOnce, runPaced, type Steps } from '../base/steps.js';
import type { Only } from '../sum/options.js';
import { layOut } from './grid.js';
import { isotropyOf } from './isotropy.js';
import { sumsWithLogs } from './logarithms.js';
import type { KdeOptions, KdeResult } from './options.js';
import { cappedAtFlat, wrap } from './periods.js';
import { type KdeRequest, readKde } from './read-options.js';
import { sampleOf } from './sample.js';
import { scottsRule } from './scott.js';
import { type Estimate, transform } from './transform.js';

/** The height of a Gaussian whose integral is 1. */
function heightOf(bandwidth: readonly number[]): number {
  const height = bandwidth.reduce((product, width) => product / width / Math.sqrt(2 * Math.PI), 1);
  if (height > 1e-290 && height < Infinity) return height;
  throw badArgument('ERR_FMM_OUT_OF_RANGE', 'bandwidth', 'such that the density is in range', bandwidth.join(' × '));
}

function* rescale(values: Float64Array, factor: number, shift: number): Steps<Float64Array> {
  yield* inBlocks(values.length, (first, end) => {
    for (let index = first; index < end; index++) values[index] = (values[index] as number) * factor + shift;
  });
  return values;
}

function* densities(estimate: Estimate, height: number, { log, settings }: KdeRequest) {
  if (!log) {
    const { sums, info } = yield* transform(estimate, settings);
    return { density: yield* rescale(sums, height, 0), info };
  }
  const { sums, logs, info } = yield* sumsWithLogs(estimate, settings);
  return { density: yield* rescale(sums, height, 0), logDensity: yield* rescale(logs, 1, Math.log(height)), info };
}

function* answer<Options>(request: KdeRequest): Steps<KdeResult<Options>> {
  const { dim, sources, periods } = request;
  const sample = yield* sampleOf(sources, request.weights, periods);
  const bandwidth = request.bandwidth ?? (yield* scottsRule(sample));
  const widths = cappedAtFlat(bandwidth, periods);
  const height = heightOf(widths);
  const isotropy = isotropyOf(sample, widths, request.settings.tolerance);
  if (request.targets) yield* boundsOf('targets', request.targets, dim);
  const grid = request.grid && (yield* layOut(request.grid, sample, bandwidth));
  // A source of weight zero is still a target.
  const targets = request.targets ?? grid?.points ?? (sample.points === sources ? undefined : sources);
  if (targets) yield* wrap(targets, periods);
  const found = yield* densities({ sample, targets, bandwidth: widths, isotropy }, height, request);
  return { ...found, bandwidth, ...(grid && { axes: grid.axes }) } as KdeResult<Options>;
}

/**
 * Estimates a sample's probability density with Gaussian kernels, off the event loop: at the sample itself, at other
 * targets, or on a grid. The estimate's integral is 1, over one period along a periodic axis. The arrays are copied
 * before the call returns.
 *
 * @example
 * const { density, axes } = await kde({ dim: 2, sources, grid: { shape: [640, 480] } });
 */
export async function kde<Options extends KdeOptions>(options: Only<Options, KdeOptions>): Promise<KdeResult<Options>> {
  const request = readKde(options);
  return runPaced(answer<Options>(request), new Pacer(request.settings.signal));
}

/** Like `kde`, but blocks until the result is there. It still uses every thread. */
export function kdeSync<Options extends KdeOptions>(options: Only<Options, KdeOptions>): KdeResult<Options> {
  return runAtOnce(answer<Options>(readKde(options)));
}
