// A prebuild for macOS, which cannot run here. So the file is checked for what the loader of macOS would refuse.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { oldest } from '../prebuild/targets.mjs';
import { needFromConda } from '../tools/conda.mjs';
import { run, scratch } from './shell.mjs';

/** Zig 0.9 has Apple's lists of what the last releases of macOS 10 and 11 export. */
function symbolsOf(macos, machine) {
  const lists = join(needFromConda(['zig=0.9.1'], { filesOnly: true }), 'lib/zig/libc/darwin');
  // llvm-nm reads only the first library of a file.
  const libraries = readFileSync(join(lists, `libSystem.${macos}.tbd`), 'utf8').split(/^(?=--- )/m);
  const files = libraries.map((_, index) => join(scratch, `library-${index}.tbd`));
  for (const [index, file] of files.entries())
    writeFileSync(file, `${libraries[index].replace(/^\.\.\.\s*/m, '')}...\n`);
  return new Set(run('llvm-nm-19', ['--just-symbol-name', `--arch=${machine}`, ...files]).split('\n'));
}

/** An ad hoc signature is a directory with the SHA-256 hash of each page that comes before it. */
function checkSignature(bytes, start) {
  assert.equal(bytes.readUInt32BE(start), 0xfade0cc0, 'It is not signed.');
  const directory = bytes.subarray(start + bytes.readUInt32BE(start + 16));
  const [magic, hashesAt, pages, signedBytes] = [0, 16, 28, 32].map((at) => directory.readUInt32BE(at));
  const pageBytes = 2 ** directory[39];
  assert.deepEqual([magic, signedBytes, pages], [0xfade0c02, start, Math.ceil(start / pageBytes)]);
  for (let page = 0; page < pages; page++) {
    const content = bytes.subarray(page * pageBytes, Math.min((page + 1) * pageBytes, start));
    const signed = directory.subarray(hashesAt + 32 * page, hashesAt + 32 * (page + 1));
    assert.ok(createHash('sha256').update(content).digest().equals(signed), `Page ${page} is not the one signed.`);
  }
}

export function inspectMachO(read, { file, arch, processor }) {
  const headers = ['objdump', '--macho', '--private-headers'];
  assert.deepEqual(read(headers, /^MH_MAGIC_64 +\w+ +\w+ +\w+ +(\w+)/gm), ['BUNDLE']);
  assert.deepEqual(read(headers, /minos (\S+)/g), [oldest.macos]);
  assert.deepEqual(read(headers, /^ +name (\S+) \(offset/gm), ['/usr/lib/libSystem.B.dylib']);
  const pageBytes = arch === 'arm64' ? 16384 : 4096;
  for (const offset of read(headers, /(?:vmaddr|fileoff) (\w+)/g)) assert.equal(offset % pageBytes, 0);
  checkSignature(readFileSync(file), Number(read(headers, /LC_CODE_SIGNATURE\s+cmdsize \d+\s+dataoff (\d+)/g)[0]));

  // What macOS has both before and after 11.0, it has in 11.0.
  const lists = [symbolsOf(10, 'x86_64'), symbolsOf(11, arch === 'arm64' ? arch : processor)];
  const imported = read(['nm', '--undefined-only'], /^(?!_napi_|_node_api_)(\S+)$/gm);
  const lacking = imported.filter((name) => !lists.every((list) => list.has(name)));
  assert.deepEqual(lacking, [], `macOS ${oldest.macos} lacks ${lacking.join(', ')}.`);
  // The loader could bind these to the C++ runtime of the host.
  assert.deepEqual(read(['objdump', '--macho', '--weak-bind'], /^__DATA.* (\S+)$/gm), []);
  return {
    exported: read(['objdump', '--macho', '--exports-trie'], /^0x\w+ +_(\w+)/gm),
    imported: imported.map((name) => name.slice(1)),
    needs: `${imported.length} symbols of macOS ${oldest.macos}. It is a bundle with a valid signature`,
  };
}
