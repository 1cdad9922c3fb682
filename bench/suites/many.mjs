import { duration, problemName, ratio } from '../format.mjs';
import { coulomb3d, log2d } from '../problem.mjs';
import { atMost, errorColumn, printTable, problemColumns } from '../report.mjs';

export const summary = 'eight inputs through applyMany against one apply';

const INPUT_COUNT = 8;

export async function run(runner) {
  const effort = { ...runner.settings.effort, runs: runner.settings.rounds };
  const rows = [];
  for (const problem of [coulomb3d, { ...coulomb3d, shape: 'Plummer' }, log2d]) {
    const request = { problem: runner.sized(problem), inputCount: INPUT_COUNT, effort };
    rows.push(await runner.checkedJob('apply-many', request));
  }
  printTable(rows, {
    ...problemColumns,
    'One apply': ({ one }) => duration(one),
    [`${INPUT_COUNT} inputs`]: ({ many }) => duration(many),
    Ratio: ({ one, many }) => ratio(many / one),
    ...errorColumn,
  });
  return rows.map(({ problem, one, many }) =>
    atMost(`${INPUT_COUNT} inputs over one: ${problemName(problem)}`, many / one, 5, ratio),
  );
}
