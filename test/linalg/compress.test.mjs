import fc from 'fast-check';
import { compressMatrix } from 'fast-multipole/linalg';
import { expect, test } from 'vitest';
import { distance, expectRefusal, matrixOf, norm, product, randomMatrix, times } from '../support/matrices.mjs';
import { generatePoints, seededRandom, signedValues } from '../support/problems.mjs';

const profiles = {
  log: (r) => (r > 0 ? Math.log(r) : 0),
  inverse: (r) => (r > 0 ? 1 / r : 0),
  gaussian: (r) => Math.exp(-400 * r * r),
  step: (r) => Number(r < 0.3),
  wave: (r) => Math.cos(60 * r),
};

function kernelEntry(profile, dim, rowPoints, colPoints = rowPoints) {
  return (i, j) => {
    let square = 0;
    for (let axis = 0; axis < dim; axis++) square += (rowPoints[i * dim + axis] - colPoints[j * dim + axis]) ** 2;
    return profiles[profile](Math.sqrt(square));
  };
}

/** The blocks tile the matrix and add up to the storage, and the products with all unit vectors keep the tolerance. */
function expectFaithful(compressed, { rows, cols, data }, tolerance) {
  const covers = new Uint8Array(rows * cols);
  let storage = 0;
  for (const block of compressed.blocks) {
    for (let i = 0; i < block.rows; i++) {
      for (let j = 0; j < block.cols; j++) covers[(block.row + i) * cols + block.col + j]++;
    }
    storage += block.rank === null ? block.rows * block.cols : block.rank * (block.rows + block.cols);
  }
  expect(covers.every((count) => count === 1)).toBe(true);
  expect([compressed.rows, compressed.cols, compressed.storage]).toEqual([rows, cols, storage]);
  expect(storage).toBeLessThanOrEqual(rows * cols);

  const units = Array.from({ length: cols }, (_, j) => new Float64Array(cols).fill(1, j, j + 1));
  const columns = units.map((unit) => compressed.apply(unit));
  const rebuilt = matrixOf(rows, cols, (i, j) => columns[j][i]);
  expect(distance(rebuilt.data, data)).toBeLessThanOrEqual(tolerance * norm(data));
}

test('keeps the tolerance for any kernel, shape, scale and leaf size', async () => {
  const side = fc.integer({ min: 0, max: 260 });
  const recipes = fc.record({
    rows: side,
    cols: side,
    dim: fc.integer({ min: 1, max: 3 }),
    shape: fc.constantFrom('cube', 'clusters', 'duplicates', 'graded'),
    profile: fc.constantFrom(...Object.keys(profiles)),
    scale: fc.constantFrom(1, 1e-200, 1e200),
    digits: fc.integer({ min: 1, max: 14 }),
    leafSize: fc.integer({ min: 8, max: 70 }),
  });
  const property = fc.asyncProperty(recipes, async ({ rows, cols, dim, shape, profile, scale, digits, leafSize }) => {
    const [rowPoints, colPoints] = [generatePoints(shape, dim, rows), generatePoints(shape, dim, cols)];
    const entry = kernelEntry(profile, dim, rowPoints, colPoints);
    const matrix = matrixOf(rows, cols, (i, j) => scale * entry(i, j));
    const tolerance = Number(`1e-${digits}`);
    const compressed = await compressMatrix(matrix, { rowPoints, colPoints, dim, tolerance, leafSize });
    expectFaithful(compressed, matrix, tolerance);
  });
  await fc.assert(property, { seed: 20260103, numRuns: 120 });
});

test('points make a shuffled matrix compressible, and each entry is read once', async () => {
  const size = 1000;
  const points = generatePoints('cube', 1, size);
  const entry = kernelEntry('log', 1, points);
  let calls = 0;
  function counted(i, j) {
    calls++;
    return entry(i, j);
  }
  const ordered = await compressMatrix({ rows: size, cols: size, entry: counted }, { points, dim: 1 });
  expect(calls).toBe(size * size);
  expect(ordered.storage).toBeLessThan(0.2 * size * size);
  expect(ordered.blocks.some((block) => block.rows >= size / 4 && block.rank < 25)).toBe(true);
  expectFaithful(ordered, matrixOf(size, size, entry), 1e-6);
  expect((await compressMatrix({ rows: size, cols: size, entry })).storage).toBe(size * size);
});

test.each([0, 1, 5, 70])('a matrix of rank %i merges into one block', async (rank) => {
  const matrix = product(randomMatrix(400, rank, 1), randomMatrix(rank, 300, 2));
  const compressed = await compressMatrix(matrix, { tolerance: 1e-10 });
  expect(compressed.blocks).toEqual([{ row: 0, col: 0, rows: 400, cols: 300, rank }]);
  expectFaithful(compressed, matrix, 1e-10);
});

