import { duration, megabytes, problemName, ratio } from '../format.mjs';
import { coulomb3d, helmholtz, yukawa } from '../problem.mjs';
import { atMost, errorColumn, printTable, printText, problemColumns, worstOf } from '../report.mjs';

export const summary = 'more kernels at a million points: first call, time, error and memory';

const withKernel = (kernel, dim = 3) => ({ ...coulomb3d, kernel, dim });
const gaussian = (sigma, dim) => withKernel({ type: 'gaussian', sigma }, dim);
const radial = (fn, dim) => withKernel({ type: 'radial', fn }, dim);

const yardstick = { ...coulomb3d, gradient: true };
const stokeslet = withKernel('stokeslet');
const cases = [
  yardstick,
  stokeslet,
  withKernel('coulomb', 2),
  withKernel('coulomb', 1),
  yukawa,
  { ...yukawa, shape: 'Plummer' },
  withKernel({ type: 'yukawa', lambda: 1000 }),
  helmholtz,
  { ...helmholtz, kernel: { type: 'helmholtz', wavenumber: 20 * Math.PI } },
  radial('Matérn', 3),
  radial('Wendland', 3),
  radial('thin plate', 2),
  gaussian(0.01, 1),
  gaussian(0.01, 2),
  gaussian(0.1, 3),
  gaussian(0.01, 3),
];

export async function run(runner) {
  const rows = [];
  for (const problem of cases) rows.push(await runner.measure(runner.sized(problem), { again: true, runs: 3 }));
  printText('The first call of a process has to find its operators.');
  printTable(rows, {
    ...problemColumns,
    'First call': ({ first }) => duration(first),
    '`evaluate`': ({ once }) => duration(once),
    '`apply`': ({ again }) => duration(again),
    ...errorColumn,
    'Peak memory': ({ peakBytes }) => megabytes(peakBytes),
  });
  const setUp = ({ first, once }) => first - once;
  const [slowest, largest] = [worstOf(rows, setUp), worstOf(rows, ({ peakBytes }) => peakBytes)];
  const once = (problem) => rows[cases.indexOf(problem)].once;
  return [
    atMost('Stokeslet over coulomb with gradient', once(stokeslet) / once(yardstick), 4, ratio),
    atMost(`Added by the first call: ${problemName(slowest.problem)}`, setUp(slowest), 2, duration),
    atMost(`Peak memory: ${problemName(largest.problem)}`, largest.peakBytes, 1e9, megabytes),
  ];
}
