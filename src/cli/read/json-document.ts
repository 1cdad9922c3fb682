// JSON with comments and trailing commas, or JSON Lines, and the place in the file of any of its values.
import jsonc, { type JSONPath, type JSONVisitor } from 'jsonc-parser';
import { formatCount, quote } from '../format.js';
import { InputError, located } from '../input-error.js';
import { readJsonText, requireHeap } from './json-text.js';
import type { ReadSettings } from './settings.js';
import type { Text } from './text.js';

export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

export interface JsonDocument {
  root: Json;
  /** About how much memory the document takes. */
  heldBytes: number;
  /** In the order of the file. */
  keysOf(object: JsonObject): string[];
  /** File, line and column of a value or, if it is missing, of what should hold it. */
  placeOf(path: JSONPath): string;
}

type Place = (line: number, character: number) => string;

/** An array or object whose end is still to come, with the keys that it has so far. */
interface Open {
  value: Json[] | JsonObject;
  keys: string[];
}

const deepest = 100;
/** V8 aborts or crawls not far beyond these. */
const mostMembers = { array: 50_000_000, object: 8_000_000 };
/** About what V8 takes for each, in bytes. */
const costs = { container: 64, key: 32, value: 16 };
const bytesBetweenChecks = 2 ** 18;

export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function build(text: string, place: Place, settings: ReadSettings): Omit<JsonDocument, 'placeOf'> {
  const top: Open = { value: [], keys: [] };
  const open = [top];
  // JavaScript sorts keys that are numbers, which would shuffle the rows of pandas.
  const keyOrders = new WeakMap<JsonObject, string[]>();
  let heldBytes = 2 * text.length;
  let checkedBytes = 0;

  function add(value: Json, cost: number, line: number, character: number): void {
    const { value: parent, keys } = open.at(-1) ?? top;
    if (Array.isArray(parent)) parent.push(value);
    else parent[keys.at(-1) ?? ''] = value;
    heldBytes += cost + (keys.length > 0 ? costs.key : 0);
    if (heldBytes < checkedBytes + bytesBetweenChecks) return;
    checkedBytes = heldBytes;
    try {
      const [kind, count] = Array.isArray(parent)
        ? (['array', parent.length] as const)
        : (['object', keys.length] as const);
      if (count > mostMembers[kind]) {
        throw new InputError(`an ${kind} of more than ${formatCount(mostMembers[kind], 'member')}. Use CSV or .npy`);
      }
      requireHeap(heldBytes, settings);
    } catch (error) {
      throw located(place(line, character), error);
    }
  }
  function begin(value: Open['value'], line: number, character: number): void {
    if (open.push({ value, keys: [] }) > deepest) throw new InputError(`${place(line, character)}: nested too deeply.`);
  }
  function end(_offset: number, _length: number, line: number, character: number): void {
    const { value, keys } = open.pop() ?? top;
    const isShuffled = keys.some((key) => /^\d/.test(key)) && Object.keys(value).some((key, at) => key !== keys[at]);
    if (isShuffled && isObject(value)) keyOrders.set(value, keys);
    // A copy sheds the spare room of a grown array, which is several times that of a short row.
    const kept = Array.isArray(value) && value.length < 100 ? value.slice() : value;
    add(kept, costs.container * (isShuffled ? 5 : 1), line, character);
  }
  const visitor: JSONVisitor = {
    onArrayBegin: (_offset, _length, line, character) => begin([], line, character),
    onObjectBegin: (_offset, _length, line, character) => begin({}, line, character),
    onArrayEnd: end,
    onObjectEnd: end,
    onLiteralValue: (value, _offset, _length, line, character) => add(value, costs.value, line, character),
    onObjectProperty(property, _offset, _length, line, character) {
      const { value, keys } = open.at(-1) ?? top;
      const key = property === '__proto__' ? `${property} ` : property;
      keys.push(key);
      if (!Object.hasOwn(value, key)) return;
      throw new InputError(`${place(line, character)}: the key ${quote(key)} stands twice in one object.`);
    },
    onError(code, offset, length, line, character) {
      const cause = jsonc.printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
      const found = length > 0 ? quote(text.slice(offset, offset + length)) : 'the end of the file';
      throw new InputError(`${place(line, character)}: not valid JSON: ${cause.toLowerCase()} at ${found}.`);
    },
  };
  jsonc.visit(text, visitor, { allowTrailingComma: true });
  const [root = null] = Object.values(top.value);
  return { root, heldBytes, keysOf: (object) => keyOrders.get(object) ?? Object.keys(object) };
}

function locate(text: string, path: JSONPath): [number, number] {
  let found: [number, number] = [1, 0];
  function see(_offset: number, _length: number, line: number, character: number, pathHere: () => JSONPath): void {
    if (pathHere().every((step, depth) => step === path[depth])) found = [line, character];
  }
  const visitor: JSONVisitor = { onArrayBegin: see, onObjectBegin: see, onLiteralValue: (_, ...rest) => see(...rest) };
  jsonc.visit(text, visitor, { allowTrailingComma: true });
  return found;
}

export async function readJsonDocument(file: Text, settings: ReadSettings): Promise<JsonDocument> {
  const text = await readJsonText(file, settings);
  const place: Place = (line, character) => `${file.name}:${Math.max(line, 1)}: column ${character + 1}`;
  return { ...build(text, place, settings), placeOf: (path) => place(...locate(text, path)) };
}
