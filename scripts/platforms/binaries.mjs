// What each prebuild exports, and what it needs from a machine.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { targets } from '../prebuild/targets.mjs';
import { needFromDebian } from '../tools/debian.mjs';
import { inspectElf } from './elf.mjs';
import { inspectMachO } from './mach-o.mjs';
import { installed, packageIn } from './package.mjs';
import { inspectPe } from './pe.mjs';
import { run } from './shell.mjs';

const inspectors = { glibc: inspectElf, musl: inspectElf, windows: inspectPe, macos: inspectMachO };

function inspect(target) {
  needFromDebian({ 'llvm-objdump-19': 'llvm-19' });
  const file = join(packageIn(installed()), target.file);
  /** The first group of each match in what one of LLVM's tools prints about the file. */
  const read = ([tool, ...options], pattern) =>
    [...run(`llvm-${tool}-19`, [...options, file]).matchAll(pattern)].map((match) => match[1]);

  assert.deepEqual(read(['readobj', '--file-header'], /^Arch: (\w+)/gm), [target.processor]);
  const { exported, imported, needs } = inspectors[target.system](read, { ...target, file });
  assert.deepEqual(exported.sort(), ['napi_register_module_v1', 'node_api_module_get_api_version_v1']);
  for (const name of ['memcpy', 'memset']) assert.ok(imported.includes(name), `Its ${name} is not the system's.`);
  return `it exports only Node-API, and needs ${needs}`;
}

export const binaries = Object.fromEntries(targets.map((target) => [target.name, () => inspect(target)]));
