// JSON as a list of rows, a list of records, or an object of columns, alone or inside one more object.
import type { JSONPath } from 'jsonc-parser';
import { describe } from '../../errors.js';
import type { Bodies } from '../bodies.js';
import { formatCount, quote } from '../format.js';
import { at, InputError } from '../input-error.js';
import { Collector, noRows } from './collector.js';
import { countKnown, partNames, selectColumns } from './columns.js';
import { type Json, type JsonObject, readJsonDocument } from './json-document.js';
import { parsePlain } from './numbers.js';
import type { ReadSettings } from './settings.js';
import type { Text } from './text.js';

interface Column {
  name: string;
  pathIn(row: number): JSONPath;
  /** How many rows it has. */
  rows: number;
  /** For a part of a vector, the vector's length. */
  siblings?: number;
}

interface Table {
  columns: Column[];
  named: boolean;
}

/** A fault at a place in the document. */
class Fault extends Error {
  constructor(
    readonly path: JSONPath,
    message: string,
  ) {
    super(message);
  }
}

function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function valueAt(root: Json, path: JSONPath): Json | undefined {
  let value: Json | undefined = root;
  for (const step of path) {
    if (typeof step === 'number') value = Array.isArray(value) ? value[step] : undefined;
    else value = isObject(value) ? value[step] : undefined;
  }
  return value;
}

/** The columns in a value of which `sample` is the first: itself, the parts of a vector, or the members of a record. */
function columnsIn(sample: Json | undefined, name: string, rows: number, pathIn: Column['pathIn']): Column[] {
  if (Array.isArray(sample)) {
    return partNames(name, sample.length).map((part, index) => ({
      name: part,
      rows,
      pathIn: (row) => [...pathIn(row), index],
      siblings: sample.length,
    }));
  }
  if (!isObject(sample)) return [{ name, rows, pathIn }];
  const isPoint = name === '' || partNames(name, 1)[0] === 'x';
  return Object.entries(sample).flatMap(([key, value]) =>
    columnsIn(value, isPoint ? key : `${name}_${key}`, rows, (row) => [...pathIn(row), key]),
  );
}

function listTable(list: Json[], path: JSONPath): Table {
  return { columns: columnsIn(list[0], '', list.length, (row) => [...path, row]), named: isObject(list[0]) };
}

/** The library's own form: coordinates one after another, with `dim`. */
function flatPoints(key: string, list: Json[], dim: Json | undefined): Column[] {
  if (dim !== 1 && dim !== 2 && dim !== 3) {
    throw new Fault([key], `expected a list of points, or "dim": 1, 2 or 3 beside this flat list`);
  }
  const rows = Math.ceil(list.length / dim);
  return partNames(key, dim).map((name, axis) => ({ name, rows, pathIn: (row) => [key, dim * row + axis] }));
}

function memberColumns(root: JsonObject, key: string): Column[] {
  const value = root[key];
  if (isObject(value) && Array.isArray(value.re) && Array.isArray(value.im)) {
    return Object.entries({ re: value.re, im: value.im }).flatMap(([part, list]) =>
      columnsIn(list[0], `${key.replace(/s$/, '')}_${part}`, list.length, (row) => [key, part, row]),
    );
  }
  if (!Array.isArray(value)) return [];
  if (typeof value[0] === 'number' && partNames(key, 1)[0] === 'x' && key !== 'x')
    return flatPoints(key, value, root.dim);
  return columnsIn(value[0], key, value.length, (row) => [key, row]);
}

function objectTable(root: JsonObject, name: string, settings: ReadSettings): Table {
  const readsTargets = settings.dim !== undefined;
  const hasBoth = 'sources' in root && 'targets' in root;
  const keys = Object.keys(root).filter((key) => !hasBoth || key !== (readsTargets ? 'sources' : 'targets'));
  for (const key of ['kernel', 'tolerance', ...(hasBoth ? ['targets'] : [])]) {
    if (!readsTargets && key in root) settings.note(`${name}: ${quote(key)} is taken only from --${key}.`);
  }
  const lists = keys.filter((key) => Array.isArray(root[key]) && typeof valueAt(root, [key, 0]) === 'object');
  const columns = keys.flatMap((key) => memberColumns(root, key));
  const others = columns.filter((column) => column.pathIn(0)[0] !== lists[0]).map((column) => column.name);
  const [key] = lists;
  if (key === undefined || lists.length > 1 || countKnown(others, settings) > 0) return { columns, named: true };

  // The only list holds the whole table. pandas puts the names beside it.
  const table = listTable(root[key] as Json[], [key]);
  const { columns: names } = root;
  if (table.named || !Array.isArray(names)) return table;
  return { columns: table.columns.map((column, index) => ({ ...column, name: String(names[index]) })), named: true };
}

function numberAt(root: Json, { pathIn, siblings }: Column, row: number): number {
  const path = pathIn(row);
  if (siblings !== undefined) {
    const vector = valueAt(root, path.slice(0, -1));
    if (!Array.isArray(vector) || vector.length !== siblings) {
      throw new Fault(path.slice(0, -1), `expected an array of length ${siblings}, but found ${describe(vector)}`);
    }
  }
  const value = valueAt(root, path);
  const number = typeof value === 'string' ? parsePlain(value.trim()) : value;
  if (typeof number === 'number' && Number.isFinite(number)) return number;
  throw new Fault(path, `expected a finite number, but found ${value === undefined ? 'nothing' : describe(value)}`);
}

/** A key that the first record lacks would go unread in the others, even if it were z or a second charge. */
function checkLaterKeys(root: Json, path: JSONPath, settings: ReadSettings): void {
  const list = valueAt(root, path);
  if (!Array.isArray(list) || !isObject(list[0])) return;
  const seen = new Set(Object.keys(list[0]));
  list.forEach((record, row) => {
    for (const key of isObject(record) ? Object.keys(record) : []) {
      if (seen.has(key)) continue;
      if (countKnown([key], settings) > 0) throw new Fault([...path, row, key], 'the first record lacks this key');
      seen.add(key);
    }
  });
}

function collect(root: Json, name: string, settings: ReadSettings): Bodies {
  if (!Array.isArray(root) && !isObject(root)) throw new Fault([], 'expected an array or an object');
  const { columns, named } = Array.isArray(root) ? listTable(root, []) : objectTable(root, name, settings);
  if (columns.every(({ rows }) => rows === 0)) throw noRows(name);
  const names = named ? columns.map((column) => column.name) : undefined;
  const selection = at(name, () => selectColumns(columns.length, names, settings));
  const used = Object.values(selection).flatMap((indices) => indices.flatMap((index) => columns[index] ?? []));
  const rows = used[0]?.rows ?? 0;
  const listOf = (column: Column | undefined) => column?.pathIn(0).slice(0, Array.isArray(root) ? 0 : 1) ?? [];
  const uneven = used.find((column) => column.rows !== rows);
  if (uneven) throw new Fault(listOf(uneven), `expected ${formatCount(rows, 'value')}, but found ${uneven.rows}`);
  checkLaterKeys(root, listOf(used[0]), settings);

  const collector = new Collector(selection);
  for (let row = 0; row < rows; row++) collector.addRow((index) => numberAt(root, columns[index] as Column, row));
  return collector.finish(name);
}

export async function readJson(text: Text, settings: ReadSettings): Promise<Bodies> {
  const { root, placeOf } = await readJsonDocument(text);
  try {
    return collect(root, text.name, settings);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const path = error.path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('');
    throw new InputError(`${placeOf(error.path)}${path && ` (${path})`}: ${error.message}.`);
  }
}
