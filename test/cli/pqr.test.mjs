import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readNoted, readRows, save } from '../support/cli.mjs';
import { scratchFolder } from '../support/processes.mjs';

const folder = scratchFolder();
const path = join(folder, 'molecule.pqr');

const read = (content) => readRows(save(folder, 'molecule.pqr', content));

const first = 'ATOM      1  O   HOH     1       0.000   0.000   0.117 -0.8340 1.7683';
const second = 'ATOM      2  H1  HOH     1       0.000   0.757  -0.469  0.4170 0.0000';
const water = `REMARK   1 Lengths in Å\n${first}\n${second}\nTER\nEND\n`;

describe('a file reads the same', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  test.each([
    ['in UTF-8', water],
    ['packed by gzip', gzipSync(water)],
    ['with a byte-order mark before the first atom', `\ufeff${first}\n${second}`],
    ['in UTF-16LE', utf16(`\ufeff${water}`)],
    ['in UTF-16BE', utf16(`\ufeff${water}`).swap16()],
    ['in UTF-16LE without a mark', utf16(water)],
    ['in UTF-16BE without a mark', utf16(water).swap16()],
    ['in a Windows code page', Buffer.from(water.replaceAll('  0.000', '\u00a0\u00a00.000'), 'latin1')],
    ['with CRLF and Ctrl-Z', `${water.replaceAll('\n', '\r\n')}\x1a`],
    ['with CR', water.replaceAll('\n', '\r')],
    ['with tabs', water.replace(/ +/g, '\t')],
    ['with blank lines, comments and indents', `# water\n\n  ${first}  \n \t\n${second}\n\n`],
    ['in lower case', water.toLowerCase()],
    ['with typographic minus signs', water.replaceAll('-', '\u2212')],
    ['joined from two files', `\ufeff${first}\nEND\n\ufeff${second}\nEND\n`],
    ['among other records', `CRYST1   1.0 1.0 1.0\nMODEL        1\n${first}\n${second}\nENDMDL\nCONECT    1    2\n`],
  ])('%s', async (_name, content) => {
    expect(await read(content)).toEqual([
      [0, 0, 0.117, -0.834],
      [0, 0.757, -0.469, 0.417],
    ]);
  });
});

test.each([
  ['a chain letter', 'ATOM      1  N   ALA A   1       1.000   2.000   3.000  0.5000 1.8240', [1, 2, 3, 0.5]],
  ['a chain digit', 'ATOM      1  N   ALA 1  17       1.000   2.000   3.000  0.5000 1.8240', [1, 2, 3, 0.5]],
  ['labels that touch', 'HETATM10001 HD11ALEU A1000B      1.000   2.000   3.000  0.5000 1.8240', [1, 2, 3, 0.5]],
  [
    'a residue name that touches its number',
    'ATOM      1  OH2 TIP3W1000       1.000   2.000   3.000  0.5000 1.8240',
    [1, 2, 3, 0.5],
  ],
  [
    'a negative residue number',
    'ATOM      1  N   ALA A  -1       1.000   2.000   3.000  0.5000 1.8240',
    [1, 2, 3, 0.5],
  ],
  ['an element', 'ATOM      1  N   ALA A   1       1.000   2.000   3.000  0.50000000  1.824  N', [1, 2, 3, 0.5]],
  [
    'negative numbers that touch',
    'ATOM      1  N   ALA     1    -100.125-200.250-300.500-10.5000 1.8240',
    [-100.125, -200.25, -300.5, -10.5],
  ],
  [
    'positive numbers that touch',
    'ATOM      1  N   ALA     1    1000.1252000.2503000.500  0.500012.0000',
    [1000.125, 2000.25, 3000.5, 0.5],
  ],
  [
    'more decimals than the columns hold',
    'ATOM      1  N   ALA     1       1.000   2.000   3.00025 0.5 1.8',
    [1, 2, 3.00025, 0.5],
  ],
  ['a lettered serial number', 'HETATMA0000  O   HOH WA000       1.000   2.000   3.000  0.5000 1.8240', [1, 2, 3, 0.5]],
  ['a hexadecimal residue', 'ATOM  186a0  OH2 TIP3 1e10       1.000   2.000   3.000  0.5000 1.8240', [1, 2, 3, 0.5]],
  ['stars for numbers', 'ATOM  *****  O   HOH  ****       1.000   2.000   3.000  0.5000 1.8240', [1, 2, 3, 0.5]],
  ["VMD's long numbers", 'ATOM  100000 OH2  TIP3 33334       1.000    2.000    3.000 0.500 1.824', [1, 2, 3, 0.5]],
  ['a segment', 'ATOM      1  N   MET     1       1.000   2.000   3.000  0.5000 1.8240      PROA', [1, 2, 3, 0.5]],
  ['a segment of digits and an element', 'ATOM 1 N MET 1 1.000 2.000 3.000 0.5000 1.8240 12 N1+', [1, 2, 3, 0.5]],
  ['Fortran exponents', 'ATOM 1 N ALA 1 1.0D+01-2.5d-1 3.E0 -5.0D-03 1.8', [10, -0.25, 3, -0.005]],
  ['whole numbers', 'ATOM 1 I ION 1 0 +2 -3 1 2', [0, 2, -3, 1]],
])('an atom may have %s', async (_name, line, atom) => {
  expect(await read(line)).toEqual([atom]);
});

