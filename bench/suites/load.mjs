import { duration, integer, scientific } from '../format.mjs';
import { runJob } from '../isolate.mjs';
import { coulomb3d, log1d, log2d } from '../problem.mjs';
import { atMost, printTable, worstOf } from '../report.mjs';

export const summary = 'the longest waits beside a large job, and for its abort';

const precise = { ...coulomb3d, tolerance: 1e-12 };
const helmholtz = { type: 'helmholtz', wavenumber: 20 * Math.PI };
const gaussian = (sigma) => ({ type: 'gaussian', sigma });

export const problems = {
  coulomb: precise,
  'coulomb, direct': { ...coulomb3d, method: 'direct' },
  'coulomb, treecode': { ...precise, method: 'treecode' },
  'coulomb, k-d treecode': { ...precise, method: 'treecode', tuning: { tree: 'kd' } },
  'coulomb, single-level': { ...precise, method: 'single-level' },
  'coulomb, plane waves': { ...precise, tuning: { translation: 'plane-wave' } },
  'coulomb, dense': { ...precise, tuning: { translation: 'dense' } },
  'coulomb, skeleton': { ...coulomb3d, count: 1e5, method: 'skeleton' },
  'log, sweep': { ...log1d, tolerance: 1e-12, method: 'sweep' },
  stokeslet: { ...precise, kernel: 'stokeslet' },
  yukawa: { ...precise, kernel: { type: 'yukawa', lambda: 5 } },
  'helmholtz, 10 wavelengths': { ...precise, kernel: helmholtz, gradient: true },
  'helmholtz, direct': { ...precise, kernel: helmholtz, gradient: true, method: 'direct' },
  radial: { ...precise, kernel: { type: 'radial', fn: 'Matérn' } },
  'gaussian, narrow': { ...precise, kernel: gaussian(0.02) },
  'gaussian, wide': { ...precise, kernel: gaussian(0.2) },
  'christoffel-darboux': { ...log1d, kernel: { type: 'christoffel-darboux', degree: 1e4 } },
  custom: { ...log1d, kernel: 'custom' },
  kde: { ...log2d, isKde: true },
};

export async function run(runner) {
  const abortsAfter = runner.settings.quick ? [0.02] : [0.1, 0.5, 1.2, 3];
  const rows = [];
  for (const [name, given] of Object.entries(problems)) {
    const problem = runner.sized(given);
    rows.push({ name, problem, ...(await runJob('load', { problem, abortsAfter })) });
  }
  printTable(rows, {
    'Large job': ({ name }) => name,
    Points: ({ problem }) => integer(problem.count),
    Tolerance: ({ problem }) => scientific(problem.tolerance),
    'Event loop': ({ stall }) => duration(stall),
    '1,000 points': ({ small }) => duration(small),
    Abort: ({ abort }) => duration(abort),
    'Next progress': ({ silence }) => duration(silence),
  });
  return Object.entries({ stall: 'Stall of the event loop', small: 'Small job', abort: 'Abort' }).map(
    ([key, label]) => {
      const worst = worstOf(rows, (row) => row[key]);
      return atMost(`${label} (${worst.name})`, worst[key], 0.2, duration);
    },
  );
}
