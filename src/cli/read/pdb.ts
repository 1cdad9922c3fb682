// Tells PDB from PQR. The occupancy and temperature factor of the one stand where the other has charge and radius.
import { InputError } from '../input-error.js';
import { adviceWithoutCharges } from './charge-column.js';
import { chargeWord, type ReadSettings } from './settings.js';

/** Three %8.3f from column 31, then two %6.2f that may be left out, then labels. */
const pdbColumns =
  /^.{30}([ \d-]{4}\.\d{3})([ \d-]{4}\.\d{3})([ \d-]{4}\.\d{3})(?:([ \d-]{3}\.\d\d)([ \d-]{3}\.\d\d|\*{6})?)?(?:\s{6}[^.]*|\s+[^.\d\s][^.]*|\s*)$/;
const elementColumns = /^.{76}[ a-z][a-z]/i;
const twoShortDecimals = /[\s\d]\d*\.\d\d?\s*\d+\.\d\d?(\s[^.]*)?$/;

/** In Å. No atom is larger, but most temperature factors are. */
const largestRadius = 5;
const longestRecord = 132;

/** x, y, z, occupancy and temperature factor, with NaN for what is left out. Nothing if the columns are not PDB's. */
export function parsePdbAtom(line: string): number[] | undefined {
  if (line.trimEnd().length > longestRecord) return undefined;
  const numbers = line.trimEnd().match(pdbColumns)?.slice(1).map(Number);
  return numbers?.slice(0, 3).every(Number.isFinite) ? numbers : undefined;
}

/** What all atoms so far have in common with those of a PDB file. */
export class PdbEvidence {
  readonly #extension: string;
  #atoms = 0;
  #inColumns = true;
  #withElements = true;
  #withShortDecimals = true;
  #withOccupancies = true;
  #incomplete = false;
  #largestLast = 0;

  constructor(extension: string) {
    this.#extension = extension;
  }

  get #isNamedPdb(): boolean {
    return /^(pdb\d*|ent)$/.test(this.#extension);
  }

  /** Whether a line that is no PQR atom is better blamed on the format than on the line. */
  get explainsFault(): boolean {
    return this.#isNamedPdb ? this.#withOccupancies : this.#atoms > 0 && this.#isPdb;
  }

  /** Whether a line in PDB's columns may lack numbers. In a PQR file it is a damaged line. */
  get allowsIncomplete(): boolean {
    return this.#inColumns && (this.#withOccupancies || this.#isNamedPdb);
  }

  add(line: string, [, , , occupancy = 0, last = 0]: number[], inColumns: boolean): void {
    this.#atoms++;
    this.#inColumns &&= inColumns;
    this.#withOccupancies &&= !(occupancy < 0 || occupancy > 1);
    this.#withElements &&= inColumns && elementColumns.test(line);
    this.#withShortDecimals &&= inColumns || twoShortDecimals.test(line.slice(-longestRecord));
    this.#incomplete ||= Number.isNaN(last);
    if (last > this.#largestLast) this.#largestLast = last;
  }

  get #isPdb(): boolean {
    const isNamedPqr = this.#extension === 'pqr';
    const isTooLarge = this.#largestLast > largestRadius;
    if (this.#incomplete) return true;
    if (this.#isNamedPdb) return this.#inColumns || this.#withOccupancies;
    if (!this.#withOccupancies) return this.#inColumns && isTooLarge && !isNamedPqr;
    if (!this.#withShortDecimals) return false;
    if (this.#withElements || isTooLarge) return true;
    const hasNoRadii = this.#largestLast === 0;
    return isNamedPqr ? this.#inColumns && hasNoRadii : this.#inColumns || hasNoRadii;
  }

  refusal(name: string, settings: ReadSettings): InputError {
    if (settings.isFit) {
      const choices = this.#incomplete ? '' : ' Give --value 4 for the occupancy, or 5 for the temperature factor.';
      return new InputError(`${name}: a PDB file, which has no values.${choices}`);
    }
    const advice = adviceWithoutCharges(settings, 'Convert it with PDB2PQR');
    const mayHoldCharges = this.#atoms > 0 && !this.#incomplete && !this.#withElements && !settings.charge;
    const otherwise = mayHoldCharges ? ' If the number after z is a charge, give --charge 4.' : '';
    return new InputError(`${name}: a PDB file, which has no charges. ${advice}.${otherwise}`);
  }

  /** Refuses a PDB file whose charges are needed, unless a flag says where they are. Voices a doubt. */
  judge(name: string, settings: ReadSettings): void {
    if (settings.chargeWidth === 0) return;
    if (this.#isPdb && (!settings.charge || this.#incomplete)) throw this.refusal(name, settings);
    if (this.#withOccupancies && this.#withShortDecimals && !settings.charge) {
      settings.note(
        `${name}: read the number after z as the ${chargeWord(settings)}. In a PDB file it would be the occupancy.`,
      );
    }
  }
}