describe('a refusal gives the file, the line and the cause', () => {
  test.each([
    ['no radius', 'ATOM      2  N   ALA     1       1.000   2.000   3.000  0.5000', 'exactly five numbers'],
    [
      'no radius after a chain',
      'ATOM      2  N   ALA A   1       1.000   2.000   3.000  0.5000',
      'exactly five numbers',
    ],
    [
      'no radius in a nucleotide',
      'ATOM      2  P   U5      1       1.000   2.000   3.000  0.5000',
      'exactly five numbers',
    ],
    ['a sixth number', `${second} 1.0`, 'exactly five numbers'],
    ['a line cut short', 'ATOM      2', 'too short'],
    ['two atoms on a line', `${first}${second}`, 'one atom'],
    ['an overflowed field', second.replace('   0.757', ' *******'), "y, but found '*******'"],
    ['NaN', second.replace('0.4170', 'NaN'), "column 57: expected a finite number for the charge, but found 'NaN'"],
    ['a number out of range', second.replace('0.4170', '1e999'), "the charge, but found '1e999'"],
    ['decimal commas', second.replaceAll('.', ','), 'decimals with a point'],
    ['touching numbers outside the columns', 'ATOM 2 N ALA 1 1000.1252000.250 3.0 0.5 1.8', "'1000.1252000.250'"],
    ['a negative radius', second.replace(' 0.0000', '-1.0000'), 'radius of 0 or more'],
    ['a damaged record name', second.replace('ATOM', 'ATM '), "found 'ATM"],
    ['an atom on the line of an END', `END${second}`, "found 'ENDATOM"],
    ['an atom on the line of a TER', `TER ${second}`, "found 'TER ATOM"],
  ])('%s', async (_name, line, cause) => {
    const content = `REMARK\r\n${first}\r\n${line}\r\n`;
    await expect(read(content)).rejects.toThrow(`${path}:3: `);
    await expect(read(content)).rejects.toThrow(cause);
  });

  test.each([
    ['an empty file', '', 'no ATOM or HETATM lines'],
    ['a binary file', Buffer.from(Array.from({ length: 256 }, (_, byte) => (7 * byte + 1) % 256)), 'not text'],
    ['a PDB file', 'ATOM      1  N   ALA A   1      11.104   6.134  -6.504  1.00 20.00           N  \n', 'a PDB file'],
  ])('%s', async (_name, content, cause) => {
    await expect(read(content)).rejects.toThrow(`${path}: ${cause}`);
  });

  test('a missing file', async () => {
    await expect(readRows(join(folder, 'absent.pqr'))).rejects.toThrow('absent.pqr: no such file or directory');
  });
});

test('a PQR file is known without its extension', async () => {
  expect(await readRows(save(folder, 'water.txt', water))).toEqual(await read(water));
});

describe('a PDB file', () => {
  const place = 'ATOM      1  N   ALA A   1      11.104   6.134  -6.504';
  const spellings = [
    ['no element', `${place}  1.00 20.00`],
    ['a segment', `${place}  0.50 20.00      PROA`],
    ['a formal charge', `${place}  1.00  2.00           N1+`],
    ['zeros', `${place}  0.00  0.00`],
    ['numbers that touch', `${place}  1.00120.00`],
    ['no temperature factor', `${place}  1.00`],
    ['nothing after z', place],
    ['only an element after z', `${place.padEnd(77)}N`],
    ['tabs', `${place}  1.00 20.00`.replace(/ +/g, '\t')],
  ];

  test.each(spellings)('with %s is refused under any name, but gives positions', async (_name, line) => {
    for (const name of ['a.pdb', 'a.ent', 'a.pqr', 'a.txt']) {
      const saved = save(folder, name, `HEADER\nPARENT N/A\n${line}\nEND\n`);
      await expect(readRows(saved)).rejects.toThrow(`${saved}: a PDB file, which has no charges`);
      expect(await readRows(saved, { chargeWidth: 0 })).toEqual([[11.104, 6.134, -6.504]]);
    }
  });

  test('gives its occupancies only when a flag asks for them', async () => {
    const saved = save(folder, 'a.pdb', `${place} -0.30  1.85`);
    await expect(readRows(saved)).rejects.toThrow('give --charge 4');
    expect(await readRows(saved, { charge: ['4'] })).toEqual([[11.104, 6.134, -6.504, -0.3]]);
  });

  test.each([
    ['a negative charge', 'a.pqr', `${place} -0.30  1.85`, -0.3, /^$/],
    ['one ion', 'a.pqr', 'ATOM 1 I ION 1 11.104 6.134 -6.504 1.00 3.00', 1, /would be the occupancy/],
    ['the wrong name', 'a.pdb', `${place} -0.3000 1.8500`, -0.3, /^$/],
  ])('is not seen in a PQR file with %s', async (_name, name, line, charge, notes) => {
    const rows = [[11.104, 6.134, -6.504, charge]];
    expect(await readNoted(save(folder, name, line))).toEqual({ rows, notes: expect.stringMatching(notes) });
  });
});

test('atoms after an END are joined with a note, unless a frame is asked for', async () => {
  const saved = save(folder, 'joined.pqr', `${first}\nEND\n${second}\nEND\n`);
  expect((await readNoted(saved)).notes).toContain(':2: the atoms after this END are read too');
  expect(await readRows(saved, { frame: 2 })).toEqual([[0, 0.757, -0.469, 0.417]]);
});
