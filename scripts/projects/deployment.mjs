// A program that leaves its project: as the files that @vercel/nft traces, or as a bundle of esbuild.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { nodeFileTrace } from '@vercel/nft';
import { buildSync } from 'esbuild';
import { attempt, emptyProject, run } from '../platforms/shell.mjs';
import { project } from './project.mjs';

const programs = ['app.cjs', 'app.mjs'];
const answer = '2 0.5 3 1 4';

async function traceAndRun(program) {
  const base = project();
  const { fileList } = await nodeFileTrace([join(base, program)], { base });
  const cwd = emptyProject(`traced-${program}`);
  for (const file of fileList) cpSync(join(base, file), join(cwd, file));
  assert.equal(run(process.execPath, [program], { cwd }), answer);
  assert.deepEqual(
    [...fileList].filter((file) => /\/(cli|native|docs)\//.test(file)),
    [],
  );
  return `${fileList.size} files, which run`;
}

export const tracer = Object.fromEntries(programs.map((program) => [program, () => traceAndRun(program)]));

/** Bundles a program into the project's own dist/, and runs it. */
function runBundle(format, contents, external = []) {
  const cwd = project();
  const outfile = join(cwd, `dist/bundle.${format === 'esm' ? 'mjs' : 'cjs'}`);
  const stdin = { contents, resolveDir: cwd };
  const { warnings } = buildSync({ stdin, outfile, format, external, bundle: true, platform: 'node' });
  assert.deepEqual(warnings, []);
  return attempt(process.execPath, [outfile], { cwd }).output.trim();
}

function bundleAs(format) {
  for (const entry of ['fast-multipole', 'fast-multipole/linalg', 'fast-multipole/approx', 'fast-multipole/fit']) {
    for (const program of [`import '${entry}';`, `require('${entry}');`]) {
      assert.match(runBundle(format, program), /^Error: .*Mark fast-multipole as external.*code: 'ERR_FMM_LOAD'/ms);
    }
  }
  assert.equal(runBundle(format, "import './app.mjs';", ['fast-multipole']), answer);
  assert.equal(
    runBundle(format, "import { scan } from 'fast-multipole/scan'; console.log(scan([1, 2]).join());"),
    '1,3',
  );
  return 'it advises to mark the package external and then works, and scan works as it is';
}

export const esbuild = { cjs: () => bundleAs('cjs'), esm: () => bundleAs('esm') };
