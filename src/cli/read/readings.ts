// A line near the top of a table, while its delimiter is still unknown.
import { commentMark, delimiters, splitterFor, widthOf, withoutComment } from './fields.js';
import { unit } from './names.js';
import { isNumber } from './numbers.js';

export interface Line {
  number: number;
  text: string;
  isComment: boolean;
}

/** One way to split a line. */
export interface Reading extends Line {
  delimiter: string;
  fields: string[];
  /** The empty fields at the end, which `fields` leaves out. */
  emptyAtEnd: number;
}

/** Stands where a number should, so a line with one is a row. */
const missingValue = /^([-+]?(nan|inf|infinity)|n\/?a|null|none|#.+)$/i;

export function read(line: Line, delimiter: string): Reading {
  const text = withoutComment(line.isComment ? line.text.replace(commentMark, '').replace(/^\s*\w+:/, '') : line.text);
  let fields: string[];
  try {
    // A unit is no field of its own.
    fields = splitterFor(delimiter)(delimiter === ' ' ? text.replace(unit, '') : text) ?? text.split(delimiter);
  } catch {
    // A title may hold any quotes. Those of a row are checked when it is read.
    fields = [text];
  }
  const width = widthOf(fields);
  return { ...line, delimiter, fields: fields.slice(0, width), emptyAtEnd: fields.length - width };
}

/** A lone field is taken as separated by white space, which presumes nothing about its commas. */
export function readingsOf(line: Line): Reading[] {
  const readings = delimiters.map((delimiter) => read(line, delimiter));
  return readings.filter(({ delimiter, fields }) => fields.length > 1 || delimiter === ' ');
}

export function standsForNumber(field: string): boolean {
  return isNumber(field) || missingValue.test(field.trim());
}

export function countValues({ fields }: Reading): number {
  return fields.filter(standsForNumber).length;
}

export function lineBelow(content: Line[], { number }: Line): Line | undefined {
  return content.find((line) => line.number > number);
}

/** Whether it has numbers in the given columns or, if none are given, in all. */
export function isRow({ fields }: Reading, columns: number[]): boolean {
  if (fields.length > 0 && fields.every(isNumber)) return true;
  return columns.length > 0 && columns.every((column) => isNumber(fields[column] ?? ''));
}
