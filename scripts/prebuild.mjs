// Puts stripped, self-contained addons in prebuilds/. Each has a build folder of its own, so that no option of a
// development build can get into it.
// Usage: npm run prebuild [-- host | x64 | arm64 ...]. Default: the host's, and on Linux the other if a cross compiler
// is installed.
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import prebuildify from 'prebuildify';

const root = fileURLToPath(new URL('..', import.meta.url));
const linuxProcessors = { x64: 'x86_64', arm64: 'aarch64' };
/** The first one for arm64. */
const oldestMacOs = '11.0';

const crossTool = (arch, tool) => `${linuxProcessors[arch]}-linux-gnu-${tool}`;
const hasCrossCompiler = (arch) => spawnSync(crossTool(arch, 'g++'), ['--version']).status === 0;
const howToCross = (arch) => `linux-${arch} needs ${crossTool(arch, 'g++')}, from Debian's cross compiler`;

function fail(message) {
  console.error(`prebuild: ${message}.`);
  process.exit(1);
}

function defaultArchitectures() {
  const others = process.platform === 'linux' ? Object.keys(linuxProcessors) : [];
  const usable = others.filter((arch) => {
    if (arch === process.arch) return false;
    if (hasCrossCompiler(arch)) return true;
    console.error(`prebuild: skipped, as ${howToCross(arch)}.`);
    return false;
  });
  return [process.arch, ...usable];
}

/** On macOS and Windows, one compiler serves both architectures, and cmake-js selects it. */
function toolchain(arch) {
  if (process.platform === 'darwin') return { definitions: { CMAKE_OSX_DEPLOYMENT_TARGET: oldestMacOs } };
  if (process.platform !== 'linux' || arch === process.arch) return {};
  if (!hasCrossCompiler(arch)) fail(howToCross(arch));
  return {
    stripBin: crossTool(arch, 'strip'),
    definitions: {
      CMAKE_SYSTEM_NAME: 'Linux',
      CMAKE_SYSTEM_PROCESSOR: linuxProcessors[arch],
      CMAKE_CXX_COMPILER: crossTool(arch, 'g++'),
    },
  };
}

async function prebuild(arch) {
  const { definitions, stripBin = 'strip' } = toolchain(arch);
  const cwd = join(root, `build-${process.platform}-${arch}`);
  const build = join(root, 'scripts/build-native.mjs');
  const flags = Object.entries({
    FMM_PORTABLE: 'ON',
    // prebuildify looks where node-gyp would put the addon.
    CMAKE_LIBRARY_OUTPUT_DIRECTORY_RELEASE: join(cwd, 'build/Release'),
    CMAKE_RUNTIME_OUTPUT_DIRECTORY_RELEASE: join(cwd, 'build/Release'),
    ...definitions,
  }).map(([name, value]) => `-D${name}=${value}`);
  // prebuildify passes on no arguments but node-gyp's.
  process.env.FMM_BUILD_ARGUMENTS = JSON.stringify([`--out=${cwd}`, ...flags]);
  mkdirSync(cwd, { recursive: true });
  await promisify(prebuildify)({
    name: 'fast-multipole',
    arch,
    napi: true,
    tagLibc: process.platform === 'linux',
    strip: true,
    stripBin,
    nodeGyp: process.platform === 'win32' ? `"${process.execPath}" "${build}"` : build,
    cwd,
    out: root,
  }).catch((error) => fail(error.message));
}

const asked = process.argv.slice(2).map((arch) => (arch === 'host' ? process.arch : arch));
const unknown = asked.find((arch) => arch !== process.arch && !Object.hasOwn(linuxProcessors, arch));
if (unknown !== undefined) fail(`expected host, x64 or arm64, but received '${unknown}'`);
for (const arch of asked.length > 0 ? asked : defaultArchitectures()) await prebuild(arch);
