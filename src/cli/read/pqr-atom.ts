// One atom of a PQR file: ATOM serial name residue [chain] residue-number x y z charge radius [segment]
// [element]. Writers differ on columns, so fields are found from the right.
import { quote } from '../format.js';
import { InputError } from '../input-error.js';
import { parsePlain } from './numbers.js';

const element = /^[a-z]{1,2}(\d[-+])?$/i;
/** A long one touches the chain letter before it, and an insertion code may follow. */
const residueNumber = /^([a-z]?-?\d+|\w+\d{4})[a-z]?$/i;
/** Beyond 9,999, writers go on in letters, in hexadecimal or with stars. */
const anyResidueNumber = /^[\w*-]+$/;
const signAfterNumber = /(?=[-+])(?<=\.\d*|\d[de][-+]?\d+)/i;
const twoDecimalPoints = /\.\d+\./;
/** PDB2PQR's layout: three %8.3f from column 31, then %8.4f. */
const fixedColumns = /^(.{30})([ \d-]{4}\.\d{3})([ \d-]{4}\.\d{3})([ \d-]{4}\.\d{3})([ \d-]{3}\.\d{4}(?=\d+\.))?/;

/** Wide numbers touch. A sign shows where the next one starts, and failing that only the columns do. */
function splitFields(line: string): string[] {
  const spaced = twoDecimalPoints.test(line) ? line.replace(fixedColumns, '$1 $2 $3 $4 $5 ') : line;
  const words = spaced
    .replaceAll('\u2212', '-')
    .trim()
    .replace(/^(ATOM|HETATM)\s*/i, '')
    .split(/\s+/);
  return words.flatMap((word) => word.split(signAfterNumber));
}

function parseNumber(line: string, name: string, field: string | undefined): number {
  if (field === undefined) throw new InputError('expected x, y, z, charge and radius, but the line is too short');
  const value = parsePlain(field);
  if (Number.isFinite(value)) return value;
  const hint = /\d,\d/.test(field) ? '. Write decimals with a point' : '';
  const column = line.replaceAll('\u2212', '-').lastIndexOf(field) + 1;
  throw new InputError(`column ${column}: expected a finite number for ${name}, but found ${quote(field)}${hint}`);
}

/** Takes off a segment, an element and a formal charge. Only decimals show where the numbers end and those begin. */
function dropTrailingLabels(fields: string[]): void {
  const start = fields.findIndex((field) => field.includes('.') && !Number.isNaN(parsePlain(field)));
  const trailing = start < 0 ? [] : fields.slice(start + 5);
  if (trailing.length > 0 && trailing.length <= 3 && !trailing.some((label) => label.includes('.'))) {
    fields.length = start + 5;
  } else if (element.test(fields.at(-1) ?? '')) fields.pop();
}

/** x, y, z, charge and radius. */
export function parseAtom(line: string): number[] {
  const fields = splitFields(line);
  dropTrailingLabels(fields);
  const radius = parseNumber(line, 'the radius', fields.pop());
  const charge = parseNumber(line, 'the charge', fields.pop());
  const z = parseNumber(line, 'z', fields.pop());
  const y = parseNumber(line, 'y', fields.pop());
  const xField = fields.pop();
  const x = parseNumber(line, 'x', xField);

  // With a number missing, the residue number would pass for x. Only a whole x can be that, and then the line must
  // have all its labels. Otherwise the atom's name may touch the residue's.
  const fewestLabels = /^-?\d+$/.test(xField ?? '') ? 4 : 3;
  const residue = xField?.includes('.') ? anyResidueNumber : residueNumber;
  if (fields.length < fewestLabels || !residue.test(fields.at(-1) ?? '')) {
    throw new InputError('expected exactly five numbers after the residue number: x, y, z, charge and radius');
  }
  if (fields.slice(3).some((label) => label.includes('.')))
    throw new InputError('expected one atom on the line, but found more fields');
  if (radius < 0) throw new InputError(`expected a radius of 0 or more, but found ${radius}`);
  return [x, y, z, charge, radius];
}
