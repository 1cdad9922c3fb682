// Finds and loads the binary. An entry point that needs it imports this file first, and this file requires Node's own
// modules only where it can catch a failure: an ES bundle has no `require`, and must still get advice.

import { bundled, notBuilt } from './base/errors.js';
import { isError } from './base/kinds.js';
import { adopt, adopting } from './base/realm.js';
import type { Addon } from './sum/addon-types.js';

/** File tracers such as @vercel/nft find the binary by the form of this call, so it must stay in one expression. */
function requireBinary(): Partial<Addon> {
  const path: typeof import('node:path') = require('node:path');
  return require('node-gyp-build')(path.join(__dirname, '..'));
}

/** The package's folder, unless this code has been taken out of it. */
function ownFolder(): string | undefined {
  try {
    const { readFileSync }: typeof import('node:fs') = require('node:fs');
    const path: typeof import('node:path') = require('node:path');
    const { name } = JSON.parse(readFileSync(path.join(__dirname, '../package.json'), 'utf8'));
    return name === 'fast-multipole' ? path.dirname(__dirname) : undefined;
  } catch {
    return undefined;
  }
}

function isEngine(binary: Partial<Addon>): binary is Addon {
  return binary.availableIsas !== undefined;
}

/** The addon with results and errors of this realm. Outside a sandbox that is the addon itself, at no cost. */
function inThisRealm(addon: Addon): Addon {
  if (addon instanceof Object) return addon;
  const wrapped = adopting<Addon>(addon);
  return {
    ...wrapped,
    start: (request, done) => wrapped.start(request, (error, outcome) => done(adopt(error), adopt(outcome))),
  };
}

function load(): Addon {
  try {
    const binary = requireBinary();
    // From a bundle, the search goes through the folders of the application, which may have an addon of its own.
    if (!isEngine(binary)) throw new Error('the binary that was found belongs to another package');
    return inThisRealm(binary);
  } catch (error) {
    // The addon's own refusal already says what to do.
    if (isError(error) && 'code' in error && error.code === 'ERR_FMM_ISA') throw adopt(error);
    const folder = ownFolder();
    throw folder === undefined ? bundled(error) : notBuilt(folder, error);
  }
}

export const addon = load();
