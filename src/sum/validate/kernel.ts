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
import { type KernelName, kernels } from '../kernel-table.js';
import type { Features, KernelTraits, Parameter } from '../kernels.js';
import type { Script } from '../script.js';

const names = Object.keys(kernels) as KernelName[];

export function traitsOf(kernel: KernelName): KernelTraits {
  return kernels[kernel];
}

const keysByKernel = Object.fromEntries(
  names.map((kernel) => [kernel, new Set(['type', ...traitsOf(kernel).parameters.map(({ name }) => name)])]),
) as Record<KernelName, Set<string>>;

/** A kernel as the addon takes it, and the function that stays here. */
export interface CheckedKernel extends Pick<PlanRequest, 'kernel' | 'parameters'> {
  script: Omit<Script, 'dim'> | undefined;
}

export function isFunction({ kind }: Parameter): boolean {
  return kind === 'functionOfDistance' || kind === 'functionOfPoints';
}

function readScript(name: string, value: unknown, { kind }: Parameter): CheckedKernel['script'] {
  if (typeof value !== 'function') throw invalidType(name, 'a function', value);
  const fn = value as Script['fn'];
  return kind === 'functionOfDistance' ? { fn: (r) => fn(r), radial: true } : { fn, radial: false };
}

function readParameter(name: string, value: unknown, { kind, most = Infinity }: Parameter): number {
  if (kind === 'nonNegative') return readNumber(name, value, 0, Number.MAX_VALUE, 'a finite number of at least 0');
  if (kind === 'positive') return readPositive(name, value);
  if (kind === 'count') return readCount(name, value, most);
  return kind === 'flag' ? Number(readFlag(name, value)) : readFinite(name, value);
}

export function readKernel(value: unknown): CheckedKernel {
  // The type comes first, since it decides which other keys make sense.
  const kernel = isRecord(value) ? readChoice('kernel.type', value.type, names) : readChoice('kernel', value, names);
  const given: Unchecked = isRecord(value) ? readRecord('kernel', value, keysByKernel[kernel]) : {};
  const checked: CheckedKernel = { kernel, parameters: [], script: undefined };
  for (const parameter of traitsOf(kernel).parameters) {
    const name = `kernel.${parameter.name}`;
    if (isFunction(parameter)) checked.script = readScript(name, given[parameter.name], parameter);
    checked.parameters.push(isFunction(parameter) ? 0 : readParameter(name, given[parameter.name], parameter));
  }
  return checked;
}

export function offers(kernel: KernelName, feature: keyof Features, dim: number): boolean {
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
