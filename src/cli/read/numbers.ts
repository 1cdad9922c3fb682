// Numbers as programs, spreadsheets and people write them.
import { quote } from '../format.js';
import { InputError } from '../input-error.js';

export type DecimalMark = 'point' | 'comma';

const plain = /^[-+]?(\d+(\.\d*)?|\.\d+)([de][-+]?\d+)?$/i;
/** Fortran drops the letter from an exponent of three digits. */
const bareExponent = /^([-+]?\d*\.\d+)([-+]\d{3})$/;
const grouped = {
  point: /^[-+]?[1-9]\d{0,2}([,'’\u00a0\u202f]\d{3})+(\.\d*)?$/,
  comma: /^[-+]?[1-9]\d{0,2}([.'’\u00a0\u202f]\d{3})+(,\d*)?$/,
};

/** The value of a number with a decimal point and any exponent, or NaN. */
export function parsePlain(text: string): number {
  return plain.test(text) ? Number(text.replace(/d/i, 'e')) : Number(text.match(bareExponent)?.slice(1).join('e'));
}

/** Typographic minus signs and the full-width forms of East Asian text, as ASCII. */
function inAscii(field: string): string {
  return field.replace(/[\u2212\u2013]/g, '-').replace(/[\uff01-\uff5e]/g, (sign) => sign.normalize('NFKC'));
}

function parseWith(mark: DecimalMark, field: string): number {
  const text = inAscii(field.trim());
  if (grouped[mark].test(text)) {
    return Number(mark === 'point' ? text.replace(/[^-\d.]/g, '') : text.replace(/[^-\d,]/g, '').replace(',', '.'));
  }
  if (mark === 'point') return parsePlain(text);
  return text.includes('.') ? Number.NaN : parsePlain(text.replace(',', '.'));
}

/** The forms that fill large files, or NaN. Until the mark is known, only integers can be told. */
function parseQuickly(mark: DecimalMark | undefined, field: string): number {
  if (mark === undefined) return /^ *-?\d+$/.test(field) ? Number(field) : Number.NaN;
  if (mark === 'comma' && field.includes('.')) return Number.NaN;
  const text = mark === 'comma' ? field.replace(',', '.') : field;
  const value = Number(text.includes('D') ? text.replace('D', 'e') : text);
  // `Number` also takes blanks and hexadecimal, but those are whole.
  return Number.isInteger(value) && !plain.test(text.trim()) ? Number.NaN : value;
}

export function isNumber(field: string): boolean {
  return !Number.isNaN(parseWith('point', field)) || !Number.isNaN(parseWith('comma', field));
}

export function notANumber(field: string): InputError {
  return new InputError(`expected a finite number, but found ${field.trim() === '' ? 'nothing' : quote(field)}`);
}

/** A number of a format that prescribes a decimal point and no groups. */
export function readPlain(field: string): number {
  const quick = parseQuickly('point', field);
  const value = Number.isFinite(quick) ? quick : parsePlain(inAscii(field));
  if (Number.isFinite(value)) return value;
  throw new InputError(`${notANumber(field).message}${/\d,\d/.test(field) ? '. Write decimals with a point' : ''}`);
}

/** Reads the numbers of one file, which must agree on the decimal mark. */
export class NumberReader {
  readonly #stated: DecimalMark | undefined;
  /** The first number that was read with each mark. */
  readonly #first: Partial<Record<DecimalMark, string>> = {};
  #certain: DecimalMark | undefined;

  constructor(stated: DecimalMark | undefined) {
    this.#stated = stated;
    this.#certain = stated;
  }

  /** A number such as 1,234, if nothing has shown whether its comma marks decimals or thousands. */
  get doubtful(): string | undefined {
    return this.#certain ? undefined : this.#first.comma;
  }

  read(field: string): number {
    const quick = parseQuickly(this.#certain, field);
    if (Number.isFinite(quick)) return quick;
    const value = this.#stated ? parseWith(this.#stated, field) : this.#readByEvidence(field);
    if (Number.isFinite(value)) return value;
    throw notANumber(field);
  }

  #readByEvidence(field: string): number {
    const point = parseWith('point', field);
    const comma = parseWith('comma', field);
    if (Object.is(point, comma)) return point;
    const isEither = !Number.isNaN(point) && !Number.isNaN(comma);
    const mark = (isEither ? field.includes(',') : Number.isNaN(point)) ? 'comma' : 'point';
    const other = this.#first[mark === 'point' ? 'comma' : 'point'];
    if (other !== undefined) {
      throw new InputError(
        `${quote(field)} seems to have a decimal ${mark}, unlike ${quote(other)} before it. ` +
          'If the other mark groups thousands, give --decimal point or --decimal comma',
      );
    }
    this.#first[mark] ??= field;
    if (mark === 'point' || !isEither) this.#certain = mark;
    return mark === 'point' ? point : comma;
  }
}
