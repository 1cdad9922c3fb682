// JSON as a list of rows, a list of records, or an object of columns, alone or inside one more object.
import type { JSONPath } from 'jsonc-parser';
import { formatCount, quote } from '../format.js';
import { isKnown } from './columns.js';
import { isObject, type Json, type JsonDocument, type JsonObject } from './json-document.js';
import { mostColumns, widestPoint } from './limits.js';
import { areMadeUp, complexNames, isPointName, partNames } from './names.js';
import type { ReadSettings } from './settings.js';

export interface Column {
  name: string;
  pathIn(row: number): JSONPath;
  /** How many rows it has. */
  rows: number;
  /** For a part of a vector, the vector's length. */
  siblings?: number;
}

export interface Table {
  columns: Column[];
  named: boolean;
}

/** A fault at a place in the document. */
export class Fault extends Error {
  constructor(
    readonly path: JSONPath,
    message: string,
  ) {
    super(message);
  }
}

export function valueAt(root: Json, path: JSONPath): Json | undefined {
  let value: Json | undefined = root;
  for (const step of path) {
    if (typeof step === 'number') value = Array.isArray(value) ? value[step] : undefined;
    else value = isObject(value) ? value[step] : undefined;
  }
  return value;
}

/** Finds the table in a document. */
export class TableFinder {
  readonly #name: string;
  readonly #document: JsonDocument;
  readonly #settings: ReadSettings;

  constructor(name: string, document: JsonDocument, settings: ReadSettings) {
    this.#name = name;
    this.#document = document;
    this.#settings = settings;
  }

  find(): Table {
    const { root } = this.#document;
    if (Array.isArray(root)) return this.#listTable(root, []);
    if (!isObject(root)) throw new Fault([], 'expected an array or an object');
    const members = Object.values(root);
    return members.length > 0 && members.every(isObject) ? this.#labelledTable(root) : this.#objectTable(root);
  }

  /** The columns in a value of which `sample` is the first: itself, the parts of a vector, or a record's members. */
  #columnsIn(sample: Json | undefined, name: string, rows: number, pathIn: Column['pathIn']): Column[] {
    const keys = isObject(sample) ? this.#document.keysOf(sample) : [];
    const width = Array.isArray(sample) ? sample.length : keys.length;
    if (width > mostColumns && name === '') {
      throw new Fault(pathIn(0), `expected a row for each point, but found one of ${formatCount(width, 'value')}`);
    }
    if (typeof sample !== 'object' || sample === null || width > mostColumns) return [{ name, rows, pathIn }];
    if (Array.isArray(sample)) {
      return partNames(name, width).map((part, index) => ({
        name: part,
        rows,
        pathIn: (row) => [...pathIn(row), index],
        siblings: width,
      }));
    }
    const isPoint = name === '' || isPointName(name);
    return keys.flatMap((key) =>
      this.#columnsIn(sample[key], isPoint ? key : `${name}_${key}`, rows, (row) => [...pathIn(row), key]),
    );
  }

  #listTable(list: Json[], path: JSONPath): Table {
    return { columns: this.#columnsIn(list[0], '', list.length, (row) => [...path, row]), named: isObject(list[0]) };
  }

  /** Objects in an object, as pandas writes them: by default columns of labelled values, or else labelled records. */
  #labelledTable(root: JsonObject): Table {
    const keysIn = (key: string | undefined) => this.#document.keysOf(root[key ?? ''] as JsonObject);
    const outer = this.#document.keysOf(root);
    const inner = keysIn(outer[0]);
    const hasNames = (keys: string[]) =>
      keys.length <= mostColumns && keys.some((key) => isKnown(key, this.#settings) || isPointName(key));
    const isLong = outer.length > Math.min(Math.max(widestPoint(this.#settings), inner.length), mostColumns);
    const holdsRecords = hasNames(outer) === hasNames(inner) ? isLong : hasNames(inner);
    if (!hasNames(outer) && !hasNames(inner) && areMadeUp(holdsRecords ? inner : outer)) {
      const taken = `read each outer key as a ${holdsRecords ? 'row' : 'column'}`;
      this.#settings.note(`${this.#name}: ${taken}. If that is wrong, name the columns, or write a list of rows.`);
    }
    if (holdsRecords) {
      return {
        columns: this.#columnsIn(root[outer[0] ?? ''], '', outer.length, (row) => [outer[row] ?? '']),
        named: true,
      };
    }
    const columns = outer.flatMap((key) => {
      const pathIn = (row: number) => [key, inner[row] ?? ''];
      return this.#columnsIn(valueAt(root, pathIn(0)), key, keysIn(key).length, pathIn);
    });
    return { columns, named: true };
  }

  #memberColumns(root: JsonObject, key: string): Column[] {
    const value = root[key];
    if (isObject(value) && Array.isArray(value.re) && Array.isArray(value.im)) {
      return Object.entries({ re: value.re, im: value.im }).flatMap(([part, list], index) =>
        this.#columnsIn(list[0], complexNames(key)[index] ?? key, list.length, (row) => [key, part, row]),
      );
    }
    if (!Array.isArray(value)) return [];
    if (typeof value[0] === 'number' && isPointName(key) && key !== 'x') return flatPoints(key, value, root.dim);
    return this.#columnsIn(value[0], key, value.length, (row) => [key, row]);
  }

  #objectTable(root: JsonObject): Table {
    const settings = this.#settings;
    const readsTargets = settings.dim !== undefined;
    const hasBoth = 'sources' in root && 'targets' in root;
    const keys = this.#document
      .keysOf(root)
      .filter((key) => !hasBoth || key !== (readsTargets ? 'sources' : 'targets'));
    if (keys.length > mostColumns) throw new Fault([], `expected at most ${formatCount(mostColumns, 'key')}`);
    for (const key of ['kernel', 'tolerance', ...(hasBoth ? ['targets'] : [])]) {
      if (!readsTargets && key in root) settings.note(`${this.#name}: ${quote(key)} is taken only from --${key}.`);
    }
    // pandas puts the names and the labels beside the rows. A label may be a list.
    const isSplit = Array.isArray(root.columns) && Array.isArray(root.data);
    const isList = (key: string) => Array.isArray(root[key]) && typeof valueAt(root, [key, 0]) === 'object';
    const lists = keys.filter((key) => isList(key) && !(isSplit && key === 'index'));
    const columns = keys.flatMap((key) => this.#memberColumns(root, key));
    const [key] = lists;
    const hasOthers = columns.some((column) => column.pathIn(0)[0] !== key && isKnown(column.name, settings));
    if (key === undefined || lists.length > 1 || hasOthers) return { columns, named: true };

    // The only list holds the whole table.
    const table = this.#listTable(root[key] as Json[], [key]);
    const { columns: names } = root;
    if (table.named || !Array.isArray(names)) return table;
    const nameOf = (name: Json | undefined) => (typeof name === 'object' ? JSON.stringify(name) : String(name));
    return { columns: table.columns.map((column, index) => ({ ...column, name: nameOf(names[index]) })), named: true };
  }
}

/** The library's own form: coordinates one after another, with `dim`. */
function flatPoints(key: string, list: Json[], dim: Json | undefined): Column[] {
  if (dim !== 1 && dim !== 2 && dim !== 3) {
    throw new Fault([key], `expected a list of points, or "dim": 1, 2 or 3 beside this flat list`);
  }
  const rows = Math.ceil(list.length / dim);
  return partNames(key, dim).map((name, axis) => ({ name, rows, pathIn: (row) => [key, dim * row + axis] }));
}
