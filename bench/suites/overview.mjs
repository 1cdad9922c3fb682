import { duration, megabytes, problemName, ratio } from '../format.mjs';
import { cauchy1d, cauchy2d, coulomb3d, log1d, log2d } from '../problem.mjs';
import { atMost, errorColumn, phaseColumns, planColumns, printTable, printText, problemColumns } from '../report.mjs';

export const summary = 'time by phase, error and memory over sizes, shapes and tolerances';

/** `budget` is the most peak memory, in MB, that the project allows itself for a case. */
const cases = [
  ...[1e3, 1e4, 1e5].map((count) => ({ ...coulomb3d, count })),
  { ...coulomb3d, budget: 350 },
  { ...coulomb3d, tolerance: 1e-3, budget: 300 },
  { ...coulomb3d, tolerance: 1e-9, budget: 450 },
  { ...coulomb3d, tolerance: 1e-12, budget: 600 },
  { ...coulomb3d, shape: 'sphere', budget: 400 },
  { ...coulomb3d, shape: 'Plummer', budget: 400 },
  { ...coulomb3d, shape: 'lattice' },
  { ...coulomb3d, gradient: true, budget: 450 },
  { ...coulomb3d, gradient: true, tolerance: 1e-3 },
  ...[1e3, 1e4, 1e5].map((count) => ({ ...log2d, count })),
  { ...log2d, budget: 250 },
  ...[1e-3, 1e-9, 1e-12].map((tolerance) => ({ ...log2d, tolerance })),
  { ...log2d, shape: 'sphere', tolerance: 1e-12, budget: 300 },
  { ...log2d, shape: 'Plummer' },
  { ...log1d, count: 1e5, tolerance: 1e-10 },
  log1d,
  cauchy2d,
  cauchy1d,
];

export async function run(runner) {
  const rows = [];
  for (const { budget, ...unsized } of cases) {
    const problem = runner.sized(unsized);
    const measured = await runner.measure(problem, { again: true, runs: 3 });
    const direct = await runner.direct(problem);
    runner.plot('fast-multipole', measured);
    runner.plot('direct sum', direct);
    rows.push({ ...measured, direct, budget });
  }
  printText(
    [
      '`evaluate` includes the planning, and `apply` uses an existing plan. Each is the best of three runs or more.',
      'Peak memory is that of a process after one `evaluate`, with Node and the inputs.',
      "Direct is the engine's vectorised direct sum. A ~ marks an estimate from a subset of the points.",
    ].join('\n'),
  );
  const mark = ({ estimated }) => (estimated ? '~' : '');
  printTable(rows, {
    ...problemColumns,
    '`evaluate`': ({ once }) => duration(once),
    '`apply`': ({ again }) => duration(again),
    ...errorColumn,
    'Peak memory': ({ peakBytes }) => megabytes(peakBytes),
    Direct: ({ direct }) => mark(direct) + duration(direct.once),
    'Direct / `evaluate`': ({ direct, once }) => mark(direct) + ratio(direct.once / once),
  });
  printText('Milliseconds in each phase of the fastest `evaluate`. Order 0 is a direct sum.');
  printTable(rows, { ...problemColumns, ...planColumns, ...phaseColumns(rows) });
  return rows
    .filter(({ budget }) => budget)
    .map((row) => atMost(`Peak memory: ${problemName(row.problem)}`, row.peakBytes, row.budget * 2 ** 20, megabytes));
}
