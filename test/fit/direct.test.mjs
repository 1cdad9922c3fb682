// Fits that are small enough to be solved directly.
import { fit } from 'fast-multipole/fit';
import { describe, expect, test } from 'vitest';
import { dot, leastDegreeOf, monomialsAt, rowsOf } from '../support/dense-fit.mjs';
import {
  expectAsDense,
  expectNear,
  fitProblem,
  kernelsFor,
  mixedSmoothing,
  spacingOf,
  targetsIn,
} from '../support/fit-problems.mjs';
import { signedValues } from '../support/problems.mjs';

describe.each([
  [1, 25],
  [2, 64],
  [3, 64],
])('in %i-D', (dim, count) => {
  const kernels = Object.entries(kernelsFor(spacingOf(dim, count)));

  test.each(kernels)('%s is the dense fit, with several degrees and forms of smoothing', async (_, kernel) => {
    const smoothings = [undefined, 0.01, mixedSmoothing(count)];
    const least = leastDegreeOf(kernel);
    // The three dimensions share the higher degrees among them.
    for (const [turn, degree] of [least, least + 1 + (dim % (2 - least))].entries()) {
      const smoothing = smoothings[(turn + dim) % 3];
      const options = fitProblem({ dim, count, noise: 0.05, kernel, degree, smoothing, tolerance: 1e-9 });
      const model = await fit(options);
      expect(model).toMatchObject({ dim, kernel, degree, smoothing: smoothing ?? 0, iterations: 0 });
      expect(model.residual).toBeLessThanOrEqual(1e-9);
      await expectAsDense(model, options);
    }
  });

  test.each(kernels.filter((_, index) => index % 3 === dim - 1))(
    '%s interpolates by default, with the least degree from 0',
    async (_, kernel) => {
      const options = fitProblem({ dim, count, noise: 1, kernel });
      const model = await fit(options);
      expect(model.degree).toBe(Math.max(leastDegreeOf(kernel), 0));
      expectNear((await model.predict()).values, options.values, 1e-6);
    },
  );

  test.each([0, 1, 2])('a polynomial of degree %i is reproduced far away, whatever the smoothing', async (degree) => {
    const coefficients = signedValues(10, 5);
    const polynomialAt = (points) => rowsOf(points, dim).map((x) => dot(monomialsAt(x, degree), coefficients));
    const options = fitProblem({ dim, count, kernel: 'linear', degree, smoothing: 0.5 });
    const model = await fit({ ...options, values: polynomialAt(options.points) });
    const targets = targetsIn(dim, 10, 20);
    expectNear((await model.predict({ targets })).values, polynomialAt(targets), 1e-12);
  });
});

describe('closed forms', () => {
  async function expectCurve(options, targets, values, gradient) {
    const predicted = await (await fit({ dim: 1, tolerance: 1e-11, ...options })).predict({ targets, gradient: true });
    expectNear(predicted.values, values, 1e-10);
    expectNear(predicted.gradient, gradient, 1e-8, 'gradient');
  }

  test('linear joins the points of a line, and is level beyond them', () =>
    expectCurve(
      { points: [3, 0, 1], values: [1, 2, 5], kernel: 'linear' },
      [-2, 0.5, 2, 9],
      [2, 3.5, 3, 1],
      [0, 3, -2, 0],
    ));

  test('cubic is the natural spline, and is straight beyond the points', () =>
    expectCurve(
      { points: [-1, 0, 1], values: [0, 1, 0], kernel: 'cubic' },
      [-0.5, 0, 3],
      [0.6875, 1, -3],
      [1.125, 0, -1.5],
    ));

  test('one point without a polynomial gives the kernel, shrunk by the smoothing', () => {
    const options = { points: [2], values: [6], kernel: { type: 'gaussian', sigma: 1 }, degree: -1, smoothing: 0.5 };
    return expectCurve(options, [2, 3], [4, 4 * Math.exp(-0.5)], [0, -4 * Math.exp(-0.5)]);
  });

  test('a huge smoothing leaves the line of least squares', () =>
    expectCurve(
      { points: [0, 1, 2, 3], values: [0, 2, 1, 3], kernel: 'cubic', smoothing: 1e100 },
      [0, 10],
      [0.3, 8.3],
      [0.8, 0.8],
    ));
});

