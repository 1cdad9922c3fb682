// Programs from npm, for those that Debian and conda-forge lack.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { toolsFolder } from './folder.mjs';

/** Returns the folder of the unpacked package. Its archive must have the given hash, and none of its scripts runs. */
export function needFromNpm({ spec, sha512 }) {
  const folder = join(toolsFolder, spec.replace(/^@/, '').replace('/', '-'));
  if (existsSync(folder)) return folder;

  console.error(`Fetching ${spec} from npm.`);
  mkdirSync(toolsFolder, { recursive: true });
  const cwd = mkdtempSync(join(toolsFolder, 'download-'));
  try {
    // Within `npm pack --dry-run`, npm would pass that option on.
    const flags = ['--loglevel=error', '--ignore-scripts', '--no-dry-run', `--pack-destination=${cwd}`];
    execFileSync('npm', ['pack', ...flags, spec], { cwd, stdio: ['ignore', 'ignore', 'inherit'] });
    const archive = join(cwd, readdirSync(cwd)[0]);
    const found = createHash('sha512').update(readFileSync(archive)).digest('base64');
    if (found !== sha512) throw new Error(`${spec} should have the SHA-512 hash ${sha512}, but has ${found}`);
    execFileSync('tar', ['xf', archive], { cwd });
    renameSync(join(cwd, 'package'), folder);
  } finally {
    rmSync(cwd, { recursive: true });
  }
  return folder;
}
