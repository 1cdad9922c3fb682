// Finds where a table starts, how its fields are separated, and what its columns are called.
import { formatCount, quote } from '../format.js';
import { InputError } from '../input-error.js';
import { noRows } from './collector.js';
import { countKnown } from './columns.js';
import { checkFirstRow, noteSurplusIndex, noteUnheededComment } from './layout-doubts.js';
import { findMadeUpHeader } from './made-up-header.js';
import { isNumber } from './numbers.js';
import {
  countValues,
  isRow,
  type Line,
  lineBelow,
  type Reading,
  read,
  readingsOf,
  standsForNumber,
} from './readings.js';
import { hasRowNames, headsRowNames, startsQuoted } from './row-names.js';
import { chargeWidthIn, flagFor, flaggedColumns, isPosition, type ReadSettings } from './settings.js';

export interface Layout {
  delimiter: string;
  /** The fields of the header, and the names of the columns, which have one more if the rows have names. */
  header?: string[];
  names?: string[];
  width: number;
  /** The line that shows the columns: the header, or else the first row. Lines count from 1. */
  modelLine: number;
  /** Rows start on this line or below it. */
  firstLine: number;
}

/** Such as 12 m or <0.5. Its column is meant as numbers, and must be refused rather than passed over. */
const dressedNumber = /^[^\p{L}\d]*\d[\d.,]*\D*$/u;
const excelHint = /^"?sep=.?"?\s*$/i;

/** How much a line looks like the header, with the delimiter of the rows under it. 0 if it cannot be one. */
function asHeader(reading: Reading, content: Line[], settings: ReadSettings): Reading & { score: number } {
  const { fields, isComment, delimiter } = reading;
  const known = countKnown(fields, settings);
  if (known === 0 || (known === 1 && countValues(reading) > 0)) return { ...reading, score: 0 };
  const below = lineBelow(content, reading);
  // Whoever writes names in a comment may separate them otherwise than the rows.
  const rows = below ? [read(below, delimiter), ...(isComment ? readingsOf(below) : [])] : [];
  const row = rows.find((one) => one.fields.length === fields.length && countValues(one) > 0);
  const isProse = delimiter === ' ' && known < 3 && 2 * known <= fields.length && !headsRowNames(reading, content);
  if (row ? isComment && isProse && known === 1 : isComment || isProse) return { ...reading, score: 0 };
  // Tabs in a row align the columns, rather than leave some without a name.
  const isPadded = delimiter === '\t' && fields.includes('', 1);
  const score = known + (row ? 0.5 : 0) + (isComment ? 0 : 0.25) - (isPadded ? 0.1 : 0);
  return { ...reading, delimiter: row?.delimiter ?? delimiter, score };
}

/** The line with the most known names. It may be a comment above the rows, as NumPy writes it. */
function findHeader(comments: Line[], content: Line[], settings: ReadSettings): Reading | undefined {
  const firstRow = content.find((line) => readingsOf(line).some((one) => isRow(one, [])))?.number ?? Infinity;
  const above = comments.filter(({ number }) => number < firstRow);
  const [best] = [...above.reverse(), ...content]
    .flatMap(readingsOf)
    .map((reading) => asHeader(reading, content, settings))
    .sort((one, other) => other.score - one.score);
  return best?.score ? best : undefined;
}

function bareLayout({ delimiter, fields, number }: Reading, firstLine: number): Layout {
  return { delimiter, width: fields.length, modelLine: number, firstLine };
}

