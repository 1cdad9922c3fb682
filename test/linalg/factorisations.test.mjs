import fc from 'fast-check';
import { interpolativeDecomposition, pivotedQr } from 'fast-multipole/linalg';
import { describe, expect, test } from 'vitest';
import {
  distance,
  entryOf,
  expectRefusal,
  matrixOf,
  norm,
  picked,
  product,
  randomMatrix,
  transposed,
} from '../support/matrices.mjs';

const identity = (size) => matrixOf(size, size, (i, j) => Number(i === j));
const close = (values) => values.map((value) => expect.closeTo(value, 13));

function checkQr(matrix, options) {
  const { rank, permutation, q, r, residual } = pivotedQr(matrix, options);
  const size = norm(matrix.data);
  expect([q.rows, q.cols, r.rows, r.cols]).toEqual([matrix.rows, rank, rank, matrix.cols]);
  expect([...permutation.toSorted()]).toEqual([...permutation.keys()]);
  expect(distance(product(transposed(q), q).data, identity(rank).data)).toBeLessThan(1e-13);
  expect(r.data.every((value, at) => at % r.cols >= Math.floor(at / r.cols) || value === 0)).toBe(true);
  const error = distance(picked(matrix, permutation).data, product(q, r).data);
  expect(Math.abs(error - residual)).toBeLessThanOrEqual(1e-6 * error + 1e-14 * size);
  if (rank !== options.rank) expect(error).toBeLessThanOrEqual(((options.tolerance ?? 0) + 1e-14) * size);
  return { rank, error };
}

function checkInterpolative(matrix, options) {
  const { rank, skeleton, projection } = interpolativeDecomposition(matrix, options);
  expect([skeleton.length, projection.rows, projection.cols]).toEqual([rank, rank, matrix.cols]);
  expect(rank).toBeLessThanOrEqual(options.rank ?? Infinity);
  expect(picked(projection, skeleton)).toEqual(identity(rank));
  expect(projection.data.every((value) => Math.abs(value) <= 2)).toBe(true);
  const error = distance(matrix.data, product(picked(matrix, skeleton), projection).data);
  if (rank !== options.rank) expect(error).toBeLessThanOrEqual(((options.tolerance ?? 0) + 1e-14) * norm(matrix.data));
  return { rank, error };
}

test('pivotedQr gives the factors of a small matrix', () => {
  const { permutation, q, r } = pivotedQr({ rows: 2, cols: 2, data: [1, 3, 0, 4] });
  expect([...permutation]).toEqual([1, 0]);
  expect([...q.data]).toEqual(close([0.6, 0.8, 0.8, -0.6]));
  expect([...r.data]).toEqual(close([5, 0.6, 0, 0.8]));
});

test('the interpolative decomposition of straight lines interpolates between the outer two', () => {
  const lines = matrixOf(2, 5, (i, j) => (i === 0 ? 1 : j - 2));
  const { skeleton, projection } = interpolativeDecomposition(lines, { tolerance: 1e-12 });
  expect([...skeleton]).toEqual([0, 4]);
  expect([...projection.data]).toEqual(close([1, 0.75, 0.5, 0.25, 0, 0, 0.25, 0.5, 0.75, 1]));
});

test("exchanges find the small singular value of Kahan's matrix", () => {
  const cosine = 0.285;
  const scale = (i, j) => (1 - cosine ** 2) ** (i / 2) * (1 - 1e-7) ** j;
  const kahan = matrixOf(90, 90, (i, j) => scale(i, j) * (i < j ? -cosine : Number(i === j)));
  expect(checkQr(kahan, { rank: 89 }).error).toBeGreaterThan(1e-2);
  expect(checkInterpolative(kahan, { rank: 89 }).error).toBeLessThan(1e-10);
  for (const tolerance of [0.3, 0.1, 0.01]) checkInterpolative(kahan, { tolerance });
});

