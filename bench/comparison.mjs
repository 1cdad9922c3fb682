import { duration, problemName, ratio } from './format.mjs';
import { phaseColumns, printTable, printText, problemColumns } from './report.mjs';

const calls = { once: '`evaluate`', again: '`apply`' };

/**
 * Times each problem in two settings, `{ name, options, env }`, and prints both. Returns the slow setting's time over
 * the fast one's, for `evaluate` and for `apply`, as a list of `{ name, value }`.
 */
export async function compareSettings(runner, problems, slow, fast) {
  const rows = [];
  for (const problem of problems) {
    const pair = await runner.interleave([slow, fast], async ({ name, options, env }) => ({
      ...(await runner.measure(runner.sized({ ...problem, ...options }), { again: true, env })),
      setting: name,
    }));
    rows.push({ problem: pair[0].problem, pair });
  }
  const slowOverFast = ({ pair }, mode) => pair[0][mode] / pair[1][mode];
  const columnsOf = (mode) => ({
    [`${calls[mode]}, ${slow.name}`]: ({ pair }) => duration(pair[0][mode]),
    [`${calls[mode]}, ${fast.name}`]: ({ pair }) => duration(pair[1][mode]),
    [`${calls[mode]}, ratio`]: (row) => ratio(slowOverFast(row, mode)),
  });
  printTable(rows, { ...problemColumns, ...columnsOf('once'), ...columnsOf('again') });
  printText('Milliseconds in each phase of `evaluate`.');
  const sides = rows.flatMap(({ pair }) => pair);
  printTable(sides, { ...problemColumns, Setting: ({ setting }) => setting, ...phaseColumns(sides) });
  return rows.flatMap((row) =>
    Object.entries(calls).map(([mode, call]) => ({
      name: `${slow.name} over ${fast.name}, ${call}: ${problemName(row.problem)}`,
      value: slowOverFast(row, mode),
    })),
  );
}
