// The signs, layouts and defaults of the other three entry points.
import { createPlanSync } from 'fast-multipole';
import { approximate, MultipoleSeries, principalValue, TaylorSeries, virtualCharges } from 'fast-multipole/approx';
import * as linalg from 'fast-multipole/linalg';
import { scan } from 'fast-multipole/scan';
import { describe, expect, test } from 'vitest';
import { expectNear } from './expectations.mjs';

const { PI, SQRT1_2, SQRT2, sqrt } = Math;

describe('linalg', () => {
  const wide = { rows: 2, cols: 3, data: [0, 4, 2, 3, 0, 0] };

  test('factorisations go by rows, choose columns, and stop at a rank or a relative tolerance', () => {
    const { rank, permutation, q, r, residual } = linalg.pivotedQr(wide);
    expectNear([rank, permutation, q.data, r.data, residual], [2, [1, 0, 2], [1, 0, 0, 1], [4, 0, 2, 0, 3, 0], 0]);
    for (const limit of [{ rank: 1 }, { tolerance: 0.6 }]) {
      expectNear(linalg.pivotedQr(wide, limit).residual, 3);
      const { skeleton, projection } = linalg.interpolativeDecomposition(wide, limit);
      expectNear([skeleton, projection.rows, projection.cols, projection.data], [1, 1, 3, [0, 1, 0.5]]);
    }
  });

  test('eigenvalues ascend, and eigenvectors are rows whose first component is not negative', () => {
    const eigen = (vectors) => linalg.tridiagonalEigen([3, 0], [2], { vectors });
    expect(eigen()).toEqual(eigen('none'));
    expectNear([eigen().values, eigen('first').first], [-1, 4, 1 / sqrt(5), 2 / sqrt(5)]);
    expectNear(linalg.tridiagonalEigen([2, 2, 2], [-1, -1], { vectors: 'all' }).vectors.data, [
      [0.5, SQRT1_2, 0.5],
      [SQRT1_2, 0, -SQRT1_2],
      [0.5, -SQRT1_2, 0.5],
    ]);
  });

  test.each([
    ['legendre', [-sqrt(1 / 3), sqrt(1 / 3)], [1, 1]],
    [{ type: 'legendre', interval: [1, 5] }, [3], [4]],
    [{ type: 'jacobi', alpha: 1, beta: 0 }, [-1 / 3], [2]],
    [{ type: 'jacobi', alpha: 0, beta: 1, interval: [0, 3] }, [2], [4.5]],
    ['laguerre', [1], [1]],
    [{ type: 'laguerre', alpha: 2 }, [3], [2]],
    ['hermite', [-SQRT1_2, SQRT1_2], [sqrt(PI) / 2, sqrt(PI) / 2]],
    [{ type: 'recurrence', diagonal: [1, 1], offDiagonal: [2] }, [-1, 3], [0.5, 0.5]],
    [{ type: 'recurrence', diagonal: [1, 1], offDiagonal: [2], mass: 6 }, [1], [6]],
  ])('the Gauss rule for %j', (weight, nodes, weights) => {
    const rule = linalg.gaussQuadrature(weight, nodes.length);
    expectNear([rule.nodes, rule.weights], [nodes, weights]);
  });

  test('a compressed matrix multiplies in the given order', async () => {
    const byEntry = { rows: 2, cols: 3, entry: (i, j) => wide.data[3 * i + j] };
    for (const matrix of [wide, byEntry]) {
      const compressed = await linalg.compressMatrix(matrix, { rowPoints: [1, 0], colPoints: [2, 0, 1], dim: 1 });
      expectNear([compressed.rows, compressed.cols, compressed.apply([1, 2, 3])], [2, 3, 14, 3]);
      expectNear(compressed.apply({ re: [1, 0, 0], im: [0, 1, 0] }), [0, 3, 4, 0]);
    }
  });

  describe.each([
    ['gmres', linalg.gmres],
    ['conjugateGradient', linalg.conjugateGradient],
  ])('%s', (_name, solve) => {
    const swap = { rows: 2, cols: 2, data: [0, 1, 1, 0] };

    test('solves (operator + diagonal)·x = rhs for each kind of operator', async () => {
      const plan = createPlanSync({ kernel: 'coulomb', dim: 1, sources: [0, 1] });
      for (const operator of [swap, plan, await linalg.compressMatrix(swap), async ([a, b]) => [b, a]]) {
        const result = await solve(operator, [4, 7], { diagonal: [2, 3] });
        expect(result).toMatchObject({ converged: true, reason: 'converged', iterations: 2 });
        expectNear(result.solution, [1, 2]);
      }
      expectNear((await solve(swap, { re: [2, 1], im: [1, 2] }, { diagonal: 2 })).solution, [1, 0, 0, 1]);
    });

    test('the residual is relative, 1e-6 is enough by default, and a preconditioner is an inverse', async () => {
      const from = (first, more) => solve((x) => x, [10, 0], { initialGuess: [first, 0], maxIterations: 0, ...more });
      expect(await from(5)).toMatchObject({ residual: 0.5, converged: false, reason: 'maxIterations' });
      const results = [await from(5, { tolerance: 0.6 }), await from(10 - 9e-6), await from(10 - 11e-6)];
      expect(results.map(({ converged }) => converged)).toEqual([true, true, false]);
      const options = { preconditioner: ([a, b]) => [a, b / 5] };
      expect((await solve(([a, b]) => [a, 5 * b], [1, 1], options)).iterations).toBe(1);
    });
  });

  test('solvers name why they stop, and by default restart after 50 steps and end after 1000', async () => {
    const shift = (x) => x.map((_, i) => x.at(i - 1));
    const unit = Array.from({ length: 60 }, (_, i) => Number(i === 0));
    expect(await linalg.gmres(shift, unit)).toMatchObject({ reason: 'stagnation', iterations: 50 });
    expect(await linalg.gmres(shift, unit, { restart: 60 })).toMatchObject({ reason: 'converged' });
    expect(await linalg.gmres(() => [0], [1])).toMatchObject({ reason: 'breakdown' });
    expect(await linalg.conjugateGradient(([a, b]) => [a, -b], [1, 1])).toMatchObject({ reason: 'indefinite' });
    const slow = await linalg.gmres(([a, b]) => [0.01 * a + b, 0.01 * b - a], [1, 0], { restart: 1 });
    expect(slow).toMatchObject({ reason: 'maxIterations', iterations: 1000 });
  });
});

