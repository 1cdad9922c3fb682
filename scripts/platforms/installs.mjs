// Each way in which the package gets to a user.
import assert from 'node:assert/strict';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { install, installed, packageIn, smoke, tarball, withoutCompiler } from './package.mjs';
import { attempt, cacheBelow, emptyProject, root, run, scratch } from './shell.mjs';

const prebuildIn = (folder) => join(folder, 'prebuilds/linux-x64/fast-multipole.glibc.node');
const wasCompiled = (project) => existsSync(join(packageIn(project), 'build/Release/fast_multipole.node'));

function usePrebuild(cwd) {
  const env = withoutCompiler();
  assert.ok(!existsSync(join(packageIn(cwd), 'build')), 'The install tried to compile.');
  run(join(cwd, 'node_modules/.bin/fmm'), ['info'], { cwd, env });
  return smoke(cwd, { env });
}

/** The tarball as a machine sees it on which the prebuild does not load. */
function unfitTarball() {
  const cwd = emptyProject('unfit');
  run('tar', ['xf', tarball()], { cwd });
  writeFileSync(prebuildIn(join(cwd, 'package')), 'not a binary');
  run('tar', ['czf', 'unfit.tgz', 'package'], { cwd });
  return join(cwd, 'unfit.tgz');
}

function fromSource() {
  const unfit = unfitTarball();
  const trusted = [`file:${unfit}`];
  const refused = attempt('npm', ['install', '--prefer-offline', unfit], {
    cwd: emptyProject('no-tools', trusted),
    env: withoutCompiler(),
  });
  assert.ok(refused.failure, 'The install passed without a binary or a compiler.');
  assert.match(refused.output, /It needs CMake and GCC 11 or Clang 14/);

  const project = install('source', [unfit], cacheBelow(scratch), trusted);
  assert.ok(wasCompiled(project));
  return smoke(project);
}

function followAdvice() {
  const cwd = install('advice', ['--ignore-scripts', tarball()]);
  const load = () => attempt(process.execPath, ['-e', "require('fast-multipole')"], { cwd }).output;
  writeFileSync(prebuildIn(packageIn(cwd)), 'not a binary');
  assert.match(load(), /could be loaded.*glibc\.node: file too short.*ERR_FMM_LOAD/s);
  rmSync(prebuildIn(packageIn(cwd)));
  const [, command, folder] = load().match(/No native build was found.* run `([^$`]+)` in (.*)/) ?? assert.fail(load());
  run('sh', ['-c', command], { cwd: folder, env: cacheBelow(scratch) });
  return smoke(cwd);
}

/** This installs the last commit, without what is not yet committed. */
function fromGit() {
  const url = `git+${pathToFileURL(root.slice(0, -1))}#${run('git', ['rev-parse', 'HEAD'])}`;
  const project = install('git', ['--allow-git=root', '--cache', join(scratch, 'npm-cache'), url], cacheBelow(scratch));
  assert.ok(!wasCompiled(project), 'It was compiled twice.');
  return smoke(project);
}

export const installs = {
  'tarball, no compiler': () => usePrebuild(installed()),
  'tarball, --ignore-scripts': () =>
    usePrebuild(install('no-scripts', ['--ignore-scripts', tarball()], withoutCompiler())),
  'from source, as no prebuild fits': fromSource,
  'by the advice of the load error': followAdvice,
  'git+file': fromGit,
};
