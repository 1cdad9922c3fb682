// What npm runs before it packs. With --release, it is what npm runs before it publishes.
import { buildForHost, root } from './build.mjs';
import { describeContents, requireAllReady, requireNoneOutdated } from './contents.mjs';
import { stateOf } from './ledger.mjs';
import { host } from './targets.mjs';

try {
  if (process.argv.includes('--release')) {
    requireAllReady(root);
  } else {
    requireNoneOutdated(root, host);
    if (['missing', 'outdated'].includes(stateOf(root, host))) buildForHost();
    // Standard output is for npm's own answer, which programs read.
    console.error(describeContents(root));
  }
} catch (error) {
  console.error(`fast-multipole: ${error.message}.`);
  process.exitCode = 1;
}
