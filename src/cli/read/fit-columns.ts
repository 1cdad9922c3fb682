// Which columns hold the points and values of a fit. A value can have any name, even z, so it is found by elimination.
import { alternatives } from '../../base/errors.js';
import { InputError } from '../input-error.js';
import {
  type Columns,
  checkSelection,
  goesByPosition,
  positionVector,
  refuseNextAxis,
  resolve,
  type Selection,
} from './columns.js';
import { find } from './find-column.js';
import { axes, countLabelColumns, describeColumn, keyOf, mapAxes, timeNames, valueNames } from './names.js';
import { flagFor, type Wanted } from './settings.js';

/** The columns that flags name. */
interface Given {
  coordinates: number[] | undefined;
  value: number[] | undefined;
}

/** In order of rank. Charges are among them, so that a file made for a sum needs no flag. */
const rankedValueNames = [valueNames, ['q', 'charge', 'charges']];

const labelName =
  /^(|.*[ _]id|[of]?id|objectid|index|unnamed: \d+|name|label|no\.?|nr\.?|station|element|species|type)$/;
const uncertaintyName = /^(sigma|std|sd|err|error|uncertainty|var|variance|noise|smoothing|weights?)$/;

/** The columns that may hold a coordinate or the value, which leaves out labels and words. */
export function numericColumns(columns: Columns): number[] {
  const { width, names = [], textual = [] } = columns;
  const all = [...Array(width).keys()].slice(countLabelColumns(names)).filter((column) => !textual.includes(column));
  // A column that merely lacks a name is no label, unless it comes first.
  return all.filter((column) => !names[column] || !labelName.test(keyOf(names[column])));
}

/** The names of these columns. All others are blank, so that each keeps its number. */
function namesAmong(free: number[], { names = [] }: Columns): string[] {
  return names.map((name, column) => (free.includes(column) ? name : ''));
}

/** Nothing unless there is a column for every axis. */
function findAll(names: string[], keysByAxis: readonly (readonly string[])[], flag: string): number[] | undefined {
  const found = keysByAxis.flatMap((keys) => find(names, [...keys], flag));
  return found.length > 0 && found.length === keysByAxis.length ? found : undefined;
}

/** The coordinates, if their names give them away. */
function namedCoordinates(free: number[], columns: Columns, wanted: Wanted, hasValue = false): number[] | undefined {
  if (goesByPosition(columns)) return undefined;
  const [names, flag] = [namesAmong(free, columns), flagFor('coordinates', wanted)];
  const liked = wanted.likeNames?.every(Boolean) ? wanted.likeNames.map((name) => [keyOf(name)]) : [];
  const known = findAll(names, liked, flag) ?? positionVector({ ...columns, names });
  if (known) return known;
  // In t,x it is x that depends on t, but in x,t the t may be a temperature.
  const time = free.find((column, place) =>
    [...timeNames, ...(place ? [] : ['t'])].includes(keyOf(names[column] ?? '')),
  );
  if (time !== undefined && free.length === 2 && (wanted.dim ?? 1) === 1 && !hasValue) return [time];
  if (find(names, ['x'], flag).length > 0) return axes.flatMap((axis) => find(names, [axis], flag));
  return mapAxes.map((pair) => findAll(names, pair, flag)).find(Boolean);
}

function namedValue(free: number[], columns: Columns): number[] | undefined {
  const names = namesAmong(free, columns);
  return rankedValueNames.map((keys) => find(names, keys, '--value')).find((found) => found.length > 0);
}

function without(free: number[], taken: number[] | undefined): number[] {
  return free.filter((column) => !taken?.includes(column));
}

/** Leaves out what comes with a value, such as its error, and a second kind of coordinates. */
function withoutCompanions(free: number[], { names = [] }: Columns): number[] {
  const otherAxes: string[] = mapAxes.flat(2);
  return free.filter((column) => {
    const key = keyOf(names[column] ?? '');
    return !uncertaintyName.test(key) && !otherAxes.includes(key);
  });
}

function unclearValue(rivals: number[], { names }: Columns): InputError {
  const listed = rivals.slice(0, 6).map((column) => describeColumn(column, names));
  const choices = alternatives(rivals.length > listed.length ? [...listed, 'another'] : listed);
  return new InputError(`${choices} could be the value. Choose one by name or number with --value`);
}

/** The value is the only column that is left. If none is, it is the last coordinate, as z is in x,y,z. */
function pointsAndValue(free: number[], given: Given, columns: Columns, wanted: Wanted): [number[], number[]] {
  const named = given.value ?? namedValue(free, columns);
  const rest = without(free, named);
  const coordinates = given.coordinates ?? namedCoordinates(rest, columns, wanted, named !== undefined);
  if (!coordinates) {
    const others = withoutCompanions(rest, columns);
    return named ? [others, named] : [others.slice(0, -1), others.slice(-1)];
  }
  const left = without(rest, coordinates);
  if (named) {
    if (!given.coordinates) refuseNextAxis(namesAmong(left, columns), coordinates.length, '--coordinates');
    return [coordinates, named];
  }
  const rivals = withoutCompanions(left, columns);
  if (goesByPosition(columns) || rivals.length === 1) return [coordinates, rivals.slice(-1)];
  const last = coordinates.slice(-1);
  const mayBeValue =
    !given.coordinates && coordinates.length > 1 && axes.includes(keyOf(columns.names?.[last[0] ?? 0] ?? ''));
  if (rivals.length > 1)
    throw unclearValue([...(mayBeValue && coordinates.length > 2 ? last : []), ...rivals], columns);
  return mayBeValue ? [coordinates.slice(0, -1), last] : [coordinates, left.length === 1 ? left : []];
}

/** Targets may have a value after their coordinates, as points that were held back from the fit do. */
function targetCoordinates(free: number[], columns: Columns, wanted: Wanted, dim: number): number[] {
  const named = namedCoordinates(free, columns, wanted);
  const found = named ?? withoutCompanions(without(free, namedValue(free, columns)), columns);
  return found.length === dim + 1 ? found.slice(0, dim) : found;
}

/** Flags come first, then names. Without known names the last column is the value, and the others are coordinates. */
export function selectFitColumns(columns: Columns, wanted: Wanted): Selection {
  const resolved = (asked: string[] | undefined, flag: string) => asked?.flatMap((one) => resolve(one, flag, columns));
  const coordinates = resolved(wanted.coordinates, flagFor('coordinates', wanted));
  const value = resolved(wanted.charge, '--value');
  const smoothing = resolved(wanted.smoothing, '--smoothing-column') ?? [];
  const free = without(numericColumns(columns), [...(coordinates ?? []), ...smoothing]);
  if (wanted.dim !== undefined) {
    const sources = coordinates ?? targetCoordinates(free, columns, wanted, wanted.dim);
    return checkSelection({ sources }, wanted, columns.names);
  }
  const [sources, charges] = pointsAndValue(free, { coordinates, value }, columns, wanted);
  if (charges.length === 0 || (sources.length === 0 && !value)) {
    throw new InputError('no column is left for the value. Add one, or choose columns with --coordinates and --value');
  }
  return checkSelection({ sources, charges, smoothing }, wanted, columns.names);
}
