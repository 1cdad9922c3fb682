// NumPy's types, in any spelling that a header may have, as the columns that one item gives.
import { formatCount } from '../format.js';
import { InputError } from '../input-error.js';
import type { Part } from './binary-arrays.js';
import { unsupportedType } from './binary-numbers.js';
import { mostColumns } from './limits.js';
import { complexNames, isPointName, partNames } from './names.js';
import { damagedHeader, isShape } from './npy-header.js';

/** One item of an array. The offsets of its parts are from its start. */
export interface Item {
  parts: Omit<Part, 'stride'>[];
  bytes: number;
}

const deepest = 32;
const mostParts = 200_000;

const aliases = new Map(
  Object.entries({
    b1: '? bool',
    i1: 'b byte',
    u1: 'B ubyte',
    i2: 'h short',
    u2: 'H ushort',
    i4: 'i intc',
    u4: 'I uintc',
    i8: 'q l int longlong',
    u8: 'Q L uint ulonglong',
    f2: 'e half',
    f4: 'f single',
    f8: 'd double float',
    c8: 'F csingle',
    c16: 'D cdouble complex',
  }).flatMap(([code, spellings]) => spellings.split(' ').map((spelling) => [spelling, code] as const)),
);

/** As byte order, kind and size, such as <f8. */
export function parseScalar(spelling: string): { type: string; bytes: number } {
  const [, order, rest = ''] = spelling.match(/^([<>|=]?)(.*)/) ?? [];
  const [, word, bits] = rest.match(/^(float|int|uint|complex)(\d+)$/) ?? [];
  const code = word ? `${word[0]}${Number(bits) / 8}` : (aliases.get(rest) ?? rest);
  const [, kind, size] = code.match(/^([a-zA-Z])(\d+)(\[\w+\])?$/) ?? [];
  // Objects are pickled, so not even the columns beside them can be found.
  if (size === undefined || kind === 'O') throw unsupportedType(spelling.slice(0, 40));
  return { type: `${order || '='}${code}`, bytes: Number(size) * (kind === 'U' ? 4 : 1) };
}

function scalarItem(name: string, spelling: string): Item {
  const { type, bytes } = parseScalar(spelling);
  if (type[1] !== 'c') return { parts: [{ name, type, offset: 0 }], bytes };
  const half = `${type[0]}f${bytes / 2}`;
  const parts = complexNames(name).map((part, index) => ({ name: part, type: half, offset: (index * bytes) / 2 }));
  return { parts, bytes };
}

/** Puts items one after another. */
function joinItems<Member>(members: Member[], itemOfMember: (member: Member) => Item): Item {
  const joined: Item = { parts: [], bytes: 0 };
  for (const member of members) {
    const { parts, bytes } = itemOfMember(member);
    for (const part of parts) joined.parts.push({ ...part, offset: joined.bytes + part.offset });
    joined.bytes += bytes;
    if (joined.parts.length > mostParts) {
      throw new InputError(`the records have more than ${formatCount(mostParts, 'column')}. Save fewer fields`);
    }
  }
  return joined;
}

function vectorItem(name: string, descr: unknown, shape: unknown, depth: number): Item {
  const sizes = typeof shape === 'number' ? [shape] : shape;
  if (!isShape(sizes)) throw damagedHeader();
  const one = itemOf(name, descr, depth);
  if (sizes.length === 0) return one;
  const length = sizes.reduce((product, size) => product * size, 1);
  if (length > mostColumns || typeof descr !== 'string') {
    const fault = new InputError('the field is too large to be part of a point');
    return { parts: [{ name, type: '', offset: 0, fault }], bytes: length * one.bytes };
  }
  const { parts, bytes } = joinItems(partNames(name, length), (part) => scalarItem(part, descr));
  return { parts: parts.map((part) => ({ ...part, vector: name })), bytes };
}

/** A field is a name or a title with a name, a type, and perhaps a shape. */
function fieldItem(field: unknown, record: string, depth: number): Item {
  const [label, descr, shape = []]: unknown[] = Array.isArray(field) ? field : [];
  const own: unknown = Array.isArray(label) ? label[1] : label;
  if (typeof own !== 'string') throw damagedHeader();
  return vectorItem(record === '' || isPointName(record) ? own : `${record}_${own}`, descr, shape, depth);
}

/** A vector gives a column for each of its parts, a complex number two, and a record those of its fields. */
export function itemOf(name: string, descr: unknown, depth = 0): Item {
  if (typeof descr === 'string') return scalarItem(name, descr);
  if (!Array.isArray(descr) || depth > deepest) throw damagedHeader();
  if (typeof descr[0] === 'string') return vectorItem(name, descr[0], descr[1], depth + 1);
  return joinItems(descr, (field: unknown) => fieldItem(field, name, depth + 1));
}
