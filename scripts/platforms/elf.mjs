// A prebuild for Linux.
import assert from 'node:assert/strict';
import { oldest } from '../prebuild/targets.mjs';

const minorOf = (version) => Number(version.split('.')[1]);

function checkGlibc(read, libraries) {
  const strong = read(['readelf', '--dyn-syms', '--wide'], /GLOBAL +\w+ +UND (?!napi_|node_api_)(\S+)/g);
  const tooNew = strong.filter((symbol) => !(minorOf(symbol) <= minorOf(oldest.glibc)));
  assert.deepEqual(tooNew, [], `glibc ${oldest.glibc} lacks ${tooNew.join(', ')}.`);
  // Before 2.30, the loader insists on finding a symbol in the library that it was linked from.
  for (const name of ['libpthread.so.0', 'libdl.so.2']) assert.ok(libraries.includes(name), `It must name ${name}.`);
  return `glibc 2.${Math.max(...strong.map(minorOf))}`;
}

export function inspectElf(read, { system, arch }) {
  assert.deepEqual(read(['readelf', '--sections'], /(\.symtab|\.debug\w+)/g), [], 'It is not stripped.');
  const libraries = read(['readelf', '--dynamic'], /\(NEEDED\).*\[(.*)\]/g);
  const ofSystem = system === 'musl' ? /^libc\.so$/ : /^(lib(c|m|pthread|dl)\.so|ld-linux)/;
  assert.deepEqual(
    libraries.filter((name) => !ofSystem.test(name)),
    [],
  );
  const alignments = read(['readelf', '--segments', '--wide'], /^ +LOAD .* (0x\w+)$/gm).map(Number);
  assert.ok(Math.min(...alignments) >= (arch === 'arm64' ? 65536 : 4096), 'It does not fit the largest pages.');
  return {
    exported: read(['nm', '--dynamic', '--defined-only'], / (\w+)$/gm),
    imported: read(['nm', '--dynamic', '--undefined-only'], /[Uw] (\w+)/g),
    needs: system === 'musl' ? 'musl' : checkGlibc(read, libraries),
  };
}
