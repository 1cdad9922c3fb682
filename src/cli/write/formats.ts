// A result in each output format, as a sequence of pieces small enough to hold.

import { npyMagic } from '../read/npy-header.js';
import type { OnProgress } from '../reporter.js';
import type { ResultColumn, ResultTable } from '../result-table.js';
import type { Pieces } from './replace-file.js';

export const outputFormats = ['csv', 'tsv', 'npy', 'json'] as const;
export type OutputFormat = (typeof outputFormats)[number];

/** The ranges of rows, from first to last. */
type Blocks = () => Iterable<[number, number]>;

const blockRows = 8192;

/**
 * Rows as the items of a JSON list: numbers, or lists of them. `JSON.stringify` is the quickest way to the fewest
 * digits that read back to the same bits, but it drops the sign of zero.
 */
function listText(columns: ResultColumn[], start: number, end: number): string {
  const signed = (value: number) => (Object.is(value, -0) ? '-0.0' : value);
  const rows = [];
  for (let row = start; row < end; row++) {
    const values = columns.map(({ at }) => signed(at(row)));
    rows.push(values.length > 1 ? values : values[0]);
  }
  return JSON.stringify(rows).replaceAll('"', '').slice(1, -1);
}

function* delimited({ columns }: ResultTable, blocks: Blocks, delimiter: string): Pieces {
  yield `${columns.map(({ name }) => name).join(delimiter)}\n`;
  for (const [start, end] of blocks()) {
    const list = listText(columns, start, end);
    const lines = columns.length > 1 ? list.slice(1, -1).replaceAll('],[', '\n') : list.replaceAll(',', '\n');
    yield `${delimiter === ',' ? lines : lines.replaceAll(',', delimiter)}\n`;
  }
}

/** Real and imaginary parts stand side by side, which is how NumPy stores a complex number. */
function* npy({ rows, columns }: ResultTable, blocks: Blocks): Pieces {
  const isComplex = columns.some(({ part }) => part);
  const width = columns.length / (isComplex ? 2 : 1);
  const shape = width === 1 ? `${rows},` : `${rows}, ${width}`;
  const literal = `{'descr': '${isComplex ? '<c16' : '<f8'}', 'fortran_order': False, 'shape': (${shape}), }`;
  // Version 1.0 and the length of the literal, padded so that the data start at byte 128.
  yield Buffer.concat([npyMagic, Buffer.of(1, 0, 118, 0), Buffer.from(`${literal.padEnd(117)}\n`)]);
  for (const [start, end] of blocks()) {
    const bytes = Buffer.allocUnsafe(8 * columns.length * (end - start));
    let offset = 0;
    for (let row = start; row < end; row++) for (const { at } of columns) offset = bytes.writeDoubleLE(at(row), offset);
    yield bytes;
  }
}

function* jsonList(columns: ResultColumn[], blocks: Blocks): Pieces {
  yield '[';
  for (const [start, end] of blocks()) yield `${start > 0 ? ',' : ''}${listText(columns, start, end)}`;
  yield ']';
}

function* json({ columns }: ResultTable, blocks: Blocks, details: object): Pieces {
  yield '{';
  for (const field of new Set(columns.map((column) => column.field))) {
    const own = (part: ResultColumn['part']) => columns.filter((one) => one.field === field && one.part === part);
    yield `\n"${field}":`;
    if (own('re').length > 0) {
      yield '{"re":';
      yield* jsonList(own('re'), blocks);
      yield ',"im":';
      yield* jsonList(own('im'), blocks);
      yield '}';
    } else {
      yield* jsonList(own(undefined), blocks);
    }
    yield ',';
  }
  yield `\n${JSON.stringify(details).slice(1, -1)}\n}\n`;
}

/** Only JSON has room for the `details`. */
export function encode(format: OutputFormat, table: ResultTable, details: object, onProgress: OnProgress): Pieces {
  const { rows, columns } = table;
  const passes = format === 'json' ? new Set(columns.map(({ field, part }) => `${field}${part}`)).size : 1;
  let done = 0;
  function* blocks(): Iterable<[number, number]> {
    for (let start = 0; start < rows; start += blockRows) {
      const end = Math.min(start + blockRows, rows);
      yield [start, end];
      done += end - start;
      onProgress(done / (passes * rows));
    }
  }
  if (format === 'npy') return npy(table, blocks);
  if (format === 'json') return json(table, blocks, details);
  return delimited(table, blocks, format === 'csv' ? ',' : '\t');
}
