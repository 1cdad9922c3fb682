// The one place where bytes become lines.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { InputError } from '../input-error.js';
import type { Source } from './source.js';

/** A text file, in batches of lines. */
export interface Text {
  name: string;
  batches: AsyncIterable<string[]>;
}

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** UTF-16 and UTF-32 show in a byte-order mark or, without one, in the zero bytes of an ASCII character. */
const wideEncodings: [RegExp, string][] = [
  [/^(fffe|..00)0000/, 'utf-32le'],
  [/^0000(feff|00..)/, 'utf-32be'],
  [/^(fffe|..00)/, 'utf-16le'],
  [/^(feff|00..)/, 'utf-16be'],
];

/** Control characters that fill binary files, and that no text has many of. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const binary = /[\x01-\x08\x0e-\x19]/g;

/** Code pages agree on ASCII, which is all that numbers need, so one of them stands for all. */
function decodeLine(bytes: Buffer): string {
  return isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, 'windows-1252');
}

/** UTF-8 where a line is that, and else a code page. Files that were joined or edited have both. */
function narrowDecoder(): Decoder {
  let held: Buffer[] = [];
  function flush(): string {
    const bytes = Buffer.concat(held);
    if (isUtf8(bytes)) return bytes.toString();
    const raw = bytes.toString('latin1');
    const lines = /[\xc2-\xf4][\x80-\xbf]/.test(raw) ? raw.split(/(?<=[\r\n])/) : [raw];
    return lines.map((line) => decodeLine(Buffer.from(line, 'latin1'))).join('');
  }
  return {
    write(bytes) {
      // No character of UTF-8 is cut in two after an ASCII byte.
      const cut = bytes.findLastIndex((byte) => byte < 0x80) + 1;
      held.push(bytes.subarray(0, cut));
      const text = cut > 0 ? flush() : '';
      held = [...(cut > 0 ? [] : held), bytes.subarray(cut)];
      return text;
    },
    end: flush,
  };
}

function decoderFor(head: Buffer, asked: string | undefined): Decoder {
  const start = head.toString('hex', 0, 4);
  const encoding = asked ?? wideEncodings.find(([pattern]) => pattern.test(start))?.[1];
  if (encoding === undefined) return narrowDecoder();
  if (iconv.encodingExists(encoding)) return iconv.getDecoder(encoding);
  throw new InputError(`Expected --encoding to be a name such as windows-1251, but received '${asked}'.`);
}

/** Byte-order marks stand in the middle of files that were joined. */
function splitLines(text: string): string[] {
  const clean = text.replaceAll('\ufeff', '');
  return clean.includes('\r') ? clean.split(/\r\n?|\n/) : clean.split('\n');
}

async function* batchesOf({ chunks }: Source, decoder: Decoder): AsyncIterable<string[]> {
  let unfinished = '';
  let afterReturn = false;
  for await (const chunk of chunks) {
    const text = decoder.write(chunk);
    if (text === '') continue;
    const lines = splitLines(afterReturn && text.startsWith('\n') ? text.slice(1) : text);
    afterReturn = text.endsWith('\r');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    yield lines;
  }
  const last = unfinished + (decoder.end() ?? '');
  // DOS tools end a file with Ctrl-Z.
  yield [last.endsWith('\x1a') ? last.slice(0, -1) : last];
}

/** The lines of a file in any common encoding, with any line ends. */
export function readText(source: Source, encoding: string | undefined): Text {
  const sample = decoderFor(source.head, encoding).write(source.head.subarray(0, 4096));
  if (sample.startsWith('\0') || (sample.match(binary)?.length ?? 0) > sample.length / 100) {
    throw new InputError(`${source.name}: not text or a NumPy array. Export it as CSV, or unpack it.`);
  }
  return { name: source.name, batches: batchesOf(source, decoderFor(source.head, encoding)) };
}

/** The marks around text that was copied from Markdown. */
export const codeFence = /^\s*```\w*\s*$/;