describe.each([
  ['pivotedQr', pivotedQr, checkQr],
  ['interpolativeDecomposition', interpolativeDecomposition, checkInterpolative],
])('%s', (_name, factorise, check) => {
  test('gives rank 0 for zero and empty matrices', () => {
    for (const rows of [0, 5]) {
      for (const cols of [0, 3]) {
        const zero = matrixOf(rows, cols, () => 0);
        expect(check(zero, { rank: 2 }).rank).toBe(0);
      }
    }
  });

  test('finds the rank of a product, and stops at whichever limit comes first', () => {
    const matrix = product(randomMatrix(50, 7, 1), randomMatrix(7, 40, 2));
    const before = matrix.data.slice();
    expect(check(matrix, { tolerance: 1e-12, rank: 30 }).rank).toBe(7);
    expect(check(matrix, { tolerance: 1e-12, rank: 3 }).rank).toBe(3);
    expect(check(matrix, { rank: 0 }).rank).toBe(0);
    expect(check(matrix, { rank: 1000 }).error).toBeLessThan(1e-12);
    expect(matrix.data).toEqual(before);
  });

  test('holds for any shape, rank, scale and grading', () => {
    const side = fc.integer({ min: 0, max: 40 });
    const grading = fc.constantFrom(0, 0.3, -2, 2);
    const limits = fc.oneof(
      fc.record({ rank: side }),
      fc.record({ tolerance: fc.integer({ min: 0, max: 16 }).map((digits) => 10 ** -digits) }),
    );
    const property = fc.property(
      fc.record({ rows: side, cols: side, inner: side, down: grading, across: grading, seed: fc.nat() }),
      fc.integer({ min: -130, max: 130 }),
      limits,
      ({ rows, cols, inner, down, across, seed }, exponent, options) => {
        const base = product(randomMatrix(rows, inner, seed), randomMatrix(inner, cols, seed + 1));
        const graded = matrixOf(rows, cols, (i, j) => entryOf(base, i, j) * 10 ** (exponent + down * i + across * j));
        check(graded, options);
      },
    );
    fc.assert(property, { seed: 20260102, numRuns: 300 });
  });

  const good = { rows: 2, cols: 2, data: [1, 2, 3, 4] };
  const rank = { rank: 1 };
  test.each([
    ['INVALID_TYPE', [[1, 2]], rank, 'matrix to be an object'],
    ['INVALID_TYPE', { ...good, rows: '2' }, rank, 'matrix.rows'],
    ['OUT_OF_RANGE', { ...good, cols: 1.5 }, rank, 'matrix.cols'],
    ['UNKNOWN_OPTION', { ...good, col: 2 }, rank, "Did you mean 'cols'?"],
    ['INVALID_LENGTH', { ...good, rows: 3 }, rank, 'matrix.data.length to be 6 (rows × cols), but received 4'],
    ['NOT_FINITE', { ...good, data: Float64Array.of(1, 2, NaN, 4) }, rank, 'matrix.data[2] to be a finite number'],
    ['INVALID_TYPE', good, 1e-6, 'options to be an object'],
    ['OUT_OF_RANGE', good, { tolerance: NaN }, 'tolerance to be a number from 0 to 1'],
    ['OUT_OF_RANGE', good, { rank: -1 }, 'rank'],
    ['UNKNOWN_OPTION', good, { tolerence: 0.1 }, "Did you mean 'tolerance'?"],
    ['MEMORY_LIMIT', good, { rank: 1, maxMemory: 16 }, 'maxMemory is 16'],
  ])('refuses bad input with %s (%#)', (code, matrix, options, text) =>
    expectRefusal(() => factorise(matrix, options), code, text),
  );

  test('refuses data that a getter detached', () => {
    const data = new Float64Array(4);
    const options = {
      get rank() {
        structuredClone(data, { transfer: [data.buffer] });
        return 1;
      },
    };
    return expectRefusal(() => factorise({ ...good, data }, options), 'DETACHED', 'matrix.data');
  });
});

test('the interpolative decomposition needs a limit', () =>
  expectRefusal(() => interpolativeDecomposition(identity(2), {}), 'INVALID_TYPE', 'tolerance or rank'));

test('pivotedQr refuses to overflow', () =>
  expectRefusal(() => pivotedQr(matrixOf(4, 1, () => 1e308)), 'OUT_OF_RANGE', 'overflows'));
