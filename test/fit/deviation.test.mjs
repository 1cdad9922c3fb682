// The kriging standard deviation.
import { fit } from 'fast-multipole/fit';
import { describe, expect, test } from 'vitest';
import { denseFit, leastDegreeOf } from '../support/dense-fit.mjs';
import {
  expectDeviations,
  fitProblem,
  kernelsFor,
  mixedSmoothing,
  spacingOf,
  targetsIn,
} from '../support/fit-problems.mjs';
import { expectRefusal, tabulate } from '../support/matrices.mjs';
import { generatePoints } from '../support/problems.mjs';

/** Among the points, at some of them, and far outside. */
async function expectKriging(options) {
  const { dim, points } = options;
  const targets = Float64Array.of(...targetsIn(dim, 25), ...points.subarray(0, 7 * dim), ...targetsIn(dim, 8, 3));
  const model = await fit(options);
  const { deviation } = await model.predict({ targets, deviation: true });
  expectDeviations(deviation, denseFit({ ...options, smoothing: model.smoothing }).deviationAt(targets));
}

describe.each([1, 2, 3])('in %i-D', (dim) => {
  const count = 343;
  const covariances = Object.entries(kernelsFor(spacingOf(dim, count))).filter(
    ([, kernel]) => leastDegreeOf(kernel) < 0,
  );

  test.each(covariances.map((entry, index) => [...entry, index + dim]))(
    '%s is within five percent of dense kriging',
    (_, kernel, variant) => {
      const smoothing = [0, 0.05, mixedSmoothing(count)][variant % 3];
      return expectKriging(fitProblem({ dim, count, kernel, degree: (variant % 4) - 1, smoothing }));
    },
  );
});

const rough = { type: 'matern', order: 0.5, length: 0.3 };

test.each([
  ['a wide Gaussian under much noise', { count: 500, kernel: { type: 'gaussian', sigma: 0.3 }, smoothing: 2 }],
  ['a narrow kernel with a quadratic', { count: 500, kernel: { type: 'spherical', length: 0.03 }, degree: 2 }],
  ['clusters', { points: generatePoints('clusters', 2, 400), kernel: rough, smoothing: 0.1 }],
  ['repeated points', { points: generatePoints('duplicates', 2, 400), kernel: rough, smoothing: 0.5 }],
  ['a chosen smoothing', { kernel: rough, noise: 0.5, smoothing: 'auto' }],
  ['a function with φ(0) = 9', { kernel: { type: 'radial', fn: (r) => 9 * Math.exp(-4 * r) }, smoothing: 0.1 }],
])('it is within five percent for %s', (_, recipe) => expectKriging(fitProblem(recipe)));

test('it is that of a Markov process between 5,000 points of a line', async () => {
  const options = fitProblem({ dim: 1, count: 5000, kernel: rough, degree: -1 });
  const { points } = options;
  const targets = tabulate(4999, (i) => (points[i] + points[i + 1]) / 2);
  const { deviation } = await (await fit(options)).predict({ targets, deviation: true });
  expectDeviations(
    deviation,
    targets.map((x, i) => Math.sqrt(Math.tanh((x - points[i]) / rough.length))),
  );
});

test.each([
  [-1, 1],
  [0, Math.SQRT2],
])('far from one point, with degree %i, it is %d', async (degree, expected) => {
  const model = await fit({ dim: 1, points: [0], values: [3], kernel: rough, degree });
  const { deviation } = await model.predict({ targets: [0, 100], deviation: true });
  expect([...deviation]).toEqual([expect.closeTo(0, 6), expect.closeTo(expected, 6)]);
});

test.each(['linear', 'thin-plate', 'cubic', { type: 'multiquadric', length: 0.1 }, { type: 'radial', fn: (r) => -r }])(
  'it is refused for %j',
  async (kernel) => {
    const model = await fit(fitProblem({ count: 25, kernel }));
    await expectRefusal(() => model.predict({ deviation: true }), 'UNSUPPORTED', 'covariance');
  },
);

test('far points count for a wide Gaussian on many noisy points', async () => {
  const count = 30_000;
  const options = fitProblem({ count, kernel: { type: 'gaussian', sigma: 0.3 }, smoothing: 0.01, tolerance: 1e-3 });
  const target = [0.5, 0.5];
  const [deviation] = (await (await fit(options)).predict({ targets: target, deviation: true })).deviation;
  // Among zeros, a 1 at the target with noise s pulls the fit there to v / (v + s), where v is the true variance.
  const pulled = await fit({
    ...options,
    points: [...options.points, ...target],
    values: new Float64Array(count + 1).fill(1, count),
    smoothing: new Float64Array(count + 1).fill(0.01).fill(deviation ** 2, count),
  });
  const [share] = (await pulled.predict({ targets: target })).values;
  expect(Math.abs(Math.sqrt((1 - share) / share) - 1)).toBeLessThan(0.03);
});
