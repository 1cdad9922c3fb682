import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { addon } from '../addon.js';
import { printRow } from './format.js';
import { version } from './version.js';

/** The loader's own answer, for the folder that the library gives it. */
function binaryPath(): string {
  const loader: { resolve(packageRoot: string): string } = createRequire(import.meta.url)('node-gyp-build');
  return loader.resolve(fileURLToPath(new URL('../..', import.meta.url)));
}

export function info(): void {
  const binary = binaryPath();
  console.log(`fast-multipole ${version}`);
  printRow('Node', `${process.version} on ${process.platform}-${process.arch}`);
  printRow('Instruction set', `${addon.isa} (available: ${addon.availableIsas.join(', ')})`);
  printRow('Threads', String(addon.cores));
  printRow('Binary', `${binary} (${/[\\/]prebuilds[\\/]/.test(binary) ? 'prebuilt' : 'built from source'})`);
}
