// Programs from conda-forge, for those that Debian lacks.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toolsFolder } from './folder.mjs';

/**
 * Returns the folder in which the packages are installed. Each of `specs` is a name with a version, as in 'zig=0.9.1'.
 * `filesOnly` leaves out what they depend on.
 */
export function needFromConda(specs, { platform = 'linux-64', filesOnly = false } = {}) {
  const folder = join(toolsFolder, [...specs, platform].join('-').replaceAll('=', '-'));
  // An installation names its own folder in its files, so it cannot be made elsewhere and moved there when complete.
  const complete = join(folder, 'complete');
  if (existsSync(complete)) return folder;

  console.error(`Fetching ${specs.join(', ')} from conda-forge.`);
  rmSync(folder, { recursive: true, force: true });
  const source = ['--override-channels', '--channel=conda-forge', `--platform=${platform}`];
  const args = ['create', '--yes', '--quiet', `--prefix=${folder}`, ...source, ...(filesOnly ? ['--no-deps'] : [])];
  const { status } = spawnSync('micromamba', [...args, ...specs], { stdio: ['ignore', 'ignore', 'inherit'] });
  if (status !== 0) throw new Error(`micromamba could not install ${specs.join(', ')}`);
  writeFileSync(complete, '');
  return folder;
}
