import { duration, kernelName, problemName, ratio, sizeName } from '../format.mjs';
import { runJob } from '../isolate.mjs';
import { coulomb3d, log1d, log2d } from '../problem.mjs';
import { atMost, printTable, printText, problemColumns, worstOf } from '../report.mjs';
import { median } from '../timing.mjs';

export const summary = "'auto' against 'direct' and 'fmm', the cost of a tiny call, and of the first call";

const kernels = [coulomb3d, log2d, log1d];
const counts = [10, 30, 100, 200, 300, 500, 700, 1000, 1500, 2000, 3000, 5000, 7000, 10_000, 15_000, 30_000];
const lopsided = [10, 100, 300, 1000, 3000].flatMap((few) => [
  { count: few, targetCount: 30_000 },
  { count: 30_000, targetCount: few },
]);

async function choiceOfMethod(runner) {
  const { effort, rounds } = runner.settings;
  const overBest = ({ auto, direct, fmm }) => auto / Math.min(direct, fmm);
  const groups = [];
  for (const kernel of kernels) {
    const sizes = [...counts.map((count) => ({ count })), ...lopsided];
    const problems = sizes.map((size) => runner.sized({ ...kernel, ...size }));
    groups.push(await runJob('methods', { problems, effort: { ...effort, runs: 2 * rounds } }));
  }
  printText('The best `evaluateSync` with each method. An arrow leads from the sources to separate targets.');
  printTable(groups.flat(), {
    ...problemColumns,
    direct: ({ direct }) => duration(direct),
    fmm: ({ fmm }) => duration(fmm),
    auto: ({ auto }) => duration(auto),
    Chosen: ({ chosen }) => chosen,
    'Auto / best': (row) => ratio(overBest(row)),
  });
  return groups.map((rows) => {
    const worst = worstOf(rows, overBest);
    const name = `Auto over the better method: ${kernelName(worst.problem)}, worst at ${sizeName(worst.problem)}`;
    return atMost(name, overBest(worst), 1.2, ratio);
  });
}

/** For each kernel, the medians over several new processes. */
async function latencies(runner, options, calls) {
  const rows = [];
  for (const kernel of kernels) {
    const problem = { ...kernel, threads: runner.settings.threads, ...options };
    const processes = [];
    while (processes.length < runner.settings.rounds) processes.push(await runJob('latency', { problem, calls }));
    const middle = (key) => median(processes.map((times) => times[key]));
    rows.push({ problem, loading: middle('loading'), first: middle('first'), typical: middle('typical') });
  }
  return rows;
}

async function costOfCalls(runner) {
  const tiny = await latencies(runner, { count: 100 }, 5000);
  // A direct sum would skip the operator tables and the threads, which are most of the set-up.
  const cold = await latencies(runner, { count: 10_000, method: 'fmm' }, 20);
  printText('`evaluateSync` in a new process: the import, the first call, and the median of the calls after it.');
  printTable([...tiny, ...cold], {
    ...problemColumns,
    Method: ({ problem }) => problem.method ?? 'auto',
    Import: ({ loading }) => duration(loading),
    'First call': ({ first }) => duration(first),
    Later: ({ typical }) => duration(typical),
  });
  return [
    ...tiny.map(({ problem, typical }) => atMost(`One call: ${problemName(problem)}`, typical, 50e-6, duration)),
    ...cold.map(({ problem, first, typical }) =>
      atMost(`Added by the first call: ${problemName(problem)}`, first - typical, 50e-3, duration),
    ),
  ];
}

export async function run(runner) {
  return [...(await choiceOfMethod(runner)), ...(await costOfCalls(runner))];
}
