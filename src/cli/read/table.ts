// CSV, TSV and tables in white space. Each line is a row, blank or a comment, or else it is refused.
import type { Bodies } from '../bodies.js';
import { formatCount, quote } from '../format.js';
import { at, InputError, located } from '../input-error.js';
import { Collector } from './collector.js';
import { commentMark, isBlank, type Splitter, splitterFor, widthOf, withoutComment } from './fields.js';
import { findLayout, type Layout, textualColumns } from './layout.js';
import { describeColumn } from './names.js';
import { isNumber, NumberReader } from './numbers.js';
import type { Line } from './readings.js';
import { RowLines } from './row-lines.js';
import type { ReadSettings } from './settings.js';
import { TableHead } from './table-head.js';
import type { Text } from './text.js';

const summaryLabel = /^\s*((grand |sub)?totals?|sum|summe|gesamt|mean|average):?\s*$/i;
const longestQuotedField = 1 << 16;

class TableReader {
  readonly #name: string;
  readonly #layout: Layout;
  readonly #split: Splitter;
  readonly #numbers: NumberReader;
  readonly #collector: Collector;
  readonly #lines: RowLines | undefined;
  readonly #used: number[];
  readonly #unused: number[];
  /** The line on which the record in hand starts, and its text while a quote is open. */
  #recordLine = 0;
  #open: string | undefined;
  #fields: string[] = [];
  #firstDoubt: string | undefined;

  constructor(name: string, head: Line[], settings: ReadSettings) {
    const layout = findLayout(name, head, settings);
    const { width, names, modelLine, delimiter } = layout;
    this.#name = name;
    this.#layout = layout;
    this.#split = splitterFor(delimiter);
    this.#numbers = new NumberReader(settings.decimal);
    const textual = settings.isFit ? textualColumns(layout, head) : undefined;
    this.#collector = at(`${name}:${modelLine}`, () => new Collector({ width, names, textual }, settings));
    this.#lines = settings.isFit ? new RowLines() : undefined;
    this.#used = Object.values(this.#collector.selection).flat();
    this.#unused = [...Array(width).keys()].filter((column) => !this.#used.includes(column));
  }

  read(line: string, number: number): void {
    try {
      if (number >= this.#layout.firstLine) this.#readLine(line, number);
    } catch (error) {
      throw located(`${this.#name}:${this.#recordLine}`, error);
    }
  }

  finish(): Bodies {
    if (this.#open !== undefined) throw located(`${this.#name}:${this.#recordLine}`, this.#unclosed());
    // Semicolons are themselves the sign of decimal commas.
    const { doubtful } = this.#numbers;
    if (doubtful !== undefined && this.#layout.delimiter !== ';') {
      throw new InputError(
        `${this.#name}:${this.#firstDoubt}: the comma in ${quote(doubtful)} could mark decimals or thousands. ` +
          'Give --decimal comma or --decimal point.',
      );
    }
    return { ...this.#collector.finish(this.#name), ...(this.#lines && { lineOf: this.#lines.lineOf }) };
  }

  #readLine(line: string, number: number): void {
    if (this.#open === undefined) {
      this.#recordLine = number;
      if (line === '') return;
      if (!/^ *[-\d]/.test(line)) {
        if (isBlank(line)) return;
        if (commentMark.test(line)) {
          this.#checkComment(line);
          return;
        }
      }
    }
    const record = this.#open === undefined ? line : `${this.#open}\n${line}`;
    const fields = this.#fieldsOf(record);
    this.#open = fields ? undefined : record;
    if (fields) this.#readRow(fields);
    else if (record.length > longestQuotedField) throw this.#unclosed();
  }

  #fieldsOf(record: string): string[] | undefined {
    if (record.includes('#')) {
      const fields = this.#split(withoutComment(record));
      if (fields && this.#fits(fields)) return fields;
    }
    return this.#split(record);
  }

  #fits(fields: string[]): boolean {
    const { width } = this.#layout;
    return fields.length === width || (fields.length > width && widthOf(fields) <= width);
  }

  /** A label such as #12 or #ff0000 starts like a comment. */
  #checkComment(line: string): void {
    if (this.#unused[0] !== 0 || /^\s*[#%!/]+\s/.test(line)) return;
    const fields = this.#split(line);
    if (!fields || !this.#used.every((column) => isNumber(fields[column] ?? ''))) return;
    throw new InputError(
      `column 1: ${quote(fields[0] ?? '')} could start a comment or a row. ` +
        'Put a space after the mark of a comment, or quotes around a label',
    );
  }

  #readRow(fields: string[]): void {
    const { names, header } = this.#layout;
    // Files that were joined repeat their header.
    if (header?.every((name, column) => fields[column] === name) && widthOf(fields) <= header.length) return;
    if (!this.#fits(fields)) throw this.#wrongWidth(fields);
    for (const column of this.#unused) {
      const label = fields[column] ?? '';
      if (!summaryLabel.test(label)) continue;
      throw new InputError(
        `${describeColumn(column, names)}: ${quote(label)} marks a summary, not a point. Remove the row or rename it`,
      );
    }
    this.#fields = fields;
    this.#lines?.add(this.#collector.rows, this.#recordLine);
    this.#collector.addRow(this.#valueIn);
  }

  readonly #valueIn = (column: number): number => {
    try {
      const value = this.#numbers.read(this.#fields[column] ?? '');
      if (this.#numbers.doubtful) this.#firstDoubt ??= `${this.#recordLine}: ${this.#describe(column)}`;
      return value;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${this.#describe(column)}: ${error.message}`) : error;
    }
  };

  #describe(column: number): string {
    return describeColumn(column, this.#layout.names);
  }

  #wrongWidth(fields: string[]): InputError {
    const { width, modelLine, delimiter } = this.#layout;
    const found = fields.length > width ? widthOf(fields) : fields.length;
    const hint = found > width && delimiter === ',' ? '. A field with a comma in it needs quotes' : '';
    return new InputError(
      `${this.#describe(Math.min(found, width))}: expected ${formatCount(width, 'field')}, as on line ${modelLine}, ` +
        `but found ${found} in ${quote(fields.join(delimiter))}${hint}`,
    );
  }

  #unclosed(): InputError {
    const column = (this.#split(`${this.#open}"`)?.length ?? 1) - 1;
    return new InputError(`${this.#describe(column)}: a quote is never closed`);
  }
}

export async function readTable({ name, batches }: Text, settings: ReadSettings): Promise<Bodies> {
  const head = new TableHead();
  function startReading(): TableReader {
    const { lines } = head;
    const started = new TableReader(name, lines, settings);
    for (const { text, number } of lines) started.read(text, number);
    return started;
  }

  let reader: TableReader | undefined;
  let number = 0;
  for await (const lines of batches) {
    for (const line of lines) {
      number++;
      if (reader) reader.read(line, number);
      else if (number > (settings.skip ?? 0)) {
        head.add(line, number);
        if (head.isFull) reader = startReading();
      }
    }
  }
  return (reader ?? startReading()).finish();
}
