import { addon } from '../addon.js';
import { zeros } from '../base/vectors.js';
import { readCount, readRecord } from '../validate/values.js';
import { readNumbers } from '../validate/vectors.js';

/** A dense real matrix. As an argument, its `data` may be any plain or typed array of numbers. */
export interface Matrix<Data = Float64Array> {
  rows: number;
  cols: number;
  /** Row by row: entry (i, j) is `data[i * cols + j]`. */
  data: Data;
}

const matrixKeys = new Set(['rows', 'cols', 'data']);

/** A number of rows or columns. */
export function readSize(name: string, value: unknown): number {
  return readCount(name, value, addon.maxPoints);
}

/** The result shares memory with a `Float64Array`. */
export function readMatrix(name: string, value: unknown): Matrix {
  const matrix = readRecord(name, value, matrixKeys);
  const rows = readSize(`${name}.rows`, matrix.rows);
  const cols = readSize(`${name}.cols`, matrix.cols);
  return { rows, cols, data: readNumbers(`${name}.data`, matrix.data, { count: rows * cols, reason: 'rows × cols' }) };
}

export function zeroMatrix(rows: number, cols: number): Matrix {
  return { rows, cols, data: zeros(rows * cols) };
}

/** A view of `count` rows. */
export function rowsOf({ cols, data }: Matrix, first: number, count: number): Matrix {
  return { rows: count, cols, data: data.subarray(first * cols, (first + count) * cols) };
}

/** A copy of `count` columns. */
export function columnsOf(matrix: Matrix, first: number, count: number): Matrix {
  const part = zeroMatrix(matrix.rows, count);
  for (let i = 0; i < matrix.rows; i++) {
    for (let j = 0; j < count; j++) part.data[i * count + j] = matrix.data[i * matrix.cols + first + j] as number;
  }
  return part;
}

/** Copies `part` into `matrix`, with its first entry at (row, col). */
export function place(matrix: Matrix, row: number, col: number, { rows, cols, data }: Matrix): void {
  const to = matrix.data;
  for (let i = 0, at = row * matrix.cols + col; i < rows; i++, at += matrix.cols) {
    for (let j = 0; j < cols; j++) to[at + j] = data[i * cols + j] as number;
  }
}
