// Taking columns by position is a guess, so the user is told of it, with whatever speaks against it.
import type { Bodies } from '../bodies.js';
import { joinWords } from '../format.js';
import { type Columns, goesByPosition, type Selection } from './columns.js';
import { listNames } from './find-column.js';
import { rivalColumn } from './named-vectors.js';
import { axes, countLabelColumns, describeColumn } from './names.js';
import { allowsUnitCharges, chargeWord, flagFor, type ReadSettings, widestCharge } from './settings.js';

const fewestCountedRows = 3;

function numbersOf(columns: number[]): string[] {
  return columns.map((column) => String(column + 1));
}

export function describeColumns(columns: number[]): string {
  return `${columns.length === 1 ? 'column' : 'columns'} ${joinWords(numbersOf(columns))}`;
}

export function describeCharge(width: number, dim: number): string {
  return width === 1 ? 'charge' : width === dim ? 'force or other vector' : 'matrix, by rows';
}

/** Whole numbers that count up. They may have gaps, as after a filter, if the numbers beside them are not whole. */
function isRowIndex(values: Float64Array, offset: number, stride: number): boolean {
  let hasGaps = (values[offset] ?? 0) > 1;
  for (let index = offset, last = -1; index < values.length; index += stride) {
    const value = values[index] ?? 0;
    if (!Number.isInteger(value) || value <= last) return false;
    hasGaps ||= index > offset && value > last + 1;
    last = value;
  }
  return values.length >= fewestCountedRows * stride && !(hasGaps && values.every(Number.isInteger));
}

export function adviceOnIndex({ sources, charges }: Selection, bodies: Bodies, settings: ReadSettings): string[] {
  const index = sources.find((_, axis) => isRowIndex(bodies.sources, axis, bodies.dim));
  if (index === undefined || settings.coordinates) {
    const isCharge = charges.length === 1 && !settings.charge && isRowIndex(bodies.charges, 0, 1);
    return isCharge ? [`The ${chargeWord(settings)}, ${describeColumns(charges)}, looks like a row index.`] : [];
  }
  const others = sources.filter((column) => column !== index);
  const doubt = `Column ${index + 1} looks like a row index.`;
  // Targets cannot do with a coordinate less, nor can forces.
  if (others.length === 0 || settings.dim !== undefined || widestCharge(settings) > 1) return [doubt];
  const charge = charges.length > 0 && !settings.charge ? ` --${chargeWord(settings)} ${numbersOf(charges)}` : '';
  return [doubt, `If it is one, give --coordinates ${numbersOf(others)}${charge}.`];
}

function adviceOnCharge({ sources, charges }: Selection, settings: ReadSettings): string[] {
  if (!allowsUnitCharges(settings)) return [];
  const needsCoordinates = sources.length === axes.length && !settings.coordinates;
  const flags = `--unit-charges${needsCoordinates ? ` --coordinates ${numbersOf(sources)}` : ''}`;
  return [`If ${describeColumns(charges)} is no charge, give ${flags}.`];
}

/** A file may hold both forces and currents, say, and the names cannot tell which the kernel is meant for. */
function noteRival(name: string, names: string[], { sources, charges }: Selection, settings: ReadSettings): void {
  if (settings.charge || charges.length < 2) return;
  const rival = rivalColumn(names, charges.length === sources.length ? 'vector' : 'matrix');
  if (rival < 0) return;
  const taken = listNames(charges.map((column) => names[column] ?? ''));
  settings.note(`${name}: read ${taken} as the charge, and not ${describeColumn(rival, names)}. Choose with --charge.`);
}

/** Says nothing if flags, or names without a rival, chose every column. */
export function notePositions(
  name: string,
  columns: Columns,
  selection: Selection,
  bodies: Bodies,
  settings: ReadSettings,
): void {
  const { sources, charges } = selection;
  const { names } = columns;
  if (names && !goesByPosition(columns)) noteRival(name, names, selection, settings);
  if (!goesByPosition(columns) || (settings.coordinates && (settings.charge || charges.length === 0))) return;
  const cause = names
    ? `the names ${listNames(names.slice(countLabelColumns(names)))} say nothing`
    : 'no names of columns are known';
  const charge = `, and ${describeColumns(charges)} as the ${selection.normals.length > 0 ? 'density' : describeCharge(charges.length, sources.length)}`;
  const taken = `${describeColumns(sources)} as ${joinWords(axes.slice(0, sources.length))}`;
  const advice = [...adviceOnIndex(selection, bodies, settings), ...adviceOnCharge(selection, settings)];
  if (advice.length === 0) advice.push(`Choose others with ${flagFor('coordinates', settings)}.`);
  settings.note(`${name}: ${cause}, so read ${taken}${charges.length > 0 ? charge : ''}. ${advice.join(' ')}`);
}
