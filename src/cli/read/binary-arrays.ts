// Reads columns out of binary arrays as their bytes stream by, so that only the wanted ones take memory.
import type { Bodies } from '../bodies.js';
import { formatCount } from '../format.js';
import { InputError } from '../input-error.js';
import { readerFor, widestNumber } from './binary-numbers.js';
import { byRole, type Role, selectColumns, toBodies } from './collector.js';
import { requireRoom } from './limits.js';
import { describeColumn } from './names.js';
import { notANumber } from './numbers.js';
import type { ReadSettings } from './settings.js';

/** A column. The value of row i starts at byte `offset + i · stride` of the stream. */
export interface Part {
  name: string;
  /** The vector of which it is a part. */
  vector?: string | undefined;
  type: string;
  offset: number;
  stride: number;
  /** Why it cannot be read, which matters only if it is wanted. */
  fault?: InputError;
}

export interface BinaryArray {
  parts: Part[];
  rows: number;
  /** The length of the stream, and whether other data may follow. */
  bytes: number;
  mayGoOn?: boolean;
  open(): Promise<AsyncIterable<Buffer>>;
}

/** Takes the values that lie within `view`, which starts at byte `start` of the stream. */
type Filler = (view: DataView, start: number) => void;

export function checkLength({ bytes, mayGoOn }: Pick<BinaryArray, 'bytes' | 'mayGoOn'>, found: number): void {
  if (found === bytes || (found > bytes && mayGoOn)) return;
  const cause =
    found < bytes ? `${found.toLocaleString('en-US')}. It is cut short` : 'more. It holds more than one array';
  throw new InputError(`expected a file of ${formatCount(bytes, 'byte')}, but found ${cause}`);
}

/** Fills every `step`th place of `values`. */
function fillerFor(part: Part, label: string, values: Float64Array, step: number): Filler {
  const { size, read } = readerFor(part.type);
  const rows = Math.ceil(values.length / step);
  let row = 0;
  return (view, start) => {
    for (let at = part.offset + row * part.stride - start; row < rows && at + size <= view.byteLength; row++) {
      const value = read(view, at);
      if (!Number.isFinite(value)) throw new InputError(`row ${row + 1}, ${label}: ${notANumber(`${value}`).message}`);
      values[row * step] = value;
      at += part.stride;
    }
  };
}

async function fill(array: BinaryArray, fillers: Filler[]): Promise<void> {
  let end = 0;
  let tail: Buffer = Buffer.alloc(0);
  for await (const chunk of await array.open()) {
    // A number may straddle two chunks.
    const seam = Buffer.concat([tail, chunk.subarray(0, widestNumber)]);
    for (const [bytes, start] of [[seam, end - tail.length] as const, [chunk, end] as const]) {
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      for (const filler of fillers) filler(view, start);
    }
    tail = (chunk.length < widestNumber ? seam : chunk).subarray(-widestNumber);
    end += chunk.length;
    if (end > array.bytes) break;
  }
  checkLength(array, end);
}

/** The arrays stand side by side as one table. `name` is for notes: refusals are left for the caller to locate. */
export async function readArrays(
  name: string,
  arrays: BinaryArray[],
  isNamed: boolean,
  settings: ReadSettings,
): Promise<Bodies> {
  const all = arrays.flatMap((array) => array.parts.map((part) => ({ array, part })));
  const names = all.map(({ part }) => part.name);
  const columns = {
    width: all.length,
    names: isNamed ? names : undefined,
    vectors: all.map(({ part }) => part.vector),
    textual: all.flatMap(({ part }, index) => (part.fault ? [index] : [])),
  };
  const selection = selectColumns(columns, settings);
  const used = Object.entries(selection).flatMap(([role, indices]) =>
    indices.flatMap((index, slot) => {
      const column = all[index];
      return column ? [{ ...column, role: role as Role, slot, label: describeColumn(index, names) }] : [];
    }),
  );

  const rows = used[0]?.array.rows ?? 0;
  for (const { array, part, label } of used) {
    if (part.fault) throw new InputError(`${label}: ${part.fault.message}`);
    if (array.rows === rows) continue;
    throw new InputError(`${label}: expected ${formatCount(rows, 'value')}, as for x, but found ${array.rows}`);
  }
  if (rows === 0) throw new InputError('no rows of data');
  requireRoom(8 * rows * used.length, settings);

  const values = byRole((role) => new Float64Array(rows * selection[role].length));
  for (const array of new Set(used.map((column) => column.array))) {
    const fillers = used
      .filter((column) => column.array === array)
      .map(({ part, label, role, slot }) =>
        fillerFor(part, label, values[role].subarray(slot), selection[role].length),
      );
    await fill(array, fillers);
  }
  return toBodies(name, columns, selection, values, settings);
}
