// Checks the prebuilds, each way to install, and each runtime, processor and compiler that Debian on x64 can try.
// Usage: npm run check:platforms [-- TEXT...], which runs only the checks whose names contain one of the texts.
import { rmSync } from 'node:fs';
import { binaries } from './binaries.mjs';
import { compilers } from './compilers.mjs';
import { installs } from './installs.mjs';
import { processors, runtimes } from './runtimes.mjs';
import { pathOf, scratch } from './shell.mjs';

const debianPackages = {
  cmake: 'cmake',
  'g++': 'g++',
  git: 'git',
  'aarch64-linux-gnu-g++': 'g++-aarch64-linux-gnu',
  'qemu-aarch64': 'qemu-user',
  'clang++': 'clang',
};

function stop(message) {
  console.error(message);
  rmSync(scratch, { recursive: true });
  process.exit(1);
}

if (process.platform !== 'linux' || process.arch !== 'x64') stop('These checks need Linux on x64.');
const missing = Object.keys(debianPackages).filter((tool) => !pathOf(tool));
if (missing.length > 0) stop(`First run: apt-get install ${missing.map((tool) => debianPackages[tool]).join(' ')}`);

const wanted = process.argv.slice(2);
const checks = Object.entries({ binaries, installs, runtimes, processors, compilers })
  .flatMap(([group, members]) => Object.entries(members).map(([name, check]) => [`${group}: ${name}`, check]))
  .filter(([name]) => wanted.length === 0 || wanted.some((text) => name.includes(text)));
if (checks.length === 0) stop(`No check has ${wanted.join(' or ')} in its name.`);

let failed = 0;
for (const [name, check] of checks) {
  console.log(name);
  const start = Date.now();
  const report = (verdict, text) =>
    console.log(`  ${verdict} after ${Math.round((Date.now() - start) / 1000)} s: ${text.replaceAll('\n', '\n    ')}`);
  try {
    report('passed', check());
  } catch (error) {
    failed++;
    report('FAILED', error.message);
  }
}

console.log(`${checks.length - failed} passed, ${failed} failed`);
if (failed > 0) console.log(`The installs are kept in ${scratch}.`);
else rmSync(scratch, { recursive: true });
process.exitCode = failed > 0 ? 1 : 0;
