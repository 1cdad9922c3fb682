// Runs the checks that the command line asks for, and prints how each went.
import { rmSync } from 'node:fs';
import { scratch } from './shell.mjs';

export function stop(message) {
  console.error(message);
  rmSync(scratch, { recursive: true });
  process.exit(1);
}

/** Each group maps names to checks. A check throws, or returns a text about what it found. */
export async function runChecks(groups) {
  const wanted = process.argv.slice(2);
  const checks = Object.entries(groups)
    .flatMap(([group, members]) => Object.entries(members).map(([name, check]) => [`${group}: ${name}`, check]))
    .filter(([name]) => wanted.length === 0 || wanted.some((text) => name.includes(text)));
  if (checks.length === 0) stop(`No check has ${wanted.join(' or ')} in its name.`);

  let failed = 0;
  for (const [name, check] of checks) {
    console.log(name);
    const start = Date.now();
    const report = (verdict, text) =>
      console.log(
        `  ${verdict} after ${Math.round((Date.now() - start) / 1000)} s: ${text.replaceAll('\n', '\n    ')}`,
      );
    try {
      report('passed', await check());
    } catch (error) {
      failed++;
      report('FAILED', error.message);
    }
  }

  console.log(`${checks.length - failed} passed, ${failed} failed`);
  if (failed > 0) console.log(`The installs are kept in ${scratch}.`);
  else rmSync(scratch, { recursive: true });
  process.exitCode = failed > 0 ? 1 : 0;
}
