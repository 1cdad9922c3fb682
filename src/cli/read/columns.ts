// Which columns hold what. Every format is seen as a table, with or without names.
import { alternatives } from '../../base/errors.js';
import { formatCount, quote } from '../format.js';
import { InputError } from '../input-error.js';
import { find, notFound } from './find-column.js';
import { hasNamed, hasNormals, namedImaginary, namedNormals, namedVector } from './named-vectors.js';
import {
  areMadeUp,
  axes,
  chargeNames,
  countLabelColumns,
  describeColumn,
  forceNames,
  isChargeName,
  keyOf,
  mapAxes,
  shortMassName,
  timeNames,
  valueNames,
} from './names.js';
import {
  allowsUnitCharges,
  chargeWidthIn,
  chargeWord,
  flagFor,
  flaggedColumns,
  isMatrixIn,
  isPosition,
  type Wanted,
} from './settings.js';
import { isComponentName } from './vector-names.js';

/** The columns that a file offers. */
export interface Columns {
  width: number;
  names?: string[] | undefined;
  /** For each column, the vector of which it is a part. A flag may name a whole vector. */
  vectors?: (string | undefined)[];
  /** Those that are known to hold no numbers. */
  textual?: number[] | undefined;
}

/** Indices of columns. */
export type Selection = Record<'sources' | 'charges' | 'imaginary' | 'dipoles' | 'normals' | 'smoothing', number[]>;

/** How many of these words are names of columns that may be wanted. */
export function countKnown(names: string[], wanted: Wanted): number {
  const given = flaggedColumns(wanted).filter((column) => !isPosition(column));
  const keys = new Set(names.map(keyOf));
  const own = wanted.isFit ? [...valueNames, ...timeNames, ...mapAxes.flat(2)] : [];
  const usual = [...axes, ...chargeNames, ...forceNames.flat(), ...own, ...given.map(keyOf)].filter((key) =>
    keys.has(key),
  );
  const components = typeof wanted.chargeWidth === 'number' ? [] : [...keys].filter(isComponentName);
  const known = [...usual, ...components.filter((key) => !usual.includes(key))];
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

export function resolve(column: string, flag: string, { width, names, vectors = [] }: Columns): number[] {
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
  refuseNextAxis(names, dim, flag);
  return found.flat();
}

/** Taking a column such as z_m for an extra one would silently lower the dimension. */
export function refuseNextAxis(names: string[], dim: number, flag: string): void {
  const nextAxis = new RegExp(`^${axes[dim]}[^a-z]|[^a-z]${axes[dim]}$`);
  const isOther = /^(dipole|force|gradient|[fq])_/;
  const suspect = names.findIndex((name) => nextAxis.test(keyOf(name)) && !isOther.test(keyOf(name)));
  if (suspect < 0) return;
  throw new InputError(`${describeColumn(suspect, names)} may be a coordinate. List them all with ${flag}`);
}

/** The parts of the one vector of positions. They come before a column such as Z, the atomic number. */
export function positionVector({ names = [], vectors = [] }: Columns): number[] | undefined {
  const parts = vectors.flatMap((vector, index) => (vector && axes.includes(names[index] ?? '') ? [index] : []));
  const isOne = new Set(parts.map((index) => vectors[index])).size === 1;
  return isOne && parts.length > 1 ? parts : undefined;
}

/** Whether a matrix is to be made of a density and a normal. Columns of the matrix itself come first. */
function isLayer(names: string[], charge: number[] | undefined, dim: number, wanted: Wanted): boolean {
  if (!isMatrixIn(wanted, dim)) return false;
  if (charge) return charge.length === dim && hasNormals(names);
  return !hasNamed(names, 'matrix') && (hasNormals(names) || hasNamed(names, 'vector'));
}

function namedCharges(names: string[], width: number, dim: number, wanted: Wanted): number[] {
  if (width === 0) return [];
  if (width > 1) return namedVector(names, width === dim ? 'vector' : 'matrix', dim);
  const found = find(names, chargeNames, '--charge');
  if (found.length > 0) return found;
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
    const others = wanted.isFit ? 'the fit has' : 'the sources have';
    throw new InputError(`expected ${expected}, as ${others}, but found ${found}. Choose with ${flag}`);
  }
  if (found >= 1 && found <= 3 && chargeWidthIn(wanted, found) !== undefined) return;
  const hasCharge = wanted.chargeWidth !== 0;
  const expected = typeof wanted.chargeWidth === 'number' ? '1 to 3' : alternatives(Object.keys(wanted.chargeWidth));
  const choose = `Choose columns with ${flag}${hasCharge ? ` and --${chargeWord(wanted)}` : ''}`;
  const advice = found > 0 ? choose : allowsUnitCharges(wanted) ? 'Give --unit-charges' : 'Add the missing columns';
  throw new InputError(
    `expected ${expected} coordinates${hasCharge ? ` besides the ${chargeWord(wanted)}` : ''}, but found ${found}. ${advice}`,
  );
}

