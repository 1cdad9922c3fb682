// Where fetched tools are kept. They are fetched when first needed, so that `npm ci` stays light.
import { fileURLToPath } from 'node:url';

export const toolsFolder = fileURLToPath(new URL('../../build-tools', import.meta.url));
