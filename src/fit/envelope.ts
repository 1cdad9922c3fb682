// The outer layer of a saved model: its signature, its version and its checksum. docs/fit.md has the layout.
import { createHash } from 'node:crypto';
import { allocateAs } from '../base/allocate.js';
import { badFormat } from '../base/errors.js';

/** The line end shows a file that was copied as text. */
const signature = Uint8Array.from('FMMFIT\r\n', (letter) => letter.charCodeAt(0));
const version = 1;
const [versionAt, headerLengthAt, headerAt] = [8, 12, 16];
const checksumLength = 32;

/** A header in JSON, and doubles. */
export interface Parcel {
  header: unknown;
  numbers: Float64Array;
}

export function damaged(reason: string, cause?: unknown): Error {
  return badFormat(`The saved model is damaged: ${reason}`, cause);
}

function checksumOf(bytes: Uint8Array): Uint8Array {
  // One update takes less than 2 GB.
  const piece = 2 ** 30;
  const hash = createHash('sha256');
  for (let first = 0; first < bytes.length; first += piece) hash.update(bytes.subarray(first, first + piece));
  return hash.digest();
}

function holdsAt(bytes: Uint8Array, place: number, expected: Uint8Array): boolean {
  return expected.every((byte, index) => bytes[place + index] === byte);
}

/** Every supported processor is little-endian, as the format is, so doubles are copied as they lie. */
export function wrap(header: object, arrays: readonly Float64Array[]): Uint8Array {
  const json = JSON.stringify(header);
  const text = Buffer.from(json.padEnd(8 * Math.ceil(json.length / 8)));
  const end = arrays.reduce((length, array) => length + array.byteLength, headerAt + text.length);
  const bytes = allocateAs(Uint8Array, end + checksumLength);
  const view = new DataView(bytes.buffer);
  bytes.set(signature);
  view.setUint32(versionAt, version, true);
  view.setUint32(headerLengthAt, text.length, true);
  bytes.set(text, headerAt);
  let place = headerAt + text.length;
  for (const array of arrays) {
    new Float64Array(bytes.buffer, place, array.length).set(array);
    place += array.byteLength;
  }
  bytes.set(checksumOf(bytes.subarray(0, end)), end);
  return bytes;
}

export function unwrap(bytes: Uint8Array): Parcel {
  if (!holdsAt(bytes, 0, signature.subarray(0, 6)))
    throw badFormat('These bytes are not a saved model of fast-multipole.');
  const end = bytes.length - checksumLength;
  if (end < headerAt) throw damaged('it is cut short.');
  if (!holdsAt(bytes, 0, signature))
    throw damaged('its line ends were changed, as happens to a file that is copied as text.');
  const view = new DataView(bytes.buffer, bytes.byteOffset, end);
  const saved = view.getUint32(versionAt, true);
  if (saved > version) {
    throw badFormat(
      `The saved model has format version ${saved}, and this release reads up to ${version}. Update fast-multipole.`,
    );
  }
  if (!holdsAt(bytes, end, checksumOf(bytes.subarray(0, end)))) {
    throw damaged('its checksum does not match, so it was changed or cut short.');
  }
  const numbersAt = headerAt + view.getUint32(headerLengthAt, true);
  if (saved < 1 || numbersAt > end || (end - numbersAt) % 8 !== 0) throw damaged('its layout is not valid.');
  const numbers = allocateAs(Float64Array, (end - numbersAt) / 8);
  new Uint8Array(numbers.buffer).set(bytes.subarray(numbersAt, end));
  try {
    return { header: JSON.parse(Buffer.from(bytes.subarray(headerAt, numbersAt)).toString()), numbers };
  } catch (cause) {
    throw damaged('its header is not JSON.', cause);
  }
}
