// Which prebuilds a package would hold, and whether it may be packed or released with them.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { stateOf } from './ledger.mjs';
import { host, targetNamed, targets } from './targets.mjs';

const known = targetNamed(host.name) ? targets : [...targets, host];
const namesOf = (list) => list.map(({ name }) => name).join(' ');

export function describeContents(root) {
  const lines = known.map((target) => {
    const state = stateOf(root, target);
    if (state === 'missing') return `  ${target.name.padEnd(18)}not packed`;
    const size = `${(statSync(join(root, target.file)).size / 1e6).toFixed(1)} MB`;
    return `  ${target.name.padEnd(18)}${size}${state === 'local' ? ', for systems as new as this one' : ''}`;
  });
  return ['Prebuilds in the package:', ...lines].join('\n');
}

/** `rebuilt` is one that is about to be made anew. */
export function requireNoneOutdated(root, rebuilt) {
  const others = known.filter(({ name }) => name !== rebuilt?.name);
  const outdated = namesOf(others.filter((target) => stateOf(root, target) === 'outdated'));
  if (!outdated) return;
  throw new Error(
    `These prebuilds were not made from the present sources: ${outdated}. Run \`npm run prebuild\`, or delete them`,
  );
}

export function requireAllReady(root) {
  const unready = targets
    .map((target) => [target.name, stateOf(root, target)])
    .filter(([, state]) => state !== 'ready');
  if (unready.length === 0) return;
  const faults = unready.map(([name, state]) => `${name} is ${state}`).join(', ');
  throw new Error(`A release needs every prebuild, but ${faults}. Run \`npm run prebuild\` on Debian 12 for x64`);
}
