import { badArgument, tooLarge } from '../base/errors.js';
import type { Numbers } from '../base/types.js';
import { copyOf } from '../base/vectors.js';
import { readLimits } from '../validate/control.js';
import { readChoice, readRecord } from '../validate/values.js';
import { readNumbers } from '../validate/vectors.js';
import { native } from './addon.js';
import { type Matrix, zeroMatrix } from './matrix.js';

const vectorChoices = ['none', 'first', 'all'] as const;
type VectorChoice = (typeof vectorChoices)[number];

interface Eigenvalues {
  /** The eigenvalues, in ascending order. */
  values: Float64Array;
}

interface Results {
  none: Eigenvalues;
  first: Eigenvalues & {
    /** The first component of each unit eigenvector, which is never negative. */
    first: Float64Array;
  };
  all: Eigenvalues & {
    /** Row k is the unit eigenvector of `values[k]`. Its first component is never negative. */
    vectors: Matrix;
  };
}

/** What `tridiagonalEigen` returns for each choice of `vectors`. */
export type TridiagonalEigen<Vectors extends VectorChoice = 'none'> = Results[Vectors];

/** The call blocks, so its size is limited to what takes a few minutes. */
export const mostRows = { none: 100_000, first: 100_000, all: 10_000 };
/** The two diagonals and their order. For all vectors, also the engine's batch of rotations. */
const workingNumbersPerRow = { none: 4, first: 4, all: 420 };
const optionKeys = new Set(['vectors', 'maxMemory']);

/** Copies of the two diagonals. `prefix` starts their names. */
export function readTridiagonal(prefix: string, diagonal: unknown, offDiagonal: unknown) {
  const main = copyOf(readNumbers(`${prefix}diagonal`, diagonal, undefined));
  const length = { count: Math.max(main.length - 1, 0), reason: `one less than ${prefix}diagonal.length` };
  return { diagonal: main, offDiagonal: copyOf(readNumbers(`${prefix}offDiagonal`, offDiagonal, length)) };
}

/**
 * The eigenvalues of a symmetric tridiagonal matrix, and on request its eigenvectors or their first components.
 * It blocks for O(n²) operations in O(n) memory, or O(n³) in O(n²) for all vectors.
 *
 * @example
 * const { values, vectors } = tridiagonalEigen([2, 2, 2], [-1, -1], { vectors: 'all' });
 */
export function tridiagonalEigen<Vectors extends VectorChoice = 'none'>(
  diagonal: Numbers,
  offDiagonal: Numbers,
  options?: {
    /** Default: `'none'`. */
    vectors?: Vectors | undefined;
    /** The most bytes to use. Default: most of what this process may use. */
    maxMemory?: number | undefined;
  },
): TridiagonalEigen<Vectors>;
export function tridiagonalEigen(
  diagonal: unknown,
  offDiagonal: unknown,
  options: unknown = {},
): Results[VectorChoice] {
  const { vectors = 'none', maxMemory } = readRecord('options', options, optionKeys);
  const wanted = readChoice('vectors', vectors, vectorChoices);
  const limit = readLimits({ maxMemory }).maxMemory || native.defaultMaxMemory;
  const matrix = readTridiagonal('', diagonal, offDiagonal);
  const values = matrix.diagonal;
  const n = values.length;
  if (n > mostRows[wanted]) {
    const expected = `at most ${mostRows[wanted]} (with vectors: '${wanted}')`;
    throw badArgument('ERR_FMM_OUT_OF_RANGE', 'diagonal.length', expected, String(n));
  }
  const components = { none: 0, first: Math.min(n, 1), all: n }[wanted];
  const needed = n * (components + workingNumbersPerRow[wanted]) * Float64Array.BYTES_PER_ELEMENT;
  if (needed > limit) throw tooLarge('The job', needed, limit);

  const basis = zeroMatrix(n, components);
  for (let k = 0; k < components; k++) basis.data[k * components + k] = 1;
  native.tridiagonalEigen(values, matrix.offDiagonal, basis);
  return { none: { values }, first: { values, first: basis.data }, all: { values, vectors: basis } }[wanted];
}
