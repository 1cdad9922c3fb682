import { duration, megabytes, problemName, ratio, shapeName } from '../format.mjs';
import { coulomb3d, log2d } from '../problem.mjs';
import { atMost, errorColumn, phaseColumns, printTable, printText, problemColumns, worstOf } from '../report.mjs';

export const summary = 'planes, lines, specks, duplicates and lopsided sets against the uniform cube';

const planes = ['plane', 'tilted plane'];
const shapes = [
  'line',
  'diagonal line',
  'speck',
  'half in a speck',
  'nine tenths in one pile',
  'ten copies of each point',
];

function variantsOf(uniform) {
  return [
    ...[...(uniform.dim === 3 ? planes : []), ...shapes].map((shape) => ({ ...uniform, shape })),
    ...[100, 10_000].flatMap((few) => [
      { ...uniform, count: few, targetCount: uniform.count },
      { ...uniform, targetCount: few },
    ]),
  ];
}

export async function run(runner) {
  const rows = [];
  const targets = [];
  for (const uniform of [coulomb3d, log2d]) {
    const problems = [uniform, ...variantsOf(uniform)].map((problem) => runner.sized(problem));
    const measured = await runner.interleave(problems, (problem) => runner.measure(problem));
    const group = measured.map((row) => ({ ...row, relative: row.once / measured[0].once }));
    const slowest = worstOf(group.slice(1), ({ relative }) => relative);
    const name = `Slowest set over the ${shapeName(uniform)} (${problemName(slowest.problem)})`;
    rows.push(...group);
    targets.push(atMost(name, slowest.relative, 2, ratio));
  }
  printText('One `evaluate`. A speck is 1e-9 wide. An arrow leads from the sources to separate targets.');
  printTable(rows, {
    ...problemColumns,
    '`evaluate`': ({ once }) => duration(once),
    'Over uniform': ({ relative }) => ratio(relative),
    ...errorColumn,
    'Peak memory': ({ peakBytes }) => megabytes(peakBytes),
  });
  printText('Milliseconds in each phase.');
  const { Kernel, Shape, Points } = problemColumns;
  printTable(rows, { Kernel, Shape, Points, ...phaseColumns(rows) });
  return targets;
}
