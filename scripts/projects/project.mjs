// A project that has the packed package and the files of test/projects. It is laid out without the network.
import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import nodeGypBuild from 'node-gyp-build';
import { packageIn } from '../platforms/package.mjs';
import { emptyProject, once, root, run, scratch } from '../platforms/shell.mjs';

export const project = once(() => {
  const folder = emptyProject('project');
  const installed = packageIn(folder);
  // With its scripts, packing would compile a prebuild. The addon that is already built stands in for it.
  const tarball = run('npm', ['pack', '--silent', '--ignore-scripts', '--pack-destination', scratch])
    .split('\n')
    .at(-1);
  mkdirSync(installed, { recursive: true });
  run('tar', ['xf', join(scratch, tarball), '--strip-components=1'], { cwd: installed });
  const prebuilds = join(installed, `prebuilds/${process.platform}-${process.arch}`);
  rmSync(prebuilds, { recursive: true, force: true });
  cpSync(nodeGypBuild.resolve(root), join(prebuilds, 'fast-multipole.node'));

  cpSync(join(root, 'node_modules/node-gyp-build'), join(folder, 'node_modules/node-gyp-build'), { recursive: true });
  cpSync(join(root, 'test/projects'), folder, { recursive: true });
  return folder;
});

/** The path of a program among the clone's own tools. */
export const tool = (path) => join(root, 'node_modules', path);
