#!/usr/bin/env node
// Usage: npm run sanitize [-- address | thread]
// Builds the engine and its C++ tests under each sanitizer, in build-sanitize/, and runs them.
import { spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const sanitizers = { address: 'address,undefined,float-cast-overflow', thread: 'thread' };
const env = { UBSAN_OPTIONS: 'print_stacktrace=1', TSAN_OPTIONS: 'halt_on_error=1', ...process.env };

/** The widest vectors of this machine, which reach furthest past the ends of arrays. */
function instructionSet() {
  if (process.env.FMM_ISA) return process.env.FMM_ISA;
  if (process.arch === 'arm64') return 'neon';
  const flags = new Set(process.platform === 'linux' ? readFileSync('/proc/cpuinfo', 'utf8').split(/\s/) : []);
  const has = (...wanted) => wanted.every((flag) => flags.has(flag));
  if (!has('avx2', 'fma')) return 'baseline';
  return has('avx512f', 'avx512dq', 'avx512vl') ? 'avx512' : 'avx2';
}

function run(command, ...args) {
  const { error, status, stdout } = spawnSync(command, args, { cwd: root, env, stdio: ['ignore', 'pipe', 'inherit'] });
  if (status === 0) return String(stdout);
  console.error(`${stdout ?? ''}${command} failed. ${error?.message ?? ''}`);
  process.exit(1);
}

/** Each test has a process of its own, so that one report does not hide the next. */
async function failuresOf(program) {
  const waiting = run(program, '--list').split('\n').filter(Boolean);
  const failures = [];
  async function work() {
    for (let name = waiting.pop(); name; name = waiting.pop()) {
      const child = spawn(program, [name], { cwd: root, env, stdio: ['ignore', 'ignore', 'inherit'] });
      if ((await new Promise((resolve) => child.on('close', resolve))) !== 0) failures.push(name);
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return failures;
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sanitizers)) {
  if (!Object.hasOwn(sanitizers, name)) {
    console.error(`There is no sanitizer '${name}'. Name ${Object.keys(sanitizers).join(' or ')}, or none for both.`);
    process.exit(1);
  }
  const [folder, isa, start] = [`build-sanitize/${name}`, instructionSet(), performance.now()];
  const say = (text) =>
    console.log(`${name}, ${isa}: ${text} after ${Math.round((performance.now() - start) / 1000)} s`);
  const definitions = [`-DFMM_SANITIZE=${sanitizers[name]}`, `-DFMM_ONLY_ISA=${isa}`, '-DFMM_TESTS=ON'];
  run('cmake', '-S', '.', '-B', folder, ...definitions);
  run('cmake', '--build', folder, '--parallel', String(availableParallelism()));
  say('built');
  const failures = await failuresOf(`${folder}/Release/native_tests`);
  say(failures.length > 0 ? `FAILED (${failures.join('; ')})` : 'passed');
  if (failures.length > 0) process.exitCode = 1;
}
