import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { Addon } from './addon-types.js';
import { loadFailed } from './errors.js';

function load(): Addon {
  const loadFrom: (packageRoot: string) => Addon = createRequire(import.meta.url)('node-gyp-build');
  const packageRoot = fileURLToPath(new URL('..', import.meta.url));
  try {
    return loadFrom(packageRoot);
  } catch (error) {
    // The addon's own refusal already says what to do.
    if (error instanceof Error && 'code' in error && error.code === 'ERR_FMM_ISA') throw error;
    throw loadFailed(packageRoot, error);
  }
}

export const addon = load();
