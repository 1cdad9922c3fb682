// Jest as it comes, under both of its environments. All test files of a run share one process, and so one addon.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { run, scratch } from '../platforms/shell.mjs';
import { project, tool } from './project.mjs';

const environments = ['node', 'jsdom'];

function runJest(file, nodeFlags = []) {
  const cacheDirectory = join(scratch, 'jest-cache');
  const config = JSON.stringify({
    projects: environments.map((testEnvironment) => ({ testEnvironment, cacheDirectory })),
  });
  const args = [...nodeFlags, tool('jest/bin/jest.js'), '--runInBand', '--json', '--config', config, file];
  const { numPassedTestSuites, numPassedTests } = JSON.parse(run(process.execPath, args, { cwd: project() }));
  assert.equal(numPassedTestSuites, environments.length);
  return `${numPassedTests} tests under ${environments.join(' and ')}`;
}

export const jest = {
  CommonJS: () => runJest('required.spec.cjs'),
  'ES modules': () => runJest('imported.spec.mjs', ['--experimental-vm-modules']),
};
