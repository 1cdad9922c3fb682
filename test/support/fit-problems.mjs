// Seeded data to fit, and what is expected of their models.
import { expect } from 'vitest';
import { denseFit, rowsOf } from './dense-fit.mjs';
import { distance, norm, tabulate } from './matrices.mjs';
import { generatePoints, seededRandom, signedValues } from './problems.mjs';

/** Every named kernel, by a title. The smooth ones are narrow enough to interpolate points that are `spacing` apart. */
export const kernelsFor = (spacing) => ({
  linear: 'linear',
  'thin-plate': 'thin-plate',
  cubic: 'cubic',
  multiquadric: { type: 'multiquadric', length: spacing },
  gaussian: { type: 'gaussian', sigma: 0.8 * spacing },
  'matern 0.5': { type: 'matern', order: 0.5, length: 0.4 },
  'matern 1.5': { type: 'matern', order: 1.5, length: 4 * spacing },
  'matern 2.5': { type: 'matern', order: 2.5, length: 2 * spacing },
  spherical: { type: 'spherical', length: 0.6 },
});

export const spacingOf = (dim, count) => 1 / Math.ceil(count ** (1 / dim) - 1e-9);

/** One point in each cell of a lattice in the unit cube, and none close to another. */
export function evenPoints(dim, count, seed = 1) {
  const random = seededRandom(seed);
  return generatePoints('lattice', dim, count).map((x) => (x + 0.2 + 0.6 * random()) * spacingOf(dim, count));
}

export const hills = ([x, y = 0.3, z = 0.7]) => Math.sin(5 * x + 1) * Math.cos(3 * y) + Math.exp(x * z) - y * y;

/** Options for `fit`: hills with uniform noise of up to `noise`. Whatever else is given passes through. */
export function fitProblem({
  dim = 2,
  count = 100,
  seed = 1,
  points = evenPoints(dim, count, seed),
  noise = 0,
  ...rest
} = {}) {
  const rows = rowsOf(points, dim);
  const values = signedValues(rows.length, seed + 1).map((error, i) => hills(rows[i]) + noise * error);
  return { dim, points, values, kernel: 'thin-plate', ...rest };
}

/** In the unit cube, and up to `margin` beyond it. */
export const targetsIn = (dim, count, margin = 0.05) =>
  generatePoints('cube', dim, count, 99).map((x) => x * (1 + 2 * margin) - margin);

/** Exact points, noisy ones, and some that are all but ignored. */
export const mixedSmoothing = (count) => tabulate(count, (i) => [0, 1e-3, 0.1, 0, 1e12, 3, 1e-2][i % 7]);

export function expectNear(computed, exact, within, what = 'values') {
  expect(computed).toHaveLength(exact.length);
  expect(distance(computed, exact), `error of the ${what}`).toBeLessThanOrEqual(within * norm(exact));
}

export function expectDeviations(computed, exact) {
  expect(computed).toHaveLength(exact.length);
  const misses = [...exact.entries()].filter(([i, value]) => !(Math.abs(computed[i] - value) <= 0.05 * value + 1e-6));
  expect(misses.map(([i, value]) => `target ${i}: ${computed[i]} should be ${value}`)).toEqual([]);
}

/** Compares values and gradients with those of a dense solve, which it returns. */
export async function expectAsDense(model, options, { targets = targetsIn(options.dim, 30), within = 1e-7 } = {}) {
  const dense = denseFit(options);
  const { values, gradient } = await model.predict({ targets, gradient: true });
  expectNear(values, dense.valuesAt(targets), within);
  expectNear(gradient, dense.gradientAt(targets), 30 * within, 'gradient');
  return dense;
}
