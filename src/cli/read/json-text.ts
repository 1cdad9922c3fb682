// A JSON file as one string, within the limits of memory. JSON Lines become an array.
import { getHeapStatistics } from 'node:v8';
import { formatBytes } from '../format.js';
import { at, InputError } from '../input-error.js';
import { codeFence } from './fields.js';
import { requireRoom } from './limits.js';
import type { ReadSettings } from './settings.js';
import type { Text } from './text.js';

/** In characters, a little below V8's longest string. */
const longestText = 511 * 2 ** 20;

/** The rest is left to the garbage collector, since a full heap aborts the process. */
const usableHeap = 0.6 * getHeapStatistics().heap_size_limit;

/** Unlike the numbers of other formats, JSON is held on the JavaScript heap. */
export function requireHeap(bytes: number, settings: ReadSettings): void {
  requireRoom(bytes, settings);
  if (bytes <= usableHeap) return;
  throw new InputError(`too large for JSON, which may take ${formatBytes(usableHeap)} of Node's heap. Use CSV or .npy`);
}

function checkLength(length: number, settings: ReadSettings): void {
  // Joining the pieces copies them.
  requireHeap(2 * length, settings);
  if (length > longestText)
    throw new InputError(`JSON may be at most ${formatBytes(longestText)} long. Use CSV or .npy`);
}

function isWholeValue(line: string): boolean {
  const text = line.trim();
  return ['{}', '[]'].includes(`${text.at(0)}${text.at(-1)}`);
}

/** The text has an added first line, which makes the parser count lines from 1. */
export async function readJsonText(file: Text, settings: ReadSettings): Promise<string> {
  const pieces: string[] = [];
  const firstTwo: boolean[] = [];
  let length = 0;
  for await (const batch of file.batchesWithin((unfinished) => checkLength(length + unfinished, settings))) {
    if (batch.length === 0) continue;
    const lines = batch.map((line) => (line === '' || /^\s*(#|\/\/)/.test(line) || codeFence.test(line) ? '' : line));
    for (const line of lines) if (firstTwo.length < 2 && line.trim() !== '') firstTwo.push(isWholeValue(line));
    // Each line may get a line end and a comma.
    length += lines.reduce((sum, line) => sum + line.length + (line === '' ? 1 : 2), 0);
    at(file.name, () => checkLength(length, settings));
    pieces.push(lines.join('\n'));
  }
  if (firstTwo.length < 2 || firstTwo.includes(false)) return ['', ...pieces].join('\n');
  return ['[', ...pieces.splice(0).map((piece) => piece.replace(/[}\]][^\S\n]*(?=\n|$)/g, '$&,')), ']'].join('\n');
}
