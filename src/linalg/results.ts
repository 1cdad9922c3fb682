// What the addon makes, and the caller gets as it is.
import type { Matrix } from './matrix.js';

/** A[:, permutation] ≈ q · r. */
export interface PivotedQr {
  /** The number of columns of `q`, and of rows of `r`. */
  rank: number;
  /** The indices of all columns, starting with the pivots in the order of their choice. */
  permutation: Uint32Array;
  /** rows × rank, with orthonormal columns. */
  q: Matrix;
  /** rank × cols, upper trapezoidal, with a positive, falling diagonal. */
  r: Matrix;
  /** The Frobenius norm of A[:, permutation] − q · r, apart from rounding. */
  residual: number;
}

/** A ≈ A[:, skeleton] · projection. */
export interface InterpolativeDecomposition {
  /** The number of columns in the skeleton. */
  rank: number;
  /** The indices of the chosen columns. */
  skeleton: Uint32Array;
  /** rank × cols. No entry exceeds 2 in magnitude, and the skeleton's columns form the identity. */
  projection: Matrix;
}

/** ∫ f(x) w(x) dx ≈ Σ weights[k] · f(nodes[k]). */
export interface Quadrature {
  /** In ascending order. */
  nodes: Float64Array;
  weights: Float64Array;
}
