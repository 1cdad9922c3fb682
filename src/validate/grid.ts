import { addon } from '../addon.js';
import { badArgument, describe } from '../base/errors.js';
import type { GridRequest } from '../base/grid.js';
import { requireRoom } from '../base/room.js';
import { isList } from './arrays.js';
import { readFinite, readPositiveInteger, readRecord } from './values.js';

const gridKeys = new Set(['shape', 'min', 'max']);

/** One number for all axes, or one for each. */
export function readByAxis(name: string, value: unknown, dim: number, read: (name: string, value: unknown) => number) {
  if (!isList(value)) return Array<number>(dim).fill(read(name, value));
  if (value.length !== dim) {
    throw badArgument('ERR_FMM_INVALID_LENGTH', `${name}.length`, `${dim} (dim)`, String(value.length));
  }
  return Array.from({ length: dim }, (_, axis) => read(`${name}[${axis}]`, value[axis]));
}

export function readGrid(value: unknown, dim: number, maxMemory: number): GridRequest {
  const { shape, min, max } = readRecord('grid', value, gridKeys);
  const sizes = readByAxis('grid.shape', shape, dim, (name, size) => readPositiveInteger(name, size, addon.maxPoints));
  const count = sizes.reduce((product, size) => product * size);
  requireRoom(`A grid of ${count} points`, dim * count, maxMemory);
  const readEnds = (name: string, given: unknown) =>
    given === undefined ? [] : readByAxis(name, given, dim, readFinite);
  return { sizes, lows: readEnds('grid.min', min), highs: readEnds('grid.max', max) };
}

export function refuseTargetsWithGrid(targets: unknown, grid: unknown): void {
  if (targets === undefined || grid === undefined) return;
  throw badArgument('ERR_FMM_UNSUPPORTED', 'targets', 'absent with a grid', describe(targets));
}
