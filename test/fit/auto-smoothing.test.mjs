// The smoothing that cross-validation chooses.
import { fit } from 'fast-multipole/fit';
import { expect, test } from 'vitest';
import { denseFit } from '../support/dense-fit.mjs';
import { evenPoints, expectAsDense, expectNear, fitProblem, kernelsFor, targetsIn } from '../support/fit-problems.mjs';
import { distance, norm, tabulate } from '../support/matrices.mjs';
import { generatePoints } from '../support/problems.mjs';

async function expectBestScore(options) {
  const model = await fit({ ...options, smoothing: 'auto', tolerance: 1e-9 });
  const chosen = await expectAsDense(model, { ...options, smoothing: model.smoothing });
  const scores = tabulate(25, (k) => denseFit({ ...options, smoothing: 10 ** (k / 2.5 - 7) }).score());
  expect(chosen.score()).toBeLessThan(1.05 * Math.min(...scores));
}

test.each(Object.entries(kernelsFor(0.3)).map((entry, index) => [...entry, 1 + (index % 3)]))(
  'with %s it has about the best score of any',
  (_, kernel, dim) => expectBestScore(fitProblem({ dim, count: 64, noise: 0.4, kernel })),
);

test('it counts each of the values at one point', () => {
  const points = evenPoints(2, 36);
  return expectBestScore(fitProblem({ points: Float64Array.of(...points, ...points), noise: 0.4 }));
});

test.each([400, 1600])('it removes most of the noise from %i points', async (count) => {
  const [noisy, clean] = [0.3, 0].map((noise) => fitProblem({ count, noise }));
  const model = await fit({ ...noisy, smoothing: 'auto' });
  const { values } = await model.predict();
  expect(distance(values, clean.values)).toBeLessThan(0.45 * distance(noisy.values, clean.values));
  expectNear(values, (await (await fit({ ...noisy, smoothing: model.smoothing })).predict()).values, 1e-5);
});

test('it all but interpolates exact values', async () => {
  const options = fitProblem({ count: 300 });
  expectNear((await (await fit({ ...options, smoothing: 'auto' })).predict()).values, options.values, 1e-3);
});

test('it chooses no smoothing so small that the fit then fails', async () => {
  const points = generatePoints('cube', 1, 12, 3);
  const values = points.map((x, i) => Math.sin(4 * x) + 1e-3 * Math.sin(i * i));
  const options = { dim: 1, points, values, kernel: { type: 'multiquadric', length: 1 }, tolerance: 1e-9 };
  expect((await fit({ ...options, smoothing: 'auto' })).residual).toBeLessThanOrEqual(1e-9);
});

test('it leaves little of pure noise', async () => {
  const options = fitProblem({ count: 400, noise: 1e6 });
  const { values } = await (await fit({ ...options, smoothing: 'auto' })).predict({ targets: targetsIn(2, 400, 0) });
  expect(norm(values)).toBeLessThan(0.25 * norm(options.values));
});
