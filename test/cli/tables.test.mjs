import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readText } from '../../dist/cli/read/text.js';
import { readNoted, readRows, save } from '../support/cli.mjs';
import { scratchFolder } from '../support/processes.mjs';

const folder = scratchFolder();
const read = (content, settings) => readRows(save(folder, 'in.csv', content), settings);

const rows = [
  [0.5, -1.25, 2, 1.5],
  [1234.5, 0.001, 3, -1],
];
const bare = '0.5,-1.25,2,1.5\n1234.5,0.001,3,-1\n';
const clean = `x,y,z,q\n${bare}`;
const labelled = (first, second) => `name,x,y,z,q\n${first},0.5,-1.25,2,1.5\n${second},1234.5,0.001,3,-1\n`;
const spaced = (text) => text.replaceAll(',', '  ');
const continental = (text) => text.replaceAll(',', ';').replaceAll('.', ',');
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['a header', clean],
  ['a byte-order mark', `\ufeff${clean}`],
  ['UTF-16LE and tabs', utf16(`\ufeff${clean.replaceAll(',', '\t')}`)],
  ['UTF-16BE without a mark', utf16(clean).swap16()],
  ['UTF-32', Buffer.from(Uint32Array.from(`\ufeff${clean}`, (letter) => letter.charCodeAt(0)).buffer)],
  ['a Windows code page', Buffer.from(labelled('Né', 'µ'), 'latin1')],
  ['gzip', gzipSync(clean)],
  ['CRLF and Ctrl-Z', `${clean.replaceAll('\n', '\r\n')}\x1a`],
  ['CR', clean.replaceAll('\n', '\r')],
  ['white space', spaced(clean).replace(/^/gm, '  ')],
  ['tabs that align', 'x\t\ty\tz\tq\n0.5\t\t-1.25\t2\t1.5\n1234.5\t0.001\t3\t-1\n'],
  ['semicolons and decimal commas', continental(clean)],
  [
    'decimal commas in quotes',
    continental(clean)
      .replace(/[^;\n]+/g, '"$&"')
      .replaceAll(';', ','),
  ],
  ['thousands points', continental(clean).replace('1234', '1.234')],
  ['thousands spaces', continental(clean).replace('1234', '1\u00a0234')],
  ['thousands commas', clean.replace('1234.5', '"1,234.5"')],
  ['quotes after spaces', clean.replace(/[^,\n]+/g, ' "$&" ')],
  ['labels with commas, quotes and line breaks', labelled('"a, ""b"""', '"c\n\n# d"')],
  ['labels with inch marks and number signs', labelled('5" pipe', 'site #2')],
  ['quoted labels in white space', spaced(labelled('"a b"', 'c'))],
  ['names in any case and order, with units', 'Mass [kg],Z (m),note, Y ,X\n1.5,2,,-1.25,0.5\n-1,3,hi,0.001,1234.5\n'],
  ['units in white space', `x (m) y (m) z (m) charge (C)\n${spaced(bare)}`],
  ['years as extra columns', clean.replace('q', 'q,1,2,3,4,5').replace(/(1\.5|-1)\n/g, '$1,0,0,0,0,0\n')],
  ["pandas's index", labelled(0, 1).replace('name', '')],
  ["R's row names", `"x" "y" "z" "q"\n${spaced(bare).replace(/^(?=.)/gm, '"a b" ')}`],
  ["R's row names in CSV", labelled('"1"', '"2"').replace('name,x,y,z,q', '"x","y","z","q"')],
  ['a last column without a name', clean.replace('q', 'q,').replace(/(1\.5|-1)\n/g, '$1,7\n')],
  ['m for mass', clean.replace('q', 'm')],
  ['m beside a charge', clean.replace('q', 'q,m').replace(/(1\.5|-1)\n/g, '$1,7\n')],
  ['a header in a comment', '# made today\n# q x y z\n1.5 0.5 -1.25 2\n-1 1234.5 0.001 3\n'],
  ['such a header above commas', '# columns: q x y z\n1.5,0.5,-1.25,2\n-1,1234.5,0.001,3\n'],
  ['comments everywhere', `% a\n! b\n${clean.replace('1.5\n', '1.5 # c\n# 9,9,9,9\n')}// d\n`],
  ['many comments', `${'# x\n'.repeat(30000)}${clean}`],
  ['empty rows and columns', `\n,,,\n${clean.replaceAll('\n', ',\n \n')},,,,\n"",""\n`],
  ["Excel's hint", `sep=;\n${continental(clean)}`],
  ['a code fence', `\`\`\`csv\n${clean}\`\`\`\n`],
  ['a repeated header', clean.replace('1234', '\ufeffx,y,z,q\n1234')],
  ['typographic minus signs', clean.replaceAll('-', '\u2212')],
])('a table with %s gives its rows, and no note', async (_name, content) => {
  const notes = [];
  expect(await read(content, { note: (text) => notes.push(text) })).toEqual(rows);
  expect(notes).toEqual([]);
});

