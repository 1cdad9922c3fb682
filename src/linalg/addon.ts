// The contract with native/addon/linalg.cpp and spectral.cpp, which trust that the shapes fit. Every call blocks.
import { addon } from '../addon.js';
import { aborted } from '../base/errors.js';
import type { Matrix } from './matrix.js';
import type { InterpolativeDecomposition, PivotedQr, Quadrature } from './results.js';

/** Stop at `maxRank`, or once the Frobenius norm left is within `absolute`, or `relative` times that of the matrix. */
export interface FactorisationRequest {
  absolute: number;
  relative: number;
  maxRank: number;
  /** Bytes. 0 means most of what the process may use. */
  maxMemory: number;
}

/** Stands for the rank of a dense block. */
export const denseMark = 0xffffffff;

export interface PackedBlocks {
  /** Five numbers a block: its first row and column, its numbers of rows and columns, and its rank. */
  table: Uint32Array;
  /** Block by block, by rows: the entries, or for a block Uᵀ·V first U and then V. */
  values: Float64Array;
  /** 0 means every core that the process may use. */
  threads: number;
}

/** Without a `mass`, a weight keeps its own integral, which for a recurrence is 1. */
export type WeightRequest = { mass: number | undefined } & (
  | { type: 'hermite' }
  | { type: 'laguerre'; alpha: number }
  | { type: 'jacobi'; alpha: number; beta: number; low: number; high: number }
  | { type: 'recurrence'; diagonal: Float64Array; offDiagonal: Float64Array }
);

interface LinalgAddon {
  readonly defaultMaxMemory: number;
  pivotedQr(matrix: Matrix, request: FactorisationRequest): PivotedQr;
  interpolativeDecomposition(matrix: Matrix, request: FactorisationRequest): InterpolativeDecomposition;
  /** Sets `product` to left·right. */
  multiply(left: Matrix, right: Matrix, product: Matrix): void;
  /** Adds blocks·x to y. */
  addBlockProduct(blocks: PackedBlocks, x: Float64Array, y: Float64Array): true;
  /** In place: `diagonal` becomes the eigenvalues, and `basis` is multiplied from the left by the rows of eigenvectors. */
  tridiagonalEigen(diagonal: Float64Array, offDiagonal: Float64Array, basis: Matrix): true;
  gaussQuadrature(weight: WeightRequest, n: number): Quadrature;
  virtualCharges(
    positions: Float64Array,
    charges: Float64Array,
    p: number,
  ): Record<'positions' | 'charges', Float64Array>;
}

/**
 * In a worker that is being terminated, a call is cut short but cannot throw, and JavaScript runs on for a moment.
 * It must not take the half-done work for a result.
 */
function wholeOrThrown<Given extends unknown[], Result>(call: (...given: Given) => Result): typeof call {
  return (...given) => {
    const result = call(...given);
    if (result === undefined) throw aborted();
    return result;
  };
}

const { linalg } = addon as typeof addon & { readonly linalg: LinalgAddon };

export const native: LinalgAddon = {
  ...linalg,
  pivotedQr: wholeOrThrown(linalg.pivotedQr),
  interpolativeDecomposition: wholeOrThrown(linalg.interpolativeDecomposition),
  addBlockProduct: wholeOrThrown(linalg.addBlockProduct),
  tridiagonalEigen: wholeOrThrown(linalg.tridiagonalEigen),
  gaussQuadrature: wholeOrThrown(linalg.gaussQuadrature),
  virtualCharges: wholeOrThrown(linalg.virtualCharges),
};
