// A result as named columns, with a row for each target.
import type { Fields } from '../sum/result.js';
import { axes } from './read/names.js';

export interface ResultColumn {
  /** Such as `potential`, `gradient_x` or `hessian_xy_im`. */
  name: string;
  /** Such as `gradient`. */
  field: string;
  part: 're' | 'im' | undefined;
  at(row: number): number;
}

export interface ResultTable {
  rows: number;
  columns: ResultColumn[];
}

const fieldNames = ['potential', 'gradient', 'hessian'] as const;

/** A column for each name, from values that are stored row by row. */
export function realColumns(field: string, names: string[], values: Float64Array): ResultColumn[] {
  return names.map((name, index) => ({
    name,
    field,
    part: undefined,
    at: (row) => values[row * names.length + index] ?? Number.NaN,
  }));
}

/** The component of a vector comes first and then the derivatives, so `gradient_xy` is ∂uₓ/∂y. */
function suffixesOf(field: keyof Fields, width: number, dim: number): string[] {
  const own = axes.slice(0, dim);
  const derivatives = {
    potential: [''],
    gradient: own,
    hessian: own.flatMap((first, row) => own.slice(row).map((second) => first + second)),
  }[field];
  const components = width === derivatives.length ? [''] : own;
  return components.flatMap((axis) => derivatives.map((by) => (axis + by ? `_${axis}${by}` : '')));
}

export function tabulate(result: Fields, rows: number, dim: number): ResultTable {
  const columns = fieldNames.flatMap((field) => {
    const given = result[field];
    if (!given) return [];
    const width = ('re' in given ? given.re : given).length / rows;
    const names = suffixesOf(field, width, dim).map((suffix) => field + suffix);
    if (!('re' in given)) return realColumns(field, names, given);
    const [re = [], im = []] = (['re', 'im'] as const).map((part) =>
      realColumns(field, names, given[part]).map((column) => ({ ...column, name: `${column.name}_${part}`, part })),
    );
    return re.flatMap((column, index) => [column, ...im.slice(index, index + 1)]);
  });
  return { rows, columns };
}
