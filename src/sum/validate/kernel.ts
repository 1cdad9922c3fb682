import { alternatives, badArgument, invalidType } from '../../base/errors.js';
import {
  isRecord,
  readCount,
  readFinite,
  readFlag,
  readNonNegative,
  readNumber,
  readPositive,
  readPositiveInteger,
  readRecord,
  readType,
  type Unchecked,
} from '../../validate/values.js';
import type { PlanRequest } from '../addon-types.js';
import type { Info } from '../info.js';
import { type KernelName, kernels, variants } from '../kernel-table.js';
import type { Features, KernelTraits, Parameter } from '../kernels.js';
import type { Script } from '../script.js';

const names = Object.keys(kernels) as KernelName[];

/** A kernel or its variant, and how an error names it. */
export interface KernelChoice {
  readonly traits: KernelTraits;
  readonly label: string;
}

interface Entry {
  plain: KernelChoice;
  variant: KernelChoice | undefined;
  parameters: readonly Parameter[];
  keys: ReadonlySet<string>;
}

function entryOf(kernel: KernelName): Entry {
  const traits: KernelTraits = kernels[kernel];
  const other = (variants as Partial<Record<KernelName, KernelTraits>>)[kernel];
  const { parameters } = other ?? traits;
  return {
    plain: { traits, label: `'${kernel}'` },
    variant: other && { traits: other, label: `'${kernel}' and kernel.${parameters[0]?.name}` },
    parameters,
    keys: new Set(['type', ...parameters.map(({ name }) => name)]),
  };
}

const entries = Object.fromEntries(names.map((kernel) => [kernel, entryOf(kernel)])) as Record<KernelName, Entry>;
const complexKeys = new Set(['re', 'im']);

/** A kernel as the addon takes it, and what stays here. */
export interface CheckedKernel extends Pick<PlanRequest, 'kernel' | 'parameters'> {
  choice: KernelChoice;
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

function readComplex(name: string, value: unknown): number[] {
  if (!isRecord(value)) {
    return [readNumber(name, value, -Number.MAX_VALUE, Number.MAX_VALUE, 'a finite number or { re, im }'), 0];
  }
  const { re, im } = readRecord(name, value, complexKeys);
  return [readFinite(`${name}.re`, re), readNonNegative(`${name}.im`, im)];
}

function readParameter(name: string, value: unknown, { kind, least = 0, most = Infinity }: Parameter): number {
  if (kind === 'nonNegative') return readNonNegative(name, value);
  if (kind === 'positive') return readPositive(name, value);
  if (kind === 'bounded') return readNumber(name, value, least, most, `a number from ${least} to ${most}`);
  if (kind === 'count') return readCount(name, value, most);
  return kind === 'flag' ? Number(readFlag(name, value)) : readFinite(name, value);
}

export function readKernel(value: unknown): CheckedKernel {
  // The type comes first, since it decides which other keys make sense.
  const kernel = readType('kernel', value, names);
  const { plain, variant, parameters, keys } = entries[kernel];
  const given: Unchecked = isRecord(value) ? readRecord('kernel', value, keys) : {};
  const checked: CheckedKernel = { kernel, parameters: [], choice: plain, script: undefined };
  for (const parameter of parameters) {
    const name = `kernel.${parameter.name}`;
    const own = given[parameter.name];
    if (isFunction(parameter)) checked.script = readScript(name, own, parameter);
    if (isFunction(parameter) || (variant && own === undefined)) checked.parameters.push(0);
    else if (parameter.kind === 'complex') checked.parameters.push(...readComplex(name, own));
    else checked.parameters.push(readParameter(name, own, parameter));
  }
  if (variant && checked.parameters[0] !== 0) checked.choice = variant;
  return checked;
}

export function offers({ traits }: KernelChoice, feature: keyof Features, dim: number): boolean {
  const dims: readonly number[] = traits[feature];
  return dims.includes(dim);
}

/** Refuses an option that is fine in itself, but not with this kernel. */
export function unsupportedByKernel(name: string, expected: string, received: string, { label }: KernelChoice): Error {
  return badArgument('ERR_FMM_UNSUPPORTED', name, `${expected} with kernel ${label}`, received);
}

export function unsupportedByMethod(name: string, expected: string, received: string, method: string): Error {
  return badArgument('ERR_FMM_UNSUPPORTED', name, `${expected} with method '${method}'`, received);
}

/** The fast method that `'auto'` stands for. */
export function fastMethod(kernel: KernelChoice, dim: number): Info['method'] {
  return (['gauss', 'fmm'] as const).find((method) => offers(kernel, method, dim)) ?? 'skeleton';
}

export function readDim(value: unknown, kernel: KernelChoice): number {
  const dim = readPositiveInteger('dim', value, 3);
  if (offers(kernel, 'dims', dim)) return dim;
  throw unsupportedByKernel('dim', alternatives(kernel.traits.dims), String(dim), kernel);
}
