// A model's values as a table: at targets, on a grid, or at the points of the fit.
import type { PredictOptions } from '../../fit/index.js';
import { formatCount } from '../format.js';
import { InputError } from '../input-error.js';
import { readTargets } from '../input-files.js';
import { checkRangeCount } from '../plot/view.js';
import { axes } from '../read/names.js';
import type { Reporter } from '../reporter.js';
import type { ResultColumn } from '../result-table.js';
import type { OutputFormat } from '../write/formats.js';
import { writeTable } from '../write/table.js';
import type { PredictFlags } from './flags.js';
import { type Outline, type Output, predictWith, tabulatePrediction } from './prediction.js';

function gridOf(sizes: number[], { range }: PredictFlags, dim: number): PredictOptions {
  if (sizes.length !== 1 && sizes.length !== dim) {
    const expected = dim === 1 ? formatCount(1, 'count') : `1 or ${dim} counts`;
    throw new InputError(`Expected --grid to have ${expected} in ${dim}-D, but received ${sizes.length}.`);
  }
  const shape = Array.from({ length: dim }, (_, axis) => sizes[axis] ?? sizes[0] ?? 1);
  if (!range) return { grid: { shape } };
  checkRangeCount(range, dim, dim);
  return { grid: { shape, min: range.map(([low]) => low), max: range.map(([, high]) => high) } };
}

async function placesOf({ dim, data }: Outline, flags: PredictFlags, reporter: Reporter): Promise<PredictOptions> {
  if (flags.grid) return gridOf(flags.grid, flags, dim);
  const wanted = { dim, isFit: true, likeNames: data?.names?.slice(0, dim), heldBytes: data?.sources.byteLength };
  const targets = await readTargets(flags, wanted, reporter, data?.path);
  return { targets: targets?.sources };
}

/** No file lists the points of a grid, so the table does. The last axis runs fastest. */
function gridColumns(coordinates: Float64Array[]): ResultColumn[] {
  return coordinates.map((along, axis) => {
    const run = coordinates.slice(axis + 1).reduce((product, { length }) => product * length, 1);
    const at = (row: number) => along[Math.floor(row / run) % along.length] ?? Number.NaN;
    return { name: `${axes[axis]}`, field: `${axes[axis]}`, part: undefined, at };
  });
}

export async function prepareValues(
  { path, format }: { path: string; format: OutputFormat },
  outline: Outline,
  flags: PredictFlags,
  reporter: Reporter,
): Promise<Output> {
  const { gradient, deviation } = flags;
  const request = { ...(await placesOf(outline, flags, reporter)), gradient, deviation };
  return async (model) => {
    const prediction = await predictWith(model, request, outline, flags, reporter);
    const { rows, columns } = tabulatePrediction(prediction, outline.dim);
    const { dim, kernel, degree, iterations, residual, smoothing } = model;
    const details = {
      shape: prediction.axes?.map(({ length }) => length),
      info: { dim, kernel, degree, iterations, residual, ...(typeof smoothing === 'number' && { smoothing }) },
    };
    const table = { rows, columns: [...gridColumns(prediction.axes ?? []), ...columns] };
    await writeTable(path, format, table, details, reporter);
    return rows;
  };
}