test.each([
  ['no header', bare],
  ['white space', spaced(bare)],
  ['semicolons and decimal commas', continental(bare)],
  ['decimal commas in white space', continental(bare).replaceAll(';', ' ')],
  ['a comment that only mentions x', `# x runs from left\n${spaced(bare)}`],
  ["Fortran's exponents", '5.0D-1 -1.25d0 0.2+001 1.5E0\n1.2345D+03 1.0D-3 3. -1\n'],
  ['a comment that mentions x and m', `# x in m here\n${spaced(bare)}`],
  ["pandas's numbers for names", '0,1,2,3\n0.5,-1.25,2.0,1.5\n1234.5,0.001,3.0,-1.0\n'],
])('a table with %s is read by position, with a note', async (_name, content) => {
  const notes = [];
  expect(await read(content, { note: (text) => notes.push(text) })).toEqual(rows);
  expect(notes.at(-1)).toContain('read columns 1, 2 and 3 as x, y and z, and column 4 as the charge');
});

test.each([
  ['pandas', labelled(0, 1).replace(/.*/, ',0,1,2,3'), "'0', '1'"],
  ['pandas, with spaces', spaced(labelled(7, 2).replace(/.*/, ',0,1,2,3')), "'0', '1'"],
  ["R's write.csv", labelled('"1"', '"2"').replace(/.*/, '"","V1","V2","V3","V4"'), "'V1', 'V2'"],
  ["R's write.table", spaced(labelled('"1"', '"2"').replace(/.*/, '"X1","X2","X3","X4"')), "'X1', 'X2'"],
])('the labels of rows under the names that %s makes up are passed over', async (_name, content, names) => {
  const found = await readNoted(save(folder, 'in.csv', content));
  expect(found).toEqual({ rows, notes: expect.stringMatching(`names ${names}.* columns 2, 3 and 4 as x, y and z`) });
});

test('a header that is one field short stands above row names only if those differ', async () => {
  const found = await readNoted(save(folder, 'in.csv', spaced(labelled(1, 2).replace('name', ''))));
  expect(found).toEqual({ rows, notes: expect.stringContaining('column 1 is read as the names of rows') });
  await expect(read('x y q\n0 0 0 1\n0 0 1 1\n')).rejects.toThrow('expected 3 fields');
});

// The second bytes of these letters are a bar, a backslash or a no-break space.
describe.each([
  ['shift_jis', 'ポ表', '電荷'],
  ['gbk', '億燶仩', '电荷'],
  ['big5', '會功', '電荷'],
  ['euc-kr', '쟞젢', '전하'],
])('a file in %s', (page, label, charge) => {
  test.each(['|', ' ', ','])('is split at %j and not within letters', async (delimiter) => {
    const text = labelled(label, `${label}${label}`).replaceAll(',', delimiter);
    expect(await read(iconv.encode(text, page))).toEqual(rows);
  });

  test('has the name that a flag gives', async () => {
    expect(await read(iconv.encode(clean.replace('q', charge), page), { charge: [charge] })).toEqual(rows);
  });

  test('may be JSON', async () => {
    const text = JSON.stringify(rows.map(([x, y, z, q]) => ({ label, x, y, z, q })));
    expect(await read(iconv.encode(text, page))).toEqual(rows);
  });
});

test.each([
  [
    'full-width signs',
    iconv.encode(`x（m）,y,z,q\n${bare}`.replaceAll('-', '－').replaceAll(',', '\u3000'), 'shift_jis'),
  ],
  ['a Western letter before a bar', Buffer.from(labelled('Né', 'é').replaceAll(',', '|'), 'latin1')],
])('the code page of a table with %s is told', async (_name, content) => {
  expect(await read(content)).toEqual(rows);
});

