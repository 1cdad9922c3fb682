// Which sources each prebuild was made from. A binary from other sources may load, and then misread the JavaScript's
// requests, so none must get into a package.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';

const ledgerIn = (root) => join(root, 'prebuilds/ledger.json');
const read = (root) => (existsSync(ledgerIn(root)) ? JSON.parse(readFileSync(ledgerIn(root), 'utf8')) : {});

function hashOf(root, paths) {
  const hash = createHash('sha256');
  for (const path of paths) hash.update(`${path}\0`).update(readFileSync(join(root, path)));
  return hash.digest('hex');
}

export function hashOfSources(root) {
  const filesIn = (folder) =>
    readdirSync(join(root, folder), { recursive: true })
      .map((path) => join(folder, path).replaceAll(sep, '/'))
      .filter((path) => statSync(join(root, path)).isFile());
  return hashOf(root, [
    'CMakeLists.txt',
    ...['cmake', 'native', 'scripts/prebuild', 'scripts/tools'].flatMap(filesIn).sort(),
  ]);
}

/** A local prebuild comes from the machine's own compiler, and may need a system as new as that machine's. */
export function record(root, { name, file }, { sources, isLocal }) {
  const entry = { sources, binary: hashOf(root, [file]), isLocal };
  writeFileSync(ledgerIn(root), `${JSON.stringify({ ...read(root), [name]: entry }, null, 2)}\n`);
}

/** One of 'missing', 'outdated', 'local' and 'ready'. */
export function stateOf(root, { name, file }) {
  if (!existsSync(join(root, file))) return 'missing';
  const entry = read(root)[name];
  if (entry?.sources !== hashOfSources(root) || entry.binary !== hashOf(root, [file])) return 'outdated';
  return entry.isLocal ? 'local' : 'ready';
}
