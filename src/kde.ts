import { badArgument, describe } from './errors.js';
import { evaluate, evaluateSync } from './evaluate.js';
import type { Info } from './info.js';
import { layOut } from './kde/grid.js';
import { isotropyOf } from './kde/isotropy.js';
import type { KdeOptions, KdeResult } from './kde/options.js';
import type { Dimension } from './kernels.js';
import type { Only } from './options.js';
import { controlKeys, limitKeys, readControl, readLimits } from './validate/control.js';
import { readBandwidth, readGrid, readPoints, readSample } from './validate/kde.js';
import { readDim } from './validate/kernel.js';
import { readTolerance } from './validate/setup.js';
import { readRecord } from './validate/values.js';

const ownKeys = ['dim', 'sources', 'weights', 'bandwidth', 'targets', 'grid', 'tolerance'];
const optionKeys = new Set([...ownKeys, ...limitKeys, ...controlKeys]);

/** The height of a Gaussian whose integral is 1. */
function heightOf(bandwidth: readonly number[]): number {
  const height = bandwidth.reduce((product, width) => product / width / Math.sqrt(2 * Math.PI), 1);
  if (height > 1e-290 && height < Infinity) return height;
  throw badArgument('ERR_FMM_OUT_OF_RANGE', 'bandwidth', 'such that the density is in range', bandwidth.join(' × '));
}

/** The sum that gives the densities, and the rest of the result. */
function prepare(given: unknown) {
  const options = readRecord('options', given, optionKeys);
  const { targets: givenTargets, grid: givenGrid } = options;
  if (givenTargets !== undefined && givenGrid !== undefined) {
    throw badArgument('ERR_FMM_UNSUPPORTED', 'targets', 'absent with a grid', describe(givenTargets));
  }
  const dim = readDim(options.dim, 'gaussian') as Dimension;
  const tolerance = readTolerance(options.tolerance);
  const { threads, maxMemory } = readLimits(options);
  const control = readControl(options);
  const sample = readSample(options.sources, options.weights, dim);
  const bandwidth = readBandwidth(options.bandwidth, sample);
  const height = heightOf(bandwidth);
  const { sigma, stretch } = isotropyOf(sample, bandwidth, tolerance);
  const sources = stretch('sources', sample.points);
  const grid = givenGrid === undefined ? undefined : layOut(readGrid(givenGrid, sample, bandwidth), maxMemory);
  const targets = givenTargets === undefined ? grid?.points : readPoints('targets', givenTargets, dim).points;
  const sum = {
    kernel: { type: 'gaussian', sigma } as const,
    dim,
    sources,
    charges: sample.shares,
    targets: targets && stretch('targets', targets),
    tolerance,
    threads: threads || undefined,
    maxMemory: maxMemory || undefined,
    ...control,
  };

  function finish<Options>({ potential: density, info }: { potential: Float64Array; info: Info }) {
    // Within the tolerance, a sum that is close to 0 can come out negative.
    for (let index = 0; index < density.length; index++) {
      density[index] = Math.max(density[index] as number, 0) * height;
    }
    return { density, bandwidth, ...(grid && { axes: grid.axes }), info } as KdeResult<Options>;
  }
  return { sum, finish };
}

/**
 * Estimates a sample's probability density with Gaussian kernels, off the event loop: at the sample itself, at other
 * targets, or on a grid. The estimate's integral is 1. The arrays are copied before the call returns.
 *
 * @example
 * const { density, axes } = await kde({ dim: 2, sources, grid: { shape: [640, 480] } });
 */
export async function kde<Options extends KdeOptions>(options: Only<Options, KdeOptions>): Promise<KdeResult<Options>> {
  const { sum, finish } = prepare(options);
  return finish<Options>(await evaluate(sum));
}

/** Like `kde`, but blocks until the result is there. It still uses every thread. */
export function kdeSync<Options extends KdeOptions>(options: Only<Options, KdeOptions>): KdeResult<Options> {
  const { sum, finish } = prepare(options);
  return finish<Options>(evaluateSync(sum));
}
