import { alternatives } from '../../base/errors.js';
import { InputError } from '../input-error.js';
import type { ResultTable } from '../result-table.js';

/** The one real number that is drawn at each sample. */
export interface Quantity {
  label: string;
  values: Float64Array;
}

/**
 * A column, or the magnitude of all columns that start with the name, such as those of `gradient`.
 * The default is the potential: its real part if it is complex, and its magnitude if it is a vector.
 */
export function chooseQuantity({ rows, columns }: ResultTable, asked: string | undefined): Quantity {
  const name = asked ?? (columns[0]?.name === 'potential_re' ? 'potential_re' : 'potential');
  const chosen = columns.filter((column) => column.name === name || column.name.startsWith(`${name}_`));
  const [first] = chosen;
  if (!first) {
    const expected = alternatives([...new Set(columns.flatMap((column) => [column.field, column.name]))]);
    throw new InputError(`Expected --field to be a field or a column, such as ${expected}, but received '${name}'.`);
  }
  // An entry off the Hessian's diagonal stands for two.
  const weights = chosen.map((column) => (name === 'hessian' && !/_(\w)\1/.test(column.name) ? Math.SQRT2 : 1));
  const magnitude = (row: number) => Math.hypot(...chosen.map(({ at }, index) => at(row) * (weights[index] ?? 1)));
  const values = new Float64Array(rows).map((_, row) => (chosen.length === 1 ? first.at(row) : magnitude(row)));
  const words = name.replace(/_re$/, ', real part').replace(/_im$/, ', imaginary part').replace('_', ' ');
  return { label: chosen.length === 1 ? words : `|${words}|`, values };
}
