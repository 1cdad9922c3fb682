// Which prebuilds may be packed and released. The files here only stand for binaries.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { describeContents, requireAllReady, requireNoneOutdated } from '../../scripts/prebuild/contents.mjs';
import { hashOfSources, record } from '../../scripts/prebuild/ledger.mjs';
import { targetNamed, targets } from '../../scripts/prebuild/targets.mjs';
import { scratchFolder } from '../support/processes.mjs';

const root = scratchFolder();
const windows = targetNamed('win32-x64');
const sources = [
  'CMakeLists.txt',
  'cmake/a.cmake',
  'native/base/job.cpp',
  'scripts/prebuild/a.mjs',
  'scripts/tools/a.mjs',
];

function write(path, content) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), content);
}

function build(target, isLocal = false) {
  write(target.file, Buffer.alloc(100_000, target.name));
  record(root, target, { sources: hashOfSources(root), isLocal });
}

beforeEach(() => {
  for (const path of sources) write(path, 'first');
  for (const target of targets) build(target);
});

test('all seven can be released, and are listed', () => {
  expect(() => requireAllReady(root)).not.toThrow();
  expect(describeContents(root).match(/ 0\.1 MB$/gm)).toHaveLength(7);
});

test('without one of them, the package can be packed but not released', () => {
  rmSync(join(root, windows.file));
  expect(() => requireNoneOutdated(root)).not.toThrow();
  expect(describeContents(root)).toMatch(/win32-x64 +not packed/);
  expect(() => requireAllReady(root)).toThrow('but win32-x64 is missing.');
});

test("nor can one from a machine's own compiler be released", () => {
  build(windows, true);
  expect(() => requireNoneOutdated(root)).not.toThrow();
  expect(() => requireAllReady(root)).toThrow('but win32-x64 is local.');
});

test.each([
  ['older sources', () => write('native/base/job.cpp', 'second')],
  ['elsewhere', () => write(windows.file, 'another binary')],
])('a prebuild from %s can be neither packed nor released', (_, change) => {
  change();
  expect(() => requireNoneOutdated(root)).toThrow(/not made from the present sources: .*win32-x64/);
  expect(() => requireAllReady(root)).toThrow('win32-x64 is outdated');
});
