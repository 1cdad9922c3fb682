// A result as named columns, with a row for each target.
import type { Fields } from '../sum/result.js';
import { axes } from './read/names.js';

export interface ResultColumn {
  /** Such as `potential`, `gradient_x` or `hessian_xy_im`. */
  name: string;
  field: keyof Fields;
  part: 're' | 'im' | undefined;
  at(row: number): number;
}

export interface ResultTable {
  rows: number;
  columns: ResultColumn[];
}

export const fieldNames = ['potential', 'gradient', 'hessian'] as const;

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
    const parts = 're' in given ? (['re', 'im'] as const).map((part) => ({ part, values: given[part] })) : undefined;
    const arrays = parts ?? [{ part: undefined, values: given as Float64Array }];
    const width = ('re' in given ? given.re : given).length / rows;
    return suffixesOf(field, width, dim).flatMap((suffix, index) =>
      arrays.map(({ part, values }) => ({
        name: `${field}${suffix}${part ? `_${part}` : ''}`,
        field,
        part,
        at: (row: number) => values[row * width + index] ?? Number.NaN,
      })),
    );
  });
  return { rows, columns };
}
