// What `import` gets: the code that `require` gets, without the extra names that Node gives a CommonJS module.
export type * from './index.js';
export {
  compressMatrix,
  conjugateGradient,
  gaussQuadrature,
  gmres,
  interpolativeDecomposition,
  pivotedQr,
  tridiagonalEigen,
} from './index.js';
