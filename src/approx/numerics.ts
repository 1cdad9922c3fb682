// Small tools that the files of this folder share.
import { invalidType, notFinite, overflow } from '../base/errors.js';
import { addMultiple, firstNotFinite, norm, zeros } from '../base/vectors.js';
import { pivotedQr } from '../linalg/factorisations.js';
import type { Matrix } from '../linalg/matrix.js';

export type RealFunction = (x: number) => number;

export function tabulate(length: number, entry: RealFunction): Float64Array {
  return zeros(length).map((_, index) => entry(index));
}

export function largestMagnitude(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** `what` names the values in the error. */
export function finite(what: string, values: Float64Array): Float64Array {
  if (firstNotFinite(values) >= 0) throw overflow(what);
  return values;
}

/** The caller's function, with a check of every value. */
export function readFunction(name: string, fn: unknown): RealFunction {
  if (typeof fn !== 'function') throw invalidType(name, 'a function', fn);
  return (x) => {
    const value: unknown = fn(x);
    if (typeof value === 'number' && Number.isFinite(value)) return value;
    throw notFinite(`${name}(${x})`, value);
  };
}

/** The x that minimises ‖matrix·x − rhs‖. Columns that rounding makes dependent on the others get 0. */
export function leastSquares(matrix: Matrix, rhs: Float64Array): Float64Array {
  const { rows, cols, data } = matrix;
  const lengths = tabulate(cols, (j) => norm(tabulate(rows, (i) => data[i * cols + j] as number)) || 1);
  const balanced = data.map((entry, at) => entry / (lengths[at % cols] as number));
  const { rank, permutation, q, r } = pivotedQr({ rows, cols, data: balanced }, { tolerance: 1e-16 });
  const y = zeros(rank);
  for (const [i, value] of rhs.entries()) addMultiple(y, value, q.data.subarray(i * rank, (i + 1) * rank));
  const x = zeros(cols);
  for (let k = rank - 1; k >= 0; k--) {
    let rest = y[k] as number;
    for (let j = k + 1; j < rank; j++) rest -= (r.data[k * cols + j] as number) * (y[j] as number);
    const column = permutation[k] as number;
    y[k] = rest / (r.data[k * cols + k] as number);
    x[column] = (y[k] as number) / (lengths[column] as number);
  }
  return x;
}
