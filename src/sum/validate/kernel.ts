import { alternatives, badArgument, invalidType } from '../../base/errors.js';
import {
  isRecord,
  readChoice,
  readCount,
  readFinite,
  readFlag,
  readNumber,
  readPositive,
  readPositiveInteger,
  readRecord,
  type Unchecked,
} from '../../validate/values.js';
import type { PlanRequest } from '../addon-types.js';
import type { Info } from '../info.js';
import { type KernelName, type KernelTraits, kernels } from '../kernels.js';
import type { Script } from '../script.js';

const names = Object.keys(kernels) as KernelName[];
const largestDegree = 1e6;

/** A kernel as the addon takes it, and the function that stays here. */
export interface CheckedKernel extends Pick<PlanRequest, 'kernel' | 'parameter' | 'symmetric'> {
  fn: Script['fn'] | undefined;
}

interface ParameterReader {
  keys: ReadonlySet<string>;
  read(given: Unchecked): Partial<CheckedKernel>;
}

function readFunction(value: unknown): Script['fn'] {
  if (typeof value === 'function') return value as Script['fn'];
  throw invalidType('kernel.fn', 'a function', value);
}

function numeric(key: string, read: (name: string, value: unknown) => number): ParameterReader {
  return { keys: new Set(['type', key]), read: (given) => ({ parameter: read(`kernel.${key}`, given[key]) }) };
}

const noParameters: ParameterReader = { keys: new Set(['type']), read: () => ({}) };
const parameters: Partial<Record<KernelName, ParameterReader>> = {
  yukawa: numeric('lambda', (name, value) =>
    readNumber(name, value, 0, Number.MAX_VALUE, 'a finite number of at least 0'),
  ),
  helmholtz: numeric('wavenumber', readFinite),
  gaussian: numeric('sigma', readPositive),
  radial: { keys: new Set(['type', 'fn']), read: ({ fn }) => ({ fn: readFunction(fn) }) },
  sinc: numeric('a', readFinite),
  'christoffel-darboux': numeric('degree', (name, value) => readCount(name, value, largestDegree)),
  custom: {
    keys: new Set(['type', 'fn', 'symmetric']),
    read: ({ fn, symmetric }) => ({ fn: readFunction(fn), symmetric: readFlag('kernel.symmetric', symmetric) }),
  },
};

export function readKernel(value: unknown): CheckedKernel {
  // The type comes first, since it decides which other keys make sense.
  const kernel = isRecord(value) ? readChoice('kernel.type', value.type, names) : readChoice('kernel', value, names);
  const { keys, read } = parameters[kernel] ?? noParameters;
  const given = isRecord(value) ? readRecord('kernel', value, keys) : {};
  return { kernel, parameter: 0, symmetric: false, fn: undefined, ...read(given) };
}

export function offers(
  kernel: KernelName,
  feature: Exclude<keyof KernelTraits, 'translations' | 'width'>,
  dim: number,
): boolean {
  const dims: readonly number[] = kernels[kernel][feature];
  return dims.includes(dim);
}

/** Refuses an option that is fine in itself, but not with this kernel. */
export function unsupportedByKernel(name: string, expected: string, received: string, kernel: KernelName): Error {
  return badArgument('ERR_FMM_UNSUPPORTED', name, `${expected} with kernel '${kernel}'`, received);
}

export function unsupportedByMethod(name: string, expected: string, received: string, method: string): Error {
  return badArgument('ERR_FMM_UNSUPPORTED', name, `${expected} with method '${method}'`, received);
}

/** The fast method that `'auto'` stands for. */
export function fastMethod(kernel: KernelName, dim: number): Info['method'] {
  return (['gauss', 'fmm'] as const).find((method) => offers(kernel, method, dim)) ?? 'skeleton';
}

export function readDim(value: unknown, kernel: KernelName): number {
  const dim = readPositiveInteger('dim', value, 3);
  if (offers(kernel, 'dims', dim)) return dim;
  throw unsupportedByKernel('dim', alternatives(kernels[kernel].dims), String(dim), kernel);
}
