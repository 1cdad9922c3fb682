// Valid options that have no fit. Each failure names its cause, and what to change.
import { fit } from 'fast-multipole/fit';
import { describe, expect, test } from 'vitest';
import { evenPoints, fitProblem } from '../support/fit-problems.mjs';
import { generatePoints } from '../support/problems.mjs';

async function expectFailure(options, code, words) {
  const error = await fit(options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RangeError);
  expect(error.code).toBe(`ERR_FMM_${code}`);
  for (const word of words) expect(error.message).toMatch(word);
  return error;
}

describe.each([200, 1700])('among %i points', (count) => {
  /** Point 40 lies next to point 7, with another value. */
  function withTwin(gap, rest) {
    const options = fitProblem({ count, ...rest });
    options.points.set([options.points[14] + gap, options.points[15]], 80);
    return options;
  }

  async function expectAdviceToWork(options, words) {
    const { message } = await expectFailure(options, 'ACCURACY', ['converge', 'smoothing', ...words]);
    const smoothing = Number(message.match(/smoothing\D+([\d.]+(?:e[-+]\d+)?)/)[1]);
    expect((await fit({ ...options, smoothing })).residual).toBeLessThanOrEqual(1e-6);
  }

  test('two values at one point need a smoothing', async () => {
    const words = ['points[7]', 'points[40]', 'same point', 'smoothing'];
    await expectFailure(withTwin(0), 'OUT_OF_RANGE', words);
    const smoothing = new Float64Array(count).fill(0.1).with(7, 0).with(40, 0);
    await expectFailure(withTwin(0, { smoothing }), 'OUT_OF_RANGE', words);
  });

  test('two values at nearly one point are named, with a smoothing that works', () =>
    expectAdviceToWork(withTwin(1e-11), ['points[7]', 'points[40]']));

  test('a Gaussian that is too flat is named, with a smoothing that works', () =>
    expectAdviceToWork(fitProblem({ count, noise: 0.1, kernel: { type: 'gaussian', sigma: 1 } }), ['flat', 'sigma']));
});

test('a multiquadric that is too flat names its length', () =>
  expectFailure(fitProblem({ noise: 0.1, kernel: { type: 'multiquadric', length: 30 } }), 'ACCURACY', [
    'flat',
    'length',
  ]));

test('weights that cancel beyond a double fail', () => {
  const points = generatePoints('cube', 1, 1000);
  return expectFailure(fitProblem({ dim: 1, points, noise: 1, kernel: 'cubic' }), 'ACCURACY', [
    'converge',
    'smoothing',
  ]);
});

test('a tolerance below rounding fails', () =>
  expectFailure(fitProblem({ count: 400, noise: 1, tolerance: 1e-14 }), 'ACCURACY', [/raise the tolerance/i]));

test('weights that overflow fail', () => {
  const options = { dim: 1, points: [0, 1e-3, 1], values: [1e308, -1e308, 0], kernel: 'linear' };
  return expectFailure(options, 'OUT_OF_RANGE', ['overflow']);
});

describe('points do not determine the polynomial', () => {
  const farLine = generatePoints('line', 2, 50).map((x) => 0.3 * x + 5e6);

  test.each([
    ['if they are too few', { dim: 2, points: [0, 0, 1, 1] }, '3 points'],
    ['if too few are distinct', { dim: 1, points: [1, 1, 2, 2], degree: 2 }, '3 points'],
    ['on a line', { dim: 2, points: generatePoints('line', 2, 50) }, 'line'],
    ['on a line, however many', { dim: 2, points: generatePoints('line', 2, 3000) }, 'line'],
    ['on a line far from the origin', { dim: 2, points: farLine, values: farLine.subarray(50) }, 'line'],
    ['on a line, even with a smoothing', { dim: 2, points: generatePoints('line', 2, 50), smoothing: 1 }, 'line'],
    ['on a plane', { dim: 3, points: generatePoints('plane', 3, 50), kernel: 'cubic' }, 'plane'],
    ['on a circle', { dim: 2, points: generatePoints('surface', 2, 50), degree: 2 }, 'circle'],
    ['on a sphere', { dim: 3, points: generatePoints('surface', 3, 50), degree: 2 }, 'quadric'],
  ])('%s', (_, recipe, word) => expectFailure(fitProblem(recipe), 'OUT_OF_RANGE', ['polynomial', 'degree', word]));

  test('but a line does determine a constant', async () => {
    const points = Float64Array.from([...evenPoints(1, 50)].flatMap((x) => [x, 2 * x]));
    expect((await fit(fitProblem({ points, kernel: 'linear' }))).residual).toBeLessThanOrEqual(1e-6);
  });
});
