// Which columns hold what. Every format is seen as a table, with or without names.
import { alternatives } from '../../base/errors.js';
import { formatCount, quote } from '../format.js';
import { InputError } from '../input-error.js';
import {
  areMadeUp,
  axes,
  chargeNames,
  countLabelColumns,
  describeColumn,
  forceNames,
  isChargeName,
  keyOf,
  shortMassName,
} from './names.js';
import { allowsUnitCharges, flagFor, flaggedColumns, isPosition, type Wanted } from './settings.js';

/** The columns that a file offers. */
export interface Columns {
  width: number;
  names?: string[] | undefined;
  /** For each column, the vector of which it is a part. A flag may name a whole vector. */
  vectors?: (string | undefined)[];
}

/** Indices of columns. */
export type Selection = Record<'sources' | 'charges' | 'imaginary' | 'dipoles', number[]>;

/** How many of these words are names of columns that may be wanted. */
export function countKnown(names: string[], wanted: Wanted): number {
  const given = flaggedColumns(wanted).filter((column) => !isPosition(column));
  const keys = new Set(names.map(keyOf));
  const known = [...axes, ...chargeNames, ...forceNames.flat(), ...given.map(keyOf)].filter((key) => keys.has(key));
  // Among other words, as in "x in m", it is more likely a unit.
  const hasShortMass = keys.has(shortMassName) && keys.has('x') && known.length === names.filter(Boolean).length - 1;
  return known.length + (hasShortMass ? 1 : 0);
}

export function isKnown(name: string, wanted: Wanted): boolean {
  return isChargeName(name) || countKnown([name], wanted) > 0;
}

export function goesByPosition({ names }: Columns): boolean {
  return !names || areMadeUp(names);
}

export function listNames(names: string[]): string {
  return `${names.slice(0, 12).map(quote).join(', ')}${names.length > 12 ? ', …' : ''}`;
}

function notFound(what: string, names: string[], flag: string): InputError {
  return new InputError(`no column is named ${what}, among ${listNames(names)}. Choose by name or number with ${flag}`);
}

/** The one column that has any of these names, as a list that is empty if there is none. */
function find(names: string[], keys: string[], flag: string): number[] {
  const found = names.flatMap((name, index) => (keys.includes(keyOf(name)) ? [index] : []));
  if (found.length <= 1) return found;
  const rivals = alternatives(found.slice(0, 6).map((index) => describeColumn(index, names)));
  throw new InputError(`${rivals} could be meant. Choose one by name or number with ${flag}`);
}

function resolve(column: string, flag: string, { width, names, vectors = [] }: Columns): number[] {
  if (isPosition(column)) {
    if (Number(column) >= 1 && Number(column) <= width) return [Number(column) - 1];
    throw new InputError(`${flag} asks for column ${column}, but the columns are 1 to ${width}`);
  }
  const parts = vectors.flatMap((vector, index) => (vector === column ? [index] : []));
  const exact = names?.flatMap((name, index) => (name.trim() === column ? [index] : [])) ?? [];
  if (exact.length === 1) return exact;
  if (parts.length > 0) return parts;
  if (!names) throw new InputError(`${flag} asks for ${quote(column)}, but no header has that name. Give a number`);
  const found = find(names, [keyOf(column)], flag);
  if (found.length === 0) throw notFound(quote(column), names, flag);
  return found;
}

function namedCoordinates(names: string[], flag: string): number[] {
  const found = axes.map((axis) => find(names, [axis], flag));
  const dim = Math.max(1, found.findLastIndex((columns) => columns.length > 0) + 1);
  const missing = axes.slice(0, dim).find((_, axis) => found[axis]?.length === 0);
  if (missing) throw notFound(missing, names, flag);
  // Taking such a column for an extra one would silently lower the dimension.
  const nextAxis = new RegExp(`^${axes[dim]}[^a-z]|[^a-z]${axes[dim]}$`);
  const suspect = names.findIndex((name) => nextAxis.test(keyOf(name)) && !/^(dipole|force|[fq])_/.test(keyOf(name)));
  if (suspect < 0) return found.flat();
  throw new InputError(`${describeColumn(suspect, names)} may be a coordinate. List them all with ${flag}`);
}

