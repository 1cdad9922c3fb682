// How a Debian machine compiles and links for each system, as definitions for CMake.
import { execFileSync } from 'node:child_process';
import { basename } from 'node:path';
import { isPresent, needFromDebian } from '../tools/debian.mjs';
import { zigCompiler, zigLibraries, zigLibraryFile } from '../tools/zig.mjs';
import { host, oldest } from './targets.mjs';

function gcc({ arch, processor }) {
  const command = `${processor}-linux-gnu-g++`;
  needFromDebian({ [command]: arch === process.arch ? 'g++' : `g++-${processor}-linux-gnu` });
  return command;
}

const named = (pattern, paths) => paths.filter((path) => pattern.test(basename(path)));
const commandLine = (words) => words.map((word) => `"${word}"`).join(' ');

/** GCC makes the faster code. Zig supplies stubs of the old glibc, and an unwinder that needs no newer one. */
function glibc(target) {
  const libraries = zigLibraries(target.triple, ['-xc', '-nostdlib++', '-lunwind']);
  const runtime = named(/^(libunwind\.a|lib(m|c|pthread|dl)\.so.*|libld\.so.*|libc_nonshared\.a)$/, libraries);
  return {
    CMAKE_SYSTEM_NAME: 'Linux',
    CMAKE_CXX_COMPILER: gcc(target),
    CMAKE_CXX_STANDARD_LIBRARIES: commandLine(['-l:libstdc++.a', '-Wl,--as-needed', ...runtime]),
  };
}

// Zig's library of arithmetic helpers also has a slow memset, and a long double exp with only the digits of a double.
// They would take the place of the system's. So each of the next three links something ahead of it, or leaves it out.

function musl(target) {
  const helpers = execFileSync(gcc(target), ['-print-libgcc-file-name'], { encoding: 'utf8' }).trim();
  return {
    CMAKE_SYSTEM_NAME: 'Linux',
    CMAKE_CXX_COMPILER: zigCompiler(target.triple),
    CMAKE_CXX_STANDARD_LIBRARIES: commandLine([helpers]),
  };
}

function windows({ triple }) {
  return {
    CMAKE_SYSTEM_NAME: 'Windows',
    CMAKE_CXX_COMPILER: zigCompiler(triple),
    CMAKE_CXX_STANDARD_LIBRARIES: commandLine(named(/^api-ms-win-crt-(math|private|string)-/, zigLibraries(triple))),
  };
}

/** Zig's own linker makes no bundle, and signs only for arm64. */
function macos({ triple, arch, processor }) {
  const linker = 'ld64.lld-19';
  needFromDebian({ [linker]: 'lld-19' });
  const machine = ['-arch', arch === 'arm64' ? arch : processor];
  const version = ['-platform_version', 'macos', oldest.macos, oldest.macos];
  return {
    CMAKE_SYSTEM_NAME: 'Darwin',
    CMAKE_CXX_COMPILER: zigCompiler(triple),
    // CMake insists on this tool, which only an installation would use.
    CMAKE_INSTALL_NAME_TOOL: '/bin/true',
    FMM_MACOS_LINKER: [linker, ...machine, ...version, '-adhoc_codesign', '-fatal_warnings'].join(' '),
    CMAKE_CXX_STANDARD_LIBRARIES: commandLine([
      ...named(/^libc\+\+/, zigLibraries(triple)),
      zigLibraryFile('libc/darwin/libSystem.tbd'),
    ]),
  };
}

/** What this machine lacks to get the toolchains, if anything. */
export function obstacle() {
  if (host.name !== 'linux-x64' || !isPresent('apt-get')) return 'Debian 12 on x64';
  return process.env.FMM_ZIG || isPresent('micromamba') ? undefined : 'micromamba or FMM_ZIG';
}

export function toolchainFor(target) {
  needFromDebian({ cmake: 'cmake', make: 'make', 'g++': 'g++' });
  return {
    CMAKE_SYSTEM_PROCESSOR: target.processor,
    // Not every toolchain can link a program.
    CMAKE_TRY_COMPILE_TARGET_TYPE: 'STATIC_LIBRARY',
    FMM_WERROR: 'ON',
    FMM_WITH_ZIG: target.system === 'glibc' ? 'OFF' : 'ON',
    ...{ glibc, musl, windows, macos }[target.system](target),
  };
}
