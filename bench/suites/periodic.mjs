import { duration, ratio } from '../format.mjs';
import { runJob } from '../isolate.mjs';
import { coulomb3d, log2d, yukawa } from '../problem.mjs';
import { errorColumn, printTable, printText, problemColumns } from '../report.mjs';

export const summary = 'periodic sums against the same points in open space';

const forces = { ...coulomb3d, gradient: true };
const cube = [1, 1, 1];
const sheared = [
  [1, 0, 0],
  [0.4, 1.1, 0],
  [-0.3, 0.45, 0.8],
];

const cases = [
  [forces, 'cube', cube],
  [{ ...forces, count: 1e5, tolerance: 1e-4 }, 'cube', cube],
  [forces, 'slab', [1, 1, null]],
  [forces, 'sheared', sheared],
  [{ ...forces, count: 2e4 }, '1 × 0.9 × 1.2', [1, 0.9, 1.2]],
  [log2d, 'square', [1, 1]],
  [{ ...coulomb3d, kernel: 'stokeslet', count: 2e5 }, 'cube', cube],
  [{ ...yukawa, count: 2e5 }, 'cube', cube],
  [{ ...log2d, kernel: { type: 'gaussian', sigma: 0.01 } }, 'square', [1, 1]],
];

export async function run(runner) {
  const rows = [];
  for (const [problem, cell, periodic] of cases) {
    const request = { problem: runner.sized(problem), periodic, rounds: runner.settings.rounds };
    rows.push({ ...(await runJob('periodic', request)), cell });
  }
  printText("The error is that of `verify`, against the library's own Ewald sum.");
  printTable(rows, {
    ...problemColumns,
    Cell: ({ cell }) => cell,
    Open: ({ open }) => duration(open),
    Periodic: ({ closed }) => duration(closed),
    Ratio: ({ open, closed }) => ratio(closed / open),
    ...errorColumn,
  });
  return [];
}
