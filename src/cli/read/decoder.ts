// The one place where bytes become characters.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { InputError } from '../input-error.js';
import { decodeLegacy } from './code-page.js';

export interface Decoder {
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

const mostHeldBytes = 1 << 16;

/** Where bytes can be cut without harm: after a line, or else after a byte that is part of no letter in any page. */
function safeEnd(bytes: Buffer): number {
  const lineEnd = Math.max(bytes.lastIndexOf('\n'), bytes.lastIndexOf('\r')) + 1;
  if (bytes.length - lineEnd <= mostHeldBytes) return lineEnd;
  const wordEnd = bytes.findLastIndex((byte) => byte < 0x30) + 1;
  return bytes.length - wordEnd <= mostHeldBytes ? wordEnd : bytes.length;
}

/** UTF-8 where a line is that, and else a code page. */
function narrowDecoder(wantedNames: string[]): Decoder {
  let held: Buffer = Buffer.alloc(0);
  const decode = (bytes: Buffer) => (isUtf8(bytes) ? bytes.toString() : decodeLegacy(bytes, wantedNames));
  return {
    write(chunk) {
      const bytes = Buffer.concat([held, chunk]);
      const end = safeEnd(bytes);
      held = bytes.subarray(end);
      return decode(bytes.subarray(0, end));
    },
    end: () => decode(held),
  };
}

/** `wantedNames` are the columns that flags ask for, which help to tell a code page. */
export function decoderFor(head: Buffer, asked: string | undefined, wantedNames: string[]): Decoder {
  const start = head.toString('hex', 0, 4);
  const encoding = asked ?? wideEncodings.find(([pattern]) => pattern.test(start))?.[1];
  if (encoding === undefined) return narrowDecoder(wantedNames);
  if (iconv.encodingExists(encoding)) return iconv.getDecoder(encoding);
  throw new InputError(`Expected --encoding to be a name such as windows-1251, but received '${asked}'.`);
}
