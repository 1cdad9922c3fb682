#!/usr/bin/env node
// Builds the addon in build/, incrementally. Arguments of the form -DNAME=VALUE go to CMake, which remembers them.
// Other arguments are ignored, because prebuildify calls this script in place of node-gyp.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const cmakeJs = createRequire(import.meta.url).resolve('cmake-js/bin/cmake-js');

function run(...args) {
  // The build log goes to standard error, so that `npm start > file` saves only the answer.
  const options = { cwd: root, stdio: ['ignore', process.stderr, process.stderr] };
  const { status } = spawnSync(process.execPath, [cmakeJs, ...args, '--log-level', 'warn'], options);
  if (status !== 0) {
    console.error('fast-multipole: the native build failed. It needs CMake and GCC or Clang with C++20.');
    process.exit(1);
  }
}

const definitions = process.argv.slice(2).filter((argument) => argument.startsWith('-D'));
const target = definitions.includes('-DFMM_TESTS=ON') ? [] : ['--target', 'fast_multipole'];

run('configure', ...definitions.map((definition) => `--CD${definition.slice(2)}`));
run('build', ...target, '--parallel', process.env.CMAKE_BUILD_PARALLEL_LEVEL || String(availableParallelism()));
