// Runs the shell examples on the pages about the command. A comment `# → text` states a line of their output.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { main, save } from '../support/cli.mjs';
import { root, run, scratchFolder } from '../support/processes.mjs';
import { onWindows } from '../support/system.mjs';

const folder = scratchFolder();
mkdirSync(join(folder, 'docs'));
save(folder, 'protein.pqr', 'ATOM 1 N ALA 1 0.0 0.0 0.0 -0.3 1.8\nATOM 2 H ALA 1 0.0 0.0 1.0 0.3 1.0\n');
save(folder, 'stars.csv', 'px,py,pz,m\n0,0,0,1\n0,0,2,4\n');
save(folder, 'probes.csv', 'x,y,z\n0,0,1\n');

const examples = ['cli.md', 'files.md'].flatMap((page) => {
  const text = readFileSync(join(root, 'docs', page), 'utf8');
  return [...text.matchAll(/^```sh\n(.*?)^```/gms)].map(([, script], index) => [index + 1, page, script]);
});

test.skipIf(onWindows).each(examples)('example %i of %s runs', (_number, _page, script) => {
  const prelude = 'set -e; exec 2>&1; node=$1; main=$2; fmm() { "$node" "$main" "$@"; }';
  const { status, stdout } = run('sh', ['-c', `${prelude}\n${script}`, '-', process.execPath, main], { cwd: folder });
  expect(status, stdout).toBe(0);
  const stated = [...script.matchAll(/# → (.*)/g)].map((match) => match[1]);
  expect(stdout.split('\n')).toEqual(expect.arrayContaining(stated));
});
