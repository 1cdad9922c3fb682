// The readers of .npy and JSON.
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readNoted, readRows, save } from '../support/cli.mjs';
import { npy, npyWithHeader } from '../support/numpy-files.mjs';
import { scratchFolder } from '../support/processes.mjs';

const folder = scratchFolder();
const read = (content, settings) => readRows(save(folder, 'in', content), settings);

const rows = [
  [1, 2, 3],
  [4, 5, 6],
];

describe('.npy', () => {
  const doubles = Float64Array.from(rows.flat());
  const types = {
    f8: Float64Array,
    f4: Float32Array,
    i1: Int8Array,
    i2: Int16Array,
    i4: Int32Array,
    i8: BigInt64Array,
    u1: Uint8Array,
    u2: Uint16Array,
    u4: Uint32Array,
    u8: BigUint64Array,
  };

  test.each(Object.entries(types))('of %s is read in both orders and both byte orders', async (type, Kind) => {
    const last = type[0] === 'u' ? 200 : -100;
    for (const fortran of [false, true]) {
      const values = fortran ? [1, 4, 2, 5, 3, last] : [1, 2, 3, 4, 5, last];
      const little = Kind.from(values, /[iu]8/.test(type) ? BigInt : Number);
      const big = new Uint8Array(little.toReversed().buffer).reverse();
      for (const [mark, data] of Object.entries({ '<': little, '>': big })) {
        expect(await read(npy(`'${mark}${type}'`, '2, 3', data, { fortran }))).toEqual([rows[0], [4, 5, last]]);
      }
    }
  });

  test('of half precision, in version 2, is read', async () => {
    const bits = Uint16Array.of(0x3c00, 0xc100, 0x0001, 0x7bff);
    expect(await read(npy("'<f2'", '1L, 4L', bits, { version: 2 }))).toEqual([[1, -2.5, 2 ** -24, 65504]]);
  });

  test('of records is read by name, with vectors and complex numbers', async () => {
    const descr = "[('q', '<c16'), ('tag', '<U2'), ('pos', '<f8', (2,))]";
    expect(await read(npy(descr, '1,', Float64Array.of(3, 4, 0, 1, 2)))).toEqual([[1, 2, 3, 4]]);
  });

  test.each([
    ['double quotes and another order', '{"shape": (2,3), "fortran_order": False, "descr": "<f8"}'],
    ['a comment and line breaks', "{'descr': '<f8', # type\n 'fortran_order': False,\n 'shape': (0x2, 3,),\n}"],
    ['a type by name', "{'descr': 'float64', 'fortran_order': False, 'shape': (2, 3)}"],
    ['a type by letter', "{'descr': '=d', 'fortran_order': False, 'shape': (2, 3)}"],
    ['a type that is a vector', "{'descr': ('<f8', (3,)), 'fortran_order': False, 'shape': (2,)}"],
  ])('with a header with %s is read', async (_name, literal) => {
    expect(await read(npyWithHeader(literal, doubles))).toEqual(rows);
  });

  test.each([
    ['quotes and escapes', String.raw`[("it's", '<f8'), ('\'"\\(', '<f8'), ('\x78', '<f8'), ('q', '<f8')]`],
    ['titles', "[('a', '<f8'), ('b', '<f8'), (('Place', 'x'), '<f8'), ('q', '<f8')]"],
    ['padding, dates and flags', "[('', '|V7'), ('ok', '|b1'), ('t', '<M8[ns]'), ('x', '<f8'), ('m', '<f8')]"],
    ['records within', "[('v', [('x', '<f4')], (4,)), ('pos', [('x', '<f8')]), ('q', '<f8')]"],
    ['letters beyond Latin-1', "[('电', '<U4'), ('x', '<f8'), ('q', '<f8', ())]"],
    ['a header of 300 kB', `[${"('unused', '|V0'), ".repeat(16_000)}('a', '|V16'), ('x', '<f8'), ('q', '<f8')]`],
  ])('of records with %s is read', async (_name, descr) => {
    expect(await read(npy(descr, '1,', Float64Array.of(9, 9, 1, 2), { version: 3 }))).toEqual([[1, 2]]);
  });

  test('keeps the numbers that straddle two chunks of the stream', async () => {
    const values = Float64Array.from({ length: 80_000 }, (_, index) => index + 0.5);
    const literal = "{'descr': '<f8', 'fortran_order': False, 'shape': (40000, 2)}";
    const content = npyWithHeader(literal.padEnd(121), values);
    for (const bytes of [content, gzipSync(content)]) expect((await read(bytes)).flat().join()).toBe(values.join());
  });

  test.each([false, true])('with an axis of frames gives the one asked for (Fortran: %s)', async (fortran) => {
    const values = Float64Array.from(fortran ? [0, 1, 0, 4, 0, 2, 0, 5, 0, 3, 0, 6] : [0, 0, 0, 0, 0, 0, ...doubles]);
    const path = save(folder, 'frames.npy', npy("'<f8'", '2, 2, 3', values, { fortran }));
    expect(await readNoted(path, { frame: 2 })).toEqual({ rows, notes: expect.stringContaining('frame 2 of 2') });
    await expect(readRows(path)).rejects.toThrow('choose one with --frame');
    await expect(readRows(path, { frame: 3 })).rejects.toThrow('the file has 2 frames');
  });

  test.each([
    ['NaN', npy("'<f8'", '2, 3', doubles.with(4, Number.NaN)), 'in: row 2, column 2: expected a finite number'],
    ['missing data', npy("'<f8'", '3, 3', doubles), 'cut short'],
    ['surplus data', npy("'<f8'", '1, 3', doubles), 'more than one array'],
    ['half a header', npy("'<f8'", '2, 3', doubles).subarray(0, 30), 'header is damaged'],
    ['objects', npy("'|O'", '2, 3', doubles), "the type '|O'"],
    ['complex coordinates', npy("'<c8'", '2, 3', doubles), "the type '<c8'"],
    ['three axes', npy("'<f8'", '1, 2, 3', doubles), 'the shape (1, 2, 3)'],
    ['a column for each point', npy("'<f8'", '2, 9', new Float64Array(18)), 'Transpose it'],
    ['no rows', npy("'<f8'", '0, 3', new Float64Array()), 'no rows'],
  ])('with %s is refused', async (_name, content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});

describe('JSON', () => {
  test.each([
    ['rows', '[[1,2,3],[4,5,6]]'],
    ['records', '[{"x":1,"y":2,"Mass":3,"tag":null},{"Mass":6,"y":5,"x":4,"more":[]}]'],
    ['records with vectors', '[{"position":[1,2],"q":3},{"position":[4,5],"q":6}]'],
    ['records within records', '[{"pos":{"x":1,"y":2},"v":{"x":0},"q":3},{"pos":{"x":4,"y":5},"q":6}]'],
    ['columns', '{"x":[1,4],"y":[2,5],"q":[3,6],"title":"t"}'],
    ["the library's options", '{"sources":[[1,2],[4,5]],"charges":[3,6]}'],
    ['flat coordinates', '{"dim":2,"sources":[1,2,4,5],"charges":[3,6]}'],
    ['rows under a key', '{"points":[[1,2,3],[4,5,6]]}'],
    ["pandas's split form", '{"columns":["q","x","y"],"index":[0,1],"data":[[3,1,2],[6,4,5]]}'],
    ["pandas's columns, in the order of the file", '{"x":{"7":1,"2":4},"y":{"7":2,"2":5},"q":{"2":6,"7":3}}'],
    ["pandas's index form", '{"7":{"x":1,"y":2,"m":3},"2":{"x":4,"y":5,"m":6}}'],
    [
      "pandas's table form",
      '{"schema":{"fields":[]},"data":[{"index":0,"0":1,"1":2,"2":3},{"index":1,"0":4,"1":5,"2":6}]}',
    ],
    ["pandas's columns without names", '{"0":{"0":1,"1":4},"1":{"0":2,"1":5},"2":{"0":3,"1":6}}'],
    ['the split form without names', '{"columns":[0,1,2],"index":[[0,0],[0,1]],"data":[[1,2,3],[4,5,6]]}'],
    ['points beside m', '{"id":[1,2],"pos":[[1,2],[4,5]],"m":[3,6]}'],
    ['lines with a comment', '{"x":1,"y":2,"q":3}\n\n# more\n{"x":4,"y":5,"q":6}\n'],
    ['comments, strings and trailing commas', '// points\n[\n[1,"2",3], /* next */\n[4,5,6,],\n]'],
    ['UTF-16', Buffer.from('\ufeff[\r\n[1,2,3],\r\n[4,5,6]]', 'utf16le')],
  ])('is read as %s', async (_name, content) => {
    expect(await read(content)).toEqual(rows);
  });

  test('gives complex charges, and targets only when asked', async () => {
    const content = '{"sources":[[1]],"targets":[[7],[8]],"charges":{"re":[2],"im":[3]}}';
    const notes = [];
    expect(await read(content, { note: (text) => notes.push(text) })).toEqual([[1, 2, 3]]);
    expect(notes.join()).toContain("'targets' is taken only from --targets");
    expect(await read(content, { chargeWidth: 0, dim: 1 })).toEqual([[7], [8]]);
  });

  test.each([
    ['[[1,2],\n [3,null]]', 'in:2: column 5 ([1][1]): expected a finite number, but found null'],
    ['[[1,2],\n [3,4,5]]', 'in:2: column 2 ([1]): expected an array of length 2'],
    ['[[1,2],\n [3,NaN]]', "in:2: column 5: not valid JSON: invalid symbol at 'NaN'"],
    ['[[1,2],\n [3,4', 'the end of the file'],
    ['{"x":1,"q":2}\n{"x":3}', 'in:2: column 1 ([1].q): expected a finite number, but found nothing'],
    ['[{"x":1,"q":2},{"x":1,"y":1,"q":2}]', '([1].y): the first record lacks this key'],
    ['{"data":[{"x":1,"q":2},{"x":1,"y":1,"q":2}]}', '(.data[1].y): the first record lacks this key'],
    ['[{"x":1,"x":2,"q":3}]', "column 9: the key 'x' stands twice"],
    ['{"x":[1],"q":[2,3]}', '(.q): expected 1 value, but found 2'],
    ['{"sources":[1,2],"charges":[1]}', '"dim"'],
    ['{"x":{"0":1,"1":2},"q":{"0":3,"2":4}}', '(.q.1): expected a finite number, but found nothing'],
    ['{"x":{"0":1},"q":{"0":3,"1":4}}', '(.q): expected 1 value, but found 2'],
    ['[]', 'no rows'],
    ['['.repeat(200), 'nested too deeply'],
  ])('%j is refused', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});
