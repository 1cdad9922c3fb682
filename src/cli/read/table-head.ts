// The top of a table, kept until its layout is known. Blank lines and long runs of comments take no room.
import { commentMark, isBlank } from './fields.js';
import { longestLine } from './limits.js';
import type { Line } from './readings.js';

/** How many lines, besides blank ones and comments, are searched for the start of the table. */
const searchedLines = 200;
/** A header, a line of units and a row. */
const fewestLines = 3;

export class TableHead {
  readonly #lines: Line[] = [];
  /** Those since the last line of content. */
  #comments: Line[] = [];
  #commentLength = 0;
  #content = 0;
  #length = 0;

  get lines(): Line[] {
    return [...this.#lines, ...this.#comments.slice(-searchedLines)];
  }

  get isFull(): boolean {
    return this.#content >= (this.#length > longestLine ? fewestLines : searchedLines);
  }

  add(text: string, number: number): void {
    if (isBlank(text)) return;
    if (commentMark.test(text)) {
      this.#addComment({ number, text, isComment: true });
      return;
    }
    this.#lines.push(...this.#comments.splice(0).slice(-searchedLines), { number, text, isComment: false });
    this.#length += this.#commentLength + text.length;
    this.#commentLength = 0;
    this.#content++;
  }

  /** Only the last comments of a run can be a header. */
  #addComment(line: Line): void {
    const count = this.#comments.push(line);
    this.#commentLength += line.text.length;
    if (count < 2 * searchedLines && this.#commentLength <= longestLine) return;
    this.#comments = this.#comments.slice(count >> 1);
    this.#commentLength = this.#comments.reduce((sum, { text }) => sum + text.length, 0);
  }
}
