// The columns of an XYZ file. Extended XYZ names them in its comment line, as Properties=species:S:1:pos:R:3.
import { quote } from '../format.js';
import { InputError } from '../input-error.js';
import { mostColumns } from './limits.js';
import { axes, partNames } from './names.js';
import { type NamedColumns, PointList } from './point-list.js';
import { describeCharge, describeColumns } from './position-note.js';
import { allowsUnitCharges, chargeWidthIn, type ReadSettings } from './settings.js';

/** A quoted value is taken whole, since it may hold what looks like another pair. So is an array in brackets. */
const pair = /(?<!\S)([^\s="]+)\s*=\s*(?:"([^"\\]*(?:\\.[^"\\]*)*)"|'([^']*)'|([[{][^="]*[\]}](?!\S)|\S+))/g;
const property = /([^:]+):[SRIL]:(\d+)(?::|$)/giy;

/** The `key=value` pairs of a comment line, with the keys in lower case. */
export function pairsIn(comment: string): Map<string, string> {
  const pairs = [...comment.matchAll(pair)];
  return new Map(pairs.map(([, key = '', ...values]) => [key.toLowerCase(), values.find(Boolean) ?? '']));
}

function extendedColumns(properties: string): NamedColumns {
  const found = [...properties.matchAll(property)];
  const width = found.reduce((sum, [, , length]) => sum + Number(length), 0);
  if (found.map(([text]) => text).join('') !== properties || width === 0 || width > mostColumns) {
    throw new InputError(`expected Properties such as species:S:1:pos:R:3, but found ${quote(properties)}`);
  }
  const parts = found.flatMap(([, vector = '', length]) =>
    (length === '1' ? [vector] : partNames(vector, Number(length))).map((name) => ({ name, vector })),
  );
  return { names: parts.map(({ name }) => name), vectors: parts.map(({ vector }) => vector) };
}

/** The format says nothing of what follows z. If just enough columns do, they are taken for the charge. */
export function plainList(firstAtom: string[], settings: ReadSettings): PointList {
  const known = ['element', ...axes];
  const extra = firstAtom.slice(known.length).map((_, index) => known.length + index);
  const isOpen = !settings.charge && !settings.isFit;
  const isCharge = isOpen && extra.length > 0 && extra.length === chargeWidthIn(settings, axes.length);
  const charge = isCharge ? extra.map((column) => String(column + 1)) : settings.charge;
  const list = new PointList('an XYZ file', { names: [...known, ...extra.map(() => '')] }, { ...settings, charge });
  if (isCharge) {
    const otherwise = allowsUnitCharges(settings) ? ' If it is no charge, give --unit-charges.' : '';
    const role = describeCharge(extra.length, axes.length);
    list.remarks.push(
      `read columns 2, 3 and 4 as x, y and z, and ${describeColumns(extra)} as the ${role}.${otherwise}`,
    );
  } else if (/^\d/.test(firstAtom[0] ?? '') && !settings.coordinates && !settings.isFit) {
    list.remarks.push('read column 1 as the element of an XYZ file, and columns 2, 3 and 4 as x, y and z.');
  }
  return list;
}

/** Nothing if the comment line names no columns. */
export function extendedList(comment: string, settings: ReadSettings): PointList | undefined {
  const properties = pairsIn(comment).get('properties');
  if (!properties?.includes(':')) return undefined;
  return new PointList('an extended XYZ file', extendedColumns(properties), settings);
}