test.each([
  ['a title', `Charges at x and y\n\n${clean}`, /:1: skipped 'Charges at x and y'/],
  ['a title with numbers', `Run 3 of 12\n${spaced(clean)}`, /:1: skipped 'Run 3 of 12'/],
  ['a title without a header', `Run 7\n${spaced(bare)}`, /:1: skipped 'Run 7'/],
  ['a title with stray quotes', `"Best" run\n${clean}`, /:1: skipped/],
  ['export details', `Exported,2024-01-02\nRows,2\n${clean}`, /:2: skipped 'Rows,2'/],
  ['a row of units', `x,y,z,q\nm,m,m,C\n${bare}`, /:2: skipped 'm,m,m,C'/],
])('%s is skipped with a note', async (_name, content, note) => {
  const notes = [];
  expect(await read(content, { note: (text) => notes.push(text) })).toEqual(rows);
  expect(notes.join()).toMatch(note);
});

test.each([
  ['# mass px py\n1 2 3\n4 5 6\n', /If it is column 1, give --charge 1/],
  ['0,1,2\n0.5,1,2\n', /If it is a header, give --skip 1/],
  ['1,2,3,\n4,5,6,\n', /column 4 is empty, so column 3 is read as the charge/],
])('a doubt about the first row of %j is voiced', async (content, note) => {
  const notes = [];
  expect(await read(content, { note: (text) => notes.push(text) })).toHaveLength(2);
  expect(notes.join()).toMatch(note);
});

test.each([
  ['names', 'lat,lon,n\n1,2,3\n', { coordinates: ['LON', 'lat'], charge: ['n'] }, [2, 1, 3]],
  ['numbers', 'Na 1 2 3\n', { coordinates: ['3', '2'], charge: ['4'] }, [2, 1, 3]],
  ['numbers under unknown names', 'a,b,c\n1,2,3\n', { coordinates: ['3'], charge: ['1'] }, [3, 1]],
  ['a few names in a comment', '# id q x v\n1 2 3 4\n', {}, [3, 2]],
  ['the charge alone', '1 2 3\n', { charge: ['1'] }, [2, 3, 1]],
  ['case, where names differ only in it', 'x,q,Q\n1,2,3\n', { charge: ['Q'] }, [1, 3]],
  ['--skip', '1\nwater\n1 2 3\n', { skip: 2 }, [1, 2, 3]],
  ['--decimal comma', 'x;q\n1.234;1,5\n', { decimal: 'comma' }, [1234, 1.5]],
  ['--decimal point', 'x\tq\n1,234\t1.5\n', { decimal: 'point' }, [1234, 1.5]],
  ['semicolons, for a lone comma', 'x;q\n1,234;1\n', {}, [1.234, 1]],
  ['--encoding', Buffer.from('x,\xff\n1,2\n', 'latin1'), { encoding: 'cp1251', charge: ['я'] }, [1, 2]],
  ['the names of complex charges and dipoles', 'dipole_x,q_im,q_re,x\n4,3,2,1\n', {}, [1, 2, 3, 4]],
  ['the names of forces', 'fz,fy,fx,x,y,z\n6,5,4,1,2,3\n', { chargeWidth: { 3: 3 } }, [1, 2, 3, 4, 5, 6]],
  ['the dimension, for targets', 'q,y,x\n3,2,1\n', { chargeWidth: 0, dim: 2 }, [1, 2]],
  ['nothing, for targets on a line', '7\n', { chargeWidth: 0, dim: 1 }, [7]],
])('a row is read by %s', async (_name, content, settings, row) => {
  expect(await read(content, settings)).toEqual([row]);
});

