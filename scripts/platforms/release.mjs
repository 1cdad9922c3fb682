// What would go out to npm.
import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { targets } from '../prebuild/targets.mjs';
import { needFromConda } from '../tools/conda.mjs';
import { tarball } from './package.mjs';
import { run } from './shell.mjs';

function checkTarball() {
  const packed = run('tar', ['tf', tarball()]).match(/prebuilds\/.*\.node$/gm);
  assert.deepEqual(packed.sort(), targets.map(({ file }) => file).sort());
  run('npm', ['run', 'prepublishOnly']);
  const megabytes = statSync(tarball()).size / 1e6;
  assert.ok(megabytes < 20, `It has ${megabytes} MB.`);
  return `${packed.length} prebuilds in ${megabytes.toFixed(1)} MB`;
}

function lintWorkflow() {
  run(join(needFromConda(['actionlint=1.7.12']), 'bin/actionlint'), []);
  return 'actionlint finds no fault';
}

export const release = { tarball: checkTarball, workflow: lintWorkflow };
