// The packed package, installed as a user would, and the smoke test run against it.
import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { emptyProject, once, pathOf, root, run, scratch } from './shell.mjs';

export const tarball = once(() => {
  run('npm', ['run', 'prebuild']);
  run('npm', ['pack', '--pack-destination', scratch]);
  return join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  );
});

/** A path with Node, npm and a shell, and nothing else. */
export const withoutCompiler = once(() => {
  const bin = join(scratch, 'bin');
  mkdirSync(bin);
  for (const tool of ['node', 'npm', 'sh']) symlinkSync(pathOf(tool), join(bin, tool));
  return { PATH: bin };
});

/** Installs into a new, empty project and returns its folder. */
export function install(name, args, env, trusted) {
  const cwd = emptyProject(name, trusted);
  run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', ...args], { cwd, env });
  return cwd;
}

export const installed = once(() => install('tarball', [tarball()], withoutCompiler()));
export const packageIn = (project) => join(project, 'node_modules/fast-multipole');

/** Those of this processor. */
export const instructionSets = once(() => {
  const list = "require('./node_modules/fast-multipole/dist/addon.js').addon.availableIsas.join(' ')";
  return run(process.execPath, ['-p', list], { cwd: installed() }).split(' ');
});

/** `runtime` is a command with its first arguments, and `isa` the instruction set that the library must choose. */
export function smoke(cwd, { runtime: [command, ...args] = [process.execPath], isa, env } = {}) {
  for (const folder of ['smoke', 'support']) cpSync(join(root, 'test', folder), join(cwd, folder), { recursive: true });
  run(command, [...args, 'smoke/worker.cjs'], { cwd, env });
  return run(command, [...args, 'smoke/main.mjs', ...(isa ? [isa] : [])], { cwd, env });
}
