// R's write.table starts each row with its name, and gives that column no name in the header.
import { areMadeUp } from './names.js';
import { isNumber } from './numbers.js';
import { type Line, type Reading, read } from './readings.js';

export function startsQuoted({ text }: Line): boolean {
  return /^\s*"/.test(text);
}

/** Whether every row has one field more than the header, and the first ones differ and are words or whole numbers. */
export function hasRowNames(header: Reading, content: Line[]): boolean {
  const below = content.filter(({ number, text }) => number > header.number && text !== header.text);
  const rows = below.map((line) => read(line, header.delimiter));
  const isWider = ({ fields }: Reading) => fields.length === header.fields.length + 1;
  if (header.isComment || header.emptyAtEnd > 0 || !rows[0] || !isWider(rows[0])) return false;
  // Quotes leave no doubt, so a faulty row further down is refused in its own place.
  if (startsQuoted(header) && startsQuoted(rows[0])) return true;
  const labels = rows.map(({ fields }) => fields[0]?.trim() ?? '');
  const areLabels = labels.every((label) => /^\d+$/.test(label) || !isNumber(label));
  return rows.every(isWider) && areLabels && new Set(labels).size === labels.length;
}

/** Whether a line without known names heads such rows. A title may have as many words by chance. */
export function headsRowNames(line: Reading, content: Line[]): boolean {
  return (startsQuoted(line) || areMadeUp(line.fields)) && hasRowNames(line, content);
}