test('noise below the tolerance does not raise the rank', async () => {
  const random = seededRandom(1);
  const matrix = matrixOf(512, 512, () => 1 + 1e-7 * (random() - 0.5));
  const compressed = await compressMatrix(matrix);
  expect(compressed.storage).toBe(2 * 512);
  expectFaithful(compressed, matrix, 1e-6);
});

test('negligible blocks store nothing', async () => {
  const { blocks } = await compressMatrix(matrixOf(512, 512, (i, j) => (i === j ? 1 : 1e-20 * Math.sin(i * j))));
  expect(blocks.map((block) => block.rank)).toEqual(blocks.map(({ row, col }) => (row === col ? null : 0)));
});

test('products take complex vectors, repeat on any threads, and share no memory with the caller', async () => {
  const matrix = matrixOf(700, 700, kernelEntry('inverse', 2, generatePoints('lattice', 2, 700)));
  const [re, im] = [signedValues(700, 1), signedValues(700, 2)];
  const exact = times(matrix, im);
  const pending = [compressMatrix(matrix, { threads: 1 }), compressMatrix(matrix)];
  matrix.data.fill(NaN);
  const [alone, shared] = await Promise.all(pending);
  shared.rowOrder.fill(1e9);
  expect(shared.apply({ re, im })).toEqual({ re: alone.apply(re), im: alone.apply([...im]) });
  expect(distance(alone.apply(im), exact)).toBeLessThan(1e-6 * norm(exact));
});

test('long work lets timers run, reports progress, and can be aborted', async () => {
  const endless = { rows: 1e6, cols: 1e6, entry: () => 1 };
  const signal = AbortSignal.timeout(20);
  await expect(compressMatrix(endless, { signal })).rejects.toMatchObject({ name: 'AbortError' });
  function onProgress(fraction) {
    throw Object.assign(new Error('enough'), { isPart: fraction > 0 && fraction < 1 });
  }
  await expect(compressMatrix(endless, { onProgress })).rejects.toMatchObject({ isPart: true });
  const fractions = [];
  await compressMatrix(randomMatrix(3, 3, 1), { onProgress: (fraction) => fractions.push(fraction) });
  expect(fractions).toEqual([1]);
});

test('an exception from the entry function reaches the caller', async () => {
  const failure = new Error('no entry');
  function entry() {
    throw failure;
  }
  await expect(compressMatrix({ rows: 1, cols: 1, entry })).rejects.toBe(failure);
});

const small = { rows: 2, cols: 3, entry: (i, j) => i + j };
test.each([
  ['INVALID_TYPE', small.entry, {}, '{ rows, cols, entry }'],
  ['INVALID_TYPE', { ...small, entry: 1 }, {}, 'matrix.entry to be a function'],
  ['INVALID_TYPE', { ...small, entry: async () => 1 }, {}, 'matrix.entry(0, 0) to be a finite number'],
  ['NOT_FINITE', { ...small, entry: (i, j) => 1 / (j - i - 2) }, {}, 'matrix.entry(0, 2) to be a finite number'],
  ['OUT_OF_RANGE', { ...small, entry: () => 1e308 }, {}, 'The norm of the matrix overflows'],
  ['OUT_OF_RANGE', small, { tolerance: 0 }, 'tolerance'],
  ['OUT_OF_RANGE', small, { leafSize: 8.5 }, 'leafSize'],
  ['INVALID_TYPE', small, { rowPoints: [0, 1] }, 'dim'],
  ['UNSUPPORTED', small, { dim: 2 }, 'absent without points'],
  ['INVALID_LENGTH', small, { points: [0, 1, 2, 3], dim: 2 }, 'points.length to be 6 (a point for each column)'],
  ['INVALID_LENGTH', small, { colPoints: [[0, 1]], dim: 2 }, 'colPoints.length to be 3 (a point for each column)'],
  ['NOT_FINITE', small, { rowPoints: Float64Array.of(0, NaN), dim: 1 }, 'rowPoints[1]'],
  ['MEMORY_LIMIT', { rows: 1e5, cols: 1e5, entry: (i, j) => Math.sin(i * j) }, { maxMemory: 3e6 }, 'maxMemory'],
  ['ABORTED', small, { signal: AbortSignal.abort() }, 'aborted'],
])('refuses bad input with %s (%#)', (code, matrix, options, text) =>
  expectRefusal(() => compressMatrix(matrix, options), code, text),
);

test('a product refuses bad vectors, and overflow', async () => {
  const compressed = await compressMatrix(small);
  await expectRefusal(() => compressed.apply([1, 2]), 'INVALID_LENGTH', 'x.length to be 3');
  await expectRefusal(() => compressed.apply({ re: [1, 2, 3] }), 'INVALID_TYPE', 'x.im');
  await expectRefusal(() => compressed.apply([1e308, 1e308, 1e308]), 'OUT_OF_RANGE', 'overflows');
});