/** The parts of the one vector of positions. They come before a column such as Z, the atomic number. */
function positionVector({ names = [], vectors = [] }: Columns): number[] | undefined {
  const parts = vectors.flatMap((vector, index) => (vector && axes.includes(names[index] ?? '') ? [index] : []));
  const isOne = new Set(parts.map((index) => vectors[index])).size === 1;
  return isOne && parts.length > 1 ? parts : undefined;
}

function namedCharges(names: string[], wanted: Wanted): number[] {
  const { chargeWidth } = wanted;
  if (chargeWidth === 0) return [];
  const found = (chargeWidth === 1 ? [chargeNames] : forceNames).flatMap((keys) => find(names, keys, '--charge'));
  if (found.length === chargeWidth) return found;
  if (chargeWidth > 1) throw notFound('fx, fy and fz', names, '--charge');
  const mass = find(names, [shortMassName], '--charge');
  if (mass.length > 0) return mass;
  const otherwise = allowsUnitCharges(wanted) ? ', or give --unit-charges' : '';
  throw notFound('q, charge, mass or weight', names, `--charge${otherwise}`);
}

function checkCount(columns: number[], count: number, what: string): void {
  if (columns.length !== count) {
    throw new InputError(`expected ${formatCount(count, 'column')} for ${what}, but found ${columns.length}`);
  }
}

function checkDimension(found: number, wanted: Wanted): void {
  const flag = flagFor('coordinates', wanted);
  if (wanted.dim !== undefined && found !== wanted.dim) {
    const expected = formatCount(wanted.dim, 'coordinate');
    throw new InputError(`expected ${expected}, as the sources have, but found ${found}. Choose with ${flag}`);
  }
  if (found >= 1 && found <= 3) return;
  const hasCharge = wanted.chargeWidth > 0;
  const choose = `Choose columns with ${flag}${hasCharge ? ' and --charge' : ''}`;
  const advice = found > 0 ? choose : allowsUnitCharges(wanted) ? 'Give --unit-charges' : 'Add the missing columns';
  throw new InputError(
    `expected 1 to 3 coordinates${hasCharge ? ' besides the charge' : ''}, but found ${found}. ${advice}`,
  );
}

function check(selection: Selection, wanted: Wanted, names: string[] | undefined): Selection {
  const { sources, charges, imaginary, dipoles } = selection;
  checkDimension(sources.length, wanted);
  checkCount(charges, wanted.chargeWidth, 'the charge');
  if (imaginary.length > 0) checkCount(imaginary, wanted.chargeWidth, 'the imaginary part of the charge');
  if (dipoles.length > 0) checkCount(dipoles, sources.length, 'the dipole');
  const twice = Object.values(selection)
    .flat()
    .find((column, index, all) => all.indexOf(column) !== index);
  if (twice !== undefined) throw new InputError(`${describeColumn(twice, names)} is chosen twice`);
  return selection;
}

/** Flags come first, then names. Without names the last column is the charge, and the others are coordinates. */
export function selectColumns(columns: Columns, wanted: Wanted): Selection {
  const { width, names } = columns;
  const given = (asked: string[] | undefined, flag: string) => asked?.flatMap((one) => resolve(one, flag, columns));
  const named = (keys: string[], flag: string) => (names && wanted.chargeWidth > 0 ? find(names, keys, flag) : []);

  const coordinates = given(wanted.coordinates, flagFor('coordinates', wanted));
  const charge = given(wanted.charge, '--charge');
  const imaginary = given(wanted.chargeIm, '--charge-im') ?? named(['q_im', 'charge_im'], '--charge-im');
  const dipoles = given(wanted.dipoles, '--dipoles') ?? axes.flatMap((axis) => named([`dipole_${axis}`], '--dipoles'));
  if (names && !goesByPosition(columns)) {
    const sources = coordinates ?? positionVector(columns) ?? namedCoordinates(names, flagFor('coordinates', wanted));
    return check({ sources, charges: charge ?? namedCharges(names, wanted), imaginary, dipoles }, wanted, names);
  }
  const taken = new Set([coordinates ?? [], charge ?? [], imaginary, dipoles].flat());
  const free = [...Array(width).keys()].slice(countLabelColumns(names ?? [])).filter((column) => !taken.has(column));
  const charges = charge ?? free.splice(Math.max(0, free.length - wanted.chargeWidth));
  return check({ sources: coordinates ?? free, charges, imaginary, dipoles }, wanted, names);
}
