// Puts addons in prebuilds/.
// Usage: npm run prebuild [-- NAME...], with names such as win32-x64, or host for a build by this machine's own
// compiler. Default: all seven, or host on a machine that cannot get their toolchains.
import { buildForHost, buildForRelease } from './build.mjs';
import { host, targetNamed, targets } from './targets.mjs';
import { obstacle } from './toolchains.mjs';

const names = targets.map(({ name }) => name);
const lacking = obstacle();

function taskFor(name) {
  // A bare processor means this system's prebuild for it.
  const target = targetNamed(name) ?? targetNamed(`${process.platform}-${name}`);
  if (target && !lacking) return () => buildForRelease(target);
  if (['host', host.name, host.arch].includes(name)) return buildForHost;
  if (target) throw new Error(`${target.name} needs ${lacking}, as docs/releasing.md explains`);
  throw new Error(`Expected host or one of ${names.join(', ')}, but received '${name}'`);
}

try {
  const asked = process.argv.slice(2);
  if (lacking && asked.length === 0)
    console.error(`prebuild: all but ${host.name} are skipped, as they need ${lacking}.`);
  const usual = lacking ? ['host'] : names;
  for (const task of (asked.length > 0 ? asked : usual).map(taskFor)) task();
} catch (error) {
  console.error(`prebuild: ${error.message}.`);
  process.exitCode = 1;
}
