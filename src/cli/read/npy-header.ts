// The header of NumPy's .npy format: a Python literal that gives the type, the order and the shape.
import { formatBytes } from '../format.js';
import { InputError } from '../input-error.js';
import { parsePythonLiteral } from './python-literal.js';
import { type Source, withHead } from './source.js';

export const npyMagic = Buffer.from('\x93NUMPY', 'latin1');

export interface NpyHeader {
  /** The type, as `numpy.dtype` takes it. */
  descr: unknown;
  fortranOrder: boolean;
  shape: number[];
  dataOffset: number;
}

const longestHeader = 2 ** 22;

export function damagedHeader(): InputError {
  return new InputError('the NumPy header is damaged or cut short');
}

export function isShape(value: unknown): value is number[] {
  return Array.isArray(value) && value.every((size) => Number.isSafeInteger(size) && size >= 0);
}

/** Gives the header, and a stream that still holds it. */
export async function readNpyHeader(source: Source): Promise<[NpyHeader, AsyncIterable<Buffer>]> {
  if (source.head.length < 12 || !source.head.subarray(0, npyMagic.length).equals(npyMagic)) throw damagedHeader();
  const version = source.head.readUInt8(npyMagic.length);
  if (version < 1 || version > 3) throw new InputError(`expected version 1 to 3 of .npy, but found ${version}`);
  const start = version === 1 ? 10 : 12;
  const dataOffset = start + source.head.readUIntLE(8, start - 8);
  if (dataOffset > longestHeader) {
    throw new InputError(`the NumPy header is longer than ${formatBytes(longestHeader)}. Save fewer fields`);
  }
  const { head, chunks } = await withHead(source.name, source.chunks, dataOffset);
  const literal = parsePythonLiteral(head.toString(version === 3 ? 'utf8' : 'latin1', start, dataOffset));
  const { descr, fortran_order: fortranOrder, shape }: Record<string, unknown> = Object(literal);
  if (!isShape(shape) || typeof fortranOrder !== 'boolean' || dataOffset > head.length) throw damagedHeader();
  return [{ descr, fortranOrder, shape, dataOffset }, chunks];
}
