// A fit by the textbook: the usual formulas of the kernels, and Gaussian elimination on the whole system.
import { tabulate } from './matrices.mjs';

function matern({ order, length }) {
  const a = Math.sqrt(2 * order) / length;
  const [factor, slope] = {
    0.5: [() => 1, () => -1],
    1.5: [(t) => 1 + t, (t) => -t],
    2.5: [(t) => 1 + t + (t * t) / 3, (t) => (-t * (1 + t)) / 3],
  }[order];
  return [(r) => factor(a * r) * Math.exp(-a * r), (r) => a * slope(a * r) * Math.exp(-a * r)];
}

const formulas = {
  linear: () => [(r) => -r, () => -1],
  'thin-plate': () => [(r) => (r > 0 ? r * r * Math.log(r) : 0), (r) => r * (2 * Math.log(r) + 1)],
  cubic: () => [(r) => r * r * r, (r) => 3 * r * r],
  multiquadric: ({ length }) => [(r) => -Math.sqrt(1 + (r / length) ** 2), (r) => -r / length / Math.hypot(length, r)],
  gaussian({ sigma }) {
    const bell = (r) => Math.exp((-r * r) / (2 * sigma * sigma));
    return [bell, (r) => (-r / sigma ** 2) * bell(r)];
  },
  matern,
  spherical: ({ length }) => [
    (r) => (r < length ? 1 - (1.5 * r) / length + 0.5 * (r / length) ** 3 : 0),
    (r) => (r < length ? (1.5 * ((r / length) ** 2 - 1)) / length : 0),
  ],
  radial: ({ fn }) => [fn, (r) => (fn(r * (1 + 1e-5)) - fn(r * (1 - 1e-5))) / (2e-5 * r)],
};

/** φ and its derivative. */
export const formulaOf = (kernel) => formulas[kernel.type ?? kernel](kernel);

/** The least degree with which a named kernel always has one fit. */
export const leastDegreeOf = (kernel) =>
  ({ linear: 0, multiquadric: 0, 'thin-plate': 1, cubic: 1 })[kernel.type ?? kernel] ?? -1;

export const rowsOf = (points, dim) =>
  Array.from({ length: points.length / dim }, (_, i) => Array.from(points.slice(dim * i, dim * (i + 1))));

export function separation(x, y) {
  let square = 0;
  for (let axis = 0; axis < x.length; axis++) square += (x[axis] - y[axis]) ** 2;
  return Math.sqrt(square);
}

/** 1, u₀, u₁, …, u₀², u₀u₁, …, u₁², … */
export function monomialsAt(u, degree) {
  const products = u.flatMap((first, axis) => u.slice(axis).map((second) => first * second));
  return [[1], u, products].slice(0, degree + 1).flat();
}

export const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);

/** Factors the rows in place, with partial pivoting, and returns the solver. */
function factor(rows) {
  const size = rows.length;
  const order = rows.map((_, i) => i);
  const column = new Float64Array(size);
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = 0; i < size; i++) {
      column[i] = rows[i][k] -= partialDot(rows[i], column, Math.min(i, k));
      if (i > k && Math.abs(column[i]) > Math.abs(column[pivot])) pivot = i;
    }
    for (const list of [rows, order]) [list[k], list[pivot]] = [list[pivot], list[k]];
    for (let i = k + 1; i < size; i++) rows[i][k] /= rows[k][k];
  }
  return (right) => {
    const x = tabulate(size, (i) => right[order[i]]);
    for (let i = 0; i < size; i++) x[i] -= partialDot(rows[i], x, i);
    for (let i = size; i-- > 0; ) {
      for (let j = i + 1; j < size; j++) x[i] -= rows[i][j] * x[j];
      x[i] /= rows[i][i];
    }
    return x;
  };
}

/** Two sums, because one would wait for itself. */
function partialDot(a, b, count) {
  let [even, odd] = [0, 0];
  for (let j = 1; j < count; j += 2) {
    even += a[j - 1] * b[j - 1];
    odd += a[j] * b[j];
  }
  return even + odd + (count % 2 ? a[count - 1] * b[count - 1] : 0);
}

/** Takes the options of `fit`, with flat arrays. */
export function denseFit({ dim, points, values, kernel, smoothing = 0, degree = Math.max(leastDegreeOf(kernel), 0) }) {
  const [phi, slope] = formulaOf(kernel);
  const sites = rowsOf(points, dim);
  const count = sites.length;
  const noiseAt = (i) => smoothing[i] ?? smoothing;
  const trendAt = (x) =>
    monomialsAt(
      x.map((coordinate, axis) => coordinate - sites[0][axis]),
      degree,
    );
  const terms = trendAt(sites[0]).length;
  function basisAt(x) {
    const row = new Float64Array(count + terms);
    for (let j = 0; j < count; j++) row[j] = phi(separation(x, sites[j]));
    row.set(trendAt(x), count);
    return row;
  }
  const rows = sites.map(basisAt);
  for (let i = 0; i < count; i++) rows[i][i] += noiseAt(i);
  for (let k = count; k < count + terms; k++) rows.push(tabulate(count + terms, (j) => (j < count ? rows[j][k] : 0)));
  const solve = factor(rows);
  const solution = solve([...values, ...Array(terms).fill(0)]);

  function slopeAt(x, axis) {
    // A central difference of a quadratic is exact.
    const trend = (step) => dot(trendAt(x.with(axis, x[axis] + step)), solution.subarray(count));
    return sites.reduce(
      (sum, y, j) => {
        const r = separation(x, y);
        return r > 0 ? sum + (solution[j] * slope(r) * (x[axis] - y[axis])) / r : sum;
      },
      (trend(1) - trend(-1)) / 2,
    );
  }
  const atEach = (compute) => (targets) => Float64Array.from(rowsOf(targets, dim).flatMap(compute));
  return {
    valuesAt: atEach((x) => dot(basisAt(x), solution)),
    gradientAt: atEach((x) => x.map((_, axis) => slopeAt(x, axis))),
    deviationAt: atEach((x) => Math.sqrt(Math.max(0, phi(0) - dot(basisAt(x), solve(basisAt(x)))))),
    /** That of generalised cross-validation: |(I − H)·values|² / tr(I − H)². */
    score() {
      const misfits = tabulate(count, (i) => noiseAt(i) * solution[i]);
      let trace = 0;
      for (let i = 0; i < count; i++) trace += noiseAt(i) * solve(tabulate(count + terms, (j) => +(i === j)))[i];
      return dot(misfits, misfits) / trace ** 2;
    },
  };
}