describe('a refusal gives the file, the line and the column', () => {
  test.each(['', ' ', 'NaN', 'Infinity', '1e999', '0x10', '1_000', '#DIV/0!', '(1)', '1.2.3'])('%j', async (field) => {
    await expect(read(`${clean}\n1,${field},3,4\n`)).rejects.toThrow(
      'in.csv:5: column 2 (y): expected a finite number',
    );
    await expect(read(`1,${field},3,4\n${bare}`)).rejects.toThrow('in.csv:1: column 2: expected a finite number');
  });

  test.each([
    ['an error that starts like a comment', `${clean}#N/A,1,2,3\n`, ':4: column 1 (x): expected a finite number'],
    ['a label that starts like a comment', labelled('a', '#2'), ":3: column 1: '#2' could start a comment or a row"],
    ['a first row without values', `x,q\nNaN,n/a\n1,2\n`, ':2: column 1 (x): '],
    ['a short row', `${clean}1,2,3\n`, ':4: column 4 (q): expected 4 fields, as on line 1, but found 3'],
    ['a long row', `${clean}1,2,3,4,5\n`, ':4: column 5: expected 4 fields'],
    ['a footer', `${bare}The end\n`, ':3: column 2: expected 4 fields'],
    ['a row of totals', labelled('a', 'Total'), ":3: column 1 (name): 'Total' marks a summary"],
    ['an open quote', labelled('a', '"b'), ':3: column 1 (name): a quote is never closed'],
    ['a fault after a field of two lines', `${labelled('"a\nb"', 'c')}d,1,2,3,?\n`, ':5: column 5 (q)'],
    ['a row above the header', `1,2,3,4\n${clean}`, ':1: '],
    ['a count', `2\n${bare}`, 'If line 1 is a count, give --skip 1'],
    ['two decimal marks', 'x;q\n1.234;1,5\n', ":2: column 2 (q): '1,5' seems to have a decimal comma"],
    ['a comma that could be either', 'x\tq\n1\t2\n3\t1,234\n', ":3: column 2 (q): the comma in '1,234' could mark"],
    ['two charges', 'x,mass,q\n1,2,3\n', ':1: column 2 (mass) or column 3 (q) could be meant'],
    ['no charge', 'x,y,z\n1,2,3\n', ':1: no column is named q, charge, mass or weight'],
    ['a gap in the axes', 'x,z,q\n1,2,3\n', ':1: no column is named y'],
    ['what may be a third axis', 'x,y,z_m,q\n1,2,3,4\n', ':1: column 3 (z_m) may be a coordinate'],
    ['unknown names', `a,b,c,d\n${bare}`, ":1: no column is named x in 'a,b,c,d'"],
    ['five columns without names', '1 2 3 4 5\n', ':1: expected 1 to 3 coordinates'],
    ['a header alone', 'x,q\n', ': no rows of data'],
    ['an empty file', '', ': no rows of data'],
    ['a workbook', 'PK\x03\x04', ': a zip archive'],
    ['gzip cut short', gzipSync(clean).subarray(0, 30), ': the gzip data are damaged'],
    ['a column chosen twice', clean, 'column 1 (x) is chosen twice', { charge: ['x'] }],
    ['targets of another dimension', clean, 'expected 2 coordinates, as the sources', { chargeWidth: 0, dim: 2 }],
  ])('%s', async (_name, content, message, settings = {}) => {
    await expect(read(content, settings)).rejects.toThrow(message);
  });
});

test('any finite numbers read back exactly, in any dialect', async () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const table = fc.array(fc.tuple(number, number, number), { minLength: 1 });
  const dialect = fc.constantFrom([',', '.'], [';', ','], ['\t', '.'], ['  ', '.'], ['|', '.']);
  const property = fc.asyncProperty(table, dialect, fc.boolean(), async (values, [delimiter, mark], named) => {
    const lines = [...(named ? [['x', 'y', 'q']] : []), ...values].map((row) => row.join(delimiter));
    expect(await read(lines.join('\r\n').replaceAll('.', mark))).toEqual(values);
  });
  await fc.assert(property, { seed: 1 });
});

test('lines do not depend on where the stream is cut', async () => {
  for (const encoding of ['utf8', 'utf16le']) {
    const head = Buffer.from('\ufeffaé€\r\n\r\n😀\rb\nc', encoding);
    for (let size = 1; size <= 5; size++) {
      const chunks = [...head.keys()].filter((at) => at % size === 0).map((at) => head.subarray(at, at + size));
      const lines = [];
      for await (const batch of readText({ head, chunks }).batches) lines.push(...batch);
      expect(lines).toEqual(['aé€', '', '😀', 'b', 'c']);
    }
  }
});
