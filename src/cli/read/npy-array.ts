// A NumPy array as columns: a matrix with a row for each point, a vector, or a vector of records with named fields.
import { InputError } from '../input-error.js';
import type { BinaryArray } from './binary-arrays.js';
import { noSuchFrame } from './frames.js';
import { mostColumns, widestPoint } from './limits.js';
import { partNames } from './names.js';
import type { NpyHeader } from './npy-header.js';
import { itemOf, parseScalar } from './npy-type.js';
import { flagFor, type ReadSettings } from './settings.js';

export type NpyArray = Omit<BinaryArray, 'open'> & { isRecords: boolean; frames: number };

function product(sizes: number[]): number {
  return sizes.reduce((result, size) => result * size, 1);
}

/** A type may be a vector itself, which adds to the shape. In C's order that is the same as a larger array. */
function unfolded(header: NpyHeader): NpyHeader {
  const { descr, shape, fortranOrder } = header;
  if (!Array.isArray(descr) || typeof descr[0] !== 'string' || (fortranOrder && shape.length > 1)) return header;
  const inner = [descr[1]].flat();
  return inner.every(Number.isSafeInteger)
    ? { ...header, descr: descr[0], shape: [...shape, ...inner], fortranOrder: false }
    : header;
}

function wrongShape(shape: number[], advice: string): InputError {
  return new InputError(
    `expected a row for each point, but found the shape (${shape.slice(0, 8).join(', ')})${advice}`,
  );
}

/** `name` is that of the array in an archive, or empty. One more axis in front counts frames, if a flag says so. */
export function describeArray(name: string, header: NpyHeader, settings: ReadSettings): NpyArray {
  const { descr, shape, fortranOrder, dataOffset } = unfolded(header);
  const isRecords = typeof descr !== 'string';
  const pointAxes = isRecords ? 1 : 2;
  const hasFrames = shape.length === pointAxes + 1;
  if (hasFrames && settings.frame === undefined) {
    throw wrongShape(shape, `. If the first axis counts frames, choose one with ${flagFor('frame', settings)}`);
  }
  if (shape.length > pointAxes + 1 || (shape.length === 0 && !isRecords)) throw wrongShape(shape, '');
  const [frames = 1, rows = 1, width = 1] = hasFrames ? shape : [1, ...shape];
  const frame = !hasFrames ? 1 : settings.frame === 'last' ? Math.max(frames, 1) : (settings.frame ?? 1);
  if (frame > frames) throw noSuchFrame(frames, settings);
  const widest = widestPoint(settings);
  if (width > mostColumns || (width > widest && rows <= widest && !settings.coordinates)) {
    throw wrongShape(shape, '. Transpose it');
  }

  const size = isRecords ? itemOf('', descr).bytes : parseScalar(descr).bytes;
  const [frameStep, stride, columnStep] = fortranOrder
    ? [size, frames * size, frames * rows * size]
    : [rows * width * size, width * size, size];
  const isMatrix = !isRecords && shape.length > 1;
  const names = name === '' || !isMatrix ? Array<string>(width).fill(isRecords ? '' : name) : partNames(name, width);
  const parts = names.flatMap((column, index) => {
    // Without a name, nothing could tell which half of a complex number is meant.
    const own = isRecords || name !== '' ? itemOf(column, descr).parts : [{ name, ...parseScalar(descr), offset: 0 }];
    const start = dataOffset + (frame - 1) * frameStep + index * columnStep;
    return own.map((part) => ({ ...(isMatrix && { vector: name }), ...part, offset: start + part.offset, stride }));
  });
  return { parts, rows, bytes: dataOffset + product(shape) * size, isRecords, frames };
}
