// Tells the format of a file, by its content or else its extension, and calls its reader.
import type { Bodies } from '../bodies.js';
import { at } from '../input-error.js';
import type { OnProgress } from '../reporter.js';
import { checkFrame } from './frames.js';
import { looksLikeJson, readJson } from './json.js';
import { looksLikeLammps, readLammps } from './lammps.js';
import { looksLikeMol2, readMol2 } from './mol2.js';
import { readNpy } from './npy.js';
import { npyMagic } from './npy-header.js';
import { looksLikeObj, readObj } from './obj.js';
import { refuseOtherBinary, refuseOtherText } from './other-formats.js';
import { looksLikeBinaryPly, looksLikePly, readBinaryPly, readPly } from './ply.js';
import { looksLikePqr, readPqr } from './pqr.js';
import { flaggedColumns, type ReadSettings } from './settings.js';
import { type Source, startsWith, withSource } from './source.js';
import { readTable } from './table.js';
import { readText, type Text } from './text.js';
import { looksLikeXyz, readXyz } from './xyz.js';

type Reader<Input> = (input: Input, settings: ReadSettings) => Promise<Bodies>;

/** The second starts an empty archive. */
const zipMagics = ['PK\x03\x04', 'PK\x05\x06'].map((magic) => Buffer.from(magic));

function withOneFrame<Input extends { name: string }>(read: Reader<Input>): Reader<Input> {
  return (input, settings) => {
    at(input.name, () => checkFrame(input.name, 1, settings));
    return read(input, settings);
  };
}

const textFormats: [(head: string[]) => boolean, Reader<Text>][] = [
  [looksLikeLammps, readLammps],
  [looksLikeMol2, readMol2],
  [looksLikeXyz, readXyz],
  [looksLikePly, withOneFrame(readPly)],
  [looksLikeObj, withOneFrame(readObj)],
];

function readerFor(text: Text, extension: string, skipsLines: boolean): Reader<Text> {
  const { head } = text;
  if (/^(json|jsonl|ndjson|geojson)$/.test(extension) || looksLikeJson(head)) return withOneFrame(readJson);
  // Whoever skips lines means the rest to be read as a table.
  const marked = skipsLines ? undefined : textFormats.find(([looksLike]) => looksLike(head))?.[1];
  if (marked) return marked;
  if (!skipsLines) refuseOtherText(text);
  if (/^(pqr|pdb\d*|ent)$/.test(extension) || looksLikePqr(head)) {
    return (input, settings) => readPqr(input, settings, extension);
  }
  return withOneFrame(readTable);
}

async function readSource(source: Source, extension: string, settings: ReadSettings): Promise<Bodies> {
  if (startsWith(source, npyMagic)) return readNpy(source, settings);
  if (zipMagics.some((magic) => startsWith(source, magic))) return (await import('./npz.js')).readNpz(source, settings);
  if (looksLikeBinaryPly(source)) return withOneFrame(readBinaryPly)(source, settings);
  if (!settings.skip) refuseOtherBinary(source);
  const text = readText(source, settings.encoding, flaggedColumns(settings));
  return readerFor(text, extension, Boolean(settings.skip))(text, settings);
}

/** Reads a file in any of the formats. `-` is standard input. */
export function readBodies(path: string, settings: ReadSettings, onProgress: OnProgress): Promise<Bodies> {
  const extension = path.match(/\.(\w+)(\.gz)?$/i)?.[1]?.toLowerCase() ?? '';
  return withSource(path, onProgress, (source) => readSource(source, extension, settings));
}
