import '../addon.js';

export { type CompressOptions, compressMatrix } from './compress.js';
export type { CompressedMatrix } from './compressed-matrix.js';
export { conjugateGradient } from './conjugate-gradient.js';
export { interpolativeDecomposition, pivotedQr } from './factorisations.js';
export { type GmresOptions, gmres } from './gmres.js';
export type { Matrix } from './matrix.js';
export type { Operator } from './operator.js';
export { gaussQuadrature, type Weight } from './quadrature.js';
export type { InterpolativeDecomposition, PivotedQr, Quadrature } from './results.js';
export type { SolveResult } from './solve.js';
export type { SolveOptions } from './system.js';
export { type TridiagonalEigen, tridiagonalEigen } from './tridiagonal.js';
