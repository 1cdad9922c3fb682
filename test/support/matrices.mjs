// Row-major matrices, and the plainest arithmetic on them.
import { expect } from 'vitest';
import { seededRandom } from './problems.mjs';

export function matrixOf(rows, cols, entry) {
  return { rows, cols, data: new Float64Array(rows * cols).map((_, at) => entry(Math.floor(at / cols), at % cols)) };
}

export const entryOf = ({ cols, data }, i, j) => data[i * cols + j];

export function randomMatrix(rows, cols, seed) {
  const random = seededRandom(seed);
  return matrixOf(rows, cols, () => 2 * random() - 1);
}

export function product(left, right) {
  return matrixOf(left.rows, right.cols, (i, j) => {
    let sum = 0;
    for (let k = 0; k < left.cols; k++) sum += entryOf(left, i, k) * entryOf(right, k, j);
    return sum;
  });
}

export const times = (matrix, x) => product(matrix, { rows: x.length, cols: 1, data: x }).data;
export const transposed = (matrix) => matrixOf(matrix.cols, matrix.rows, (i, j) => entryOf(matrix, j, i));
export const picked = (matrix, cols) => matrixOf(matrix.rows, cols.length, (i, j) => entryOf(matrix, i, cols[j]));

export function norm(values) {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest && largest * Math.sqrt(values.reduce((sum, value) => sum + (value / largest) ** 2, 0));
}

export const distance = (a, b) => norm(Float64Array.from(a, (value, at) => value - b[at]));

/** The call, blocking or not, fails with this code, and with a message that contains the text. */
export async function expectRefusal(call, code, text) {
  await expect((async () => call())()).rejects.toMatchObject({
    code: `ERR_FMM_${code}`,
    message: expect.stringContaining(text),
  });
}

export const tabulate = (length, entry) => new Float64Array(length).map((_, at) => entry(at));

/** The largest difference between two arrays, which is NaN if their lengths differ. */
export function largestGap(a, b) {
  if (a.length !== b.length) return NaN;
  return a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);
}
