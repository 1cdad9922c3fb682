// Finds where a table starts, how its fields are separated, and what its columns are called.
import { formatCount, quote } from '../format.js';
import { InputError } from '../input-error.js';
import { noRows } from './collector.js';
import { coordinatesFlag, countKnown, flaggedPositions, isChargeName } from './columns.js';
import { commentMark, isBlank } from './fields.js';
import { isNumber } from './numbers.js';
import { countValues, isRow, type Line, lineBelow, type Reading, read, readingsOf } from './readings.js';
import type { ReadSettings } from './settings.js';

export interface Layout {
  delimiter: string;
  names: string[] | undefined;
  width: number;
  /** The line that shows the columns: the header, or else the first row. Lines count from 1. */
  modelLine: number;
  /** Rows start on this line or below it. */
  firstLine: number;
}

/** How many lines, besides blank ones and comments, are searched for the start of the table. */
export const searchedLines = 200;

const excelHint = /^"?sep=.?"?\s*$/i;

/** How much a line looks like the header, with the delimiter of the rows under it. 0 if it cannot be one. */
function asHeader(reading: Reading, below: Line | undefined, settings: ReadSettings): Reading & { score: number } {
  const { fields, isComment, delimiter } = reading;
  const known = countKnown(fields, settings);
  if (known === 0 || (known === 1 && countValues(reading) > 0)) return { ...reading, score: 0 };
  // Whoever writes names in a comment may separate them otherwise than the rows.
  const rows = below ? [read(below, delimiter), ...(isComment ? readingsOf(below) : [])] : [];
  const row = rows.find((one) => one.fields.length === fields.length && countValues(one) > 0);
  const isProse = delimiter === ' ' && known < 3 && 2 * known <= fields.length;
  if (row ? isComment && isProse && known === 1 : isComment || isProse) return { ...reading, score: 0 };
  // Tabs in a row align the columns, rather than leave some without a name.
  const isPadded = delimiter === '\t' && fields.includes('', 1);
  const score = known + (row ? 0.5 : 0) + (isComment ? 0 : 0.25) - (isPadded ? 0.1 : 0);
  return { ...reading, delimiter: row?.delimiter ?? delimiter, score };
}

/** The line with the most known names. It may be a comment above the rows, as NumPy writes it. */
function findHeader(comments: Line[], content: Line[], settings: ReadSettings): Reading | undefined {
  const firstRow = content.find((line) => readingsOf(line).some((one) => isRow(one, [])))?.number ?? Infinity;
  const above = comments.filter(({ number }) => number < firstRow).slice(-searchedLines);
  const [best] = [...above.reverse(), ...content]
    .flatMap(readingsOf)
    .map((reading) => asHeader(reading, lineBelow(content, reading), settings))
    .sort((one, other) => other.score - one.score);
  return best?.score ? best : undefined;
}

function layoutOf(model: Reading, isHeader: boolean, firstLine: number): Layout {
  const { delimiter, fields, number } = model;
  return { delimiter, names: isHeader ? fields : undefined, width: fields.length, modelLine: number, firstLine };
}

function isMostlyValues(reading: Reading): boolean {
  return 2 * countValues(reading) > reading.fields.length;
}

/** Words fall into the columns of white space by chance, so there one number among them says little. */
function isDamagedRow(reading: Reading, width: number): boolean {
  const { fields, delimiter } = reading;
  const fewestValues = delimiter === ' ' ? width / 2 : 1;
  return (
    isMostlyValues(reading) ||
    isNumber(fields[0] ?? '') ||
    (fields.length === width && countValues(reading) >= fewestValues)
  );
}

