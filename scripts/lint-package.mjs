// Checks the package's manifest with publint, and its types with @arethetypeswrong/cli. It needs dist/ but no binary.
import { execSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = mkdtempSync(join(tmpdir(), 'fast-multipole-'));
const run = (command) => execSync(command, { cwd: fileURLToPath(new URL('..', import.meta.url)), stdio: 'inherit' });
try {
  // With its scripts, packing would compile a prebuild.
  run(`npm pack --silent --ignore-scripts --pack-destination "${folder}"`);
  const tarball = join(folder, readdirSync(folder)[0]);
  run(`npx --no publint run "${tarball}" --strict`);
  run(`npx --no attw "${tarball}"`);
} catch {
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
