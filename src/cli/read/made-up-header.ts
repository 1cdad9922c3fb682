// Headers of names that pandas or R made up. Those of pandas are the numbers from 0, and so look like a row.
import { quote } from '../format.js';
import { areMadeUp } from './names.js';
import { isNumber } from './numbers.js';
import { isRow, type Line, type Reading, read, readingsOf } from './readings.js';
import { hasRowNames } from './row-names.js';
import type { ReadSettings } from './settings.js';

/** pandas writes every float with a point or an exponent, so a row of them cannot be 0,1,2. */
function standsAboveFloats(line: Reading, content: Line[]): boolean {
  const rows = content.filter(({ number }) => number > line.number).map((row) => read(row, line.delimiter));
  const areFloats = ({ fields }: Reading) => fields.every((field) => /[.e]/.test(field));
  return line.fields.length > 2 && rows.length > 1 && rows.every(areFloats);
}

export function findMadeUpHeader(name: string, content: Line[], settings: ReadSettings): Reading | undefined {
  const firstRow = content.findIndex((line) => readingsOf(line).some((one) => isRow(one, [])));
  const top = firstRow < 0 ? content : content.slice(0, firstRow + 1);
  const line = top.flatMap(readingsOf).find(({ fields }) => fields.length > 1 && areMadeUp(fields));
  if (!line?.fields.every(isNumber) || hasRowNames(line, content)) return line;
  if (!standsAboveFloats(line, content)) return undefined;
  settings.note(`${name}:${line.number}: read ${quote(line.text)} as a header. If it is a point, write its 0 as 0.0.`);
  return line;
}
