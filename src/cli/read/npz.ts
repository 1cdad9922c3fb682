// NumPy's archives. Their arrays stand side by side as the columns of one table, under their names.
import type { Bodies } from '../bodies.js';
import { joinWords, quote } from '../format.js';
import { InputError, located } from '../input-error.js';
import { type BinaryArray, checkLength, readArrays } from './binary-arrays.js';
import { isKnown } from './columns.js';
import { checkFrame } from './frames.js';
import { axes, isPointName } from './names.js';
import { describeArray, type NpyArray } from './npy-array.js';
import { readNpyHeader } from './npy-header.js';
import { flaggedColumns, isPosition, type ReadSettings } from './settings.js';
import { type Source, withHead } from './source.js';
import { type Member, withArchive } from './zip.js';

type NamedArray = NpyArray & BinaryArray & { name: string };

const npyEnding = /\.npy$/i;
const shortestHeader = 12;

function notNumpy(members: Member[]): InputError {
  if (members.some(({ name }) => name.startsWith('xl/') || name === 'content.xml')) {
    return new InputError('a zip archive with a workbook, such as .xlsx or .ods. Save the table as CSV');
  }
  return new InputError('a zip archive with no NumPy arrays. Unpack it, and name a file from it');
}

/** An array that is no table, such as a scalar or a pickled object, is a fault only if it is wanted. */
async function arrayOf(member: Member, settings: ReadSettings): Promise<NamedArray> {
  const name = member.name.replace(npyEnding, '').replace(/^.*\//, '');
  const open = async () => member.read();
  const stream = member.read();
  try {
    const [header] = await readNpyHeader(await withHead(name, stream, shortestHeader));
    const array = describeArray(name, header, settings);
    checkLength(array, member.size);
    return { ...array, name, open };
  } catch (fault) {
    if (!(fault instanceof InputError)) throw fault;
    const parts = [{ name, type: '', offset: 0, stride: 0, fault }];
    return { name, parts, rows: 0, bytes: 0, isRecords: false, frames: 1, open };
  } finally {
    await stream[Symbol.asyncIterator]().return?.();
  }
}

/** The library's own names: an archive may hold both the sources and the targets. */
function withoutOtherPoints(name: string, arrays: NamedArray[], settings: ReadSettings): NamedArray[] {
  const hasTargets = arrays.some((array) => array.name === 'targets');
  const others = arrays.filter((array) => array.name !== 'targets');
  if (!hasTargets || settings.coordinates || !others.some((array) => isPointName(array.name))) return arrays;
  if (settings.dim !== undefined) return arrays.filter((array) => array.name === 'targets');
  settings.note(`${name}: 'targets' is taken only from --targets.`);
  return others;
}

/** The arrays to take by position, if no name tells more: those that were saved without one, or the only matrix. */
function unnamedAmong(arrays: NamedArray[], settings: ReadSettings): NamedArray[] {
  const arrayNames = arrays.map((array) => array.name);
  if (flaggedColumns(settings).some((column) => !isPosition(column) && !arrayNames.includes(column))) return [];
  if (arrays.some(({ parts }) => parts.some((part) => isKnown(part.name, { chargeWidth: 0, isFit: settings.isFit }))))
    return [];
  if (arrays.some(({ isRecords }) => isRecords)) return [];
  if (arrays.length === 1 || arrayNames.every((name) => /^arr_\d+$/.test(name))) return arrays;
  const matrices = arrays.filter(({ parts }) => parts.length > 1);
  const isAlone = matrices.length === 1 && arrays.filter(({ rows }) => rows === matrices[0]?.rows).length === 1;
  return isAlone && !flaggedColumns(settings).some((column) => !isPosition(column)) ? matrices : [];
}

/** A fault of the array of points says more than the lack of a column named x would. */
function checkPoints(arrays: NamedArray[], settings: ReadSettings): void {
  for (const { name, parts, rows } of arrays) {
    if (arrays.length > 1 && (settings.coordinates || !isPointName(name))) continue;
    const fault = parts[0]?.fault;
    if (fault) throw new InputError(`the array ${quote(name)}: ${fault.message}`);
    const hasColumnForEach = parts.length > axes.length && arrays.some((other) => other.rows === parts.length);
    if (hasColumnForEach && rows <= axes.length && parts[0]?.vector === name) {
      throw new InputError(`the array ${quote(name)} has a column for each point. Transpose it`);
    }
  }
}

async function readMembers(name: string, members: Member[], settings: ReadSettings): Promise<Bodies> {
  const all: NamedArray[] = [];
  for (const member of members) if (npyEnding.test(member.name)) all.push(await arrayOf(member, settings));
  if (all.length === 0) throw notNumpy(members);
  const arrays = withoutOtherPoints(name, all, settings);
  checkPoints(arrays, settings);
  checkFrame(name, Math.max(...arrays.map(({ frames }) => frames)), settings);

  const unnamed = unnamedAmong(arrays, settings);
  if (unnamed.length === 0) return readArrays(name, arrays, true, settings);
  if (arrays.length > 1) {
    const listed = joinWords(unnamed.slice(0, 12).map((array) => quote(array.name)));
    settings.note(`${name}: the columns are those of ${listed}.`);
  }
  // A flag may still name an array, also if it is a vector.
  const labelled = unnamed.map((array) => ({
    ...array,
    parts: array.parts.map((part) => ({ ...part, vector: array.name })),
  }));
  return readArrays(name, labelled, false, settings);
}

export async function readNpz(source: Source, settings: ReadSettings): Promise<Bodies> {
  try {
    return await withArchive(source, settings, (members) => readMembers(source.name, members, settings));
  } catch (error) {
    throw located(source.name, error);
  }
}
