// Zig, for its Clang and for the headers and runtime libraries that it has for each system. FMM_ZIG names an official
// copy to use in place of conda-forge's.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { needFromConda } from './conda.mjs';
import { toolsFolder } from './folder.mjs';

const version = '0.15.2';

const quoted = (word) => `'${word.replaceAll("'", "'\\''")}'`;

function findZig() {
  if (!process.env.FMM_ZIG) {
    // The package named zig adds wrappers for conda's own builds. Each build number has other patches.
    const folder = needFromConda([`zig_impl_linux-64=${version}=h79395d0_15`]);
    return { zig: join(folder, 'bin/x86_64-conda-linux-gnu-zig'), lib: join(folder, 'lib/zig') };
  }
  const zig = realpathSync(process.env.FMM_ZIG);
  const found = execFileSync(zig, ['version'], { encoding: 'utf8' }).trim();
  if (found !== version) throw new Error(`FMM_ZIG must be Zig ${version}, but ${zig} is ${found}`);
  return { zig, lib: join(dirname(zig), 'lib') };
}

export const zigLibraryFile = (path) => join(findZig().lib, path);

/** Returns the path of a program that acts as `clang++` for one of Zig's targets. */
export function zigCompiler(triple) {
  const { zig, lib } = findZig();
  const cache = join(toolsFolder, 'zig-cache');
  const settings = [`ZIG_LIB_DIR=${lib}`, `ZIG_GLOBAL_CACHE_DIR=${cache}`, `ZIG_LOCAL_CACHE_DIR=${cache}`];
  // Without -O, Zig would add its own checks. It builds its runtime libraries anew for each choice of these flags.
  const command = ['env', ...settings, zig, 'c++', '-target', triple, '-O2', '-g0', '-s', '-fPIC'];
  const path = join(toolsFolder, `${triple}-clang++`);
  mkdirSync(toolsFolder, { recursive: true });
  writeFileSync(path, `#!/bin/sh\nexec ${command.map(quoted).join(' ')} "$@"\n`, { mode: 0o755 });
  return path;
}

/** The paths of the runtime libraries for a target. Zig builds them on first use, which takes a few minutes. */
export function zigLibraries(triple, flags = ['-xc++']) {
  const compiler = zigCompiler(triple);
  const cwd = mkdtempSync(join(toolsFolder, 'probe-'));
  try {
    writeFileSync(join(cwd, 'empty.cpp'), '');
    const options = { cwd, encoding: 'utf8', maxBuffer: 2 ** 28, env: { ...process.env, ZIG_VERBOSE_LINK: '1' } };
    const { status, stderr } = spawnSync(compiler, ['-shared', ...flags, 'empty.cpp', '-o', 'empty.so'], options);
    if (status !== 0) throw new Error(`Zig cannot link for ${triple}: ${stderr.slice(-2000)}`);
    // The last line is the linker's command. Only the part of a path below the cache is sure to have no spaces.
    const paths = stderr
      .trim()
      .split('\n')
      .at(-1)
      .match(/zig-cache\/\S+\.(a|lib|so\.\d+)(?= |$)/g);
    return paths.map((path) => resolve(toolsFolder, path));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
