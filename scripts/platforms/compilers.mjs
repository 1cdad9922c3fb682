// The sources under Clang, with warnings as errors.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { install, instructionSets, packageIn, smoke, tarball } from './package.mjs';
import { cacheBelow, root, run } from './shell.mjs';

function withClang() {
  const out = join(root, 'build-clang');
  const args = ['scripts/build-native.mjs', `--out=${out}`, '-DCMAKE_CXX_COMPILER=clang++', '-DFMM_WERROR=ON'];
  run(process.execPath, args, { env: cacheBelow(root) });

  const cwd = install('clang', ['--ignore-scripts', tarball()]);
  cpSync(join(out, 'Release'), join(packageIn(cwd), 'build/Release'), { recursive: true });
  return instructionSets()
    .map((isa) => smoke(cwd, { isa, env: { FMM_ISA: isa } }))
    .join('\n');
}

export const compilers = { Clang: withClang };
