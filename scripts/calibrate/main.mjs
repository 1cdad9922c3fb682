// Measures the order that each tolerance needs, which native/methods/harmonic/rules.cpp turns into a formula.
// Usage: npm run calibrate [-- DIM...]
//
// The error of a run is that of the worst of 1,000 random samples of 100 targets. For each tolerance, the
// tables give the lowest order from which on each problem stays within it, and then how the engine fares with its
// own orders and its audit on.
import { evaluateSync } from 'fast-multipole';
import { count, problemsIn, signed, uniform } from './problems.mjs';

const DIGITS = [1, 2, 3, 4, 6, 8, 10, 12, 13, 14];
const HIGHEST_ORDER = { 1: 40, 2: 60, 3: 80 };

/** By the number of derivatives of the kernel. */
const quantities = [
  { title: 'potential', field: 'potential' },
  { title: 'gradient', field: 'gradient' },
  { title: 'Hessian', field: 'hessian' },
  { title: 'Hessian of dipoles', field: 'hessian', dipoles: true },
];

function worstSampleError(values, exact) {
  const width = exact.length / count;
  const random = uniform(13);
  let worst = 0;
  for (let trial = 0; trial < 1000; trial++) {
    let [miss, size] = [0, 0];
    for (let pick = 0; pick < 100; pick++) {
      const first = width * Math.floor(random() * count);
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

function optionsFor(dim, { field, dipoles }, { sources, charges }) {
  return {
    kernel: dim === 3 ? 'coulomb' : 'log',
    dim,
    sources,
    ...(dipoles ? { dipoles: signed(dim * count, 12).map((d, i) => d * charges[Math.floor(i / dim)]) } : { charges }),
    gradient: field === 'gradient',
    hessian: field === 'hessian',
  };
}

/** One long sum rounds by about 1e-14. So short ones are added here, with what each addition loses (Knuth's two-sum). */
function exactField({ sources, charges, dipoles, ...options }, field) {
  const { dim } = options;
  const block = 250;
  let high;
  let low;
  for (let first = 0; first < count; first += block) {
    const part = (values, width) => values?.subarray(width * first, width * (first + block));
    const some = { sources: part(sources, dim), charges: part(charges, 1), dipoles: part(dipoles, dim) };
    const terms = evaluateSync({ ...options, ...some, targets: sources, method: 'direct' })[field];
    high ??= new Float64Array(terms.length);
    low ??= new Float64Array(terms.length);
    for (let index = 0; index < terms.length; index++) {
      const sum = high[index] + terms[index];
      const taken = sum - high[index];
      low[index] += high[index] - (sum - taken) + (terms[index] - taken);
      high[index] = sum;
    }
  }
  return high.map((value, index) => value + low[index]);
}

function calibrate(dim, quantity) {
  const problems = problemsIn(dim);
  const rows = {};
  const audited = DIGITS.map(() => []);
  for (const [name, problem] of Object.entries(problems)) {
    const options = optionsFor(dim, quantity, problem);
    const exact = exactField(options, quantity.field);
    const run = (settings) => {
      const result = evaluateSync({ ...options, method: 'fmm', ...settings });
      return { order: result.info.order, error: worstSampleError(result[quantity.field], exact) };
    };
    rows[name] = ordersNeeded(dim, (order) => run({ tuning: { order } }).error);
    for (const [index, digits] of DIGITS.entries()) audited[index].push(run({ tolerance: 10 ** -digits }));
  }
  rows['lowest order taken'] = audited.map((runs) => Math.min(...runs.map(({ order }) => order)));
  rows['highest order taken'] = audited.map((runs) => Math.max(...runs.map(({ order }) => order)));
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
