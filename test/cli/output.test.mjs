// How a result replaces a file, or goes to a device.
import * as fs from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkOutput, writeOutput } from '../../dist/cli/write/output.js';
import { fmm, save } from '../support/cli.mjs';
import { run, scratchFolder } from '../support/processes.mjs';
import { onWindows } from '../support/system.mjs';

const folder = scratchFolder();
const ownFolder = () => fs.mkdtempSync(join(folder, 'case-'));
const contentsOf = (own) => fs.readdirSync(own).map((name) => [name, fs.readFileSync(join(own, name), 'utf8')]);

test.skipIf(onWindows)('a file is replaced through a link, and keeps its mode', async () => {
  const path = save(folder, 'private.csv', 'old');
  fs.chmodSync(path, 0o600);
  fs.symlinkSync(path, join(folder, 'link.csv'));
  await writeOutput(join(folder, 'link.csv'), ['new']);
  expect([fs.readFileSync(path, 'utf8'), fs.statSync(path).mode & 0o777]).toEqual(['new', 0o600]);
});

/** Windows cannot send a signal that its receiver may catch. */
const interrupt = onWindows ? "process.emit('SIGINT', 'SIGINT')" : "process.kill(process.pid, 'SIGINT')";

test.each([
  ['a failure', "throw new Error('full')", 1],
  ['Ctrl-C', `${interrupt}; for (;;) yield 'more'`, onWindows ? 1 : 'SIGINT'],
])('a file is left as it was by %s in mid-write', (_name, mishap, ending) => {
  const own = ownFolder();
  const path = save(own, 'kept.csv', 'old');
  const script = `
    import { writeOutput } from './dist/cli/write/output.js';
    await writeOutput(${JSON.stringify(path)}, (function* () { yield 'new'; ${mishap}; })());`;
  expect(run(process.execPath, ['--input-type=module', '-e', script]).status).toBe(ending);
  expect(contentsOf(own)).toEqual([['kept.csv', 'old']]);
});

test('a file is replaced although a reader has it open for a moment', async () => {
  const own = ownFolder();
  const path = save(own, 'read.csv', 'old');
  const reader = fs.openSync(path, 'r');
  setTimeout(() => fs.closeSync(reader), 100);
  await writeOutput(path, ['new']);
  expect(contentsOf(own)).toEqual([['read.csv', 'new']]);
});

test.runIf(onWindows)('a file that another program has locked is refused before the work', () => {
  const path = save(folder, 'locked.csv', 'old');
  const withoutSharing = 0x10000000;
  const holder = fs.openSync(path, fs.constants.O_RDWR | withoutSharing);
  expect(() => checkOutput(path, false, [])).toThrow(/locked\.csv: resource busy or locked/);
  fs.closeSync(holder);
});

test.each(onWindows ? [devNull, 'NUL'] : [devNull])('%s takes the result, and no file is made', (device) => {
  const cwd = ownFolder();
  const { status, stdout, stderr } = fmm(['sum', '-', '-o', device], { cwd, input: 'x,q\n0,1\n1,1\n' });
  expect([status, stdout, stderr, contentsOf(cwd)]).toEqual([0, '', '', []]);
});
