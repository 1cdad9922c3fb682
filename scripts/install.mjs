// Builds from source unless a binary already loads. node-gyp-build's own install command can only call node-gyp.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** In a process of its own, since a binary for another C library may crash. A wrong FMM_ISA is no reason to build. */
function binaryLoads() {
  const options = { cwd: root, stdio: 'ignore', env: { ...process.env, FMM_ISA: '' } };
  return spawnSync(process.execPath, ['-e', "require('node-gyp-build')('.')"], options).status === 0;
}

if (!binaryLoads()) {
  console.error(`fast-multipole: no prebuild fits ${process.platform}-${process.arch}, so it is built from source.`);
  await import('./build-native.mjs');

  // For a git dependency, npm installs in a clone with this variable set, packs the clone and installs again. As a
  // prebuild, the binary gets into that package, and is not compiled twice.
  if (process.env._PACOTE_NO_PREPARE_ && existsSync(join(root, 'src'))) {
    const prebuild = join(root, `prebuilds/${process.platform}-${process.arch}/fast-multipole.node`);
    cpSync(join(root, 'build/Release/fast_multipole.node'), prebuild);
  }
}
