// The part of space that a picture shows, and the points at which it is sampled.
import { extent, median } from 'd3-array';
import { formatCount } from '../format.js';
import { InputError } from '../input-error.js';
import type { Lattice } from '../periodic/lattice.js';
import { cellBounds, isPeriodicAxis } from './cell-bounds.js';
import type { Interval, PictureFlags } from './flags.js';

/** An axis of space, and how much of it is shown. */
export interface Span {
  axis: number;
  range: Interval;
}

export interface View {
  dim: number;
  across: Span;
  /** Absent in 1-D. */
  up?: Span;
  /** In 3-D. */
  slice?: { axis: number; at: number };
}

/** Samples at the centres of its cells, in rows from the top. */
export interface Grid {
  columns: number;
  rows: number;
}

const margin = 0.1;

/** In 3-D, sources count as in the slice if they are within this part of the picture's width. */
const sliceThickness = 0.01;

export function lengthOf([low, high]: Interval): number {
  return high - low;
}

/** An interval around a value, for when the data have no extent. */
export function around(centre: number, length: number): Interval {
  const half = Math.max(length / 2, Math.abs(centre) * 1e-12) || 1;
  return [centre - half, centre + half];
}

export function* coordinates(sources: Float64Array, dim: number, axis: number): Iterable<number> {
  for (let index = axis; index < sources.length; index += dim) yield sources[index] ?? 0;
}

/** The sources with a margin, widened until the picture is neither taller than wide nor a thin strip. */
function fittingRanges(sources: Float64Array, dim: number, shown: number[]): Interval[] {
  const bounds = shown.map((axis) => extent(coordinates(sources, dim, axis)) as Interval);
  const [wide = 0, tall = 0] = bounds.map((range) => (1 + 2 * margin) * lengthOf(range));
  const across = Math.max(wide, tall) || 2 * Math.max(1, ...bounds.flat().map((end) => 1e-3 * Math.abs(end)));
  const lengths = [across, Math.max(tall, across / 2)];
  return bounds.map(([low, high], index) => around(low / 2 + high / 2, lengths[index] ?? 0));
}

/** Widens the shorter of two ranges until a map can show both at one scale. */
function proportioned([across, up]: Interval[]): Interval[] {
  if (!across || !up) return across ? [across] : [];
  return [widened(across, lengthOf(up) / 2), widened(up, lengthOf(across) / 4)];
}

function widened(range: Interval, length: number): Interval {
  return lengthOf(range) >= length ? range : around(range[0] / 2 + range[1] / 2, length);
}

/** One cell, and along an open direction the sources with a margin. The field changes over a period from them. */
function cellRanges(sources: Float64Array, dim: number, shown: number[], lattice: Lattice): Interval[] {
  const period = Math.min(...lattice.vectors.map((vector) => Math.hypot(...vector)));
  const ranges = shown.map((axis) => {
    const held = extent(coordinates(sources, dim, axis)) as Interval;
    const cell = cellBounds(lattice, axis, held);
    if (isPeriodicAxis(lattice, axis)) return cell;
    return widened(held, Math.max((1 + 2 * margin) * lengthOf(held), lengthOf(held) + lengthOf(cell), period));
  });
  return proportioned(ranges);
}

/** Halfway between two layers of a crystal the field may vanish, so a periodic sum is cut through a source. */
function defaultPlane(sources: Float64Array, normal: number, isPeriodic: boolean): number {
  const heights = coordinates(sources, 3, normal);
  if (!isPeriodic) return median(heights) ?? 0;
  const sorted = Float64Array.from(heights).sort();
  return sorted[(sorted.length - 1) >> 1] ?? 0;
}

/** The same view, moved and widened to take in `bounds`, which has an interval for each axis of space. */
export function centredOn(view: View, bounds: Interval[]): View {
  const spans = view.up ? [view.across, view.up] : [view.across];
  const ranges = proportioned(spans.map(({ axis, range }) => widened(bounds[axis] ?? range, lengthOf(range))));
  const [across = view.across, up] = spans.map(({ axis, range }, index) => ({ axis, range: ranges[index] ?? range }));
  return { ...view, across, ...(up && { up }) };
}

/** For each axis of space, the interval in which a source counts as being in the picture. */
export function regionOf({ dim, across, up, slice }: View): Interval[] {
  const reach = sliceThickness * lengthOf(across.range);
  const slab: Interval = [(slice?.at ?? 0) - reach, (slice?.at ?? 0) + reach];
  return Array.from({ length: dim }, (_, axis) => [across, up].find((span) => span?.axis === axis)?.range ?? slab);
}

export function checkRangeCount(ranges: Interval[], count: number, dim: number): void {
  if (ranges.length === count) return;
  const expected = formatCount(count, 'interval');
  throw new InputError(`Expected --range to have ${expected} in ${dim}-D, but received ${ranges.length}.`);
}

/** What a view has unless flags say otherwise: the ranges of the axes that it shows, and the place of a slice. */
interface ViewDefaults {
  rangesOf(shown: number[]): Interval[];
  planeAcross(normal: number): number;
}

export function viewFrom(dim: number, flags: PictureFlags, defaults: ViewDefaults): View {
  if (flags.slice && dim < 3) throw new InputError(`--slice is for points in 3-D, but these are in ${dim}-D.`);
  const normal = flags.slice?.axis ?? 2;
  const shown = [0, 1, 2].filter((axis) => axis < dim && axis !== normal);
  const ranges = flags.range ?? defaults.rangesOf(shown);
  checkRangeCount(ranges, shown.length, dim);
  const [across, up] = ranges.map((range, index) => ({ axis: shown[index] ?? 0, range })) as [Span, Span?];
  if (dim < 3) return { dim, across, ...(up && { up }) };
  const at = flags.slice?.at ?? defaults.planeAcross(normal);
  return { dim, across, ...(up && { up }), slice: { axis: normal, at } };
}

export function chooseView(sources: Float64Array, dim: number, flags: PictureFlags, lattice?: Lattice): View {
  return viewFrom(dim, flags, {
    rangesOf: (shown) => (lattice ? cellRanges(sources, dim, shown, lattice) : fittingRanges(sources, dim, shown)),
    planeAcross: (normal) => defaultPlane(sources, normal, lattice !== undefined),
  });
}

export function samplePoints({ dim, across, up, slice }: View, { columns, rows }: Grid): Float64Array {
  const points = new Float64Array(dim * columns * rows).fill(slice?.at ?? 0);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const start = dim * (row * columns + column);
      points[start + across.axis] = across.range[0] + ((column + 0.5) / columns) * lengthOf(across.range);
      if (up) points[start + up.axis] = up.range[1] - ((row + 0.5) / rows) * lengthOf(up.range);
    }
  }
  return points;
}
