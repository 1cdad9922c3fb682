import { duration, problemName, ratio, scientific } from '../format.mjs';
import { libraries, measurePeer } from '../peers/libraries.mjs';
import { peerColumns, printSideBySide } from '../peers/table.mjs';
import { cauchy2d, coulomb3d, helmholtz, log2d, yukawa } from '../problem.mjs';
import { atLeast, atMost, printTable, printText, problemColumns, worstOf } from '../report.mjs';
import { faster } from '../runner.mjs';

export const summary = 'FMM3D and fmm2d on the same points, at equal tolerance and at equal error';

const TIGHTEST_DIGITS = 14;

const sizesAndTolerances = (problem) => [
  ...[1e3, 1e4, 1e5].map((count) => ({ ...problem, count })),
  ...[1e-3, 1e-6, 1e-9, 1e-12].map((tolerance) => ({ ...problem, tolerance })),
];

// Where a peer's routine is complex, so are the charges.
const problems = [
  ...sizesAndTolerances(coulomb3d),
  { ...coulomb3d, shape: 'sphere' },
  { ...coulomb3d, shape: 'Plummer' },
  { ...coulomb3d, gradient: true },
  { ...coulomb3d, gradient: true, tolerance: 1e-3 },
  { ...coulomb3d, gradient: true, tolerance: 1e-3, shape: 'Plummer' },
  { ...yukawa, count: 2e5, complex: true },
  { ...helmholtz, count: 2e5 },
  ...sizesAndTolerances(log2d),
  { ...log2d, shape: 'sphere', tolerance: 1e-12 },
  { ...cauchy2d, complex: true },
];

export const available = libraries.length > 0;

/** `ours`, then runs at a tenth of the tolerance each, until one is as accurate as `error` or none is tighter. */
async function tightenUntil(runner, ours, error) {
  const steps = [ours];
  let digits = Math.round(-Math.log10(ours.problem.tolerance));
  while (steps.at(-1).error > error && digits < TIGHTEST_DIGITS) {
    digits++;
    steps.push(await runner.measure({ ...ours.problem, tolerance: Number(`1e-${digits}`) }));
  }
  return steps;
}

async function compare(runner, library, problem) {
  const before = await runner.measure(problem, { again: true });
  const peer = await measurePeer(runner, library, problem);
  const ours = faster(before, await runner.measure(problem, { again: true }));
  const steps = await tightenUntil(runner, ours, peer.error);
  runner.plot('fast-multipole', ...steps);
  runner.plot(library.name, peer);
  return { problem, peer, ours, matched: steps.find(({ error }) => error <= peer.error) };
}

function printComparisons(rows) {
  printText('Our times are the best of a process before the peer and one after it.');
  printSideBySide(rows);
  printText("At equal error: this package's tolerance is tightened tenfold until its error is at most the peer's.");
  printTable(rows, {
    ...problemColumns,
    ...peerColumns,
    'Our tolerance': ({ matched }) => (matched ? scientific(matched.problem.tolerance) : 'not reached'),
    '`evaluate`': ({ matched }) => duration(matched?.once),
    Error: ({ matched }) => scientific(matched?.error),
    'Speed-up at equal error': ({ peer, matched }) => ratio(matched && peer.once / matched.once),
  });
}

function targetsOf(rows) {
  const time = ({ ours, peer }) => ours.once / peer.once;
  const memory = ({ ours, peer }) => ours.peakBytes / peer.peakBytes;
  const slowest = worstOf(rows, time);
  // In the smaller cases both peaks are mostly Node's own memory.
  const largestCount = Math.max(...rows.map(({ problem }) => problem.count));
  const largest = rows.filter(({ problem }) => problem.count === largestCount);
  const heaviest = worstOf(largest, memory);
  const { name } = slowest.peer;
  return [
    atLeast(
      `Smallest speed-up over ${name} at equal tolerance (${problemName(slowest.problem)})`,
      1 / time(slowest),
      3,
      ratio,
    ),
    atMost(`Largest peak memory over ${name}'s (${problemName(heaviest.problem)})`, memory(heaviest), 1, ratio),
  ];
}

export async function run(runner) {
  if (!available) {
    printText('Skipped: set `FMM3D_LIB` or `FMM2D_LIB` to the path of a shared library.');
    return [];
  }
  const groups = [];
  for (const library of libraries) {
    const rows = [];
    for (const problem of problems.filter(({ dim }) => dim === library.dim)) {
      rows.push(await compare(runner, library, runner.sized(problem)));
    }
    groups.push(rows);
  }
  printComparisons(groups.flat());
  return groups.flatMap(targetsOf);
}
