// The measurements in docs/methods.md come from this suite.
import { duration, integer, kernelName, scientific, shapeName } from '../format.mjs';
import { runJob } from '../isolate.mjs';
import { coulomb3d, log1d, log2d } from '../problem.mjs';
import { printTable, printText } from '../report.mjs';

export const summary = 'every method and tuning, against the number of points and the order';

const variants = {
  fmm: { color: '#0072b2', method: 'fmm' },
  'uniform tree': { color: '#0072b2', dashed: true, method: 'fmm', tuning: { tree: 'uniform' } },
  'separation 2': { color: '#56b4e9', method: 'fmm', tuning: { separation: 2 } },
  dense: { color: '#777777', method: 'fmm', tuning: { translation: 'dense' } },
  'plane-wave': { color: '#cc79a7', method: 'fmm', tuning: { translation: 'plane-wave' } },
  treecode: { color: '#d55e00', method: 'treecode' },
  'k-d treecode': { color: '#d55e00', dashed: true, method: 'treecode', tuning: { tree: 'kd' } },
  'single-level': { color: '#009e73', method: 'single-level' },
  sweep: { method: 'sweep' },
};
const inSpace = Object.keys(variants).filter((name) => name !== 'sweep');
const onlyInSpace = ['dense', 'plane-wave'];

const isOffered = (name, { dim }) => (name === 'sweep' ? dim === 1 : dim === 3 || !onlyInSpace.includes(name));

/** Prints a row for each variant and a column for each problem, and returns the rows. */
async function compare(runner, caption, names, problems, heading) {
  const rows = [];
  for (const name of names) {
    const { method, tuning } = variants[name];
    const cells = [];
    for (const problem of problems) {
      const tuned = { ...problem, method, tuning: { ...tuning, ...problem.tuning } };
      cells.push(isOffered(name, problem) ? await runner.measure(tuned, { runs: 2, seconds: 0.05 }) : undefined);
    }
    rows.push({ name, cells });
  }
  const text = (cell) => (cell ? `${duration(cell.once)}, ${scientific(cell.error)}` : '');
  const columns = problems.map((problem, index) => [heading(problem), ({ cells }) => text(cells[index])]);
  printText(caption);
  printTable(rows, { Method: ({ name }) => name, ...Object.fromEntries(columns) });
  return rows;
}

function chart(runner, rows, { name, title, xName, x }) {
  for (const [what, yName, key] of [
    ['time', 'seconds', 'once'],
    ['error', 'measured relative error', 'error'],
  ]) {
    const series = rows.map(({ name, cells }) => ({
      ...variants[name],
      name,
      points: cells.filter((cell) => cell[key] > 0).map((cell) => [x(cell.problem), cell[key]]),
    }));
    runner.charts[`methods-${name}-${what}.svg`] = { title, xName, yName, series };
  }
}

/** Returns its rows, whose first cell is for the cube. */
async function againstProblem(runner) {
  const problems = [coulomb3d, { ...coulomb3d, shape: 'sphere' }, { ...coulomb3d, shape: 'Plummer' }, log2d, log1d].map(
    (problem) => runner.sized({ ...problem, count: 5e4 }),
  );
  const caption = `${integer(problems[0].count)} points at 1e-6:`;
  return compare(runner, caption, Object.keys(variants), problems, (each) => `${kernelName(each)}, ${shapeName(each)}`);
}

/** The plots take the size between these two from the rows of `againstProblem`. */
async function againstSize(runner, middleRows) {
  const problems = [5e3, 5e5].map((count) => runner.sized({ ...coulomb3d, count }));
  const names = inSpace.filter((name) => name !== 'uniform tree');
  const title = 'coulomb 3-D, cube, tolerance 1e-6';
  const rows = await compare(
    runner,
    `By the number of points, for ${title}:`,
    names,
    problems,
    ({ count }) => `${integer(count)} points`,
  );
  const middle = (name) => middleRows.find((row) => row.name === name).cells[0];
  // The legend has room for six.
  const drawn = rows
    .filter(({ name }) => name !== 'k-d treecode')
    .map(({ name, cells: [small, large] }) => ({ name, cells: [small, middle(name), large] }));
  chart(runner, drawn, { name: 'size', title, xName: 'points', x: ({ count }) => count });
}

async function againstOrder(runner) {
  // The order overrides the tolerance, which only the check of the errors reads.
  const problems = [4, 8, 16, 32].map((order) =>
    runner.sized({ ...coulomb3d, count: 1e5, tolerance: 0.1, tuning: { order } }),
  );
  const names = inSpace.filter((name) => !['uniform tree', 'k-d treecode'].includes(name));
  const title = `coulomb 3-D, cube, ${integer(problems[0].count)} points`;
  const rows = await compare(
    runner,
    `By the order, for ${title}:`,
    names,
    problems,
    ({ tuning }) => `Order ${tuning.order}`,
  );
  chart(runner, rows, { name: 'order', title, xName: 'order', x: ({ tuning }) => tuning.order });
}

async function atTightTolerances(runner) {
  const problems = [1e-9, 1e-12, 1e-14].map((tolerance) => runner.sized({ ...coulomb3d, count: 5e5, tolerance }));
  const caption = `By the tolerance, for coulomb 3-D, cube, ${integer(problems[0].count)} points:`;
  await compare(runner, caption, ['fmm', 'plane-wave'], problems, ({ tolerance }) => scientific(tolerance));
}

async function virtualCharges(runner) {
  const tolerances = [1e-3, 1e-6, 1e-9, 1e-12];
  const rows = [];
  for (const count of [1e3, 1e4, 1e5, 1e6]) {
    const problem = runner.sized({ ...log1d, count, method: 'sweep', tuning: { leafSize: 64 } });
    rows.push({ problem, ...(await runJob('virtual-charges', { problem, tolerances })) });
  }
  const columns = tolerances.map((tolerance, index) => [
    scientific(tolerance),
    ({ counts }) => `${counts[index].fewest} (${counts[index].chosen})`,
  ]);
  printText('The fewest virtual charges that meet a tolerance, and in brackets how many a sweep takes, for log 1-D:');
  printTable(rows, {
    Points: ({ problem }) => integer(problem.count),
    Cells: ({ cells }) => integer(cells),
    ...Object.fromEntries(columns),
  });
}

export async function run(runner) {
  await againstSize(runner, await againstProblem(runner));
  for (const part of [againstOrder, atTightTolerances, virtualCharges]) await part(runner);
  return [];
}
