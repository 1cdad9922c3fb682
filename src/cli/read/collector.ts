import type { Dimension } from '../../kernels.js';
import type { Bodies } from '../bodies.js';
import { InputError } from '../input-error.js';
import type { Selection } from './columns.js';

/** Numbers outside the JavaScript heap, whose limit ten million rows would pass. */
class NumberList {
  #values = new Float64Array(1024);
  #length = 0;

  push(value: number): void {
    if (this.#length === this.#values.length) {
      const larger = new Float64Array(2 * this.#length);
      larger.set(this.#values);
      this.#values = larger;
    }
    this.#values[this.#length++] = value;
  }

  get values(): Float64Array {
    return this.#values.subarray(0, this.#length);
  }
}

/** Gathers the selected columns, row by row. */
export class Collector {
  readonly #dim: Dimension;
  readonly #lists = {
    sources: new NumberList(),
    charges: new NumberList(),
    imaginary: new NumberList(),
    dipoles: new NumberList(),
  };
  readonly #slots: { column: number; list: NumberList }[];

  constructor(selection: Selection) {
    this.#dim = selection.sources.length as Dimension;
    const roles = Object.keys(selection) as (keyof Selection)[];
    this.#slots = roles.flatMap((role) => selection[role].map((column) => ({ column, list: this.#lists[role] })));
  }

  addRow(valueIn: (column: number) => number): void {
    for (const { column, list } of this.#slots) list.push(valueIn(column));
  }

  finish(name: string): Bodies {
    const { sources, charges, imaginary, dipoles } = this.#lists;
    if (sources.values.length === 0) throw noRows(name);
    return {
      dim: this.#dim,
      sources: sources.values,
      charges: charges.values,
      ...(imaginary.values.length > 0 && { imaginary: imaginary.values }),
      ...(dipoles.values.length > 0 && { dipoles: dipoles.values }),
    };
  }
}

export function noRows(name: string): InputError {
  return new InputError(`${name}: no rows of data.`);
}
