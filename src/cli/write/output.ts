// Where a result goes: to standard output, a device or a file.
import { once } from 'node:events';
import * as fs from 'node:fs';
import { devNull } from 'node:os';
import { basename, dirname, extname, relative, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { alternatives } from '../../base/errors.js';
import { InputError, systemFailure } from '../input-error.js';
import { type Pieces, replaceFile } from './replace-file.js';

/** With big integers, because Windows numbers its files beyond what a double can tell apart. */
function statusOf(path: string): fs.BigIntStats | undefined {
  return fs.statSync(path, { bigint: true, throwIfNoEntry: false });
}

/** Such a device has no status. Node would take NUL for a plain name, and make a file that is hard to delete. */
function windowsDevice(path: string): string | undefined {
  if (process.platform !== 'win32') return undefined;
  if (path.toUpperCase() === 'NUL') return devNull;
  return /^[\\/]{2}\.[\\/](?![a-z]:)/i.test(path) ? path : undefined;
}

/** Whether a write has failed only because its reader, such as `head`, has seen enough. Windows calls that EOF. */
export function readerHasLeft(error: unknown): boolean {
  return error instanceof Error && 'code' in error && (error.code === 'EPIPE' || error.code === 'EOF');
}

/** A link stays a link, even one to a file that is not there yet. */
function destinationOf(path: string): string {
  if (statusOf(path)) return fs.realpathSync(path);
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? destinationOf(resolve(dirname(path), fs.readlinkSync(path))) : path;
}

/** The format that the extension names. Standard output and devices have none, and get the first. */
export function formatOf<Format extends string>(path: string, formats: readonly [Format, ...Format[]]): Format {
  if (path === '-' || path.startsWith('/dev/') || windowsDevice(path)) return formats[0];
  const format = formats.find((name) => extname(path).toLowerCase() === `.${name}`);
  if (format) return format;
  const expected = alternatives(formats.map((name) => `.${name}`));
  throw new InputError(`Expected --output to end in ${expected}, but received '${path}'. Or give --format.`);
}

/** Fails before the work is done, if it could not be saved. */
export function checkOutput(path: string, isBinary: boolean, inputs: (string | undefined)[]): void {
  if (path === '-') {
    if (isBinary && process.stdout.isTTY) throw new InputError('This format is not for a terminal. Give -o FILE.');
    return;
  }
  if (windowsDevice(path)) return;
  try {
    const status = statusOf(path);
    if (status?.isDirectory()) throw new InputError(`${path}: a folder, not a file.`);
    if (status) fs.accessSync(path, fs.constants.W_OK);
    if (status && !status.isFile()) return;
    // Only opening it shows that a program, such as a spreadsheet, has locked it.
    if (status && process.platform === 'win32') fs.closeSync(fs.openSync(path, 'r+'));
    fs.accessSync(dirname(destinationOf(path)), fs.constants.W_OK);
    for (const input of inputs) {
      const other = input === '-' ? fs.fstatSync(0, { bigint: true }) : input && statusOf(input);
      // Some network drives give every file the number 0.
      if (status?.ino && other && status.dev === other.dev && status.ino === other.ino) {
        throw new InputError(`${path}: the output would replace an input.`);
      }
    }
  } catch (error) {
    throw systemFailure(path, error);
  }
}

/** Whether the second of two outputs would replace the first, or run into it. */
export function isSameOutput(one: string, other: string): boolean {
  if (one === '-' || other === '-') return one === other;
  if (windowsDevice(one) || windowsDevice(other) || statusOf(one)?.isFile() === false) return false;
  const [first = '', second = ''] = [one, other]
    .map(destinationOf)
    .map((path) => resolve(fs.realpathSync(dirname(path)), basename(path)));
  // On Windows this ignores case.
  return relative(first, second) === '';
}

/** `-` is standard output. */
export async function writeOutput(path: string, pieces: Pieces): Promise<void> {
  if (path === '-') {
    for (const piece of pieces) if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
    return;
  }
  try {
    const device = windowsDevice(path);
    const status = device ? undefined : statusOf(path);
    if (device || (status && !status.isFile())) await pipeline(pieces, fs.createWriteStream(device ?? path));
    else await replaceFile(destinationOf(path), pieces, status && Number(status.mode));
  } catch (error) {
    if (!readerHasLeft(error)) throw systemFailure(path, error);
  }
}
