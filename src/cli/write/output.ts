// Where a result goes. A file appears whole or not at all.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { alternatives } from '../../base/errors.js';
import { InputError, systemFailure } from '../input-error.js';

export type Pieces = Iterable<string | Uint8Array>;

const endingSignals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function statusOf(path: string): fs.Stats | undefined {
  return fs.statSync(path, { throwIfNoEntry: false });
}

/** A link stays a link, even one to a file that is not there yet. */
function destinationOf(path: string): string {
  if (statusOf(path)) return fs.realpathSync(path);
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? destinationOf(resolve(dirname(path), fs.readlinkSync(path))) : path;
}

/** The format that the extension names. Standard output and devices have none, and get the first. */
export function formatOf<Format extends string>(path: string, formats: readonly [Format, ...Format[]]): Format {
  if (path === '-' || path.startsWith('/dev/')) return formats[0];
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
  try {
    const status = statusOf(path);
    if (status?.isDirectory()) throw new InputError(`${path}: a folder, not a file.`);
    if (status) fs.accessSync(path, fs.constants.W_OK);
    if (status && !status.isFile()) return;
    fs.accessSync(dirname(destinationOf(path)), fs.constants.W_OK);
    for (const input of inputs) {
      const other = input === '-' ? fs.fstatSync(0) : input && statusOf(input);
      if (status && other && status.dev === other.dev && status.ino === other.ino) {
        throw new InputError(`${path}: the output would replace an input.`);
      }
    }
  } catch (error) {
    throw systemFailure(path, error);
  }
}

/** Writes beside the destination and renames. Only meanwhile are signals caught, to remove the draft. */
async function replaceFile(path: string, pieces: Pieces, mode: number | undefined): Promise<void> {
  const draft = join(dirname(path), `.fmm-${randomBytes(6).toString('hex')}.tmp`);
  function cleanUp(): void {
    fs.rmSync(draft, { force: true });
    for (const signal of endingSignals) process.off(signal, onSignal);
  }
  function onSignal(signal: NodeJS.Signals): void {
    cleanUp();
    process.kill(process.pid, signal);
  }
  for (const signal of endingSignals) process.on(signal, onSignal);
  try {
    const fd = fs.openSync(draft, 'wx');
    if (mode !== undefined) fs.fchmodSync(fd, mode);
    await pipeline(pieces, fs.createWriteStream(draft, { fd }));
    fs.renameSync(draft, path);
  } finally {
    cleanUp();
  }
}

/** `-` is standard output. */
export async function writeOutput(path: string, pieces: Pieces): Promise<void> {
  if (path === '-') {
    for (const piece of pieces) if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
    return;
  }
  try {
    const status = statusOf(path);
    if (status && !status.isFile()) await pipeline(pieces, fs.createWriteStream(path));
    else await replaceFile(destinationOf(path), pieces, status?.mode);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw systemFailure(path, error);
  }
}
