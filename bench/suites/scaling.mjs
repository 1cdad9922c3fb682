import { duration, figure, integer, megabytes, problemName, ratio } from '../format.mjs';
import { coulomb3d } from '../problem.mjs';
import { atMost, errorColumn, planColumns, printTable, printText } from '../report.mjs';

export const summary = 'time per point at 21 sizes from 1e5 to 1e7, and memory at the largest';

const counts = Array.from({ length: 21 }, (_, step) => 10 ** (5 + step / 10));

export async function run(runner) {
  const problems = counts.map((count) => runner.sized({ ...coulomb3d, count }));
  const rounds = Math.min(2, runner.settings.rounds);
  const rows = await runner.interleave(problems, (problem) => runner.measure(problem), rounds);
  runner.plot('fast-multipole', ...rows);
  const perPoint = ({ once, problem }) => once / problem.count;
  printText(`One \`evaluate\` at each size, up to ${problemName(problems.at(-1))}.`);
  printTable(rows, {
    Points: ({ problem }) => integer(problem.count),
    '`evaluate`': ({ once }) => duration(once),
    'ns a point': (row) => figure(1e9 * perPoint(row)),
    ...errorColumn,
    'Peak memory': ({ peakBytes }) => megabytes(peakBytes),
    ...planColumns,
    'Points a leaf': ({ problem, info }) => (info.tree.leaves ? integer(problem.count / info.tree.leaves) : ''),
  });
  const times = rows.map(perPoint);
  return [
    atMost('Time per point, slowest over fastest size', Math.max(...times) / Math.min(...times), 1.6, ratio),
    atMost(`Peak memory at ${integer(problems.at(-1).count)} points`, rows.at(-1).peakBytes, 2.5e9, megabytes),
  ];
}
