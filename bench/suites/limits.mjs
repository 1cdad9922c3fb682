import { duration, figure, percent, problemName } from '../format.mjs';
import { runJob } from '../isolate.mjs';
import { coulomb3d, log2d } from '../problem.mjs';
import { printTable, printText } from '../report.mjs';

export const summary = "each phase's rate, and its share of the machine's limit";

const problems = [
  ...[1e-3, 1e-6, 1e-12].map((tolerance) => ({ ...coulomb3d, tolerance })),
  { ...coulomb3d, gradient: true, tolerance: 1e-3 },
  { ...coulomb3d, shape: 'Plummer' },
  log2d,
];
const COPY_BYTES = 2 ** 28;

/** For each phase that has a limit: the work that it did, and how much of that the machine can do in a second. */
function countedWork({ problem, info }, limits) {
  const moved = (numbersPerPoint) => ({
    amount: Float64Array.BYTES_PER_ELEMENT * numbersPerPoint * problem.count,
    limit: limits.bytes,
    unit: 'GB/s',
  });
  return {
    copy: moved(problem.dim + 1),
    tree: moved(problem.dim),
    permute: moved(2),
    near: { amount: info.work.pairs, limit: limits.pairs, unit: 'Gpair/s' },
    downward: { amount: info.work.translationFlops, limit: limits.flops, unit: 'Gflop/s' },
  };
}

function printPhases(measured, limits) {
  const { total, ...phases } = measured.info.seconds;
  const work = countedWork(measured, limits);
  const rows = Object.entries(phases)
    .filter(([, seconds]) => seconds > 0)
    .map(([phase, seconds]) => ({ phase, seconds, ...work[phase] }));
  const rate = (perSecond, unit) => (perSecond ? `${figure(perSecond / 1e9)} ${unit}` : '');
  printText(`${problemName(measured.problem)}: ${duration(total)} at order ${measured.info.order}.`);
  printTable(rows, {
    Phase: ({ phase }) => phase,
    Time: ({ seconds }) => duration(seconds),
    'Of the total': ({ seconds }) => percent(seconds / total),
    Rate: ({ amount, seconds, unit }) => rate(amount / seconds, unit),
    Limit: ({ limit, unit }) => rate(limit, unit),
    'Of the limit': ({ amount, seconds, limit }) => (limit ? percent(amount / seconds / limit) : ''),
  });
}

export async function run(runner) {
  const { effort, peakGflops, scale, threads } = runner.settings;
  const copy = await runJob('copy-rate', { bytes: Math.round(COPY_BYTES * scale), effort });
  const flopsLimit = peakGflops
    ? `The limit is a multiply-add peak of ${peakGflops} Gflop/s a core, which was given and not measured.`
    : 'Pass `--peak-gflops` for a limit.';
  printText(
    [
      "- near: pairs a second. The limit is the rate of the engine's direct sum, asked for the same tolerance. " +
        'The share can pass 100% where that sum keeps more digits than the near field.',
      `- downward: the flops of the translations, over a time that also includes evaluating expansions. ${flopsLimit}`,
      '- copy, tree, permute: the bytes of the inputs, of the coordinates, and of the charges and potentials, each ' +
        `counted once. The limit is a plain copy by one thread. Into fresh pages, that runs at ${figure(copy.fresh / 1e9)} GB/s.`,
    ].join('\n'),
  );
  for (const unsized of problems) {
    const problem = runner.sized({ ...unsized, method: 'fmm' });
    const measured = await runner.measure(problem, { runs: 3 });
    const { pairsPerSecond } = await runner.direct(problem);
    printPhases(measured, {
      bytes: copy.reused,
      pairs: pairsPerSecond,
      flops: peakGflops && 1e9 * peakGflops * threads,
    });
  }
  return [];
}
