// From flags and a file to the library's options.
import { type KernelName, kernels } from '../sum/kernel-table.js';
import type { KernelTraits } from '../sum/kernels.js';
import type { ApplyInput, PlanOptions } from '../sum/options.js';
import type { Bodies } from './bodies.js';
import { outerProducts } from './double-layer.js';
import { kernelParameters, pick, type SumFlags, tuningKeys } from './flags.js';
import { formatCount } from './format.js';
import { InputError } from './input-error.js';
import { commonSettings } from './input-files.js';
import { readPeriodicFlag } from './periodic/flag.js';
import { chooseLattice, type Lattice } from './periodic/lattice.js';
import { readBodies } from './read/index.js';
import { isMatrixIn, type ReadSettings, type Wanted } from './read/settings.js';
import { nameOf } from './read/source.js';
import type { Reporter } from './reporter.js';

export interface Problem {
  kernel: KernelName;
  setup: PlanOptions & { sources: Float64Array };
  input: ApplyInput;
  lattice: Lattice | undefined;
  /** The cell of the file, if the lattice comes from it. */
  cell: Bodies['cell'];
}

/** The file tells the dimension, so its reader gets the width in each. The default kernels take one number. */
function chargeWidthOf(kernel: KernelName | undefined): Wanted['chargeWidth'] {
  const widths: KernelTraits['widths'] = kernel ? kernels[kernel].widths : {};
  const byDim = Object.entries(widths).map(([dim, own]) => [dim, own?.[0] ?? 1] as const);
  return byDim.every(([, width]) => width === 1) ? 1 : Object.fromEntries(byDim);
}

export async function readProblem(path: string, flags: SumFlags, reporter: Reporter): Promise<Problem> {
  const chargeWidth = chargeWidthOf(flags.kernel);
  if (flags.unitCharges && chargeWidth !== 1) {
    throw new InputError(
      `--unit-charges cannot stand for forces, or any charge of several numbers as ${flags.kernel} has.`,
    );
  }
  if (flags.normals && ![2, 3].some((dim) => isMatrixIn({ chargeWidth }, dim))) {
    throw new InputError('--normals is for a kernel whose charge is a matrix.');
  }
  const periodic = flags.periodic === undefined ? undefined : readPeriodicFlag(flags.periodic);
  const settings: ReadSettings = {
    ...commonSettings(flags, reporter),
    ...pick(flags, ['coordinates', 'charge', 'chargeIm', 'dipoles', 'normals', 'skip', 'frame']),
    chargeWidth: flags.unitCharges ? 0 : chargeWidth,
  };
  const bodies = await reporter.step('Reading', (onProgress) => readBodies(path, settings, onProgress));
  const { dim, sources, dipoles, normals } = bodies;
  const lattice = chooseLattice(periodic, nameOf(path), bodies, settings.note);
  const whole = (part: Float64Array) => (normals ? outerProducts(part, normals, dim) : part);
  const real = flags.unitCharges ? new Float64Array(sources.length / dim).fill(1) : whole(bodies.charges);
  const imaginary = bodies.imaginary && whole(bodies.imaginary);
  const kernel = flags.kernel ?? (dim === 3 ? 'coulomb' : 'log');
  const parameters = pick(flags, [...kernelParameters.keys()]);
  const tuning = pick(flags, tuningKeys);
  // The library checks at run time what the types cannot know here.
  const setup = {
    ...pick(flags, ['tolerance', 'method', 'threads', 'maxMemory']),
    kernel: { type: kernel, ...parameters },
    dim,
    sources,
    periodic: lattice?.vectors,
    tuning: Object.keys(tuning).length > 0 ? tuning : undefined,
  } as Problem['setup'];
  const input = { charges: imaginary ? { re: real, im: imaginary } : real, dipoles };
  return { kernel, setup, input, lattice, cell: periodic?.kind === 'cell' ? bodies.cell : undefined };
}

export function describeProblem({ kernel, setup: { sources, dim }, lattice }: Problem): string {
  const open = `${formatCount(sources.length / dim, 'source')}, ${kernel} in ${dim}-D`;
  if (!lattice) return open;
  const { length } = lattice.vectors;
  return `${open}, periodic${length < dim ? ` in ${formatCount(length, 'direction')}` : ''}`;
}