/** Without known names, the table starts at the first row of numbers, or at a damaged row or a header above it. */
function findUnnamed(name: string, content: Line[], settings: ReadSettings): Layout {
  const columns = flaggedPositions(settings);
  const readings = content.flatMap(readingsOf);
  const model = readings.find((one) => isRow(one, columns)) ?? readings.find((one) => countValues(one) > 0);
  if (content.length === 0) throw noRows(name);
  if (!model) {
    const searched = formatCount(content.at(-1)?.number ?? 0, 'line');
    throw new InputError(`${name}: no rows of data in the first ${searched}. If they start later, give --skip.`);
  }
  const width = model.fields.length;
  const above = content.filter(({ number }) => number < model.number).map((line) => read(line, model.delimiter));
  const firstLine = (above.find((line) => isDamagedRow(line, width)) ?? model).number;
  const header = above.findLast(({ number }) => number < firstLine);
  const isNext = header?.number === firstLine - 1 || model.delimiter !== ' ';
  if (header?.fields.length !== width || !isNext) {
    checkFirstRow(name, model, lineBelow(content, model), settings);
    return layoutOf(model, false, firstLine);
  }
  if (settings.coordinates) return layoutOf(header, true, header.number + 1);
  const more = settings.dim ? '' : ` and --charge, or give --skip ${header.number} to go by position`;
  throw new InputError(
    `${name}:${header.number}: no column is named x in ${quote(header.text)}. Choose by name or number with ` +
      `${coordinatesFlag(settings)}${more}.`,
  );
}

/** Without a header, the first row decides what the columns are, so any doubt about it is voiced. */
function checkFirstRow(name: string, row: Reading, below: Line | undefined, settings: ReadSettings): void {
  const { number, text, fields, delimiter } = row;
  const place = `${name}:${number}`;
  if (/^\s*\d+\s*$/.test(text) && below && !isNumber(below.text)) {
    throw new InputError(
      `${name}:${below.number}: expected one number, as on line ${number}, but found ${quote(below.text)}. ` +
        `If line ${number} is a count, give --skip ${number}.`,
    );
  }
  // pandas numbers the columns of a table that has no names.
  const isCounting = fields.length > 2 && fields.every((field, column) => field === String(column));
  if (isCounting && delimiter === ',' && below?.text.includes('.')) {
    settings.note(`${place}: read ${quote(text)} as a row. If it is a header, give --skip ${number}.`);
  }
  const mayLackCharge = settings.chargeWidth > 0 && fields.length < 3 + settings.chargeWidth && !settings.charge;
  if (mayLackCharge && /[,;|\t] *$/.test(text)) {
    settings.note(`${place}: column ${fields.length + 1} is empty, so column ${fields.length} is read as the charge.`);
  }
}

/** A comment with too few known names to be the header may still show that the charge is not last. */
function checkComment(name: string, { number, fields }: Reading, width: number, settings: ReadSettings): void {
  const column = fields.findIndex(isChargeName) + 1;
  if (settings.chargeWidth !== 1 || fields.length !== width || column === 0 || column === width) return;
  settings.note(
    `${name}:${number}: the last column is read as the charge. If it is column ${column}, give --charge ${column}.`,
  );
}

/** A line of units may follow the header. */
function namedLayout(header: Reading, content: Line[]): Layout {
  const line = lineBelow(content, header);
  const below = line && read(line, header.delimiter);
  const isUnits = below && countValues(below) === 0 && !below.fields.some((field) => /^\s*[-+]?\.?\d/.test(field));
  return layoutOf(header, true, (isUnits ? below : header).number + 1);
}

/** `head` holds the first lines of the file. Every line above the rows is a header, a comment, noted or refused. */
export function findLayout(name: string, head: string[], settings: ReadSettings): Layout {
  const all = head
    .map((text, index) => ({ number: index + 1, text, isComment: commentMark.test(text) }))
    .filter(({ number, text }) => number > (settings.skip ?? 0) && !isBlank(text) && !excelHint.test(text));
  const content = all.filter(({ isComment }) => !isComment).slice(0, searchedLines);
  const comments = all.filter(({ isComment }) => isComment);

  const header = findHeader(comments, content, settings);
  const layout = header ? namedLayout(header, content) : findUnnamed(name, content, settings);
  const comment = comments.findLast(({ number }) => number < layout.firstLine);
  if (comment && !layout.names && !settings.charge) checkComment(name, read(comment, ' '), layout.width, settings);
  for (const line of content.filter(({ number }) => number < layout.firstLine && number !== layout.modelLine)) {
    if (isMostlyValues(read(line, layout.delimiter))) {
      throw new InputError(
        `${name}:${line.number}: ${quote(line.text)} looks like a row, but the header is on line ` +
          `${layout.modelLine}. Move it below, or pass over it with --skip ${line.number}.`,
      );
    }
    settings.note(`${name}:${line.number}: skipped ${quote(line.text)} as a title or units.`);
  }
  return layout;
}