test.each([
  [undefined, [1, 3, 7, 15]],
  [{ direction: 'prefix', exclude: 'self', method: 'direct' }, [0, 1, 3, 7]],
  [{ direction: 'suffix', exclude: 'none', method: 'tree' }, [15, 14, 12, 8]],
  [{ direction: 'both', exclude: 'neighbors' }, [12, 8, 1, 3]],
  [{ shape: [2, 2] }, [1, 3, 5, 15]],
  [{ add: (left, right) => left + right, zero: '', exclude: 'self' }, ['', '1', '12', '124']],
])('scan with %j', (options, expected) => {
  expect(scan(typeof expected[0] === 'string' ? [...'1248'] : [1, 2, 4, 8], options)).toEqual(expected);
});

test('scan returns the kind of array that it is given', () => {
  expect([scan(Int16Array.of(1, 2)), scan([1n, 2n])]).toEqual([Int16Array.of(1, 3), [1n, 3n]]);
});

describe('approx', () => {
  test('virtual charges keep moments, or fit a potential that is 1/(x − y) by default', () => {
    const { positions, charges } = virtualCharges([0, 1, 2, 3, 4], [1, 4, 6, 4, 1], 2);
    expectNear([positions, charges, virtualCharges([1], [8], { at: [4, 0] }).charges], [1, 3, 8, 8, 2, 6]);
    const fit = (kernel) => virtualCharges([0], [1], { at: [6], targets: [2], kernel }).charges;
    expectNear([undefined, 'cauchy', 'coulomb', 'log'].map(fit), [-2, -2, 2, 0.5]);
  });

  // Each rounds x² on [−1, 1] to a line, which is level by symmetry.
  test.each([
    [{}, 0.5, 0.5],
    [{ basis: 'polynomial', method: 'interpolation', points: 'chebyshev', error: 'absolute' }, 0.5, 0.5],
    [{ points: 'equispaced' }, 1, 1],
    [{ points: 'adaptive' }, 0.5, 0.5],
    [{ points: [-0.5, 0.5] }, 0.25, 0.75],
    [{ method: 'least-squares' }, 1 / 3, 2 / 3],
    [{ method: 'remez' }, 0.5, 0.5],
    [{ method: 'taylor', derivatives: [0, 0] }, 0, 1],
    [{ method: 'taylor', complex: ({ re, im }) => ({ re: re * re - im * im, im: 2 * re * im }) }, 0, 1],
  ])('approximate with %j', (options, level, error) => {
    const line = approximate((x) => x * x, { interval: [-1, 1], terms: 2, ...options });
    expectNear([line.evaluate(0.3), line.error], [level, error], 2);
  });

  test("coefficients are Chebyshev's, a series is about the centre, and an error may be relative", () => {
    const square = approximate((x) => x * x, { interval: [0, 4], terms: 3 });
    expectNear([square.coefficients, square.toSeries().center, square.toSeries().evaluate(3)], [6, 8, 2, 2, 9]);
    expectNear(approximate((x) => x, { interval: [0, 2], terms: 2 }).points.toSorted(), [1 - 1 / SQRT2, 1 + 1 / SQRT2]);
    expectNear(approximate((x) => x, { interval: [1, 3], terms: 1, method: 'remez', error: 'relative' }).error, 0.5);
    for (const place of [{ outside: [0, 2] }, { interval: [3, Infinity], center: 1 }]) {
      const pole = approximate((x) => 3 / (x - 1), { basis: 'multipole', terms: 1, ...place }).toSeries();
      expect(pole.kind).toBe('multipole');
      expectNear([pole.center, pole.coefficients], [1, 3]);
    }
  });

  test('a Taylor series is Σ aₖ ((x − c)/s)ᵏ', () => {
    const [plain, placed] = [new TaylorSeries([1, 2]), new TaylorSeries([1, 2], { center: 1, scale: 4 })];
    expect(plain).toMatchObject({ kind: 'taylor', center: 0, scale: 1 });
    expectNear([placed.evaluate(3), placed.shift(3).coefficients, plain.add(placed).coefficients], [2, 2, 2, 1.5, 2.5]);
    expectNear(placed.shift(3, { terms: 3, scale: 1 }).coefficients, [2, 0.5, 0]);
  });

  test('a multipole series is Σ aₖ sᵏ/(x − c)ᵏ⁺¹', () => {
    expectNear(new MultipoleSeries([1, 2], { center: 1, scale: 4 }).evaluate(3), 2.5);
    const pair = MultipoleSeries.ofCharges([1, 5], [1, 2], { terms: 2 });
    expectNear([pair.center, pair.scale, pair.coefficients], [3, 2, 3, 1]);
    const pole = new MultipoleSeries([1]);
    const [moved, flipped] = [pole.shift(1, { terms: 2 }), pole.flip(2, { terms: 2 })];
    expectNear([moved.scale, moved.coefficients, flipped.scale, flipped.coefficients], [2, 1, -0.5, 2, 0.5, -0.5]);
    expectNear(pole.add(pole).evaluate(4), 0.5);
  });

  test('a principal value is of fn(x)·(b − x)^alpha·(x − a)^beta/(x − z)', async () => {
    const value = (more) => principalValue(() => 1, { interval: [0, 3], targets: [1], ...more });
    const expected = [Math.LN2, 2 * Math.LN2 - 3, Math.LN2 + 3];
    expectNear([await value({}), await value({ alpha: 1 }), await value({ beta: 1 })], expected, 4);
  });
});
