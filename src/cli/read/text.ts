// The one place where a file becomes lines.
import { formatCount } from '../format.js';
import { InputError, located } from '../input-error.js';
import { type Decoder, decoderFor } from './decoder.js';
import { isContent } from './fields.js';
import { longestGap, longestLine } from './limits.js';
import type { Source } from './source.js';

/** Refuses a line of that length, which may be unfinished, if it is too long. */
type LengthCheck = (length: number) => void;

/** A text file, in batches of lines. They can be read once, by either member. */
export interface Text {
  name: string;
  /** The first lines, by which to tell the format. The last may be cut short. */
  head: string[];
  batches: AsyncIterable<string[]>;
  batchesWithin(checkLength: LengthCheck): AsyncIterable<string[]>;
}

/** Control characters that fill binary files, and that no text has many of. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const binary = /[\x01-\x08\x0e-\x19]/g;

/** No format takes longer than this to show itself in a line. */
const sniffedLength = 2000;

/** Byte-order marks stand in the middle of files that were joined. */
function splitLines(text: string): string[] {
  const clean = text.replaceAll('\ufeff', '');
  return clean.includes('\r') ? clean.split(/\r\n?|\n/) : clean.split('\n');
}

function checkOrdinaryLength(length: number): void {
  if (length <= longestLine) return;
  throw new InputError(`the line is longer than ${formatCount(longestLine, 'character')}. Give each point a line`);
}

function checkGap(length: number): void {
  if (length <= longestGap) return;
  throw new InputError(`more than ${formatCount(longestGap, 'character')} of blank lines and comments. Remove them`);
}

async function* batchesOf({ name, chunks }: Source, decoder: Decoder, check: LengthCheck): AsyncIterable<string[]> {
  let unfinished = '';
  let afterReturn = false;
  let linesRead = 0;
  let gap = 0;
  for await (const chunk of chunks) {
    const text = decoder.write(chunk);
    if (text === '') continue;
    const lines = splitLines(afterReturn && text.startsWith('\n') ? text.slice(1) : text);
    afterReturn = text.endsWith('\r');
    gap = lines.some(isContent) ? 0 : gap + text.length;
    const [first = ''] = lines;
    try {
      // Chunks are shorter than any limit, so only a line that began in an earlier one can pass it.
      check(unfinished.length + first.length);
      checkGap(gap);
    } catch (error) {
      throw located(`${name}:${linesRead + 1}`, error);
    }
    lines[0] = unfinished + first;
    unfinished = lines.pop() ?? '';
    linesRead += lines.length;
    yield lines;
  }
  const last = unfinished + (decoder.end() ?? '').replaceAll('\ufeff', '');
  // DOS tools end a file with Ctrl-Z.
  yield [last.endsWith('\x1a') ? last.slice(0, -1) : last];
}

/** The lines of a file in any common encoding, with any line ends. */
export function readText(source: Source, encoding: string | undefined, wantedNames: string[] = []): Text {
  const newDecoder = () => decoderFor(source.head, encoding, wantedNames);
  const headDecoder = newDecoder();
  const start = headDecoder.write(source.head) + (headDecoder.end() ?? '');
  const sample = start.slice(0, 4096);
  if (sample.startsWith('\0') || (sample.match(binary)?.length ?? 0) > sample.length / 100) {
    throw new InputError(`${source.name}: not text or a NumPy array. Export it as CSV, or unpack it.`);
  }
  const batchesWithin = (check: LengthCheck) => batchesOf(source, newDecoder(), check);
  const head = splitLines(start).map((line) => line.slice(0, sniffedLength));
  return { name: source.name, head, batches: batchesWithin(checkOrdinaryLength), batchesWithin };
}

/** Visits every line with its number from 1, and says on which a refusal happened. */
export async function forEachLine(text: Text, visit: (line: string, number: number) => void): Promise<void> {
  let number = 0;
  for await (const lines of text.batches) {
    try {
      for (const line of lines) visit(line, ++number);
    } catch (error) {
      throw located(`${text.name}:${number}`, error);
    }
  }
}
