import type { Bodies } from '../bodies.js';
import { quote } from '../format.js';
import { at, InputError, located } from '../input-error.js';
import { Collector } from './collector.js';
import { selectColumns, type Wanted } from './columns.js';
import { parseAtom } from './pqr-atom.js';
import { codeFence, type Text } from './text.js';

const names = ['x', 'y', 'z', 'charge', 'radius'];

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

/** Whether a file without a telling extension is one. A table may have a column named "atom", too. */
export function looksLikePqr(lines: string[]): boolean {
  return /^\s*(ATOM|HETATM)\s*\d+\s+[^\s,;]+\s/i.test(lines.find((line) => !isIgnorable(line)) ?? '');
}

function isIgnorable(line: string): boolean {
  return (ignorable.test(line) && !buriedAtom.test(line)) || codeFence.test(line);
}

/** The atoms of a PQR file. Every line is either understood or refused with its number. */
export async function readPqr({ name, batches }: Text, wanted: Wanted): Promise<Bodies> {
  const collector = new Collector(at(name, () => selectColumns(names.length, names, wanted)));
  let hasAtoms = false;
  let looksLikePdb = true;

  function readLine(line: string): void {
    if (atomRecord.test(line)) {
      const atom = parseAtom(line);
      collector.addRow((column) => atom[column] ?? Number.NaN);
      hasAtoms = true;
      looksLikePdb &&= pdbAtom.test(line);
    } else if (modelRecord.test(line) && hasAtoms) {
      throw new InputError('a second model starts here. Save one model to a file');
    } else if (!isIgnorable(line)) {
      throw new InputError(`column 1: expected ATOM, HETATM or another PDB record, but found ${quote(line)}`);
    }
  }

  let number = 0;
  for await (const lines of batches) {
    try {
      for (const line of lines) {
        number++;
        readLine(line);
      }
    } catch (error) {
      throw located(`${name}:${number}`, error);
    }
  }
  if (!hasAtoms) throw new InputError(`${name}: no ATOM or HETATM lines.`);
  if (looksLikePdb && wanted.chargeWidth > 0) {
    throw new InputError(`${name}: a PDB file, which has no charges. PDB2PQR can convert it.`);
  }
  return collector.finish(name);
}
