// Tools from Debian's packages, installed when they are first needed.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

export const isPresent = (tool) =>
  tool.startsWith('/') ? existsSync(tool) : spawnSync('sh', ['-c', `command -v '${tool}'`]).status === 0;

function aptGet(...args) {
  const [command, ...first] = [...(process.getuid() === 0 ? [] : ['sudo']), 'env', 'DEBIAN_FRONTEND=noninteractive'];
  spawnSync(command, [...first, 'apt-get', '-qq', ...args], { stdio: ['inherit', 'ignore', 'inherit'] });
}

/** `packages` maps each command, or the full path of a file, to the package that has it. */
export function needFromDebian(packages) {
  const missing = () => [...new Set(Object.keys(packages).flatMap((tool) => (isPresent(tool) ? [] : packages[tool])))];
  const wanted = missing();
  if (wanted.length > 0 && isPresent('apt-get')) {
    console.error(`Installing ${wanted.join(', ')} with apt-get.`);
    aptGet('update');
    aptGet('install', '--yes', '--no-install-recommends', ...wanted);
  }
  const lacking = missing();
  if (lacking.length > 0) throw new Error(`These packages of Debian 12 could not be installed: ${lacking.join(' ')}`);
}
