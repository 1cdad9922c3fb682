import type { Bodies } from '../bodies.js';
import { InputError } from '../input-error.js';
import type { OnProgress } from '../reporter.js';
import { readJson } from './json.js';
import { readNpy } from './npy.js';
import { npyMagic } from './npy-header.js';
import { looksLikePqr, readPqr } from './pqr.js';
import { isContent } from './readings.js';
import type { ReadSettings } from './settings.js';
import { openSource, peek, startsWith } from './source.js';
import { readTable } from './table.js';
import { readText } from './text.js';

const zipMagic = Buffer.from('PK\x03\x04');
const sniffedLines = 2000;

/** A title such as "[draft]" starts like JSON, but does not go on like it. */
function looksLikeJson(lines: string[]): boolean {
  return /^\s*(\/\*|\{\s*("|\}|$)|\[\s*([[{"\]]|$|[-+.\deE]+\s*(,|\]\s*$|$)))/.test(lines.find(isContent) ?? '');
}

/** Reads a file in any of the formats, which its content tells or else its extension. `-` is standard input. */
export async function readBodies(path: string, settings: ReadSettings, onProgress: OnProgress): Promise<Bodies> {
  const source = await openSource(path, onProgress);
  const { name } = source;
  if (startsWith(source, npyMagic)) return readNpy(source, settings);
  if (startsWith(source, zipMagic)) {
    throw new InputError(`${name}: a zip archive, such as .xlsx or .npz. Save the table as CSV or .npy.`);
  }
  const [taken, batches] = await peek(
    readText(source, settings.encoding).batches,
    (some) => some.reduce((sum, { length }) => sum + length, 0) >= sniffedLines,
  );
  const head = taken.flat();
  const extension = path.match(/\.(\w+)(\.gz)?$/i)?.[1]?.toLowerCase() ?? '';
  if (/^(json|jsonl|ndjson)$/.test(extension) || looksLikeJson(head)) return readJson({ name, batches }, settings);
  if (/^(pqr|pdb)$/.test(extension) || looksLikePqr(head)) return readPqr({ name, batches }, settings);
  return readTable({ name, batches }, settings);
}
