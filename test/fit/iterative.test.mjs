// Fits of too many points for a direct solve.
import { fit } from 'fast-multipole/fit';
import { describe, expect, test } from 'vitest';
import { dot, rowsOf } from '../support/dense-fit.mjs';
import {
  evenPoints,
  expectAsDense,
  expectDeviations,
  expectNear,
  fitProblem,
  kernelsFor,
  mixedSmoothing,
  spacingOf,
  targetsIn,
} from '../support/fit-problems.mjs';
import { distance, norm, tabulate } from '../support/matrices.mjs';
import { generatePoints, seededRandom } from '../support/problems.mjs';
import { evaluateModel, monomialsOfModel, parseModel } from '../support/saved-models.mjs';

/** Checks a sample of the equations by plain sums over the saved weights, and that these have no moments. */
async function expectSolved(options) {
  const { dim, points, values, smoothing = 0, tolerance = 1e-6 } = options;
  const model = await fit(options);
  expect(model.iterations).toBeGreaterThan(0);
  expect(model.iterations).toBeLessThan(60);
  expect(model.residual).toBeLessThanOrEqual(tolerance);

  const saved = parseModel(model.save());
  const rows = rowsOf(points, dim);
  const random = seededRandom(4);
  const sample = Array.from({ length: 50 }, () => Math.floor(random() * rows.length));
  const targets = sample.flatMap((i) => rows[i]);
  const exact = evaluateModel(saved, targets);
  const wanted = sample.map((i) => values[i] - (smoothing[i] ?? smoothing) * saved.weights[i]);
  const allowed = tolerance * norm(values) * Math.sqrt(sample.length / rows.length);
  // A sample may have more than its share.
  expect(distance(exact, wanted), 'residual').toBeLessThanOrEqual(3 * allowed);
  expect(distance((await model.predict({ targets })).values, exact), 'error of the prediction').toBeLessThanOrEqual(
    allowed,
  );

  const monomials = rows.map((x) => monomialsOfModel(saved.header, x));
  for (const k of monomials[0].keys()) {
    const moment = dot(
      saved.weights,
      monomials.map((row) => row[k]),
    );
    expect(Math.abs(moment), `moment ${k}`).toBeLessThanOrEqual(1e-11 * norm(saved.weights));
  }
}

test('1,500 distinct points are solved directly, however often they repeat, and one more is not', async () => {
  const points = evenPoints(1, 1501);
  const iterationsFor = async (given) =>
    (await fit(fitProblem({ dim: 1, points: given, kernel: 'linear' }))).iterations;
  expect(await iterationsFor(Float64Array.of(...points.subarray(1), ...points.subarray(1)))).toBe(0);
  expect(await iterationsFor(points)).toBeGreaterThan(0);
});

test('kriging with a trend and a smoothing for each point is the dense fit', async () => {
  const [count, kernel] = [1560, { type: 'matern', order: 1.5, length: 0.2 }];
  const options = fitProblem({
    count,
    noise: 0.01,
    kernel,
    degree: 1,
    smoothing: mixedSmoothing(count),
    tolerance: 1e-9,
  });
  const model = await fit(options);
  expect(model.iterations).toBeGreaterThan(0);
  const dense = await expectAsDense(model, options);
  const targets = Float64Array.of(...targetsIn(2, 30), ...targetsIn(2, 10, 2));
  expectDeviations((await model.predict({ targets, deviation: true })).deviation, dense.deviationAt(targets));
});

test('linear joins 20,000 points of a line', async () => {
  const options = fitProblem({ dim: 1, count: 20_000, noise: 0.1, kernel: 'linear' });
  const middles = (array) => tabulate(array.length - 1, (i) => (array[i] + array[i + 1]) / 2);
  const { values } = await (await fit(options)).predict({ targets: middles(options.points) });
  expectNear(values, middles(options.values), 1e-6);
});

describe.each([1, 2, 3])('on even points in %i-D', (dim) => {
  const count = 1700;
  const kernels = Object.entries(kernelsFor(spacingOf(dim, count)));

  test.each(kernels.map((entry, index) => [...entry, (index + dim) % 3]))('%s converges', (_, kernel, variant) => {
    const rest = [{}, { smoothing: 1e-3, noise: 0.1 }, { smoothing: mixedSmoothing(count), degree: 2 }][variant];
    return expectSolved(fitProblem({ dim, count, kernel, ...rest }));
  });
});

describe('the iterations stay few', () => {
  function tracks(count) {
    const along = (i) => i / count;
    return Float64Array.from(
      Array.from({ length: count }, (_, i) => [
        along(i),
        (i % 12) / 12 + 0.02 * Math.sin(9 * along(i) + (i % 12)),
      ]).flat(),
    );
  }

  /** Of sizes from the whole square down to a thousandth of it. */
  function towns(count) {
    const centres = generatePoints('cube', 2, 40, 8);
    const sizeOf = (town) => 10 ** -(town % 4);
    return generatePoints('cube', 2, count).map((x, at) => centres[at % 80] + (x - 0.5) * sizeOf((at % 80) >> 1));
  }

  test.each([
    ['15,000 random points', () => ({ points: generatePoints('cube', 2, 15_000) })],
    ['a lattice', () => ({ points: generatePoints('lattice', 2, 4096).map((x) => x / 64), noise: 0.1 })],
    ['survey tracks', () => ({ points: tracks(6000) })],
    ['a surface in space', () => ({ dim: 3, points: generatePoints('surface', 3, 4000), kernel: 'cubic' })],
    ['clusters', () => ({ points: towns(6000) })],
    ['noisy clusters', () => ({ points: towns(4000), noise: 0.1, smoothing: 1e-4 })],
    ['repeated points', () => ({ points: generatePoints('duplicates', 2, 4000) })],
    ['a covariance alone', () => ({ count: 2000, kernel: { type: 'matern', order: 0.5, length: 1 }, degree: -1 })],
    ['a fine tolerance', () => ({ count: 2000, tolerance: 1e-11 })],
  ])('for %s', (_, recipe) => expectSolved(fitProblem(recipe())));

  test('for map coordinates', () => {
    const options = fitProblem({ count: 5000, noise: 0.01 });
    const points = options.points.map((x, at) => 8000 * x + (at % 2 ? 5_400_000 : 450_000));
    return expectSolved({ ...options, points, values: options.values.map((height) => 1200 + 100 * height) });
  });
});
