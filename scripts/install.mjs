// Builds from source unless a binary already loads. node-gyp-build's own install command can only call node-gyp.
import { fileURLToPath } from 'node:url';
import loadAddon from 'node-gyp-build';

try {
  loadAddon(fileURLToPath(new URL('..', import.meta.url)));
} catch {
  await import('./build-native.mjs');
}
