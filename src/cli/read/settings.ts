import type { Wanted } from './columns.js';
import type { DecimalMark } from './numbers.js';

/** How to read one file. */
export interface ReadSettings extends Wanted {
  encoding?: string | undefined;
  decimal?: DecimalMark | undefined;
  /** The lines to pass over at the top of a table. */
  skip?: number | undefined;
  /** Told of whatever is left unread, but for blank lines, comments and extra columns. */
  note(text: string): void;
}
