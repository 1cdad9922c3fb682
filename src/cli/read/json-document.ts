// JSON with comments and trailing commas, or JSON Lines, and the place in the file of any of its values.
import { constants } from 'node:buffer';
import jsonc, { type JSONPath, type JSONVisitor } from 'jsonc-parser';
import { quote } from '../format.js';
import { InputError } from '../input-error.js';
import { codeFence, type Text } from './text.js';

export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

export interface JsonDocument {
  root: Json;
  /** File, line and column of a value or, if it is missing, of what should hold it. */
  placeOf(path: JSONPath): string;
}

const deepest = 100;

async function linesOf({ name, batches }: Text): Promise<string[]> {
  const lines: string[] = [];
  let length = 0;
  for await (const batch of batches) {
    for (const line of batch) {
      length += line.length + 2;
      lines.push(codeFence.test(line) || /^\s*(#|\/\/)/.test(line) ? '' : line);
    }
    if (length > constants.MAX_STRING_LENGTH - 4) throw new InputError(`${name}: too large for JSON. Use CSV or .npy.`);
  }
  return lines;
}

function isJsonLines(lines: string[]): boolean {
  const filled = lines.filter((line) => line.trim() !== '');
  return filled.length > 1 && filled.slice(0, 2).every((line) => /^\s*(\{.*\}|\[.*\])\s*$/.test(line));
}

function build(text: string, place: (line: number, character: number) => string): Json {
  const top: Json[] = [];
  const open: (Json[] | JsonObject)[] = [top];
  let key = '';
  function add(value: Json): void {
    const parent = open.at(-1) ?? top;
    if (Array.isArray(parent)) parent.push(value);
    else parent[key] = value;
  }
  function begin(value: Json[] | JsonObject, line: number, character: number): void {
    add(value);
    if (open.push(value) > deepest) throw new InputError(`${place(line, character)}: nested too deeply.`);
  }
  const visitor: JSONVisitor = {
    onArrayBegin: (_offset, _length, line, character) => begin([], line, character),
    onObjectBegin: (_offset, _length, line, character) => begin({}, line, character),
    onArrayEnd: () => open.pop(),
    onObjectEnd: () => open.pop(),
    onLiteralValue: add,
    onObjectProperty(property, _offset, _length, line, character) {
      key = property === '__proto__' ? `${property} ` : property;
      if (!Object.hasOwn(open.at(-1) ?? top, key)) return;
      throw new InputError(`${place(line, character)}: the key ${quote(key)} stands twice in one object.`);
    },
    onError(code, offset, length, line, character) {
      const cause = jsonc.printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
      const found = length > 0 ? quote(text.slice(offset, offset + length)) : 'the end of the file';
      throw new InputError(`${place(line, character)}: not valid JSON: ${cause.toLowerCase()} at ${found}.`);
    },
  };
  jsonc.visit(text, visitor, { allowTrailingComma: true });
  return top[0] ?? null;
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

export async function readJsonDocument(file: Text): Promise<JsonDocument> {
  const lines = await linesOf(file);
  // The added first line makes the parser count lines from 1.
  const text = isJsonLines(lines)
    ? `[\n${lines.map((line) => (/[}\]]\s*$/.test(line) ? `${line},` : line)).join('\n')}\n]`
    : `\n${lines.join('\n')}`;
  const place = (line: number, character: number) => `${file.name}:${Math.max(line, 1)}: column ${character + 1}`;
  return { root: build(text, place), placeOf: (path) => place(...locate(text, path)) };
}
