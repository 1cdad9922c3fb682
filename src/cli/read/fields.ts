// The lines of a table, and their fields.
import Papa from 'papaparse';
import { InputError } from '../input-error.js';

/** In order of preference. A space stands for any run of white space. */
export const delimiters = [';', '\t', ',', '|', ' '];

/** Spreadsheets write errors such as #N/A, and ### for a number too wide. Those are damaged rows, not comments. */
export const commentMark = /^\s*(#(?!N\/A|NV\b|[A-Z/0]+[!?]|#{2,}[,;\t])#*|%+|!|\/\/)/;

/** The marks around text that was copied from Markdown. */
export const codeFence = /^\s*```\w*\s*$/;

/** Empty rows of a spreadsheet keep their delimiters. */
export function isBlank(line: string): boolean {
  return line === '' || /^([\s,;|]|"")*$/.test(line) || codeFence.test(line);
}

export function isContent(line: string): boolean {
  return !isBlank(line) && !commentMark.test(line);
}

export function wordsOf(line: string): string[] {
  return line.trim().split(/\s+/);
}

/** Splits a record. It gives nothing if a quoted field is still open at the end. */
export type Splitter = (record: string) => string[] | undefined;

export function splitterFor(delimiter: string): Splitter {
  const parser = new Papa.Parser({ delimiter, newline: '\n' });
  const spaceBeforeQuote = new RegExp(`(^|[${delimiter}]) +"`, 'g');
  // Programs that quote every field rarely need to, and the parser is slow to start on each line.
  const word = `("[^"\\s${delimiter}]+"|[^"\\s${delimiter}]+)`;
  const needlesslyQuoted = new RegExp(`^${word}([${delimiter}]${word})*$`);
  return (record) => {
    if (!record.includes('"')) return delimiter === ' ' ? wordsOf(record) : record.split(delimiter);
    if (needlesslyQuoted.test(record)) return record.replaceAll('"', '').split(delimiter);
    const tidy = delimiter === ' ' ? record.trim().replace(/\s+/g, ' ') : record.replace(spaceBeforeQuote, '$1"');
    const { data, errors }: Papa.ParseResult<string[]> = parser.parse(tidy.replace(/(?<! ) +$/, ''), 0, false);
    if (errors.some(({ code }) => code === 'InvalidQuotes') || data.length > 1) {
      throw new InputError('a quote stands in the middle of a quoted field. Close the field, or double the quote');
    }
    return errors.length > 0 ? undefined : data[0];
  };
}

/** The number of fields, without empty ones at the end. */
export function widthOf(fields: string[]): number {
  return fields.findLastIndex((field) => field.trim() !== '') + 1;
}

export function withoutComment(line: string): string {
  return line.replace(/\s#(\s.*|[a-z].*)?$/, '');
}
