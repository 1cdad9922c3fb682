import type { Bodies } from './bodies.js';
import { InputError } from './input-error.js';
import { parseAtom } from './pqr-atom.js';
import { readLines } from './text-file.js';

const atomRecord = /^\s*(ATOM|HETATM)(?![a-z])/i;
const modelRecord = /^\s*MODEL\b/i;

/** The PDB format's other records. Any line beyond these could be a damaged atom, so it is refused. */
const otherRecords =
  'ANISOU AUTHOR CAVEAT CISPEP COMPND CONECT CRYST DBREF END ENDMDL EXPDTA FORMUL HEADER HELIX HET HETNAM HETSYN ' +
  'JRNL KEYWDS LINK MASTER MDLTYP MODEL MODRES MTRIX NUMMDL OBSLTE ORIGX REMARK REVDAT SCALE SEQADV SEQRES SHEET ' +
  'SIGATM SIGUIJ SITE SOURCE SPLIT SPRSDE SSBOND TER TITLE TURN USER';
const ignorable = new RegExp(`^\\s*($|#|(${otherRecords.replaceAll(' ', '|')})(?![a-z]))`, 'i');

/** Where a line break was lost, as when files are joined and the first ends in a bare END. */
const buriedAtom = /^\s*(END|ENDMDL|TER)\s*(ATOM|HETATM)/i;

/** A PDB file's occupancy and temperature factor would pass for a charge and a radius. */
const pdbAtom = /^.{54} {2}[01]\.\d\d[ \d]{3}\.\d\d.{10}[ A-Z][A-Z]/;

/** The atoms of a PQR file. Every line is either understood or refused with its number. */
export function readPqr(path: string): Bodies {
  const sources: number[] = [];
  const charges: number[] = [];
  let looksLikePdb = true;

  function readLine(line: string): void {
    if (atomRecord.test(line)) {
      const { position, charge } = parseAtom(line);
      sources.push(...position);
      charges.push(charge);
      looksLikePdb &&= pdbAtom.test(line);
    } else if (modelRecord.test(line) && charges.length > 0) {
      throw new InputError('a second model starts here. Save one model to a file');
    } else if (!ignorable.test(line) || buriedAtom.test(line)) {
      throw new InputError(`expected ATOM, HETATM or another PDB record, but found '${line.trim().slice(0, 20)}'`);
    }
  }

  readLines(path).forEach((line, index) => {
    try {
      readLine(line);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${path}:${index + 1}: ${error.message}.`) : error;
    }
  });
  if (charges.length === 0) throw new InputError(`${path}: no ATOM or HETATM lines.`);
  if (looksLikePdb) throw new InputError(`${path}: a PDB file, which has no charges. PDB2PQR can convert it.`);
  return { sources: Float64Array.from(sources), charges: Float64Array.from(charges) };
}
