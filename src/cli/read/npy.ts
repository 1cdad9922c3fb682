// NumPy arrays: a matrix with a row for each point, a vector, or a vector of records with named fields.
import type { Bodies } from '../bodies.js';
import { formatCount } from '../format.js';
import { at, InputError } from '../input-error.js';
import { Collector, noRows } from './collector.js';
import { describeColumn, partNames, selectColumns, type Wanted } from './columns.js';
import { type NpyField, type NpyHeader, parseNpyHeader } from './npy-header.js';
import { notANumber } from './numbers.js';
import type { Source } from './source.js';

type Getter = (view: DataView, offset: number, littleEndian: boolean) => number;

/** The value of row i starts at byte `offset + i · stride` of the data. */
interface Column {
  type: string;
  offset: number;
  stride: number;
}

interface Table {
  columns: Column[];
  names: string[] | undefined;
  rowBytes: number;
}

const mostColumns = 10_000;

function halfToNumber(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  const sign = bits >> 15 ? -1 : 1;
  if (exponent === 31) return fraction ? Number.NaN : sign * Infinity;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

const getters: Record<string, Getter> = {
  f2: (view, offset, little) => halfToNumber(view.getUint16(offset, little)),
  f4: (view, offset, little) => view.getFloat32(offset, little),
  f8: (view, offset, little) => view.getFloat64(offset, little),
  i1: (view, offset) => view.getInt8(offset),
  i2: (view, offset, little) => view.getInt16(offset, little),
  i4: (view, offset, little) => view.getInt32(offset, little),
  i8: (view, offset, little) => Number(view.getBigInt64(offset, little)),
  u1: (view, offset) => view.getUint8(offset),
  u2: (view, offset, little) => view.getUint16(offset, little),
  u4: (view, offset, little) => view.getUint32(offset, little),
  u8: (view, offset, little) => Number(view.getBigUint64(offset, little)),
};

function unsupported(type: string): InputError {
  return new InputError(
    `expected integers or floats of up to 64 bits, but found the type '${type}'. Use astype(float)`,
  );
}

function bytesOf(type: string): number {
  const [, kind, size] = type.match(/^[<>|=]([a-zA-Z])(\d+)/) ?? [];
  if (size === undefined || kind === 'O') throw unsupported(type);
  return Number(size) * (kind === 'U' ? 4 : 1);
}

function matrixTable(type: string, { shape, fortranOrder }: NpyHeader): Table {
  const [rows = 0, width = 1] = shape;
  const size = bytesOf(type);
  const [step, stride] = fortranOrder ? [rows * size, size] : [size, width * size];
  const columns = Array.from({ length: width }, (_, column) => ({ type, offset: column * step, stride }));
  return { columns, names: undefined, rowBytes: width * size };
}

/** A vector gives a column for each of its parts, and a complex number gives two. */
function recordTable(fields: NpyField[]): Table {
  const parts = fields.flatMap(([name, type, shape = []]) => {
    const length = shape.reduce((product, size) => product * size, 1);
    if (length > mostColumns) throw new InputError(`the field '${name}' is too long to be part of a point`);
    const names = shape.length === 0 ? [name] : partNames(name, length);
    if (type[1] !== 'c') return names.map((part) => ({ name: part, type }));
    const half = `${type[0]}f${bytesOf(type) / 2}`;
    return names.flatMap((part) => ['re', 'im'].map((suffix) => ({ name: `${part}_${suffix}`, type: half })));
  });
  const rowBytes = parts.reduce((sum, { type }) => sum + bytesOf(type), 0);
  let end = 0;
  const columns = parts.map(({ type }) => {
    const offset = end;
    end += bytesOf(type);
    return { type, offset, stride: rowBytes };
  });
  return { columns, names: parts.map(({ name }) => name), rowBytes };
}

function tableOf(header: NpyHeader): Table {
  const { descr, shape } = header;
  const [rows = 0, width = 1] = shape;
  const isWide = width > mostColumns || (width > 7 && rows <= 7);
  if (shape.length < 1 || shape.length > (typeof descr === 'string' ? 2 : 1) || isWide) {
    const hint = shape.length === 2 && isWide ? '. Transpose it' : '';
    throw new InputError(`expected a row for each point, but found the shape (${shape.join(', ')})${hint}`);
  }
  return typeof descr === 'string' ? matrixTable(descr, header) : recordTable(descr);
}

function readerOf({ type, offset, stride }: Column, data: DataView): (row: number) => number {
  const get = getters[type.slice(1)];
  const littleEndian = !type.startsWith('>');
  return (row) => {
    if (!get) throw unsupported(type);
    return get(data, offset + row * stride, littleEndian);
  };
}

function collect(bytes: Buffer, header: NpyHeader, wanted: Wanted): Collector {
  const { columns, names, rowBytes } = tableOf(header);
  const [rows = 0] = header.shape;
  const data = new DataView(bytes.buffer, bytes.byteOffset + header.dataOffset, bytes.length - header.dataOffset);
  if (data.byteLength !== rows * rowBytes) {
    const cause = data.byteLength < rows * rowBytes ? 'is cut short' : 'holds more than one array';
    const expected = formatCount(rows * rowBytes, 'byte');
    throw new InputError(`expected ${expected} of data, but found ${data.byteLength}. The file ${cause}`);
  }
  const readers = columns.map((column) => readerOf(column, data));
  const collector = new Collector(selectColumns(columns.length, names, wanted));
  for (let row = 0; row < rows; row++) {
    collector.addRow((column) => {
      const value = readers[column]?.(row) ?? Number.NaN;
      if (Number.isFinite(value)) return value;
      throw new InputError(`row ${row + 1}, ${describeColumn(column, names)}: ${notANumber(String(value)).message}`);
    });
  }
  return collector;
}

export async function readNpy({ name, chunks }: Source, wanted: Wanted): Promise<Bodies> {
  const parts: Buffer[] = [];
  for await (const chunk of chunks) parts.push(chunk);
  const bytes = Buffer.concat(parts.splice(0));
  const header = at(name, () => parseNpyHeader(bytes));
  if (header.shape[0] === 0) throw noRows(name);
  return at(name, () => collect(bytes, header, wanted)).finish(name);
}
