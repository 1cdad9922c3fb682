// The Windows prebuild, with the real node.exe.
import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildFolderOf, buildForRelease } from '../prebuild/build.mjs';
import { installed, instructionSets, smoke } from './package.mjs';
import { root, run, scratch } from './shell.mjs';
import { windows, windowsNode } from './wine.mjs';

function runNode(args, options) {
  const [command, ...first] = windowsNode();
  return run(command, [...first, ...args], options);
}

/** With the paths and line ends of Windows, and over an older file. */
function useCommand(isa) {
  const cwd = installed();
  const name = `données ${isa}`;
  mkdirSync(join(cwd, name));
  writeFileSync(join(cwd, name, 'pair.csv'), 'x,y,z,q\r\n0,0,0,1\r\n2,0,0,4\r\n');
  writeFileSync(join(cwd, name, 'out.csv'), 'old');
  const fmm = (...args) =>
    runNode(['node_modules\\fast-multipole\\dist\\cli\\main.js', ...args], { cwd, env: { FMM_ISA: isa } });

  assert.match(fmm('info'), new RegExp(`win32-x64.* ${isa} .*\\(prebuilt\\)`, 's'));
  fmm('sum', `${name}\\pair.csv`, '--tolerance', '1e-14', '-o', `${name}\\out.csv`);
  const [, ...potentials] = readFileSync(join(cwd, name, 'out.csv'), 'utf8')
    .trim()
    .split('\n');
  assert.deepEqual(potentials.map(Math.fround), [2, 0.5]);
  fmm('plot', `${name}\\pair.csv`, '-o', `${name}\\field.png`);
  assert.deepEqual(readdirSync(join(cwd, name)).sort(), ['field.png', 'out.csv', 'pair.csv']);
  return `${isa}: info, sum and plot work`;
}

/** A copy of the clone as Windows would have it after a build. */
function windowsClone() {
  const cwd = join(scratch, 'windows clone');
  const files = run('git', ['ls-files', '--cached', '--others', '--exclude-standard']).split('\n');
  const present = [...files, 'dist'].filter((path) => existsSync(join(root, path)));
  for (const path of present) cpSync(join(root, path), join(cwd, path), { recursive: true });
  run('npm', ['ci', '--os=win32', '--cpu=x64', '--ignore-scripts', '--prefer-offline', '--no-audit'], { cwd });
  buildForRelease(windows, { FMM_TESTS: 'ON' });
  cpSync(join(buildFolderOf(windows), 'Release'), join(cwd, 'build/Release'), { recursive: true });
  return cwd;
}

function runTests() {
  installed();
  const printed = runNode(['node_modules/vitest/vitest.mjs', 'run'], {
    cwd: windowsClone(),
    env: { WINE: '1', NO_COLOR: '1' },
  });
  return printed.match(/Tests +(.*)/)[1];
}

const onEachSet = (check) => () => instructionSets().map(check).join('\n');

export const onWindows = {
  'smoke test': onEachSet((isa) => smoke(installed(), { runtime: windowsNode(), isa, env: { FMM_ISA: isa } })),
  'a host of another name': () => smoke(installed(), { runtime: windowsNode('electron.exe') }),
  command: onEachSet(useCommand),
  'test suite': runTests,
};
