// Files as NumPy writes them, made in memory.
import { crc32, deflateRawSync } from 'node:zlib';

/** Little-endian integers, each given as its size in bytes and its value. */
function integers(...fields) {
  const bytesOf = ([size, value]) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer).subarray(0, size);
  return Buffer.concat(fields.map(bytesOf));
}

export function npyWithHeader(literal, data, version = 1) {
  const header = Buffer.from(`${literal}\n`);
  const start = Buffer.from(`\x93NUMPY${String.fromCharCode(version)}\0`, 'latin1');
  return Buffer.concat([start, integers([version === 1 ? 2 : 4, header.length]), header, Buffer.from(data.buffer)]);
}

export function npy(descr, shape, data, { fortran = false, version = 1 } = {}) {
  const literal = `{'descr': ${descr}, 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape}), }`;
  return npyWithHeader(literal, data, version);
}

/** A zip archive with the sizes in zip64 fields, where NumPy puts them. */
export function zip(members, { compressed = false } = {}) {
  const [files, directory] = [[], []];
  let offset = 0;
  for (const [name, content] of Object.entries(members)) {
    const packed = compressed ? deflateRawSync(content) : content;
    const extra = integers([2, 1], [2, 16], [8, content.length], [8, packed.length]);
    const method = integers([2, 45], [2, 0], [2, compressed ? 8 : 0], [4, 0], [4, crc32(content)]);
    const common = Buffer.concat([method, Buffer.alloc(8, 255), integers([2, name.length], [2, extra.length])]);
    files.push(Buffer.concat([Buffer.from('PK\x03\x04'), common, Buffer.from(name), extra, packed]));
    directory.push(Buffer.from('PK\x01\x02\x2d\0'), common, Buffer.alloc(10), integers([4, offset]));
    directory.push(Buffer.from(name), extra);
    offset += files.at(-1).length;
  }
  const listing = Buffer.concat(directory);
  const end = integers([4, 0], [2, files.length], [2, files.length], [4, listing.length], [4, offset], [2, 0]);
  return Buffer.concat([...files, listing, Buffer.from('PK\x05\x06'), end]);
}
