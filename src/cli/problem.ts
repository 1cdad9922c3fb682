// From flags and a file to the library's options.
import { type KernelName, kernels } from '../sum/kernel-table.js';
import type { ApplyInput, PlanOptions } from '../sum/options.js';

import { kernelParameters, type SumFlags, tuningKeys } from './flags.js';
import { formatCount } from './format.js';
import { InputError } from './input-error.js';
import { readBodies } from './read/index.js';
import type { ReadSettings } from './read/settings.js';
import type { Reporter } from './reporter.js';

export interface Problem {
  kernel: KernelName;
  setup: PlanOptions & { sources: Float64Array };
  input: ApplyInput;
}

function pick<Key extends keyof SumFlags>(flags: SumFlags, keys: readonly Key[]): Partial<SumFlags> {
  return Object.fromEntries(keys.filter((key) => flags[key] !== undefined).map((key) => [key, flags[key]]));
}

/** What holds for the sources and the targets alike. */
export function commonSettings({ decimal, encoding, maxMemory }: SumFlags, reporter: Reporter): ReadSettings {
  return { decimal, encoding, maxMemory, chargeWidth: 0, note: (text) => reporter.note(text) };
}

export async function readProblem(path: string, flags: SumFlags, reporter: Reporter): Promise<Problem> {
  const chargeWidth = Object.values(kernels[flags.kernel ?? 'coulomb'].widths).at(-1)?.[0] ?? 1;
  if (flags.unitCharges && chargeWidth > 1) throw new InputError('--unit-charges cannot stand for forces.');
  const settings = {
    ...commonSettings(flags, reporter),
    ...pick(flags, ['coordinates', 'charge', 'chargeIm', 'dipoles', 'skip', 'frame']),
    chargeWidth: flags.unitCharges ? 0 : chargeWidth,
  };
  const bodies = await reporter.step('Reading', (onProgress) => readBodies(path, settings, onProgress));
  const { dim, sources, imaginary, dipoles } = bodies;
  const real = flags.unitCharges ? new Float64Array(sources.length / dim).fill(1) : bodies.charges;
  const kernel = flags.kernel ?? (dim === 3 ? 'coulomb' : 'log');
  const parameters = pick(flags, [...kernelParameters.keys()]);
  const tuning = pick(flags, tuningKeys);
  // The library checks at run time what the types cannot know here.
  const setup = {
    ...pick(flags, ['tolerance', 'method', 'threads', 'maxMemory']),
    kernel: { type: kernel, ...parameters },
    dim,
    sources,
    tuning: Object.keys(tuning).length > 0 ? tuning : undefined,
  } as Problem['setup'];
  return { kernel, setup, input: { charges: imaginary ? { re: real, im: imaginary } : real, dipoles } };
}

export function describeProblem({ kernel, setup: { sources, dim } }: Problem): string {
  return `${formatCount(sources.length / dim, 'source')}, ${kernel} in ${dim}-D`;
}
