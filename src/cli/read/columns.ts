// Which columns hold what. Every format is seen as a table, with or without names.
import { alternatives } from '../../errors.js';
import { formatCount, quote } from '../format.js';
import { InputError } from '../input-error.js';

/** What to take from a file. A column is given by its name, or by its number from 1. */
export interface Wanted {
  /** The numbers that a charge has: 0 if none is read, 1, or 3 for a force. */
  chargeWidth: number;
  /** For targets, the dimension of the sources. */
  dim?: number | undefined;
  coordinates?: string[] | undefined;
  charge?: string[] | undefined;
  chargeIm?: string[] | undefined;
  dipoles?: string[] | undefined;
}

/** Indices of columns. */
export type Selection = Record<'sources' | 'charges' | 'imaginary' | 'dipoles', number[]>;

export const axes = ['x', 'y', 'z'];
const scalarNames = ['q', 'charge', 'charges', 'mass', 'masses', 'weight', 'weights', 'q_re', 'charge_re'];
const forceNames = axes.map((axis) => [`f${axis}`, `f_${axis}`, `force_${axis}`, `q${axis}`, `q_${axis}`]);

/** A unit after a name, as in "x (m)" or "q [e]". */
export const unit = /\s*(\([^()]*\)|\[[^[\]]*\])/g;

function keyOf(name: string): string {
  return name.replace(unit, '').normalize('NFKC').trim().toLowerCase();
}

export function isChargeName(name: string): boolean {
  return scalarNames.includes(keyOf(name));
}

function isPosition(column: string): boolean {
  return /^\d+$/.test(column);
}

function flagged({ coordinates, charge, chargeIm, dipoles }: Wanted): string[] {
  return [coordinates, charge, chargeIm, dipoles].flatMap((columns) => columns ?? []);
}

/** How many of these words are names of columns that may be wanted. */
export function countKnown(names: string[], wanted: Wanted): number {
  const given = flagged(wanted).filter((column) => !isPosition(column));
  const keys = new Set(names.map(keyOf));
  return [...axes, ...scalarNames, ...forceNames.flat(), ...given.map(keyOf)].filter((key) => keys.has(key)).length;
}

/** The indices of the columns that flags give by number. */
export function flaggedPositions(wanted: Wanted): number[] {
  return flagged(wanted)
    .filter(isPosition)
    .map((column) => Number(column) - 1);
}

export function describeColumn(index: number, names: string[] | undefined): string {
  const name = names?.[index]?.trim();
  return `column ${index + 1}${name ? ` (${name})` : ''}`;
}

export function coordinatesFlag({ dim }: Wanted): string {
  return dim === undefined ? '--coordinates' : '--target-coordinates';
}

function notFound(what: string, names: string[], flag: string): InputError {
  const listed = `${names.slice(0, 12).map(quote).join(', ')}${names.length > 12 ? ', …' : ''}`;
  return new InputError(`no column is named ${what}, among ${listed}. Choose by name or number with ${flag}`);
}

/** The one column that has any of these names, as a list that is empty if there is none. */
function find(names: string[], keys: string[], flag: string): number[] {
  const found = names.flatMap((name, index) => (keys.includes(keyOf(name)) ? [index] : []));
  if (found.length <= 1) return found;
  const rivals = alternatives(found.map((index) => describeColumn(index, names)));
  throw new InputError(`${rivals} could be meant. Choose one by name or number with ${flag}`);
}

function resolve(column: string, flag: string, width: number, names: string[] | undefined): number[] {
  if (isPosition(column)) {
    if (Number(column) >= 1 && Number(column) <= width) return [Number(column) - 1];
    throw new InputError(`${flag} asks for column ${column}, but the columns are 1 to ${width}`);
  }
  if (!names) throw new InputError(`${flag} asks for ${quote(column)}, but no header has that name. Give a number`);
  const exact = names.flatMap((name, index) => (name.trim() === column ? [index] : []));
  const found = exact.length === 1 ? exact : find(names, [keyOf(column)], flag);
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

function namedCharges(names: string[], chargeWidth: number): number[] {
  if (chargeWidth === 0) return [];
  const found = (chargeWidth === 1 ? [scalarNames] : forceNames).flatMap((keys) => find(names, keys, '--charge'));
  if (found.length === chargeWidth) return found;
  if (chargeWidth > 1) throw notFound('fx, fy and fz', names, '--charge');
  throw notFound('q, charge, mass or weight', names, '--charge, or give --unit-charges');
}

function checkCount(columns: number[], count: number, what: string): void {
  if (columns.length !== count) {
    throw new InputError(`expected ${formatCount(count, 'column')} for ${what}, but found ${columns.length}`);
  }
}

function check(selection: Selection, wanted: Wanted, names: string[] | undefined): Selection {
  const { sources, charges, imaginary, dipoles } = selection;
  const flag = coordinatesFlag(wanted);
  if (wanted.dim !== undefined && sources.length !== wanted.dim) {
    const expected = formatCount(wanted.dim, 'coordinate');
    throw new InputError(`expected ${expected}, as the sources have, but found ${sources.length}. Choose with ${flag}`);
  }
  if (sources.length < 1 || sources.length > 3) {
    const hint = sources.length < 1 ? 'give --unit-charges' : 'add a header';
    throw new InputError(
      `expected 1 to 3 coordinates besides the charge, but found ${sources.length}. ` +
        `Choose columns with ${flag} and --charge, or ${hint}`,
    );
  }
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
export function selectColumns(width: number, names: string[] | undefined, wanted: Wanted): Selection {
  const given = (columns: string[] | undefined, flag: string) =>
    columns?.flatMap((column) => resolve(column, flag, width, names));
  const named = (keys: string[], flag: string) => (names && wanted.chargeWidth > 0 ? find(names, keys, flag) : []);

  const coordinates = given(wanted.coordinates, coordinatesFlag(wanted));
  const charge = given(wanted.charge, '--charge');
  const imaginary = given(wanted.chargeIm, '--charge-im') ?? named(['q_im', 'charge_im'], '--charge-im');
  const dipoles = given(wanted.dipoles, '--dipoles') ?? axes.flatMap((axis) => named([`dipole_${axis}`], '--dipoles'));
  if (names) {
    const sources = coordinates ?? namedCoordinates(names, coordinatesFlag(wanted));
    const charges = charge ?? namedCharges(names, wanted.chargeWidth);
    return check({ sources, charges, imaginary, dipoles }, wanted, names);
  }
  const taken = [coordinates ?? [], charge ?? [], imaginary, dipoles].flat();
  const free = Array.from({ length: width }, (_, column) => column).filter((column) => !taken.includes(column));
  const charges = charge ?? free.splice(Math.max(0, free.length - wanted.chargeWidth));
  return check({ sources: coordinates ?? free, charges, imaginary, dipoles }, wanted, names);
}

/** Names for the parts of a vector, such as a JSON member or a NumPy field holds. */
export function partNames(name: string, length: number): string[] {
  const key = keyOf(name);
  const isPoint = /^(sources?|targets?|points?|pos|positions?|coords?|coordinates)$/.test(key);
  const stem = /^(q|f|charges?|forces?)$/.test(key) ? 'force' : key === 'dipoles' ? 'dipole' : name;
  return Array.from({ length }, (_, part) => {
    if (length > axes.length) return `${name}_${part + 1}`;
    return isPoint ? `${axes[part]}` : length === 1 ? name : `${stem}_${axes[part]}`;
  });
}
