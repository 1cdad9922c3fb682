// The header of NumPy's .npy format: a Python literal that gives the type, the order and the shape.
import { InputError } from '../input-error.js';

export const npyMagic = Buffer.from('\x93NUMPY', 'latin1');

/** A field of a structured type: name, type and, for a vector, its shape. */
export type NpyField = [string, string, number[]?];

export interface NpyHeader {
  descr: string | NpyField[];
  fortranOrder: boolean;
  shape: number[];
  dataOffset: number;
}

const inJson: Record<string, string> = { '(': '[', ')': ']', True: 'true', False: 'false' };

/** Strings, tuples, lists and dictionaries differ from JSON only in spelling. Python 2 put an L after integers. */
function parseLiteral(text: string): Record<string, unknown> {
  const json = text.replace(/u?'([^']*)'|[()]|True|False|,(?=\s*[)\]}])|(?<=\d)L/g, (token, string?: string) =>
    string === undefined ? (inJson[token] ?? '') : JSON.stringify(string),
  );
  try {
    return JSON.parse(json) ?? {};
  } catch {
    return {};
  }
}

function isShape(value: unknown): value is number[] {
  return Array.isArray(value) && value.every((size) => Number.isSafeInteger(size) && size >= 0);
}

function isField(value: unknown): value is NpyField {
  return (
    Array.isArray(value) && typeof value[0] === 'string' && typeof value[1] === 'string' && isShape(value[2] ?? [])
  );
}

export function parseNpyHeader(bytes: Buffer): NpyHeader {
  const damaged = new InputError('the NumPy header is damaged or cut short');
  if (bytes.length < 12) throw damaged;
  const version = bytes.readUInt8(npyMagic.length);
  if (version < 1 || version > 3) throw new InputError(`expected version 1 to 3 of .npy, but found ${version}`);
  const start = version === 1 ? 10 : 12;
  const dataOffset = start + bytes.readUIntLE(8, start - 8);
  const text = bytes.toString(version === 3 ? 'utf8' : 'latin1', start, dataOffset);
  const { descr, fortran_order: fortranOrder, shape } = parseLiteral(text);
  if (!isShape(shape) || typeof fortranOrder !== 'boolean' || dataOffset > bytes.length) throw damaged;
  if (typeof descr === 'string' || (Array.isArray(descr) && descr.every(isField))) {
    return { descr, fortranOrder, shape, dataOffset };
  }
  throw new InputError('expected numbers or records of numbers, but found a nested type');
}
