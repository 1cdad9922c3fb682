// The options of a density estimate. Its points are read here in JavaScript, so they are scanned here too.
import { addon } from '../addon.js';
import { allocate } from '../allocate.js';
import { badArgument, describe, notFinite } from '../errors.js';
import type { GridAxis } from '../kde/grid.js';
import { type Interval, type Sample, scottsRule } from '../kde/sample.js';
import { isList, readArray } from './arrays.js';
import { readChoice, readFinite, readPositive, readPositiveInteger, readRecord } from './values.js';

const gridKeys = new Set(['shape', 'min', 'max']);
const largest = Number.MAX_VALUE;
/** In bandwidths. */
const gridMargin = 3;

export function readPoints(name: string, value: unknown, dim: number): { points: Float64Array; bounds: Interval[] } {
  const points = readArray(name, value, { width: dim, nestable: true, count: undefined });
  const bounds = Array.from({ length: dim }, (_, axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let at = axis; at < points.length; at += dim) {
      const coordinate = points[at] as number;
      if (!Number.isFinite(coordinate)) throw notFinite(`${name}[${at}]`, coordinate);
      if (coordinate < low) low = coordinate;
      if (coordinate > high) high = coordinate;
    }
    return { low, high };
  });
  return { points, bounds };
}

function readShares(value: unknown, count: number): Float64Array {
  const shares = allocate('weights', count);
  if (value === undefined) return shares.fill(1 / count);
  shares.set(readArray('weights', value, { width: 1, nestable: false, count }));
  let heaviest = 0;
  for (let index = 0; index < count; index++) {
    const weight = shares[index] as number;
    if (!Number.isFinite(weight)) throw notFinite(`weights[${index}]`, weight);
    if (weight < 0) throw badArgument('ERR_FMM_OUT_OF_RANGE', `weights[${index}]`, '0 or more', String(weight));
    if (weight > heaviest) heaviest = weight;
  }
  if (heaviest === 0) throw badArgument('ERR_FMM_OUT_OF_RANGE', 'one of the weights', 'above 0', 'only zeros');
  // Kahan's sum, since the rounding errors of a million equal weights would add up.
  let [total, lost] = [0, 0];
  for (let index = 0; index < count; index++) {
    const step = (shares[index] as number) / heaviest - lost;
    lost = total + step - total - step;
    total += step;
  }
  for (let index = 0; index < count; index++) shares[index] = (shares[index] as number) / heaviest / total;
  return shares;
}

export function readSample(sources: unknown, weights: unknown, dim: number): Sample {
  const { points, bounds } = readPoints('sources', sources, dim);
  if (points.length === 0) throw badArgument('ERR_FMM_INVALID_LENGTH', 'sources', 'at least one point', 'none');
  return { dim, points, bounds, shares: readShares(weights, points.length / dim) };
}

/** One number for all axes, or one for each. */
function readByAxis(name: string, value: unknown, dim: number, read: (name: string, value: unknown) => number) {
  if (!isList(value)) return Array<number>(dim).fill(read(name, value));
  if (value.length !== dim) {
    throw badArgument('ERR_FMM_INVALID_LENGTH', `${name}.length`, `${dim} (dim)`, String(value.length));
  }
  return Array.from({ length: dim }, (_, axis) => read(`${name}[${axis}]`, value[axis]));
}

export function readBandwidth(value: unknown, sample: Sample): number[] {
  if (typeof value === 'string') readChoice('bandwidth', value, ['scott']);
  if (value === undefined || value === 'scott') return scottsRule(sample);
  return readByAxis('bandwidth', value, sample.dim, readPositive);
}

export function readGrid(value: unknown, { dim, bounds }: Sample, bandwidth: readonly number[]): GridAxis[] {
  const { shape, min, max } = readRecord('grid', value, gridKeys);
  const sizes = readByAxis('grid.shape', shape, dim, (name, size) => readPositiveInteger(name, size, addon.maxPoints));
  const readEnds = (name: string, given: unknown) =>
    given === undefined ? [] : readByAxis(name, given, dim, readFinite);
  const [lows, highs] = [readEnds('grid.min', min), readEnds('grid.max', max)];
  return bounds.map((sources, axis) => {
    const margin = gridMargin * (bandwidth[axis] as number);
    const low = lows[axis] ?? Math.max(sources.low - margin, -largest);
    const high = highs[axis] ?? Math.min(sources.high + margin, largest);
    if (low <= high) return { low, high, size: sizes[axis] as number };
    throw badArgument('ERR_FMM_OUT_OF_RANGE', `grid.min[${axis}]`, `at most grid.max (${high})`, describe(low));
  });
}
