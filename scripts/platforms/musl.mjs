// The musl prebuild, on Bun's build for musl and Debian's copy of that library. Debian has no such Node.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { needFromDebian } from '../tools/debian.mjs';
import { needFromNpm } from '../tools/npm.mjs';
import { installed, instructionSets, smoke } from './package.mjs';
import { run, scratch } from './shell.mjs';

const bun = {
  spec: '@oven/bun-linux-x64-musl@1.5.0',
  sha512: 'GMoAjsyAqgmE/8oOvyzs836TnfCbdzm3lH1ydY8W3SfttCw8WyfgrN/NSGep9umWH9wNYsjxHNv/IBXpDgTarA==',
};
const libc = '/lib/x86_64-linux-musl/libc.so';

const symbolsOf = (file, kind) =>
  run('nm', ['--dynamic', '--format=just-symbols', '--without-symbol-versions', kind, file]).split('\n');

/**
 * Bun needs a libstdc++ for musl, which Debian lacks, though the addon does not. This links the few parts that Bun uses
 * from the one for glibc. What those would call in glibc alone ends the process. Returns the library's folder.
 */
function improviseRuntime(program) {
  const cwd = join(scratch, 'musl');
  mkdirSync(cwd);
  const inMusl = new Set(symbolsOf(libc, '--defined-only'));
  const notInMusl = (file) => symbolsOf(file, '--undefined-only').filter((name) => !inMusl.has(name));
  const wanted = notInMusl(program).map((name) => `-Wl,--undefined=${name}`);
  const parts = ['-l:libstdc++.a', '-lgcc_eh', '-lgcc', libc];
  const link = (...more) =>
    run(
      'g++',
      ['-shared', '-nostdlib', '-fPIC', ...wanted, ...more, ...parts, '-Wl,--gc-sections', '-o', 'libstdc++.so.6'],
      { cwd },
    );

  // Bun's thread-local objects are never destroyed.
  const data = `void* __dso_handle = &__dso_handle;
    char __libc_single_threaded;
    int __cxa_thread_atexit_impl(void) { return 0; }
  `;
  writeFileSync(join(cwd, 'rest.c'), data);
  link('-xc', 'rest.c', '-xnone');
  const traps = notInMusl(join(cwd, 'libstdc++.so.6'))
    .filter((name) => !/^(_ITM_|_ZGTt)/.test(name))
    .map((name) => `void ${name}(void) { __builtin_trap(); }\n`);
  writeFileSync(join(cwd, 'rest.c'), data + traps.join(''));
  link('-w', '-xc', 'rest.c', '-xnone');
  return cwd;
}

function smokeOnBun() {
  needFromDebian({ [libc]: 'musl' });
  const program = join(needFromNpm(bun), 'bin/bun');
  // Only on Alpine does the loader choose the musl prebuild by itself.
  const env = { LIBC: 'musl', LD_LIBRARY_PATH: improviseRuntime(program) };
  return instructionSets()
    .map((isa) => smoke(installed(), { runtime: [program], isa, env: { ...env, FMM_ISA: isa } }))
    .join('\n');
}

export const onMusl = { 'smoke test': smokeOnBun };
