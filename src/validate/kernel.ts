import { alternatives, badArgument } from '../errors.js';
import { type KernelName, type KernelTraits, kernels } from '../kernels.js';
import { isRecord, readChoice, readPositiveInteger, readRecord } from './values.js';

const names = Object.keys(kernels) as KernelName[];
const kernelKeys = new Set(['type']);

export function readKernel(value: unknown): KernelName {
  if (!isRecord(value)) return readChoice('kernel', value, names);
  // The type comes first, since it decides which other keys make sense.
  const name = readChoice('kernel.type', value.type, names);
  readRecord('kernel', value, kernelKeys);
  return name;
}

export function offers(kernel: KernelName, feature: Exclude<keyof KernelTraits, 'translations'>, dim: number): boolean {
  const dims: readonly number[] = kernels[kernel][feature];
  return dims.includes(dim);
}

/** Refuses an option that is fine in itself, but not with this kernel. */
export function unsupportedByKernel(name: string, expected: string, received: string, kernel: KernelName): Error {
  return badArgument('ERR_FMM_UNSUPPORTED', name, `${expected} with kernel '${kernel}'`, received);
}

export function readDim(value: unknown, kernel: KernelName): number {
  const dim = readPositiveInteger('dim', value, 3);
  if (offers(kernel, 'dims', dim)) return dim;
  throw unsupportedByKernel('dim', alternatives(kernels[kernel].dims), String(dim), kernel);
}
