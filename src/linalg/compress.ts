import { badArgument, describe, invalidType, notFinite, tooLarge } from '../base/errors.js';
import { now } from '../base/event-loop.js';
import { Pacer } from '../base/pacer.js';
import type { JobControl, Numbers, Vectors } from '../base/types.js';
import { copyOf } from '../base/vectors.js';
import { controlKeys, limitKeys, readControl, readLimits } from '../validate/control.js';
import { isRecord, readNumber, readPositiveInteger, readRecord, type Unchecked } from '../validate/values.js';
import { readNumbers } from '../validate/vectors.js';
import { native } from './addon.js';
import { BlockMatrix, type CompressedMatrix } from './compressed-matrix.js';
import { type Matrix, readMatrix, readSize, zeroMatrix } from './matrix.js';
import { clusterOrder, type Points } from './ordering.js';
import { type Region, tileMatrix } from './tiling.js';

/** A matrix given by a function of the row and the column, both counted from 0. */
interface MatrixByEntry {
  rows: number;
  cols: number;
  entry: (row: number, col: number) => number;
}

/** The options of `compressMatrix`. */
export interface CompressOptions extends JobControl {
  /** The error allowed, in the Frobenius norm and relative to the matrix: 1e-14 to 1e-1. Default: 1e-6. */
  tolerance?: number | undefined;
  /** A point for each row and column of a square matrix. Those with nearby points are put in the same blocks. */
  points?: Vectors | undefined;
  /** A point for each row. Default: `points`. */
  rowPoints?: Vectors | undefined;
  /** A point for each column. Default: `points`. */
  colPoints?: Vectors | undefined;
  /** The number of coordinates of a point: 1 to 64. It is required with points. */
  dim?: number | undefined;
  /** The longest side of the blocks from which merging starts: 8 to 1024. Default: 64. */
  leafSize?: number | undefined;
  /** The most threads for `apply`. Default and upper bound: the cores that this process may use. */
  threads?: number | undefined;
  /** The most bytes for the blocks and the copy of a dense matrix. Default: most of what this process may use. */
  maxMemory?: number | undefined;
}

const optionKeys = new Set([
  ...['tolerance', 'points', 'rowPoints', 'colPoints', 'dim', 'leafSize'],
  ...limitKeys,
  ...controlKeys,
]);
const byEntryKeys = new Set(['rows', 'cols', 'entry']);
const reportMilliseconds = 250;

function readLeafSize(value: unknown): number {
  return readPositiveInteger('leafSize', readNumber('leafSize', value, 8, 1024, 'an integer from 8 to 1024'));
}

/** The matrix as a function, and the bytes that it and its orders hold. */
function readSource(value: unknown, maxMemory: number): MatrixByEntry & { held: number } {
  function hold(rows: number, cols: number, numbers: number): number {
    const bytes = Float64Array.BYTES_PER_ELEMENT * (rows + cols + numbers);
    if (bytes > maxMemory) throw tooLarge('The job', bytes, maxMemory);
    return bytes;
  }
  if (typeof value === 'function') throw invalidType('matrix', '{ rows, cols, data } or { rows, cols, entry }', value);
  if (!isRecord(value) || !('entry' in value)) {
    const { rows, cols, data } = readMatrix('matrix', value);
    const held = hold(rows, cols, data.length);
    const copy = copyOf(data);
    return { rows, cols, held, entry: (row, col) => copy[row * cols + col] as number };
  }
  const { rows: givenRows, cols: givenCols, entry } = readRecord('matrix', value, byEntryKeys);
  const [rows, cols] = [readSize('matrix.rows', givenRows), readSize('matrix.cols', givenCols)];
  if (typeof entry !== 'function') throw invalidType('matrix.entry', 'a function', entry);
  return { rows, cols, held: hold(rows, cols, 0), entry: entry as MatrixByEntry['entry'] };
}

function readPoints(options: Unchecked, key: string, count: number, side: string): Points | undefined {
  const own = options[key];
  const [name, value] = own === undefined ? ['points', options.points] : [key, own];
  if (value === undefined) return undefined;
  const dim = readPositiveInteger('dim', options.dim, 64);
  return { dim, coordinates: copyOf(readNumbers(name, value, { count, reason: `a point for each ${side}` }, dim)) };
}

function readEntries({ entry }: MatrixByEntry, rows: Uint32Array, cols: Uint32Array): Matrix {
  const block = zeroMatrix(rows.length, cols.length);
  const { data } = block;
  for (let i = 0, at = 0; i < rows.length; i++) {
    const row = rows[i] as number;
    for (let j = 0; j < cols.length; j++) {
      const value = entry(row, cols[j] as number);
      if (!Number.isFinite(value)) throw notFinite(`matrix.entry(${row}, ${cols[j]})`, value);
      data[at++] = value;
    }
  }
  return block;
}

/**
 * Approximates a matrix by blocks of low rank, with ‖error‖ ≤ tolerance · ‖matrix‖ in the Frobenius norm. It reads
 * every entry once, on the JavaScript thread, and lets the event loop turn in between.
 *
 * @example
 * const compressed = await compressMatrix({ rows: n, cols: n, entry }, { points, dim: 2, tolerance: 1e-8 });
 * const y = compressed.apply(x);
 */
export async function compressMatrix(
  matrix: Matrix<Numbers> | MatrixByEntry,
  options: CompressOptions = {},
): Promise<CompressedMatrix> {
  const given = readRecord('options', options, optionKeys);
  const { tolerance: givenTolerance = 1e-6, leafSize: givenLeafSize = 64 } = given;
  const tolerance = readNumber('tolerance', givenTolerance, 1e-14, 1e-1, 'a number from 1e-14 to 0.1');
  const leafSize = readLeafSize(givenLeafSize);
  const limits = readLimits(given);
  const maxMemory = limits.maxMemory || native.defaultMaxMemory;
  const { signal, onProgress } = readControl(given);
  const source = readSource(matrix, maxMemory);
  const { rows, cols, held } = source;
  const rowPoints = readPoints(given, 'rowPoints', rows, 'row');
  const colPoints = readPoints(given, 'colPoints', cols, 'column');
  if (!rowPoints && !colPoints && given.dim !== undefined) {
    throw badArgument('ERR_FMM_UNSUPPORTED', 'dim', 'absent without points', describe(given.dim));
  }

  const pacer = new Pacer(signal);
  const rowOrder = clusterOrder(rows, rowPoints, leafSize);
  const colOrder = clusterOrder(cols, colPoints, leafSize);
  let reported = { fraction: 0, time: now() };

  function read(region: Region): Matrix {
    const rowIndices = rowOrder.subarray(region.row, region.row + region.rows);
    return readEntries(source, rowIndices, colOrder.subarray(region.col, region.col + region.cols));
  }

  function checkpoint(fraction: number): Promise<void> {
    const time = now();
    if (time - reported.time > reportMilliseconds && fraction > reported.fraction && fraction < 1) {
      reported = { fraction, time };
      onProgress?.(fraction);
    }
    return pacer.checkpoint();
  }

  const blocks = await tileMatrix({ rows, cols, tolerance, leafSize, maxMemory, held, read, checkpoint });
  pacer.throwIfAborted();
  const compressed = new BlockMatrix(blocks, rowOrder, colOrder, limits.threads);
  onProgress?.(1);
  pacer.throwIfAborted();
  return compressed;
}
