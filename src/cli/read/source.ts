import { createReadStream, fstatSync, statSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, systemFailure } from '../input-error.js';
import type { OnProgress } from '../reporter.js';

/** A stream of bytes whose start can be looked at before it is read. */
export interface Source {
  /** For messages. */
  name: string;
  head: Buffer;
  /** If the bytes are those of an ordinary file, which can also be read out of order. */
  file?: { path: string; size: number };
  /** All the bytes, with the head. */
  chunks: AsyncIterable<Buffer>;
}

const chunkBytes = 1 << 18;
const headBytes = 1 << 18;
const gzipMagic = Buffer.of(0x1f, 0x8b);

/** Takes items until `isEnough`, and returns them with a stream that still holds them. */
async function peek<Item>(
  items: AsyncIterable<Item>,
  isEnough: (taken: Item[]) => boolean,
): Promise<[Item[], AsyncIterable<Item>]> {
  const iterator = items[Symbol.asyncIterator]();
  const taken: Item[] = [];
  while (!isEnough(taken)) {
    const next = await iterator.next();
    if (next.done) break;
    taken.push(next.value);
  }
  async function* all(): AsyncIterable<Item> {
    yield* taken;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [taken, all()];
}

/** The head has at least `length` bytes, if there are so many. */
export async function withHead(name: string, bytes: AsyncIterable<Buffer>, length = headBytes): Promise<Source> {
  const [taken, chunks] = await peek(bytes, (some) => some.reduce((sum, chunk) => sum + chunk.length, 0) >= length);
  return { name, head: Buffer.concat(taken), chunks };
}

async function* bytesOf(
  path: string,
  name: string,
  onProgress: OnProgress,
  signal: AbortSignal,
): AsyncIterable<Buffer> {
  try {
    const { size } = path === '-' ? fstatSync(0) : statSync(path);
    let done = 0;
    const stream = path === '-' ? process.stdin : createReadStream(path, { highWaterMark: chunkBytes, signal });
    for await (const chunk of stream) {
      done += chunk.length;
      if (done <= size) onProgress(done / size);
      yield chunk;
    }
  } catch (error) {
    throw systemFailure(name, error);
  }
}

async function* unzipped({ name, chunks }: Source): AsyncIterable<Buffer> {
  try {
    // A failure of either stream ends the iteration.
    yield* pipeline(Readable.from(chunks), createGunzip({ chunkSize: chunkBytes }), () => {});
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${name}: the gzip data are damaged or cut short.`);
  }
}

export function startsWith({ head }: Source, magic: Buffer): boolean {
  return head.subarray(0, magic.length).equals(magic);
}

/** As messages call the file. */
export function nameOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}

async function openSource(path: string, onProgress: OnProgress, signal: AbortSignal): Promise<Source> {
  const name = nameOf(path);
  const source = await withHead(name, bytesOf(path, name, onProgress, signal));
  if (startsWith(source, gzipMagic)) return withHead(name, unzipped(source));
  const status = path === '-' ? undefined : statSync(path, { throwIfNoEntry: false });
  return status?.isFile() ? { ...source, file: { path, size: status.size } } : source;
}

/** Opens a file, or standard input for `-`, and unpacks gzip. The file is closed however little of it `read` takes. */
export async function withSource<Result>(
  path: string,
  onProgress: OnProgress,
  read: (source: Source) => Promise<Result>,
): Promise<Result> {
  const closer = new AbortController();
  try {
    return await read(await openSource(path, onProgress, closer.signal));
  } finally {
    closer.abort();
  }
}
