// What the Linux prebuilds export, and what they need from a machine.
import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { installed, packageIn } from './package.mjs';
import { run } from './shell.mjs';

/** The minor version of the oldest glibc that Node 20 runs on. */
const oldestGlibc = 28;

function inspect(arch) {
  const file = join(packageIn(installed()), `prebuilds/linux-${arch}/fast-multipole.glibc.node`);
  const matches = (option, pattern) =>
    [...run('readelf', ['--wide', option, file]).matchAll(pattern)].map((match) => match[1]);

  assert.deepEqual(matches('--sections', /(\.symtab|\.debug\w+)/g), [], 'It is not stripped.');
  const exported = matches('--dyn-syms', /(?:GLOBAL|WEAK|UNIQUE) +\w+ +\d+ (\S+)/g);
  assert.deepEqual(exported.sort(), ['napi_register_module_v1', 'node_api_module_get_api_version_v1']);
  const libraries = matches('--dynamic', /\(NEEDED\).*\[(.*)\]/g);
  assert.deepEqual(
    libraries.filter((name) => !/^(libc\.|libm\.|ld-linux)/.test(name)),
    [],
  );

  const imported = matches('--dyn-syms', / UND (\S+@GLIBC_\S+)/g);
  const minorOf = (symbol) => Number(symbol.split('.')[1]);
  const tooNew = imported.filter((symbol) => minorOf(symbol) > oldestGlibc);
  assert.deepEqual(tooNew, [], `native/addon/portable_glibc.cpp must replace ${tooNew.join(', ')}.`);
  const size = (statSync(file).size / 1e6).toFixed(1);
  return `${size} MB, stripped, 2 exports, symbols of glibc 2.${Math.max(...imported.map(minorOf))} at most`;
}

export const binaries = { 'linux-x64': () => inspect('x64'), 'linux-arm64': () => inspect('arm64') };
