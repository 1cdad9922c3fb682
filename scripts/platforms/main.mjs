// Checks the prebuilds, each way to install, and each system, runtime, processor and compiler that Debian on x64 can try.
// Usage: npm run check:platforms [-- TEXT...], which runs only the checks whose names contain one of the texts.
import { obstacle } from '../prebuild/toolchains.mjs';
import { isPresent, needFromDebian } from '../tools/debian.mjs';
import { binaries } from './binaries.mjs';
import { compilers } from './compilers.mjs';
import { installs } from './installs.mjs';
import { onMusl } from './musl.mjs';
import { release } from './release.mjs';
import { runChecks, stop } from './report.mjs';
import { processors, runtimes } from './runtimes.mjs';
import { onWindows } from './windows.mjs';

const lacking = isPresent('micromamba') ? obstacle() : 'micromamba';
if (lacking) stop(`These checks need ${lacking}, as docs/releasing.md explains.`);
try {
  needFromDebian({ git: 'git', ccache: 'ccache', 'qemu-aarch64': 'qemu-user', 'clang++': 'clang' });
} catch (error) {
  stop(`${error.message}.`);
}

await runChecks({ release, binaries, windows: onWindows, musl: onMusl, runtimes, processors, installs, compilers });
