// Checks the prebuilds, each way to install, and each runtime, processor and compiler that Debian on x64 can try.
// Usage: npm run check:platforms [-- TEXT...], which runs only the checks whose names contain one of the texts.
import { binaries } from './binaries.mjs';
import { compilers } from './compilers.mjs';
import { installs } from './installs.mjs';
import { runChecks, stop } from './report.mjs';
import { processors, runtimes } from './runtimes.mjs';
import { pathOf } from './shell.mjs';

const debianPackages = {
  cmake: 'cmake',
  'g++': 'g++',
  git: 'git',
  'aarch64-linux-gnu-g++': 'g++-aarch64-linux-gnu',
  'qemu-aarch64': 'qemu-user',
  'clang++': 'clang',
};

if (process.platform !== 'linux' || process.arch !== 'x64') stop('These checks need Linux on x64.');
const missing = Object.keys(debianPackages).filter((tool) => !pathOf(tool));
if (missing.length > 0) stop(`First run: apt-get install ${missing.map((tool) => debianPackages[tool]).join(' ')}`);

await runChecks({ binaries, installs, runtimes, processors, compilers });