/** The columns that the charge takes. Beside a normal, it is only a density. */
function countCharge(dim: number, withNormals: boolean, wanted: Wanted): number {
  return withNormals ? dim : (chargeWidthIn(wanted, dim) ?? 0);
}

/** A role that is left out has no columns. */
export function checkSelection(chosen: Partial<Selection>, wanted: Wanted, names: string[] | undefined): Selection {
  const selection = { sources: [], charges: [], imaginary: [], dipoles: [], normals: [], smoothing: [], ...chosen };
  const { sources, charges, imaginary, dipoles, normals, smoothing } = selection;
  const dim = sources.length;
  checkDimension(dim, wanted);
  const count = countCharge(dim, normals.length > 0, wanted);
  if (count > dim && charges.length === dim) {
    throw new InputError(
      `expected ${count} columns for the charge, but found ${dim}. For a density, give --normals too`,
    );
  }
  checkCount(charges, count, normals.length > 0 ? 'the density' : `the ${chargeWord(wanted)}`);
  if (smoothing.length > 0) checkCount(smoothing, 1, 'the smoothing');
  if (imaginary.length > 0) checkCount(imaginary, count, 'the imaginary part of the charge');
  if (normals.length > 0) checkCount(normals, dim, 'the normal');
  if (dipoles.length > 0) checkCount(dipoles, sources.length, 'the dipole');
  const twice = Object.values(selection)
    .flat()
    .find((column, index, all) => all.indexOf(column) !== index);
  if (twice !== undefined) throw new InputError(`${describeColumn(twice, names)} is chosen twice`);
  return selection;
}

/** How many of the `free` columns, which hold the coordinates too, are the charge. */
function countByPosition(free: number, withNormals: boolean, wanted: Wanted): number {
  if (typeof wanted.chargeWidth === 'number') return wanted.chargeWidth;
  const layouts = Object.keys(wanted.chargeWidth).map((key) => {
    const dim = Number(key);
    return { dim, count: countCharge(dim, withNormals, wanted) };
  });
  const fitting = layouts.find(({ dim, count }) => dim + count === free);
  if (fitting) return fitting.count;
  const expected = layouts.map(
    ({ dim, count }) => `${dim + count} columns (${dim} coordinates and ${count} for the charge)`,
  );
  throw new InputError(
    `expected ${alternatives(expected)}, but found ${free}. Choose columns with --coordinates and --charge`,
  );
}

/** Flags come first, then names. Without names the last columns are the charge, and the others are coordinates. */
export function selectSumColumns(columns: Columns, wanted: Wanted): Selection {
  const { width, names } = columns;
  const given = (asked: string[] | undefined, flag: string) => asked?.flatMap((one) => resolve(one, flag, columns));
  const named = (keys: string[], flag: string) => (names && wanted.chargeWidth !== 0 ? find(names, keys, flag) : []);

  const coordinates = given(wanted.coordinates, flagFor('coordinates', wanted));
  const charge = given(wanted.charge, '--charge');
  const imaginary = given(wanted.chargeIm, '--charge-im') ?? named(['q_im', 'charge_im'], '--charge-im');
  const dipoles = given(wanted.dipoles, '--dipoles') ?? axes.flatMap((axis) => named([`dipole_${axis}`], '--dipoles'));
  const givenNormals = given(wanted.normals, '--normals');
  if (names && !goesByPosition(columns)) {
    const sources = coordinates ?? positionVector(columns) ?? namedCoordinates(names, flagFor('coordinates', wanted));
    const dim = sources.length;
    if (typeof wanted.chargeWidth !== 'number') checkDimension(dim, wanted);
    const normals = givenNormals ?? (isLayer(names, charge, dim, wanted) ? namedNormals(names, dim) : []);
    const charges = charge ?? namedCharges(names, countCharge(dim, normals.length > 0, wanted), dim, wanted);
    const mayBeComplex = imaginary.length === 0 && typeof wanted.chargeWidth !== 'number';
    const partners = mayBeComplex ? namedImaginary(names, charges) : imaginary;
    return checkSelection({ sources, charges, imaginary: partners, dipoles, normals }, wanted, names);
  }
  const normals = givenNormals ?? [];
  const taken = new Set([coordinates ?? [], charge ?? [], imaginary, dipoles, normals].flat());
  const free = [...Array(width).keys()].slice(countLabelColumns(names ?? [])).filter((column) => !taken.has(column));
  const count = () =>
    coordinates
      ? countCharge(coordinates.length, normals.length > 0, wanted)
      : countByPosition(free.length, normals.length > 0, wanted);
  const charges = charge ?? free.splice(Math.max(0, free.length - count()));
  return checkSelection({ sources: coordinates ?? free, charges, imaginary, dipoles, normals }, wanted, names);
}
