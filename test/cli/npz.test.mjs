import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readNoted, readRows, save } from '../support/cli.mjs';
import { npy, zip } from '../support/numpy-files.mjs';
import { scratchFolder } from '../support/processes.mjs';

const folder = scratchFolder();
const read = (content, settings) => readRows(save(folder, 'in.npz', content), settings);

const array = (shape, ...values) => npy("'<f8'", shape, Float64Array.from(values));
const npz = (arrays, options) =>
  zip(Object.fromEntries(Object.entries(arrays).map(([name, content]) => [`${name}.npy`, content])), options);

const rows = [
  [1, 2, 3],
  [4, 5, 6],
];
const table = array('2, 3', ...rows.flat());
const points = array('2, 2', 1, 2, 4, 5);
const charges = array('2,', 3, 6);
const scalar = array('', 7);

test.each([
  ['points and charges', { pos: points, q: charges }, {}, /^$/],
  ['columns', { m: charges, y: array('2,', 2, 5), x: array('2, 1', 1, 4) }, {}, /^$/],
  ['records', { atoms: npy("[('pos', '<f8', (2,)), ('q', '<f8')]", '2,', Float64Array.from(rows.flat())) }, {}, /^$/],
  ['other arrays beside', { t: scalar, o: npy("'|O'", '2,', new Uint8Array(5)), xyz: points, q: charges }, {}, /^$/],
  ['arrays that flags name', { r: points, w: charges }, { coordinates: ['r'], charge: ['w'] }, /^$/],
  ['one matrix', { arr_0: table }, {}, /column 3 as the charge/],
  ['one matrix and a scalar', { t: scalar, data: table }, {}, /those of 'data'.*column 3 as the charge/s],
  ['arrays without names', { arr_0: points, arr_1: charges }, {}, /those of 'arr_0' and 'arr_1'/],
  ['frames', { pos: array('2, 2, 2', 0, 0, 0, 0, 1, 2, 4, 5), q: charges }, { frame: 'last' }, /frame 2 of 2/],
])('an archive of %s is read, stored or compressed', async (_name, arrays, settings, notes) => {
  for (const compressed of [false, true]) {
    const path = save(folder, 'in.npz', npz(arrays, { compressed }));
    expect(await readNoted(path, settings)).toEqual({ rows, notes: expect.stringMatching(notes) });
  }
});

test('an archive is read from a stream too', async () => {
  expect(await read(gzipSync(npz({ pos: points, q: charges })))).toEqual(rows);
});

test('an archive gives complex charges, and targets only when asked', async () => {
  const complex = npy("'<c16'", '1,', Float64Array.of(2, 3));
  const content = npz({ sources: array('1, 1', 1), charges: complex, targets: array('2, 1', 7, 8) });
  expect(await read(content)).toEqual([[1, 2, 3]]);
  expect(await read(content, { chargeWidth: 0, dim: 1 })).toEqual([[7], [8]]);
});

const whole = npz({ pos: points, q: charges });

test.each([
  ['no charges', npz({ pos: points, t: scalar }), 'or give --unit-charges'],
  ['arrays of two lengths', npz({ pos: points, q: array('1,', 3) }), '(q): expected 2 values, as for x, but found 1'],
  ['points on their side', npz({ pos: array('2, 4', ...Array(8).keys()), q: array('4,', 1, 1, 1, 1) }), 'Transpose'],
  ['charges that are objects', npz({ pos: points, q: npy("'|O'", '2,', new Uint8Array(5)) }), "the type '|O'"],
  ['a changed byte', whole.with(whole.indexOf(points) + points.length - 3, 1), 'checksum'],
  ['its end cut off', whole.subarray(0, -30), 'damaged or cut short'],
  ['a workbook', zip({ 'xl/workbook.xml': Buffer.from('<a/>') }), 'Save the table as CSV'],
  ['other files', zip({ 'a.csv': Buffer.from('1,2') }), 'no NumPy arrays. Unpack it'],
])('an archive with %s is refused', async (_name, content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