function layoutUnder(header: Reading, firstLine: number, withRowNames: boolean): Layout {
  const names = withRowNames ? ['', ...header.fields] : header.fields;
  return { ...bareLayout(header, firstLine), header: header.fields, names, width: names.length };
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
  const columns = flaggedColumns(settings).flatMap((column) => (isPosition(column) ? [Number(column) - 1] : []));
  const skipFlag = flagFor('skip', settings);
  const readings = content.flatMap(readingsOf);
  const rows = readings.filter((one) => isRow(one, columns));
  // A row of a fit has a coordinate and a value, so one with a single number is damaged.
  const fewest = settings.isFit ? (settings.dim ?? 2) : 0;
  const model =
    rows.find(({ fields }) => fields.length >= fewest) ?? rows[0] ?? readings.find((one) => countValues(one) > 0);
  if (content.length === 0) throw noRows(name);
  if (!model) {
    const searched = formatCount(content.at(-1)?.number ?? 0, 'line');
    throw new InputError(`${name}: no rows of data in the first ${searched}. If they start later, give ${skipFlag}.`);
  }
  const width = model.fields.length;
  const above = content.filter(({ number }) => number < model.number).map((line) => read(line, model.delimiter));
  const firstLine = (above.find((line) => isDamagedRow(line, width)) ?? model).number;
  const header = above.findLast(({ number }) => number < firstLine);
  const isNext = header?.number === firstLine - 1 || model.delimiter !== ' ';
  const withRowNames = header !== undefined && headsRowNames(header, content);
  if (!header || !(withRowNames || (header.fields.length === width && isNext))) {
    checkFirstRow(name, model, lineBelow(content, model), settings);
    noteSurplusIndex(name, model, content, settings);
    return bareLayout(model, firstLine);
  }
  if (settings.coordinates || settings.isFit) return layoutUnder(header, header.number + 1, withRowNames);
  const dim = [1, 2, 3].find((own) => width - own === chargeWidthIn(settings, own));
  const hasLabels = withRowNames || header.fields[0] === '' || !isRow(model, []);
  const fitsByPosition = !hasLabels && dim !== undefined && dim === (settings.dim ?? dim);
  throw new InputError(
    `${name}:${header.number}: no column is named x in ${quote(header.text)}. Choose by name or number with ` +
      `${flagFor('coordinates', settings)}${settings.chargeWidth !== 0 ? ' and --charge' : ''}` +
      `${fitsByPosition ? `, or give ${skipFlag} ${header.number} to go by position` : ''}.`,
  );
}

/** A line of units may follow the header. */
function namedLayout(name: string, header: Reading, content: Line[], settings: ReadSettings): Layout {
  const line = lineBelow(content, header);
  const below = line && read(line, header.delimiter);
  const isUnits = below && countValues(below) === 0 && !below.fields.some((field) => /^\s*[-+]?\.?\d/.test(field));
  const withRowNames = hasRowNames(header, content);
  if (withRowNames && line && !startsQuoted(line)) {
    settings.note(`${name}:${header.number}: the header is one field short, so column 1 is read as the names of rows.`);
  }
  // A column at the end may have values but no name.
  const unnamed = Math.min(header.emptyAtEnd, (below?.fields.length ?? 0) - header.fields.length);
  const fields = [...header.fields, ...Array<string>(Math.max(unnamed, 0)).fill('')];
  return layoutUnder({ ...header, fields }, (isUnits ? below : header).number + 1, withRowNames);
}

/** The columns that have no number in any row of `head`. One that is only marked as missing there may have some later. */
export function textualColumns({ delimiter, width, firstLine, names }: Layout, head: Line[]): number[] {
  const rows = head
    .filter(({ isComment, number }) => !isComment && number >= firstLine)
    .map((line) => read(line, delimiter));
  const isWord = (field: string) => field.trim() !== '' && !standsForNumber(field) && !dressedNumber.test(field);
  return [...Array(width).keys()].filter((column) => {
    const fields = rows.map((row) => row.fields[column] ?? '');
    return !fields.some(isNumber) && (fields.some(isWord) || !names?.[column]);
  });
}

/** `head` holds the first lines of the file. Every line above the rows is a header, a comment, noted or refused. */
export function findLayout(name: string, head: Line[], settings: ReadSettings): Layout {
  const content = head.filter(({ isComment, text }) => !isComment && !excelHint.test(text));
  const comments = head.filter(({ isComment }) => isComment);

  const header = findHeader(comments, content, settings) ?? findMadeUpHeader(name, content, settings);
  const layout = header ? namedLayout(name, header, content, settings) : findUnnamed(name, content, settings);
  const above = comments.filter(({ number }) => number < layout.firstLine);
  if (!layout.names) noteUnheededComment(name, above, layout.width, settings);
  for (const line of content.filter(({ number }) => number < layout.firstLine && number !== layout.modelLine)) {
    if (isMostlyValues(read(line, layout.delimiter))) {
      throw new InputError(
        `${name}:${line.number}: ${quote(line.text)} looks like a row, but the header is on line ` +
          `${layout.modelLine}. Move it below, or pass over it with ${flagFor('skip', settings)} ${line.number}.`,
      );
    }
    settings.note(`${name}:${line.number}: skipped ${quote(line.text)} as a title or units.`);
  }
  return layout;
}
