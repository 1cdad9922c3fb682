import { duration, figure, integer, ratio, scientific } from '../format.mjs';
import { runJob } from '../isolate.mjs';
import { atMost, printTable, printText, worstOf } from '../report.mjs';

export const summary = "Tables 1 to 5 of Martinsson and Rokhlin's paper, and the growth of a plan to a million points";

const COUNTS = [1000, 2500, 5000, 10_000, 25_000, 50_000, 100_000];

/** From P. G. Martinsson and V. Rokhlin, SIAM J. Sci. Comput. 29 (2007), Tables 2 to 5. Times are µs a point. */
const paper = [
  {
    example: 'log',
    tolerance: 1e-10,
    rms: [3.0e-11, 2.6e-11, 3.1e-11, 2.9e-11, 2.7e-11, 2.5e-11, 2.4e-11],
    apply: [0.5, 0.68, 0.7, 0.71, 0.71, 0.71, 0.71],
    plan: [180, 260, 250, 320, 300, 360, 340],
    doubles: [99, 100, 100, 100, 110, 110, 110],
  },
  {
    example: 'christoffel-darboux',
    tolerance: 1e-10,
    rms: [8.9e-13, 3.6e-12, 1.6e-12, 1.0e-12, 1.4e-12, 5.5e-13, 2.5e-12],
    apply: [0.6, 0.76, 0.76, 0.75, 0.77, 0.77, 0.77],
    plan: [220, 290, 260, 290, 390, 430, 550],
    doubles: [110, 110, 120, 120, 110, 110, 110],
  },
  {
    example: 'sinc',
    tolerance: 1e-10,
    rms: [1.6e-10, 1.9e-10, 3.7e-10, 2.0e-10, 4.6e-10, 1.2e-10, 6.8e-11],
    apply: [1.1, 1.2, 1.3, 1.3, 1.2, 1.2, 1.2],
    plan: [700, 830, 1100, 1200, 1400, 1400, 1700],
    doubles: [190, 190, 200, 200, 200, 200, 200],
  },
  {
    example: 'log',
    tolerance: 10 ** -3.5,
    rms: [2.1e-4, 2.4e-4, 2.3e-4, 2.2e-4, 2.2e-4, 2.1e-4, 2.0e-4],
    apply: [0.4, 0.48, 0.5, 0.49, 0.5, 0.51, 0.51],
  },
  {
    example: 'log',
    tolerance: 1e-7,
    rms: [5.7e-8, 6.2e-8, 8.1e-8, 1.0e-7, 1.1e-7, 1.2e-7, 1.3e-7],
    apply: [0.4, 0.56, 0.6, 0.61, 0.6, 0.61, 0.61],
  },
  {
    example: 'log',
    tolerance: 1e-14,
    rms: [5.1e-15, 3.1e-15, 3.8e-15, 4.5e-15, 7.0e-15, 9.0e-15, 1.1e-14],
    apply: [0.7, 0.84, 0.86, 0.85, 0.86, 0.86, 0.85],
  },
];

/** Table 1: the sizes from which the paper's apply beats a direct sum, with entries computed and with them stored. */
const paperBreakEven = { log: '11, 52', 'christoffel-darboux': '20, 60', sinc: '14, 94' };

const microseconds = (seconds) => figure(1e6 * seconds);

async function reproduce(measure, table) {
  const rows = [];
  for (const [index, count] of COUNTS.entries()) rows.push({ index, ...(await measure(table, count)) });
  const beside =
    (ours, theirs, format = String) =>
    (row) =>
      `${ours(row)}${theirs ? ` (${format(theirs[row.index])})` : ''}`;
  printText(`${table.example} at ${scientific(table.tolerance)}. The paper's figures are in brackets.`);
  printTable(rows, {
    Points: ({ count }) => integer(count),
    'Plan, µs a point': beside(({ plan }) => microseconds(plan), table.plan),
    'Apply, µs a point': beside(({ apply }) => microseconds(apply), table.apply),
    'Max error': ({ maxError }) => scientific(maxError),
    'Rms error': beside(({ rmsError }) => scientific(rmsError), table.rms, scientific),
    'Doubles a point': beside(({ doubles }) => integer(doubles), table.doubles),
  });

  const name = `${table.example} at ${scientific(table.tolerance)}`;
  const worst = (key) => worstOf(rows, (row) => row[key])[key];
  const targets = table.doubles
    ? [atMost(`Doubles a point, ${name}`, worst('doubles'), Math.max(...table.doubles), integer)]
    : [];
  if (table.tolerance > 1e-14)
    targets.push(atMost(`Rms error, ${name}`, worst('rmsError'), table.tolerance, scientific));
  return { targets, largest: rows.at(-1) };
}

/** As in the paper, by extrapolation: where N times the cost of one entry equals the apply's cost for a point. */
function printBreakEven(largest) {
  printText(
    'Break-even sizes of the apply, on all threads, against a direct sum on one: with entries computed and with them stored.',
  );
  printTable(largest, {
    Example: ({ example }) => example,
    Computed: ({ apply, computedEntry }) => integer(apply / computedEntry),
    Stored: ({ apply, storedEntry }) => integer(apply / storedEntry),
    "The paper's": ({ example }) => paperBreakEven[example],
  });
}

export async function run(runner) {
  const { effort, threads, scale } = runner.settings;
  const measure = async ({ example, tolerance, rich }, fullCount) => {
    const request = { example, tolerance, rich, count: Math.max(100, Math.round(fullCount * scale)) };
    return { ...request, ...(await runJob('skeleton', { ...request, threads, effort })) };
  };

  const tables = [];
  for (const table of paper) tables.push(await reproduce(measure, table));
  printBreakEven(tables.slice(0, 3).map(({ largest }) => largest));

  const schemes = [];
  for (const table of [paper[0], paper[2]]) {
    for (const rich of [false, true]) schemes.push(await measure({ ...table, rich }, 1e5));
  }
  const [small, large] = [await measure(paper[0], 1e5), await measure(paper[0], 1e6)];
  printText('The two schemes at 1e-10, and the default at two sizes.');
  printTable([...schemes, small, large], {
    Example: ({ example }) => example,
    Scheme: ({ rich }) => (rich === undefined ? 'default' : rich ? 'rich' : 'buffered'),
    Points: ({ count }) => integer(count),
    Plan: ({ plan, count }) => duration(plan * count),
    Apply: ({ apply, count }) => duration(apply * count),
    'Doubles a point': ({ doubles }) => integer(doubles),
  });
  return [
    ...tables.flatMap(({ targets }) => targets),
    atMost('Growth of the plan time for a point', large.plan / small.plan, 1.5, ratio),
    atMost('Growth of the storage for a point', large.doubles / small.doubles, 1.5, ratio),
  ];
}
