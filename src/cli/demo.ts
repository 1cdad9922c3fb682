import { evaluate, type Info } from '../index.js';
import type { Bodies } from './bodies.js';
import { type Energy, formatEnergy, kilojoulesPerMole, pairEnergy } from './energy.js';
import { generateGalaxy } from './galaxy.js';
import { readPqr } from './pqr.js';

const forces = { kernel: 'coulomb', dim: 3, gradient: true } as const;

/** Enough pairs for a steady rate, and few enough to take about a second. */
const timedPairs = 1e9;

function print(label: string, text: string): void {
  console.log(`  ${label.padEnd(16)}${text}`);
}

function formatCount(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? singular : plural}`;
}

function formatSeconds(seconds: number): string {
  const round = (value: number) => Number(value.toPrecision(3));
  return seconds < 0.1 ? `${round(1000 * seconds)} ms` : `${round(seconds)} s`;
}

function describeMethod({ method, order, isa, threads }: Info): string {
  return `${method === 'fmm' ? `FMM of order ${order}` : 'direct sum'}, ${isa}, ${formatCount(threads, 'thread')}`;
}

/** Every target of a direct sum costs the same, so a few of them tell the time of all. */
async function describeDirectSum(bodies: Bodies): Promise<string> {
  const count = bodies.charges.length;
  const timed = Math.ceil(timedPairs / count);
  if (timed >= count) {
    const { info } = await evaluate({ ...forces, ...bodies, method: 'direct' });
    return `${formatSeconds(info.seconds.total)} (measured on all targets)`;
  }
  const { info } = await evaluate({
    ...forces,
    ...bodies,
    method: 'direct',
    targets: bodies.sources.subarray(0, 3 * timed),
  });
  const estimate = formatSeconds((info.seconds.near * count) / timed);
  return `${estimate} (estimated: timed on ${formatCount(timed, 'target')} and scaled to all)`;
}

async function sumAndReport(bodies: Bodies, tolerance: number): Promise<Energy> {
  const start = performance.now();
  const { potential, error, info } = await evaluate({ ...forces, ...bodies, tolerance, verify: true });
  const seconds = (performance.now() - start) / 1000;

  print('Time', `${formatSeconds(seconds)} for potential and forces (${describeMethod(info)})`);
  const measured = `potential ${error.potential.toExponential(1)}, forces ${error.gradient.toExponential(1)}`;
  print('Measured error', `${measured} (at sampled targets; tolerance ${tolerance.toExponential()})`);
  print('Direct sum', await describeDirectSum(bodies));
  return pairEnergy(bodies.charges, potential, tolerance);
}

export async function galaxyDemo(count: number): Promise<void> {
  console.log(`A spiral galaxy of ${formatCount(count, 'body', 'bodies')}`);
  const energy = await sumAndReport(generateGalaxy(count), 1e-6);
  print('Energy', `${formatEnergy(energy, -1, 6)} GM²/R (R is the disc's scale length)`);
}

export async function moleculeDemo(path: string): Promise<void> {
  const atoms = readPqr(path);
  const netCharge = Number(atoms.charges.reduce((sum, charge) => sum + charge, 0).toFixed(4));
  console.log(`${path}: ${formatCount(atoms.charges.length, 'atom')}, net charge ${netCharge} e`);
  const energy = await sumAndReport(atoms, 1e-12);
  // Programs differ in the eighth digit of the constant behind kJ/mol.
  print('Coulomb energy', `${formatEnergy(energy, 1, 10)} e²/Å = ${formatEnergy(energy, kilojoulesPerMole, 7)} kJ/mol`);
}
