import type { Dimension } from '../../sum/kernels.js';
import type { Bodies } from '../bodies.js';
import { InputError } from '../input-error.js';
import { type Columns, type Selection, selectSumColumns } from './columns.js';
import { selectFitColumns } from './fit-columns.js';
import { namesOf, noteFitColumns } from './fit-note.js';
import { requireRoom } from './limits.js';
import { notePositions } from './position-note.js';
import type { ReadSettings } from './settings.js';

export type Role = keyof Selection;

const roles: Role[] = ['sources', 'charges', 'imaginary', 'dipoles', 'normals', 'smoothing'];
const largestBlock = 2 ** 18;
const rowsBetweenChecks = 4096;

/** Numbers outside the JavaScript heap, whose limit ten million rows would pass. Blocks grow without copying. */
class NumberList {
  readonly #full: Float64Array[] = [];
  #block = new Float64Array(64);
  #used = 0;

  push(value: number): void {
    if (this.#used === this.#block.length) {
      this.#full.push(this.#block);
      this.#block = new Float64Array(Math.min(2 * this.#used, largestBlock));
      this.#used = 0;
    }
    this.#block[this.#used++] = value;
  }

  /** Gives the numbers, and lets go of the blocks. */
  drain(): Float64Array {
    const blocks = [...this.#full.splice(0), this.#block.subarray(0, this.#used)];
    const values = new Float64Array(blocks.reduce((sum, { length }) => sum + length, 0));
    let end = 0;
    for (const block of blocks) {
      values.set(block, end);
      end += block.length;
    }
    return values;
  }
}

export function byRole<Value>(make: (role: Role) => Value): Record<Role, Value> {
  return Object.fromEntries(roles.map((role) => [role, make(role)])) as Record<Role, Value>;
}

export function selectColumns(columns: Columns, settings: ReadSettings): Selection {
  return (settings.isFit ? selectFitColumns : selectSumColumns)(columns, settings);
}

/** Puts together what was read from the file `name`, and notes how its columns were taken. */
export function toBodies(
  name: string,
  columns: Columns,
  selection: Selection,
  values: Record<Role, Float64Array>,
  settings: ReadSettings,
): Bodies {
  const { sources, charges, imaginary, dipoles, normals, smoothing } = values;
  const bodies = {
    dim: selection.sources.length as Dimension,
    sources,
    charges,
    ...(imaginary.length > 0 && { imaginary }),
    ...(dipoles.length > 0 && { dipoles }),
    ...(normals.length > 0 && { normals }),
    ...(smoothing.length > 0 && { smoothing }),
    ...(settings.isFit && { names: namesOf(columns, selection) }),
  };
  (settings.isFit ? noteFitColumns : notePositions)(name, columns, selection, bodies, settings);
  return bodies;
}

/** Selects columns, and gathers them row by row. */
export class Collector {
  readonly selection: Selection;
  readonly #columns: Columns;
  readonly #settings: ReadSettings;
  readonly #lists = byRole(() => new NumberList());
  readonly #slots: { column: number; list: NumberList }[];
  #rows = 0;

  constructor(columns: Columns, settings: ReadSettings) {
    this.selection = selectColumns(columns, settings);
    this.#columns = columns;
    this.#settings = settings;
    this.#slots = roles.flatMap((role) => this.selection[role].map((column) => ({ column, list: this.#lists[role] })));
  }

  get rows(): number {
    return this.#rows;
  }

  addRow(valueIn: (column: number) => number): void {
    for (const { column, list } of this.#slots) list.push(valueIn(column));
    if (++this.#rows % rowsBetweenChecks === 0) requireRoom(8 * this.#rows * this.#slots.length, this.#settings);
  }

  finish(name: string): Bodies {
    if (this.#rows === 0) throw noRows(name);
    const values = byRole((role) => this.#lists[role].drain());
    return toBodies(name, this.#columns, this.selection, values, this.#settings);
  }
}

export function noRows(name: string): InputError {
  return new InputError(`${name}: no rows of data.`);
}
