import { duration, megabytes, problemName, ratio, scientific } from '../format.mjs';
import { runJob } from '../isolate.mjs';
import { isBusy } from '../machine.mjs';
import { cauchy2d, coulomb3d, helmholtz, log2d, yukawa } from '../problem.mjs';
import { atLeast, atMost, printTable, printText, problemColumns, worstOf } from '../report.mjs';
import { faster } from '../runner.mjs';

export const summary = 'FMM3D and fmm2d on the same points, at equal tolerance and at equal error';

const TIGHTEST_DIGITS = 14;

const sizesAndTolerances = (problem) => [
  ...[1e3, 1e4, 1e5].map((count) => ({ ...problem, count })),
  ...[1e-3, 1e-6, 1e-9, 1e-12].map((tolerance) => ({ ...problem, tolerance })),
];

const peers = [
  {
    name: 'FMM3D',
    path: process.env.FMM3D_LIB,
    problems: [
      ...sizesAndTolerances(coulomb3d),
      { ...coulomb3d, shape: 'sphere' },
      { ...coulomb3d, shape: 'Plummer' },
      { ...coulomb3d, gradient: true },
      { ...yukawa, count: 2e5 },
      { ...helmholtz, count: 2e5 },
    ],
  },
  {
    name: 'fmm2d',
    path: process.env.FMM2D_LIB,
    problems: [...sizesAndTolerances(log2d), { ...log2d, shape: 'sphere', tolerance: 1e-12 }, cauchy2d],
  },
].filter(({ path }) => path);

export const available = peers.length > 0;

async function measurePeer(runner, { name, path }, problem) {
  const effort = { ...runner.settings.effort, runs: runner.settings.peerRuns };
  const env = { OMP_NUM_THREADS: String(problem.threads) };
  // OpenMP spins at its barriers, so another busy process slows a peer far more than its share and inflates the lead.
  const busyBefore = await isBusy();
  const { sample, ...measured } = await runJob('peer', { path, problem, effort }, env);
  const disturbed = busyBefore || (await isBusy());
  return { name, problem, ...measured, disturbed, error: await runner.error(problem, sample) };
}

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
  const peerColumns = {
    ...problemColumns,
    Peer: ({ peer }) => peer.name,
    'Its time': ({ peer }) => duration(peer.once) + (peer.disturbed ? ' (!)' : ''),
    'Its error': ({ peer }) => scientific(peer.error),
  };
  printText(
    [
      'At equal tolerance, on the same points and threads. The peers keep no plan, so both leads use their one time.',
      "First is this package's first call in a process, and once is its best `evaluate`, before or after the peer.",
    ].join('\n'),
  );
  if (rows.some(({ peer }) => peer.disturbed)) {
    printText('(!) marks a time taken while another process was busy. Its lead may be too high: run it again.');
  }
  printTable(rows, {
    ...peerColumns,
    'Its peak': ({ peer }) => megabytes(peer.peakBytes),
    First: ({ ours }) => duration(ours.first),
    Once: ({ ours }) => duration(ours.once),
    Again: ({ ours }) => duration(ours.again),
    Error: ({ ours }) => scientific(ours.error),
    Peak: ({ ours }) => megabytes(ours.peakBytes),
    'Lead, once': ({ peer, ours }) => ratio(peer.once / ours.once),
    'Lead, again': ({ peer, ours }) => ratio(peer.once / ours.again),
  });
  printText("At equal error: this package's tolerance is tightened tenfold until its error is at most the peer's.");
  printTable(rows, {
    ...peerColumns,
    'Our tolerance': ({ matched }) => (matched ? scientific(matched.problem.tolerance) : 'not reached'),
    Once: ({ matched }) => duration(matched?.once),
    Error: ({ matched }) => scientific(matched?.error),
    Lead: ({ peer, matched }) => ratio(matched && peer.once / matched.once),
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
      `Smallest lead over ${name} at equal tolerance (${problemName(slowest.problem)})`,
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
  for (const library of peers) {
    const rows = [];
    for (const problem of library.problems) rows.push(await compare(runner, library, runner.sized(problem)));
    groups.push(rows);
  }
  printComparisons(groups.flat());
  return groups.flatMap(targetsOf);
}
