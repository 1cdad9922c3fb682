import type { PlanRequest } from '../addon-types.js';
import type { KernelName } from '../kernels.js';
import { methods } from '../options.js';
import { readArray } from './arrays.js';
import { offers, readDim, readKernel, unsupportedByKernel } from './kernel.js';
import { readTuning } from './tuning.js';
import { readChoice, readFlag, readNumber, type Unchecked } from './values.js';

export const setupKeys = [
  'kernel',
  'dim',
  'sources',
  'targets',
  'tolerance',
  'gradient',
  'hessian',
  'method',
  'tuning',
];

/** What the inputs of a plan have to fit. */
export interface Shape {
  kernel: KernelName;
  dim: number;
  sourceCount: number;
}

function readDerivative(name: 'gradient' | 'hessian', value: unknown, kernel: KernelName, dim: number): boolean {
  const wanted = readFlag(name, value);
  if (wanted && !offers(kernel, name, dim)) throw unsupportedByKernel(name, 'false', 'true', kernel);
  return wanted;
}

export function readSetup(options: Unchecked): { setup: PlanRequest; shape: Shape } {
  const kernel = readKernel(options.kernel);
  const dim = readDim(options.dim, kernel);
  const { tolerance: givenTolerance = 1e-6, method: givenMethod = 'auto', targets: givenTargets } = options;
  const tolerance = readNumber('tolerance', givenTolerance, 1e-14, 1e-1, 'a number from 1e-14 to 0.1');
  const gradient = readDerivative('gradient', options.gradient, kernel, dim);
  const hessian = readDerivative('hessian', options.hessian, kernel, dim);
  const method = readChoice('method', givenMethod, methods);
  const { order, leafSize } = readTuning(options.tuning, kernel, method);

  const layout = { width: dim, nestable: true, count: undefined };
  const sources = readArray('sources', options.sources, layout);
  // Counted at once, because a getter among the targets could detach the sources.
  const shape = { kernel, dim, sourceCount: sources.length / dim };
  const targets = givenTargets === undefined ? undefined : readArray('targets', givenTargets, layout);
  return { setup: { kernel, dim, sources, targets, tolerance, gradient, hessian, method, order, leafSize }, shape };
}
