// Measures the order that each tolerance needs, which native/methods/laplace/orders.cpp turns into a formula.
// Usage: npm run calibrate [-- DIM...]
//
// The error of a run is that of an unlucky hundred targets: the worst of 1,000 random hundreds. For each tolerance, the
// tables give the lowest order from which on each problem stays within it, then the order that the engine starts with,
// and how the engine fares with its audit on.
import { evaluateSync } from 'fast-multipole';
import { generatePoints, seededRandom, signedValues } from '../test/support/problems.mjs';

const COUNT = 30_000;
const DIGITS = [1, 2, 3, 4, 6, 8, 10, 12, 13];
const HIGHEST_ORDER = { 1: 40, 2: 60, 3: 80 };

const signed = () => signedValues(COUNT, 2);
const problems = {
  cube: { shape: 'cube', charges: signed },
  lattice: { shape: 'lattice', charges: signed },
  surface: { shape: 'surface', charges: signed },
  plane: { shape: 'plane', charges: signed },
  clusters: { shape: 'clusters', charges: signed },
  graded: { shape: 'graded', charges: signed },
  'one sign': { shape: 'cube', charges: () => signed().map(Math.abs) },
  'one strong': { shape: 'lattice', charges: () => signed().with(COUNT / 3, 1e9) },
};

/** By the number of derivatives of the kernel. */
const quantities = [
  { title: 'potential', field: 'potential' },
  { title: 'gradient', field: 'gradient' },
  { title: 'Hessian', field: 'hessian' },
  { title: 'Hessian of dipoles', field: 'hessian', dipoles: true },
];

function unluckyError(values, exact) {
  const width = exact.length / COUNT;
  const random = seededRandom(3);
  let worst = 0;
  for (let trial = 0; trial < 1000; trial++) {
    let [miss, size] = [0, 0];
    for (let pick = 0; pick < 100; pick++) {
      const first = width * Math.floor(random() * COUNT);
      for (let index = first; index < first + width; index++) {
        miss += (values[index] - exact[index]) ** 2;
        size += exact[index] ** 2;
      }
    }
    worst = Math.max(worst, Math.sqrt(miss / size));
  }
  return worst;
}

/** The order at which the error falls below each tolerance for good, interpolated between the orders tried. */
function ordersNeeded(dim, errorAt) {
  const curve = [];
  for (let order = 1; order <= HIGHEST_ORDER[dim]; order += Math.ceil(order / 5)) {
    curve.push({ order, digits: -Math.log10(errorAt(order)) });
    if (curve.at(-1).digits > DIGITS.at(-1) + 0.3) break;
  }
  return DIGITS.map((digits) => {
    const last = curve.findLastIndex((point) => point.digits < digits);
    const [below, above] = [curve[last], curve[last + 1]];
    if (!below || !above) return below ? '-' : 1;
    return Math.ceil(
      below.order + ((above.order - below.order) * (digits - below.digits)) / (above.digits - below.digits),
    );
  });
}

function optionsFor(dim, { field, dipoles }, problem) {
  const charges = problem.charges();
  return {
    kernel: dim === 3 ? 'coulomb' : 'log',
    dim,
    sources: generatePoints(problem.shape, dim, COUNT),
    ...(dipoles
      ? { dipoles: signedValues(dim * COUNT, 4).map((d, i) => d * charges[Math.floor(i / dim)]) }
      : { charges }),
    gradient: field === 'gradient',
    hessian: field === 'hessian',
  };
}

function calibrate(dim, quantity) {
  const rows = {};
  const audited = DIGITS.map(() => []);
  for (const [name, problem] of Object.entries(problems)) {
    const options = optionsFor(dim, quantity, problem);
    const exact = evaluateSync({ ...options, method: 'direct' })[quantity.field];
    const run = (settings) => {
      const result = evaluateSync({ ...options, method: 'fmm', ...settings });
      return { order: result.info.order, error: unluckyError(result[quantity.field], exact) };
    };
    rows[name] = ordersNeeded(dim, (order) => run({ tuning: { order } }).error);
    for (const [index, digits] of DIGITS.entries()) audited[index].push(run({ tolerance: 10 ** -digits }));
  }
  const lowest = audited.map((runs) => Math.min(...runs.map(({ order }) => order)));
  rows['starting order'] = lowest;
  rows['problems raised'] = audited.map((runs, index) => runs.filter(({ order }) => order > lowest[index]).length);
  rows['worst error / tolerance'] = audited.map((runs, index) =>
    (Math.max(...runs.map(({ error }) => error)) * 10 ** DIGITS[index]).toFixed(2),
  );

  rows['worst problem'] = audited.map((runs) => {
    const errors = runs.map(({ error }) => error);
    return Object.keys(problems)[errors.indexOf(Math.max(...errors))].slice(0, 6);
  });

  const line = (label, cells) => label.padEnd(26) + cells.map((cell) => String(cell).padStart(7)).join('');
  console.log(
    line(
      `\n${dim}-D ${quantity.title}`.padEnd(27),
      DIGITS.map((digits) => `1e-${digits}`),
    ),
  );
  for (const [label, cells] of Object.entries(rows)) console.log(line(label, cells));
}

const dims = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1, 2, 3];
for (const dim of dims) for (const quantity of quantities) calibrate(dim, quantity);
