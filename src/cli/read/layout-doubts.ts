// Without a header, the first row decides what the columns are, so any doubt about it is voiced.
import { quote } from '../format.js';
import { InputError } from '../input-error.js';
import { isChargeName, keyOf } from './names.js';
import { isNumber } from './numbers.js';
import { type Line, type Reading, read, readingsOf } from './readings.js';
import { chargeWord, flagFor, type ReadSettings, widestCharge } from './settings.js';

export function checkFirstRow(name: string, row: Reading, below: Line | undefined, settings: ReadSettings): void {
  const { number, text, fields } = row;
  const place = `${name}:${number}`;
  const skip = `${flagFor('skip', settings)} ${number}`;
  if (/^\s*\d+\s*$/.test(text) && below && !isNumber(below.text)) {
    throw new InputError(
      `${name}:${below.number}: expected one number, as on line ${number}, but found ${quote(below.text)}. ` +
        `If line ${number} is a count, give ${skip}.`,
    );
  }
  // pandas numbers the columns of a table that has no names.
  if (below && fields.length > 1 && fields.every((field, column) => field === String(column))) {
    settings.note(`${place}: read ${quote(text)} as a row. If it is a header, give ${skip}.`);
  }
  const mayLackCharge = settings.chargeWidth !== 0 && fields.length < 3 + widestCharge(settings) && !settings.charge;
  if (mayLackCharge && /[,;|\t] *$/.test(text)) {
    const taken = `column ${fields.length} is read as the ${chargeWord(settings)}`;
    settings.note(`${place}: column ${fields.length + 1} is empty, so ${taken}.`);
  }
}

/** Explains the refusal that too many columns will meet, if the first of them counts the rows. */
export function noteSurplusIndex(name: string, first: Reading, content: Line[], settings: ReadSettings): void {
  const dim = first.fields.length - 1 - widestCharge(settings);
  if (settings.coordinates || settings.charge || dim !== (settings.dim ?? 3)) return;
  const rows = content.filter(({ number }) => number >= first.number).map((line) => read(line, first.delimiter));
  const start = Number(first.fields[0]);
  if (rows.length < 2 || !rows.every(({ fields }, row) => Number(fields[0]) === start + row)) return;
  const flag = `${flagFor('coordinates', settings)} ${Array.from({ length: dim }, (_, axis) => axis + 2)}`;
  settings.note(`${name}: column 1 looks like a row index. If it is one, give ${flag}.`);
}

/** A comment above the rows may be a header with too few known names. One with a word for each column is likeliest. */
export function noteUnheededComment(name: string, comments: Line[], width: number, settings: ReadSettings): void {
  if (settings.coordinates && (settings.charge || settings.chargeWidth === 0)) return;
  const worded = comments.filter(({ text }) => /\p{L}/u.test(text));
  const fits = ({ fields }: Reading) => fields.length === width && !fields.some((field) => /\s/.test(keyOf(field)));
  const fitting = worded.flatMap(readingsOf).findLast(fits);
  const comment = fitting ?? worded.at(-1);
  if (!comment) return;
  const column = (fitting?.fields.findIndex(isChargeName) ?? -1) + 1;
  const showsCharge = settings.chargeWidth === 1 && !settings.charge && column > 0 && column < width;
  const word = chargeWord(settings);
  const advice = ` The last column is read as the ${word}. If it is column ${column}, give --${word} ${column}.`;
  settings.note(
    `${name}:${comment.number}: ${quote(comment.text)} was not understood as a header.${showsCharge ? advice : ''}`,
  );
}
