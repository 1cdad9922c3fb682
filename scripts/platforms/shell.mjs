// Running commands, and the temporary folder in which the checks work.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
/** Outside the clone, where Node would find the clone's own node_modules. */
export const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'fast-multipole-platforms-')));

/** `npm run` tells its children about this package and puts its tools on the path. A user's shell has neither. */
const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local|config_loglevel)|^FMM_/.test(name),
  ),
);
userEnv.PATH = userEnv.PATH.split(':')
  .filter((folder) => !folder.endsWith('node_modules/.bin'))
  .join(':');

export function attempt(command, args, { cwd = root, env } = {}) {
  const options = { cwd, env: { ...userEnv, ...env }, encoding: 'utf8', maxBuffer: 2 ** 26, timeout: 3_600_000 };
  const { error, status, signal, stdout, stderr } = spawnSync(command, args, options);
  return { failure: error?.message ?? signal ?? status, stdout, output: `${stdout ?? ''}${stderr ?? ''}` };
}

/** Returns what the command printed, and throws if it fails. */
export function run(command, args, options) {
  const { failure, stdout, output } = attempt(command, args, options);
  if (failure) throw new Error(`${command} ${args.join(' ')} failed (${failure}):\n${output.slice(-4000)}`);
  return stdout.trim();
}

export const pathOf = (tool) => attempt('sh', ['-c', `command -v ${tool}`]).stdout.trim();

/** With ccache, the builds of the same sources in different folders below `base` are compiled once. */
export function cacheBelow(base) {
  return pathOf('ccache') ? { CMAKE_CXX_COMPILER_LAUNCHER: 'ccache', CCACHE_BASEDIR: base, CCACHE_NOHASHDIR: '1' } : {};
}

/** npm 12 runs the install scripts of only the `trusted` packages. */
export function emptyProject(name, trusted = []) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  const allowScripts = Object.fromEntries(trusted.map((spec) => [spec, true]));
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, allowScripts }));
  return folder;
}

/** A function that does its work once, also when that fails. */
export function once(work) {
  let outcome;
  return () => {
    try {
      outcome ??= { value: work() };
    } catch (error) {
      outcome = { error };
    }
    if (outcome.error) throw outcome.error;
    return outcome.value;
  };
}
