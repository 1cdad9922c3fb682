// Where a model can be evaluated, and what comes back.
import { fit } from 'fast-multipole/fit';
import { describe, expect, test } from 'vitest';
import { rowsOf } from '../support/dense-fit.mjs';
import { expectAsDense, expectNear, fitProblem, targetsIn } from '../support/fit-problems.mjs';
import { tabulate } from '../support/matrices.mjs';

const options = fitProblem({ kernel: { type: 'matern', order: 2.5, length: 0.3 }, smoothing: 1e-3, tolerance: 1e-9 });
const model = await fit(options);

test('a prediction has only what was asked for', async () => {
  const keysFor = async (wanted) => Object.keys(await model.predict(wanted)).sort();
  expect(await keysFor()).toEqual(['values']);
  expect(await keysFor({ gradient: true, deviation: false })).toEqual(['gradient', 'values']);
  expect(await keysFor({ grid: { shape: 2 }, deviation: true })).toEqual(['axes', 'deviation', 'values']);
});

test('no targets give empty arrays', async () => {
  const none = new Float64Array(0);
  expect(await model.predict({ targets: [], gradient: true, deviation: true })).toEqual({
    values: none,
    gradient: none,
    deviation: none,
  });
});

test.each([
  ['the points themselves', options.points],
  ['one target', [0.3, 0.4]],
  ['one target many times', tabulate(200, () => 0.5)],
  ['targets both near and very far', [0.5, 0.5, 1e6, -1e6, 0.1, 0.9]],
])('%s get the dense fit', (_, targets) => expectAsDense(model, options, { targets }));

test('a spline grows linearly far away, and is refused where its terms cancel to nothing', async () => {
  const spline = await fit(fitProblem({ kernel: 'thin-plate' }));
  const slopeTo = async (x) => (await spline.predict({ targets: [x, 0] })).values[0] / x;
  expect((await slopeTo(1e6)) / (await slopeTo(1e5))).toBeCloseTo(1, 2);
  await expect(slopeTo(1e12)).rejects.toMatchObject({ code: 'ERR_FMM_ACCURACY' });
  await expect(slopeTo(1e200)).rejects.toThrow('far from the points');
});

test('a spline is the dense fit far outside its points', async () => {
  const spline = fitProblem({ tolerance: 1e-9 });
  await expectAsDense(await fit(spline), spline, { targets: targetsIn(2, 20, 30) });
});

test('the gradient of a large model is the slope of its values', async () => {
  const large = await fit(fitProblem({ count: 2000, kernel: 'cubic', tolerance: 1e-10 }));
  const [targets, step] = [targetsIn(2, 3000), 1e-4];
  const { gradient } = await large.predict({ targets, gradient: true });
  for (const axis of [0, 1]) {
    const movedBy = (shift) => large.predict({ targets: targets.map((x, at) => (at % 2 === axis ? x + shift : x)) });
    const [after, before] = await Promise.all([movedBy(step), movedBy(-step)]);
    const slopes = after.values.map((value, i) => (value - before.values[i]) / (2 * step));
    expectNear(
      gradient.filter((_, at) => at % 2 === axis),
      slopes,
      1e-5,
      'gradient',
    );
  }
});

test('points and targets may be nested, or in single precision', async () => {
  const flat = fitProblem({ points: options.points.map(Math.fround) });
  const targets = targetsIn(2, 5).map(Math.fround);
  const expected = await (await fit(flat)).predict({ targets });
  for (const convert of [(array) => rowsOf(array, 2), (array) => Float32Array.from(array)]) {
    const converted = await fit({ ...flat, points: convert(flat.points), values: [...flat.values] });
    expect(await converted.predict({ targets: convert(targets) })).toEqual(expected);
  }
});

describe('a grid', () => {
  test.each([1, 2, 3])('in %i-D spans the points, and its last axis runs fastest', async (dim) => {
    const data = fitProblem({ dim, count: 27, tolerance: 1e-9 });
    const fitted = await fit(data);
    const shape = [4, 3, 2].slice(0, dim);
    const { axes, values, gradient } = await fitted.predict({ grid: { shape }, gradient: true });
    const endsBy = (pick) => shape.map((_, axis) => pick(...data.points.filter((_, at) => at % dim === axis)));
    expect(fitted.bounds).toEqual({ min: endsBy(Math.min), max: endsBy(Math.max) });
    expect({ min: axes.map((axis) => axis[0]), max: axes.map((axis) => axis.at(-1)) }).toEqual(fitted.bounds);
    expect(axes.map((axis) => axis.length)).toEqual(shape);

    const targets = axes
      .reduce((heads, axis) => heads.flatMap((head) => [...axis].map((x) => [...head, x])), [[]])
      .flat();
    const dense = await expectAsDense(fitted, data, { targets });
    expectNear(values, dense.valuesAt(targets), 1e-7);
    expectNear(gradient, dense.gradientAt(targets), 1e-6, 'gradient');
  });

  test('takes its ends as one number or one for each axis', async () => {
    const { axes } = await model.predict({ grid: { shape: 3, min: -1, max: [1, 3] } });
    expect(axes).toEqual([Float64Array.of(-1, 0, 1), Float64Array.of(-1, 1, 3)]);
  });
});
