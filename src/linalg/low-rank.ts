// Low-rank forms of blocks, which merge without a second look at the entries. All norms are Frobenius norms.

import { norm, zeros } from '../base/vectors.js';
import { native } from './addon.js';
import { columnsOf, type Matrix, place, rowsOf, zeroMatrix } from './matrix.js';

/** A ≈ basis · weights. The basis has orthonormal columns, so leaving out rows of the weights costs just their norm. */
export interface LowRank {
  basis: Matrix;
  weights: Matrix;
  /** A bound on the distance from A of the matrix that was factored. */
  inherited: number;
  /** What the factors leave of that matrix. It is orthogonal to the basis. */
  residual: number;
}

export function factor(matrix: Matrix, allowedResidual: number): LowRank {
  const request = { absolute: allowedResidual, relative: 0, maxRank: matrix.rows, maxMemory: 0 };
  const { rank, permutation, q, r, residual } = native.pivotedQr(matrix, request);
  const weights = zeroMatrix(rank, matrix.cols);
  for (let start = 0; start < weights.data.length; start += matrix.cols) {
    for (let j = 0; j < matrix.cols; j++) {
      weights.data[start + (permutation[j] as number)] = r.data[start + j] as number;
    }
  }
  return { basis: q, weights, inherited: 0, residual };
}

/** The lowest rank with an error within `allowed`, or Infinity if there is none. */
export function rankWithin({ weights, inherited, residual }: LowRank, allowed: number): number {
  let rank = Infinity;
  for (let kept = weights.rows, lost = residual; inherited + lost <= allowed; kept--) {
    rank = kept;
    if (kept === 0) break;
    lost = Math.hypot(lost, norm(rowsOf(weights, kept - 1, 1).data));
  }
  return rank;
}

export function truncate(form: LowRank, rank: number): LowRank {
  const { basis, weights, inherited, residual } = form;
  if (rank >= weights.rows) return form;
  return {
    basis: columnsOf(basis, 0, rank),
    weights: rowsOf(weights, 0, rank),
    inherited,
    residual: Math.hypot(residual, norm(weights.data.subarray(rank * weights.cols))),
  };
}

/** The first `rank` columns of the basis, one after the other, and then as many rows of the weights. */
export function pack({ basis, weights }: LowRank, rank: number): Float64Array {
  const values = zeros(rank * (basis.rows + weights.cols));
  for (let i = 0; i < basis.rows; i++) {
    for (let k = 0; k < rank; k++) values[k * basis.rows + i] = basis.data[i * basis.cols + k] as number;
  }
  values.set(rowsOf(weights, 0, rank).data, rank * basis.rows);
  return values;
}

function sumOf<Item>(items: readonly Item[], size: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + size(item), 0);
}

function errorOf(forms: readonly LowRank[]): number {
  return Math.hypot(...forms.map(({ inherited, residual }) => inherited + residual));
}

/** [U₁V₁ U₂V₂] = Q·[S₁V₁ S₂V₂], where [U₁ U₂] = Q·[S₁ S₂]. Nothing is lost. */
export function mergeAcross(forms: readonly LowRank[], rows: number): LowRank {
  const rank = sumOf(forms, (form) => form.basis.cols);
  const cols = sumOf(forms, (form) => form.weights.cols);
  const bases = zeroMatrix(rows, rank);
  let first = 0;
  for (const { basis } of forms) {
    place(bases, 0, first, basis);
    first += basis.cols;
  }
  const joint = factor(bases, 0);
  const weights = zeroMatrix(joint.weights.rows, cols);
  let [inner, col] = [0, 0];
  for (const form of forms) {
    const part = zeroMatrix(weights.rows, form.weights.cols);
    native.multiply(columnsOf(joint.weights, inner, form.basis.cols), form.weights, part);
    place(weights, 0, col, part);
    inner += form.basis.cols;
    col += part.cols;
  }
  return { basis: joint.basis, weights, inherited: errorOf(forms), residual: 0 };
}

/** [U₁V₁; U₂V₂] ≈ [U₁Q₁; U₂Q₂]·R, where [V₁; V₂] ≈ [Q₁; Q₂]·R. */
export function mergeDown(forms: readonly LowRank[], cols: number, allowedResidual: number): LowRank {
  const rank = sumOf(forms, (form) => form.weights.rows);
  const rows = sumOf(forms, (form) => form.basis.rows);
  const stack = zeroMatrix(rank, cols);
  let first = 0;
  for (const { weights } of forms) {
    stack.data.set(weights.data, first * cols);
    first += weights.rows;
  }
  const joint = factor(stack, allowedResidual);
  const basis = zeroMatrix(rows, joint.basis.cols);
  let [inner, row] = [0, 0];
  for (const form of forms) {
    native.multiply(form.basis, rowsOf(joint.basis, inner, form.basis.cols), rowsOf(basis, row, form.basis.rows));
    inner += form.basis.cols;
    row += form.basis.rows;
  }
  return { ...joint, basis, inherited: errorOf(forms) };
}
