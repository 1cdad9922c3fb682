// The vertices of a PLY file, in text or binary. Faces and other elements are passed over.
import type { Bodies } from '../bodies.js';
import { quote } from '../format.js';
import { at, InputError, located } from '../input-error.js';
import { readArrays } from './binary-arrays.js';
import { chooseCharge } from './charge-column.js';
import { isContent, wordsOf } from './fields.js';
import { PointList, readCount } from './point-list.js';
import type { ReadSettings } from './settings.js';
import type { Source } from './source.js';
import { forEachLine, type Text } from './text.js';

interface Element {
  name: string;
  count: number;
  properties: { name: string; type: string }[];
}

const format = 'a PLY file';
const headerEnd = /^\s*end_header\s*$/;
const binaryStart = /^ply\r?\n(?:comment.*\r?\n)*format +binary_(little|big)_endian/;

/** In NumPy's spelling. */
const typeCodes = new Map(
  Object.entries({
    i1: 'char int8',
    u1: 'uchar uint8',
    i2: 'short int16',
    u2: 'ushort uint16',
    i4: 'int int32',
    u4: 'uint uint32',
    f4: 'float float32',
    f8: 'double float64',
  }).flatMap(([code, spellings]) => spellings.split(' ').map((spelling) => [spelling, code] as const)),
);

export function looksLikePly(head: string[]): boolean {
  return /^\s*ply\s*$/i.test(head.find(isContent) ?? '') && head.some((line) => /^\s*format\s/.test(line));
}

export function looksLikeBinaryPly({ head }: Source): boolean {
  return binaryStart.test(head.toString('latin1', 0, 4096));
}

/** The elements up to the vertices, which come last. */
function parseHeader(lines: string[]): { before: Element[]; vertices: Element } {
  if (!lines.some((line) => headerEnd.test(line))) throw new InputError(`${format} whose header has no end`);
  const elements: Element[] = [];
  for (const line of lines) {
    if (headerEnd.test(line)) break;
    const [keyword, first = '', second = ''] = wordsOf(line);
    if (keyword === 'element') elements.push({ name: first, count: readCount(second, quote(first)), properties: [] });
    if (keyword === 'property') elements.at(-1)?.properties.push({ type: first, name: second });
  }
  const index = elements.findIndex(({ name }) => name === 'vertex');
  const vertices = elements[index];
  if (!vertices) throw new InputError(`${format} with no vertices`);
  for (const { type } of vertices.properties) codeOf(type);
  return { before: elements.slice(0, index), vertices };
}

function codeOf(type: string): string {
  const code = typeCodes.get(type);
  if (code) return code;
  throw new InputError(`${format} with the type ${quote(type)} among or before its vertices. Export them as CSV`);
}

function bytesOf(properties: Element['properties']): number {
  return properties.reduce((sum, { type }) => sum + Number(codeOf(type).slice(1)), 0);
}

export async function readPly(text: Text, settings: ReadSettings): Promise<Bodies> {
  const { before, vertices } = at(text.name, () => parseHeader(text.head));
  const names = vertices.properties.map(({ name }) => name);
  const list = at(text.name, () => new PointList(format, { names }, settings));
  // The vertices have the numbers from 0.
  let row = -before.reduce((sum, { count }) => sum + count, 0);
  let isInHeader = true;
  await forEachLine(text, (line) => {
    if (isInHeader) isInHeader = !headerEnd.test(line);
    else if (row < vertices.count && isContent(line) && row++ >= 0) list.add(wordsOf(line));
  });
  return list.finish(text.name, vertices.count, settings.note);
}

export async function readBinaryPly({ name, head, chunks }: Source, settings: ReadSettings): Promise<Bodies> {
  try {
    const start = head.toString('latin1');
    const header = start.match(/^[\s\S]*?\nend_header\r?\n/)?.[0] ?? '';
    const { before, vertices } = parseHeader(header.split('\n'));
    const { count: rows, properties } = vertices;
    const order = start.match(binaryStart)?.[1] === 'big' ? '>' : '<';
    const stride = bytesOf(properties);
    let end = before.reduce((sum, element) => sum + element.count * bytesOf(element.properties), header.length);
    const parts = properties.map((property) => {
      const offset = end;
      end += bytesOf([property]);
      return { name: property.name, type: order + codeOf(property.type), offset, stride };
    });
    const names = parts.map((part) => part.name);
    const choice = chooseCharge(format, names, settings);
    const array = { parts, rows, bytes: end + (rows - 1) * stride, mayGoOn: true, open: async () => chunks };
    const bodies = await readArrays(name, [array], true, choice.settings);
    for (const remark of choice.remarks) settings.note(`${name}: ${remark}`);
    return bodies;
  } catch (error) {
    throw located(name, error);
  }
}
