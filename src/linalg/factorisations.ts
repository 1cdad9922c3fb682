import { badArgument } from '../base/errors.js';
import type { Numbers } from '../base/types.js';
import { readLimits } from '../validate/control.js';
import { readNumber, readRecord } from '../validate/values.js';
import { type FactorisationRequest, native } from './addon.js';
import { type Matrix, readMatrix, readSize } from './matrix.js';
import type { InterpolativeDecomposition, PivotedQr } from './results.js';

/** Where a factorisation stops: at whichever of `tolerance` and `rank` comes first. */
interface Truncation {
  /** The error allowed, in the Frobenius norm and relative to the matrix: 0 to 1. */
  tolerance?: number | undefined;
  /** The highest rank. The result's is lower if the matrix is smaller, or if nothing is left of it. */
  rank?: number | undefined;
  /** The most bytes to use. Default: most of what this process may use. */
  maxMemory?: number | undefined;
}

const truncationKeys = new Set(['tolerance', 'rank', 'maxMemory']);

function readTruncation(options: unknown, required: boolean): FactorisationRequest {
  const { tolerance, rank, maxMemory } = readRecord('options', options, truncationKeys);
  if (required && tolerance === undefined && rank === undefined) {
    throw badArgument('ERR_FMM_INVALID_TYPE', 'tolerance or rank', 'given', 'neither');
  }
  return {
    absolute: 0,
    relative: tolerance === undefined ? 0 : readNumber('tolerance', tolerance, 0, 1, 'a number from 0 to 1'),
    maxRank: rank === undefined ? Number.MAX_SAFE_INTEGER : readSize('rank', rank),
    maxMemory: readLimits({ maxMemory }).maxMemory,
  };
}

/**
 * Householder QR with column pivoting. It stops at `tolerance` or `rank`, and without either goes on to the end.
 * It blocks for O(rows · cols · rank) operations.
 */
export function pivotedQr(matrix: Matrix<Numbers>, options: Truncation = {}): PivotedQr {
  const request = readTruncation(options, false);
  return native.pivotedQr(readMatrix('matrix', matrix), request);
}

/**
 * Picks columns of a matrix, and writes all columns as combinations of them with coefficients of at most 2.
 * It blocks for O(rows · cols · rank) operations.
 *
 * @example
 * const { rank, skeleton, projection } = interpolativeDecomposition(matrix, { tolerance: 1e-10 });
 */
export function interpolativeDecomposition(
  matrix: Matrix<Numbers>,
  options: Truncation & ({ tolerance: number } | { rank: number }),
): InterpolativeDecomposition {
  const request = readTruncation(options, true);
  return native.interpolativeDecomposition(readMatrix('matrix', matrix), request);
}
