// Builds one stripped, self-contained addon. Each has a build folder of its own, so that no option of a development
// build can get into it.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hashOfSources, record } from './ledger.mjs';
import { host, oldest } from './targets.mjs';
import { toolchainFor } from './toolchains.mjs';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const buildFolderOf = ({ name }) => join(root, `build-${name}`);

/** CMake would forget its other definitions when the compiler changes, so the folder then starts afresh. */
function prepare(folder, { CMAKE_CXX_COMPILER: compiler = '' }) {
  const note = join(folder, 'compiler.txt');
  if (existsSync(note) && readFileSync(note, 'utf8') === compiler) return;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  writeFileSync(note, compiler);
}

function build(target, toolchain, { isLocal }) {
  console.error(`Building ${target.name}${isLocal ? " with this machine's own compiler" : ''}.`);
  const sources = hashOfSources(root);
  const folder = buildFolderOf(target);
  prepare(folder, toolchain);

  const flags = Object.entries({ FMM_PORTABLE: 'ON', ...toolchain }).map(([name, value]) => `-D${name}=${value}`);
  const args = [join(root, 'scripts/build-native.mjs'), `--out=${folder}`, ...flags];
  if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) {
    throw new Error(`The prebuild for ${target.name} could not be built`);
  }
  // A new file, since a process may have the old one mapped.
  rmSync(join(root, target.file), { force: true });
  cpSync(join(folder, 'Release/fast_multipole.node'), join(root, target.file));
  record(root, target, { sources, isLocal });
}

/** `extra` has more definitions for CMake. */
export function buildForRelease(target, extra = {}) {
  build(target, { ...toolchainFor(target), ...extra }, { isLocal: false });
}

/** This fetches and installs nothing, so it works on any machine that has a compiler. */
export function buildForHost() {
  build(host, host.system === 'macos' ? { CMAKE_OSX_DEPLOYMENT_TARGET: oldest.macos } : {}, { isLocal: true });
}
