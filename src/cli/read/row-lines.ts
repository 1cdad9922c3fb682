/** The line of each row of a table. Only the rows after a gap take room. */
export class RowLines {
  readonly #rows: number[] = [];
  readonly #offsets: number[] = [];

  add(row: number, line: number): void {
    if (this.#offsets.at(-1) === line - row) return;
    this.#rows.push(row);
    this.#offsets.push(line - row);
  }

  readonly lineOf = (row: number): number =>
    row + (this.#offsets[this.#rows.findLastIndex((first) => first <= row)] ?? 0);
}
