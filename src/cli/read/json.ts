// The numbers of a table in JSON, with the place of any fault.
import type { JSONPath } from 'jsonc-parser';
import { describe } from '../../base/errors.js';
import type { Bodies } from '../bodies.js';
import { formatCount } from '../format.js';
import { at, InputError } from '../input-error.js';
import { Collector, noRows } from './collector.js';
import { countKnown } from './columns.js';
import { isContent } from './fields.js';
import { checkGeoJson } from './geojson.js';
import { isObject, type Json, type JsonDocument, readJsonDocument } from './json-document.js';
import { type Column, Fault, TableFinder, valueAt } from './json-tables.js';
import { parsePlain } from './numbers.js';
import { standsForNumber } from './readings.js';
import type { ReadSettings } from './settings.js';
import type { Text } from './text.js';

/** A title such as "[draft]" starts like JSON, but does not go on like it. */
export function looksLikeJson(head: string[]): boolean {
  return /^\s*(\/\*|\{\s*("|\}|$)|\[\s*([[{"\]]|$|[-+.\deE]+\s*(,|\]\s*$|$)))/.test(head.find(isContent) ?? '');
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

function isTextual(value: Json | undefined): boolean {
  return typeof value === 'boolean' || (typeof value === 'string' && !standsForNumber(value));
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

function collect(document: JsonDocument, name: string, settings: ReadSettings): Bodies {
  const { root } = document;
  at(name, () => checkGeoJson(root, settings));
  const { columns, named } = new TableFinder(name, document, settings).find();
  if (columns.every(({ rows }) => rows === 0)) throw noRows(name);
  const names = named ? columns.map((column) => column.name) : undefined;
  const heldBytes = (settings.heldBytes ?? 0) + document.heldBytes;
  const textual = columns.flatMap((column, index) => (isTextual(valueAt(root, column.pathIn(0))) ? [index] : []));
  const collector = at(
    name,
    () => new Collector({ width: columns.length, names, textual }, { ...settings, heldBytes }),
  );
  const used = Object.values(collector.selection).flatMap((indices) =>
    indices.flatMap((index) => columns[index] ?? []),
  );
  const rows = used[0]?.rows ?? 0;
  const listOf = (column: Column | undefined) => column?.pathIn(0).slice(0, Array.isArray(root) ? 0 : 1) ?? [];
  const uneven = used.find((column) => column.rows !== rows);
  if (uneven) throw new Fault(listOf(uneven), `expected ${formatCount(rows, 'value')}, but found ${uneven.rows}`);
  checkLaterKeys(root, listOf(used[0]), settings);

  at(name, () => {
    for (let row = 0; row < rows; row++) collector.addRow((index) => numberAt(root, columns[index] as Column, row));
  });
  return collector.finish(name);
}

export async function readJson(text: Text, settings: ReadSettings): Promise<Bodies> {
  const document = await readJsonDocument(text, settings);
  try {
    return collect(document, text.name, settings);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const path = error.path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('');
    throw new InputError(`${document.placeOf(error.path)}${path && ` (${path})`}: ${error.message}.`);
  }
}
