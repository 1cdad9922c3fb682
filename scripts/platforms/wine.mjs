// Node for Windows, under Wine.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { targetNamed } from '../prebuild/targets.mjs';
import { needFromConda } from '../tools/conda.mjs';
import { needFromDebian } from '../tools/debian.mjs';
import { zigCompiler } from '../tools/zig.mjs';
import { attempt, once, run, scratch } from './shell.mjs';

export const windows = targetNamed('win32-x64');
const prefix = join(scratch, 'wine');
const settings = [`WINEPREFIX=${prefix}`, 'WINEDEBUG=-all', 'WINEDLLOVERRIDES=mscoree,mshtml=', 'LC_ALL=C.UTF-8'];

/** node.exe cannot write to a pipe of Linux, so its output takes a detour through a file. */
const throughFile = ['sh', '-c', 'wine "$@" </dev/null >"$0" 2>&1; ended=$?; cat "$0"; exit $ended'];
const wine = ['env', ...settings, ...throughFile, join(scratch, 'wine.log')];

/** The test runner is written partly in Rust, which needs a function that Wine 8 lacks. */
function addProcessPrng() {
  const source = join(scratch, 'prng.c');
  writeFileSync(
    source,
    `unsigned char SystemFunction036(void* bytes, unsigned long count);
     __declspec(dllexport) int ProcessPrng(void* bytes, size_t count) { return SystemFunction036(bytes, count); }`,
  );
  const library = join(prefix, 'drive_c/windows/system32/bcryptprimitives.dll');
  run(zigCompiler(windows.triple), ['-shared', '-include', 'stddef.h', source, '-o', library], { cwd: scratch });
}

const setUp = once(() => {
  needFromDebian({ wine: 'wine', '/usr/lib/wine/wine64': 'wine64' });
  process.on('exit', () => attempt('env', [...settings, 'wineserver', '--kill']));
  run(wine[0], [...wine.slice(1), 'winecfg', '-v', 'win10']);
  addProcessPrng();
});

/** The command that runs node.exe, after it has been given this name. */
export function windowsNode(name = 'node.exe') {
  setUp();
  copyFileSync(join(needFromConda(['nodejs=20.20.0'], { platform: 'win-64' }), 'node.exe'), join(scratch, name));
  return [...wine, join(scratch, name)];
}
