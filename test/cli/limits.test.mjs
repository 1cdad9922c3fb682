// What a file may ask of the reader. Large inputs are sparse, or a small piece of gzip repeated.
import { readdirSync, statSync, truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readArrays } from '../../dist/cli/read/binary-arrays.js';
import { readText } from '../../dist/cli/read/text.js';
import { main, readRows, save } from '../support/cli.mjs';
import { npy, zip } from '../support/numpy-files.mjs';
import { run, scratchFolder } from '../support/processes.mjs';
import { onLinux } from '../support/system.mjs';

const folder = scratchFolder();
const mebibyte = 2 ** 20;

function swollen(start, unit, mebibytes, end = '') {
  const piece = gzipSync(unit.repeat(Math.ceil(mebibyte / unit.length)));
  return save(folder, 'in.gz', Buffer.concat([gzipSync(start), ...Array(mebibytes).fill(piece), gzipSync(end)]));
}

test.each([
  ['a table', 'x,q\n', '1,', 2],
  ['one word', '', 'é', 1],
  ['PQR', 'ATOM 1 N A 1 0 0 0 1 1\nREMARK', ' ', 2],
  ['XYZ', '1\n\nH 0 0 0 1\n', ' 1', 4],
])('an endless line in %s is refused', async (_name, start, unit, line) => {
  await expect(readRows(swollen(start, unit, 2000))).rejects.toThrow(`:${line}: the line is longer than 1,048,576`);
});

test('JSON may be one long line, but not one long row', async () => {
  expect(await readRows(swollen('[[1,2]', ' ', 2, ']'))).toEqual([[1, 2]]);
  await expect(readRows(save(folder, 'in', `[[${'1,'.repeat(20_000)}1]]`))).rejects.toThrow('one of 20,001 values');
});

test.each([
  ['a table', 'x,y,z,q\n', '0,0,0,1\n'],
  ['JSON', '[', '[0,0,0,1],\n'],
  ['JSON on one line', '[', '[0,0,0,1],'],
  ['PQR', '', 'ATOM 1 N A 1 0 0 0 1 1\n'],
  ['a LAMMPS dump', 'ITEM: ATOMS x y z q\n', '0 0 0 1\n'],
  ['an archive in a stream', 'PK\x03\x04', '\0'],
])('--max-memory ends the reading of %s', async (_name, start, unit) => {
  const reading = readRows(swollen(start, unit, 2000), { maxMemory: mebibyte });
  await expect(reading).rejects.toThrow(/in\.gz.*reading needs at least [\d.]+M, but --max-memory is 1M/);
});

test('--max-memory counts the values of JSON, and not only its text', async () => {
  const path = save(folder, 'in', `[${'[1,1],'.repeat(20_000)}[1,1]]`);
  await expect(readRows(path, { maxMemory: mebibyte })).rejects.toThrow('--max-memory');
});

test('an array that is too large is refused by its header', async () => {
  const header = npy("'<f8'", '1000000, 4', new Float64Array());
  const path = save(folder, 'in.npy', header);
  truncateSync(path, header.length + 32e6);
  await expect(readRows(path, { maxMemory: mebibyte })).rejects.toThrow('needs at least 30.6M');
  const boast = npy("'<f8'", '1000000000000, 4', new Float64Array());
  await expect(readRows(save(folder, 'in', gzipSync(boast)))).rejects.toThrow('the limit on this machine');
  await expect(readRows(save(folder, 'in', zip({ 'a.npy': boast })))).rejects.toThrow('cut short');
});

test('an array is read beyond 4 GiB', async () => {
  const chunk = Buffer.alloc(64 * mebibyte);
  const parts = ['x', 'q'].map((name, column) => ({ name, type: '<f8', offset: 8 * column, stride: chunk.length }));
  async function* chunks() {
    for (let row = 0; row < 70; row++) {
      chunk.writeDoubleLE(row, 8);
      yield chunk;
    }
  }
  const array = { parts, rows: 70, bytes: 70 * chunk.length, open: async () => chunks() };
  const { charges } = await readArrays('in', [array], true, { chargeWidth: 1 });
  expect([...charges]).toEqual([...Array(70).keys()]);
});

test('blank lines and comments take no memory', () => {
  const path = swollen('', '\n\n\n\n\n\n#\n', 8, 'x,y,z,q\n0,0,0,1\n');
  const { status, stdout } = run(process.execPath, ['--max-old-space-size=48', main, 'sum', path]);
  expect([status, stdout]).toEqual([0, 'potential\n0\n']);
});

test('JSON that would fill the heap is refused in one line', () => {
  const { status, stderr } = run(process.execPath, ['--max-old-space-size=128', main, 'sum', swollen('[', '[],', 8)]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^[^\n]*too large for JSON[^\n]*\n$/)]);
});

test('an unfinished line is measured as it grows', async () => {
  const head = Buffer.alloc(mebibyte / 4, ' ');
  const lengths = [];
  const text = readText({ name: 'in', head, chunks: [head, head] });
  for await (const batch of text.batchesWithin((length) => lengths.push(length))) expect(batch.length).toBeLessThan(2);
  expect(lengths).toEqual([mebibyte / 4, mebibyte / 2]);
});

test('endless comments are refused', async () => {
  const head = Buffer.from(`# ${'-'.repeat(mebibyte / 4)}\n`);
  const { batches } = readText({ name: 'in', head, chunks: Array(1000).fill(head) });
  const drain = async () => {
    for await (const batch of batches) expect(batch).toHaveLength(1);
  };
  await expect(drain()).rejects.toThrow('of blank lines and comments');
});

const bulk = npy("'<f8'", '100000, 4', new Float64Array(400_000));

test.runIf(onLinux).each([
  ['a refused table', `x,q\n1,?\n${'1,1\n'.repeat(500_000)}`, 'expected a finite number'],
  ['refused gzip', gzipSync(`x,q\n1,?\n${'1,1\n'.repeat(2e6)}`, { level: 0 }), 'expected a finite number'],
  ['an array that is too large', bulk, '--max-memory'],
  ['an archive that is too large', zip({ 'a.npy': bulk }), '--max-memory'],
])('%s is not left open', async (name, content, complaint) => {
  const path = save(folder, name, content);
  await expect(readRows(path, { maxMemory: mebibyte })).rejects.toThrow(complaint);
  const { dev, ino } = statSync(path);
  const opened = () =>
    readdirSync('/proc/self/fd')
      .map((fd) => statSync(`/proc/self/fd/${fd}`, { throwIfNoEntry: false }))
      .filter((status) => status?.dev === dev && status.ino === ino);
  await expect.poll(opened, { timeout: 20_000 }).toEqual([]);
});
