// The prebuilds that a release has.
import { existsSync } from 'node:fs';

/** The oldest that Node 20 runs on, and the first macOS for arm64. */
export const oldest = { glibc: '2.28', macos: '11.0' };

const processors = { x64: 'x86_64', arm64: 'aarch64' };
const systems = {
  glibc: { platform: 'linux', tag: '.glibc', triple: `linux-gnu.${oldest.glibc}` },
  musl: { platform: 'linux', tag: '.musl', triple: 'linux-musl' },
  windows: { platform: 'win32', tag: '', triple: 'windows-gnu' },
  macos: { platform: 'darwin', tag: '', triple: `macos.${oldest.macos}` },
};

/** `file` is where the loader looks for it, and `triple` is what Zig calls the target. */
function target(system, arch) {
  const { platform, tag, triple } = systems[system] ?? { platform: system, tag: '' };
  return {
    name: `${platform}-${arch}${system === 'musl' ? '-musl' : ''}`,
    file: `prebuilds/${platform}-${arch}/fast-multipole${tag}.node`,
    triple: `${processors[arch]}-${triple}`,
    processor: processors[arch],
    system,
    arch,
  };
}

export const targets = [
  target('glibc', 'x64'),
  target('glibc', 'arm64'),
  target('musl', 'x64'),
  target('musl', 'arm64'),
  target('windows', 'x64'),
  target('macos', 'arm64'),
  target('macos', 'x64'),
];

export const targetNamed = (name) => targets.find((each) => each.name === name);

/** The loader tells musl from glibc in the same way. */
const linuxLibrary = process.env.LIBC || (existsSync('/etc/alpine-release') ? 'musl' : 'glibc');
const hostSystem = { linux: linuxLibrary, win32: 'windows', darwin: 'macos' }[process.platform] ?? process.platform;

export const host = target(hostSystem, process.arch);
