import { spawnSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const tsc = join(root, 'node_modules/typescript/bin/tsc');

export function run(command, args, { env, ...options } = {}) {
  const settings = { cwd: root, encoding: 'utf8', timeout: 170_000, env: { ...process.env, ...env }, ...options };
  const { error, status, signal, stdout, stderr } = spawnSync(command, args, settings);
  if (error) throw error;
  return { status: signal ?? status, stdout, stderr };
}

/** Runs Node, expects it to succeed without a warning, and returns what it printed. */
export function runNode(args, options) {
  const { status, stdout, stderr } = run(process.execPath, args, options);
  expect({ status, stderr }, stdout).toEqual({ status: 0, stderr: '' });
  return stdout;
}

/** Gives a module `fmm` and the generators of problems. */
export const prelude = `
  import * as fmm from ${JSON.stringify(new URL('../../dist/index.js', import.meta.url))};
  import { largeProblem, problem, slowProblem } from ${JSON.stringify(new URL('problems.mjs', import.meta.url))};
`;

export function runModule(body, { flags = [], ...options } = {}) {
  return runNode([...flags, '--input-type=module', '-e', prelude + body], options);
}

/** A folder that lasts as long as the test file. */
export function scratchFolder(parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, 'fast-multipole-'));
  // Windows waits for files that are still being closed.
  afterAll(() => rm(folder, { recursive: true, maxRetries: 5 }));
  return folder;
}
