// The members of a zip archive, as streams.
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { formatCount, quote } from '../format.js';
import { InputError } from '../input-error.js';
import { mostColumns as mostMembers, requireRoom } from './limits.js';
import type { ReadSettings } from './settings.js';
import type { Source } from './source.js';

export interface Member {
  name: string;
  size: number;
  read(): AsyncIterable<Buffer>;
}

const deflated = 8;

function damaged(error: unknown): unknown {
  return error instanceof InputError ? error : new InputError('a zip archive that is damaged or cut short');
}

/** The list of members comes last, so an archive from a pipe or from gzip has to be held in memory. */
async function openArchive({ file, chunks }: Source, settings: ReadSettings): Promise<ZipFile> {
  if (file) return yauzl.openPromise(file.path, { autoClose: false });
  const held: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of chunks) {
    held.push(chunk);
    bytes += chunk.length;
    requireRoom(2 * bytes, settings);
  }
  return yauzl.fromBufferPromise(Buffer.concat(held));
}

async function* bytesOf(archive: ZipFile, entry: Entry): AsyncIterable<Buffer> {
  if (entry.isEncrypted() || ![0, deflated].includes(entry.compressionMethod)) {
    throw new InputError(`${quote(entry.fileName)} is encrypted or packed by a rare method. Save it with numpy.savez`);
  }
  let checksum = 0;
  try {
    for await (const chunk of await archive.openReadStreamPromise(entry)) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    throw damaged(error);
  }
  if (checksum !== entry.crc32) throw new InputError(`${quote(entry.fileName)} is damaged, as its checksum shows`);
}

async function membersOf(archive: ZipFile): Promise<Member[]> {
  if (archive.entryCount > mostMembers) {
    throw new InputError(`a zip archive of more than ${formatCount(mostMembers, 'member')}. Save fewer arrays`);
  }
  const members: Member[] = [];
  for await (const entry of archive.eachEntry()) {
    members.push({ name: entry.fileName, size: entry.uncompressedSize, read: () => bytesOf(archive, entry) });
  }
  return members;
}

/** The members can be read until `use` ends. */
export async function withArchive<Value>(
  source: Source,
  settings: ReadSettings,
  use: (members: Member[]) => Promise<Value>,
): Promise<Value> {
  const refuse = (error: unknown) => Promise.reject(damaged(error));
  const archive = await openArchive(source, settings).catch(refuse);
  try {
    return await use(await membersOf(archive).catch(refuse));
  } finally {
    archive.close();
  }
}