describe('tiny sets', () => {
  const cases = [1, 2, 3].flatMap((dim) => [1, 2, 3].map((count) => [count, dim]));

  test.each(cases)('%i points in %i-D are the dense fit', async (count, dim) => {
    for (const kernel of [count > dim ? 'thin-plate' : 'linear', { type: 'matern', order: 1.5, length: 1 }]) {
      const options = fitProblem({ dim, points: signedValues(dim * count, 7), kernel, tolerance: 1e-10 });
      await expectAsDense(await fit(options), options);
    }
  });

  test.each([1, 2, 3])('%i points can choose a smoothing', async (count) => {
    const options = fitProblem({ points: signedValues(2 * count, 7), kernel: 'linear', tolerance: 1e-10 });
    const model = await fit({ ...options, smoothing: 'auto' });
    await expectAsDense(model, { ...options, smoothing: model.smoothing });
  });
});

describe('units', () => {
  const options = fitProblem({ noise: 0.1, tolerance: 1e-9 });
  const targets = targetsIn(2, 20);
  const valuesAt = async (at, changes) =>
    (await (await fit({ ...options, ...changes })).predict({ targets: at })).values;

  test.each([1e-200, 1e200])('values of about %d scale the fit', async (unit) => {
    const scaled = await valuesAt(targets, { values: options.values.map((value) => value * unit) });
    expectNear(
      scaled.map((value) => value / unit),
      await valuesAt(targets),
      1e-8,
    );
  });

  test.each([1e-40, 1e40])('coordinates of about %d leave a spline as it is', async (unit) => {
    const scale = (points) => points.map((x) => x * unit);
    expectNear(await valuesAt(scale(targets), { points: scale(options.points) }), await valuesAt(targets), 1e-8);
  });

  test('an offset of the values costs no accuracy', async () => {
    const raised = await valuesAt(options.points, {
      values: options.values.map((value) => value + 1e7),
      tolerance: 1e-6,
    });
    expectNear(
      raised.map((value) => value - 1e7),
      options.values,
      1e-6,
    );
  });

  test('the largest smoothing is as good as any huge one', async () => {
    const [largest, huge] = await Promise.all([1e300, 1e100].map((smoothing) => valuesAt(targets, { smoothing })));
    expectNear(largest, huge, 1e-8);
    for (const smoothing of [1e308, new Float64Array(100).fill(1e308)]) {
      await expect(valuesAt(targets, { smoothing })).rejects.toThrow('from 0 to 1e300');
    }
  });

  test('values of 0 give 0', async () => {
    const values = await valuesAt(targets, { values: new Float64Array(100), smoothing: 'auto' });
    expect(values.map(Math.abs)).toEqual(new Float64Array(20));
  });
});

describe('points that coincide', () => {
  const once = fitProblem({ count: 49, noise: 0.2, tolerance: 1e-9 });
  const thrice = (array) => Float64Array.of(...array, ...array, ...array);

  test('count once if their values agree', async () => {
    await expectAsDense(await fit({ ...once, points: thrice(once.points), values: thrice(once.values) }), once);
  });

  test.each([
    ['one smoothing', 0.02],
    ['a smoothing each', signedValues(147, 3).map((x) => 10 ** (2 * x - 2))],
    ['an exact value among noisy ones', new Float64Array(147).fill(0.1).fill(0, 49, 70)],
  ])('each count with %s', async (_, smoothing) => {
    const options = fitProblem({ points: thrice(once.points), noise: 0.2, smoothing, tolerance: 1e-9 });
    await expectAsDense(await fit(options), options);
  });

  test('give their mean if they are all one', async () => {
    const model = await fit({ dim: 2, points: [0, 1, -0, 1, 0, 1], values: [1, 2, 6], kernel: 'linear', smoothing: 1 });
    expectNear((await model.predict({ targets: [0, 1, 5, 5] })).values, [3, 3], 1e-12);
  });
});
