import { readFileSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { InputError } from './input-error.js';

/** UTF-16 shows in its byte-order mark or, without one, in the zero half of an ASCII character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

function decode(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: encoding === 'utf-8' }).decode(bytes);
  } catch {
    // Code pages agree on ASCII, which is all that numbers need.
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** The lines of a text file, in any common encoding and with any line ends. */
export function readLines(path: string): string[] {
  let text: string;
  try {
    text = decode(readFileSync(path));
  } catch (error) {
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
  }
  if (text.includes('\0'))
    throw new InputError(`${path}: not text in UTF-8 or UTF-16. If it is compressed, unpack it.`);
  // DOS tools end a file with Ctrl-Z.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).split(/\r\n|\r|\n/);
}
