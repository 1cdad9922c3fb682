// A prebuild for macOS, which cannot run here. So the file is checked for what the loader of macOS would refuse.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { oldest } from '../prebuild/targets.mjs';
import { needFromConda } from '../tools/conda.mjs';
import { run } from './shell.mjs';

function symbolsOfOldestSystem(machine) {
  // This release of Zig has Apple's list of what each of macOS 10 to 12 exports.
  const lists = join(needFromConda(['zig=0.9.1'], { filesOnly: true }), 'lib/zig/libc/darwin');
  const list = join(lists, `libSystem.${Number.parseInt(oldest.macos, 10)}.tbd`);
  const lines = run('llvm-nm-19', ['--just-symbol-name', '--add-inlinedinfo', `--arch=${machine}`, list]);
  return new Set(lines.split('\n'));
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

  const offered = symbolsOfOldestSystem(arch === 'arm64' ? arch : processor);
  const imported = read(['nm', '--undefined-only'], /^(?!_napi_|_node_api_)(\S+)$/gm);
  const lacking = imported.filter((name) => !offered.has(name));
  assert.deepEqual(lacking, [], `macOS ${oldest.macos} lacks ${lacking.join(', ')}.`);
  // The loader could bind these to the C++ runtime of the host.
  assert.deepEqual(read(['objdump', '--macho', '--weak-bind'], /^__DATA.* (\S+)$/gm), []);
  return {
    exported: read(['objdump', '--macho', '--exports-trie'], /^0x\w+ +_(\w+)/gm),
    imported: imported.map((name) => name.slice(1)),
    needs: `${imported.length} symbols of macOS ${oldest.macos}. It is a bundle with a valid signature`,
  };
}
