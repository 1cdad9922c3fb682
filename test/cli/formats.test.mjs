// The readers of XYZ, LAMMPS dumps, MOL2, PLY and OBJ, their frames, and the formats that are refused by name.
import { describe, expect, test } from 'vitest';
import { readNoted, readRows, save } from '../support/cli.mjs';
import { scratchFolder } from '../support/processes.mjs';

const folder = scratchFolder();
const read = (content, settings) => readRows(save(folder, 'in', content), settings);
const noted = (content, settings) => readNoted(save(folder, 'in', content), settings);

const rows = [
  [1, 2.5, -3, 0.5],
  [4, 5, 6, -1],
];
const positions = rows.map((row) => row.slice(0, 3));
const lines = (line, atoms = rows) => atoms.map((atom, index) => `${line(...atom, index + 1)}\n`).join('');

const xyz = (comment, line, atoms) => `2\n${comment}\n${lines(line, atoms)}`;
const ion = (x, y, z, q) => `Na ${x} ${y} ${z} ${q}`;
const dump = (columns, body, box = 'pp pp pp\n-8 8\n0 10\n-4 12') =>
  `ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS ${box}\nITEM: ATOMS ${columns}\n${body}`;
const mol2 = (kind, tail, atoms) =>
  `# made by hand\n@<TRIPOS>MOLECULE\n\n 2 1\nSMALL\n${kind}\n\n@<TRIPOS>ATOM\n` +
  `${lines((x, y, z, q, id) => `  ${id} C${id} ${x} ${y} ${z} C.3 ${tail(q)}`, atoms)}@<TRIPOS>BOND\n1 1 2 1\n`;
const withCharge = (q) => `1 UNL1 ${q}`;
const plyHeader = (format, names) =>
  `ply\nformat ${format} 1.0\nelement vertex 2\n${[...names].map((name) => `property float ${name}\n`).join('')}` +
  'element face 1\nproperty list uchar int vertex_indices\nend_header\n';
const floats = () => Buffer.from(Float32Array.from(rows.flat()).buffer);
const binaryPly = (order, bytes) =>
  Buffer.concat([Buffer.from(plyHeader(`binary_${order}_endian`, 'xyzq')), bytes, Buffer.alloc(13)]);

test.each([
  ['XYZ with a fifth column', xyz('salt', ion), /columns 2, 3 and 4 as x, y and z, and column 5 as the charge/],
  ['XYZ with a blank comment and atomic numbers', xyz('', (...atom) => ion(...atom).replace('Na', 11)), /column 5/],
  ["XYZ with ASE's cell vectors", `${xyz('', ion)}VEC1 9 0 0\n`, /column 5/],
  [
    'extended XYZ',
    xyz('note="a \\" Properties=b:R:1" Lattice="9 0 0 0 9 0 0 0 9" properties="Charge:R:1:pos:R:3"', (x, y, z, q) =>
      [q, x, y, z].join(' '),
    ),
    /^$/,
  ],
  [
    'extended XYZ with several kinds of charge',
    xyz(
      'Properties=species:S:1:pos:R:3:charges:R:1:masses:R:1:initial_charges:R:1',
      (...atom) => `${ion(...atom)} 9 0`,
    ),
    /read column 5 \(charges\) as the charge, and not column 7/,
  ],
  [
    'extended XYZ with Z beside z',
    xyz('Properties=species:S:1:pos:R:3:q:R:1:Z:I:1', (...atom) => `${ion(...atom)} 11`),
    /^$/,
  ],
  ['a LAMMPS dump', `ITEM: UNITS\nreal\nITEM: TIME\n0.0\n${dump('element x y z q', lines(ion))}`, /^$/],
  ['a dump of unwrapped coordinates', dump('element xu yu zu q', lines(ion)), /^$/],
  ['a dump of two kinds', dump('xu x y z q', lines(ion).replaceAll('Na', 99)), /read x, y and z as the coordinates/],
  ['a dump with masses only', dump('element x y z mass', lines(ion)), /column 5 \(mass\) as the charge/],
  ['a dump with unsorted ids', dump('id x y z q', '2 1 2.5 -3 0.5\n1 4 5 6 -1\n'), /keep the order of the file/],
  ['MOL2', mol2('GASTEIGER', withCharge), /^$/],
  ['MOL2 with status bits', mol2('bcc', (q) => `${withCharge(q)} BACKBONE|DICT`), /^$/],
  ['PLY', `${plyHeader('ascii', 'xyzq')}${lines((...atom) => atom.slice(0, 4).join(' '))}3 0 1 1\n`, /^$/],
  ['binary PLY', binaryPly('little', floats()), /^$/],
  ['big-endian PLY', binaryPly('big', floats().swap32()), /^$/],
])('%s gives its rows', async (_name, content, notes) => {
  expect(await noted(content)).toEqual({ rows, notes: expect.stringMatching(notes) });
});

describe('scaled coordinates of LAMMPS', () => {
  // The edges (8, 0, 0), (2, 4, 0) and (-1, -3, 16) from the corner (1, 2, 3).
  const tilted = [
    [5.25, 2.25, 7],
    [8.5, 4.5, 11],
  ];
  test.each([
    [
      'an upright box',
      'xs ys zs',
      'pp pp pp\n1 9\n2 6\n3 19',
      [
        [5, 3, 7],
        [7, 6, 11],
      ],
    ],
    ['a tilted box', 'xs ys zs', 'xy xz yz pp pp pp\n0 11 2\n-1 6 -1\n3 19 -3', tilted],
    ['a box by its edges', 'xsu ysu zsu', 'abc origin pp pp pp\n8 0 0 1\n2 4 0 2\n-1 -3 16 3', tilted],
  ])('become lengths in %s', async (_name, columns, box, expected) => {
    const content = dump(`id ${columns}`, '1 0.5 0.25 0.25\n2 0.75 1 0.5\n', box);
    expect(await read(content, { chargeWidth: 0 })).toEqual(expected);
    const swapped = await read(content, { chargeWidth: 0, coordinates: ['4', '3', '2'] });
    expect(swapped).toEqual(expected.map((point) => point.toReversed()));
  });
});

test.each([
  ['an XYZ file', xyz('water', (x, y, z) => `O ${x} ${y} ${z} 0.1 0.2 0.3`)],
  ['an extended XYZ file', xyz('Properties=species:S:1:pos:R:3:tags:I:1', ion)],
  [
    'a LAMMPS dump',
    dump(
      'id type x y z',
      lines((x, y, z, _q, id) => `${id} 1 ${x} ${y} ${z}`),
    ),
  ],
  ['a MOL2 file', mol2('NO_CHARGES', () => withCharge(0))],
  ['a MOL2 file', mol2('NO_CHARGES', () => '')],
  ['a PLY file', `${plyHeader('ascii', 'xyz')}${lines((x, y, z) => `${x} ${y} ${z}`)}3 0 1 1\n`],
  ['an OBJ file', `mtllib a.mtl\no thing\n${lines((x, y, z) => `v ${x} ${y} ${z}`)}vn 0 0 1\nf 1 2 2\n`],
])('%s without charges is refused by name, but gives positions', async (format, content) => {
  await expect(read(content)).rejects.toThrow(new RegExp(`${format} with no charges.*--unit-charges`));
  expect(await read(content, { chargeWidth: 0 })).toEqual(positions);
});

describe.each([
  ['XYZ', (atoms) => xyz('', ion, atoms)],
  ['a LAMMPS dump', (atoms) => dump('element x y z q', lines(ion, atoms))],
  ['MOL2', (atoms) => mol2('GASTEIGER', withCharge, atoms)],
  ['PQR', (atoms) => `MODEL\n${lines((x, y, z, q) => `ATOM 1 N ALA 1 ${x} ${y} ${z} ${q} 1`, atoms)}ENDMDL\n`],
])('the frames of %s', (_name, frameOf) => {
  const frames = [1, 2, 3].map((factor) => rows.map((row) => row.map((value) => factor * value)));
  const content = frames.map(frameOf).join('');

  test.each([
    [undefined, 1],
    [2, 2],
    ['last', 3],
  ])('with --frame %s give frame %i, and say so', async (frame, number) => {
    const notes = expect.stringContaining(`read frame ${number} of 3. Choose another with --frame`);
    expect(await noted(content, { frame })).toEqual({ rows: frames[number - 1], notes });
  });

  test('end somewhere', async () => {
    await expect(read(content, { frame: 4 })).rejects.toThrow('--frame asks for frame 4, but the file has 3 frames');
  });
});

test.each([
  ['too few atoms', xyz('', ion).replace('2', '3'), 'in: expected 3 points, but found 2'],
  ['too many atoms', xyz('', ion).replace('2', '1'), 'in:4: expected the end or a new count after the 1 atom'],
  [
    'a damaged number',
    xyz('', ion).replace('6', '6,0'),
    "in:4: column 4 (z): expected a finite number, but found '6,0'",
  ],
  ['a short line', xyz('', ion).replace(' -1', ''), 'in:4: expected 5 fields, but found 4'],
  ['damaged Properties', xyz('Properties=species:S:1:pos:R', ion), 'in:2: expected Properties such as'],
  ['a dump cut short', dump('element x y z q', `${ion(...rows[0])}\n`), 'expected 2 points, but found 1'],
  ['mixed coordinates', dump('element xs y z q', lines(ion)), 'mix scaled and unscaled'],
  ['a dump of bonds', 'ITEM: TIMESTEP\n0\nITEM: NUMBER OF ENTRIES\n1\n', 'the style local'],
  ['a molecule that lacks an atom', mol2('bcc', withCharge).replace(' 2 1', ' 3 1'), 'expected 3 points'],
  ['a binary PLY cut short', binaryPly('little', Buffer.alloc(0)), 'cut short'],
  ['one frame only', 'x,q\n1,2\n', 'the file has 1 frame', { frame: 2 }],
])('a file with %s is refused', async (_name, content, message, settings = {}) => {
  await expect(read(content, settings)).rejects.toThrow(message);
});

test('--skip makes a table of any text, and so does a cloud of points named .xyz', async () => {
  expect(await read(xyz('salt', ion), { skip: 2, coordinates: ['2', '3', '4'], charge: ['5'] })).toEqual(rows);
  expect(await readRows(save(folder, 'cloud.xyz', rows.join('\n').replaceAll(',', ' ')))).toEqual(rows);
});

const point = { type: 'Point', coordinates: [1, 2] };

test.each([
  ['GeoJSON', JSON.stringify(point)],
  ['GeoJSON', JSON.stringify({ type: 'Polygon', coordinates: [positions] })],
  ['GeoJSON', `${JSON.stringify({ type: 'Feature', geometry: point })}\n`.repeat(2)],
  ['STL', 'solid a\n facet normal 0 0 1\n'],
  ['OFF', 'OFF\n2 0 0\n1 2 3\n4 5 6\n'],
  ['VTK', '# vtk DataFile Version 3.0\ntitle\nASCII\n'],
  ['PCD', '# .PCD v0.7\nVERSION 0.7\nFIELDS x y z\n'],
  ['XML', '<?xml version="1.0"?>\n<kml/>'],
  ['Matrix Market', '%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 0.5\n'],
  ['mmCIF', 'data_1ABC\n#\nloop_\n_atom_site.id\nATOM 1 N\n'],
  ['SDF', 'water\n\n\n  3  2  0  0  0  0  0  0  0  0999 V2000\n'],
  ['PDBQT', 'ATOM      1  C   UNL     1       1.071  -0.034   0.061  0.00  0.00    +0.034 C \n'],
  ['.gro', 'water\n    1\n    1SOL     OW    1   0.126   1.624   1.679\n 1 1 1\n'],
  ['LAMMPS data', 'title\n\n2 atoms\n\n0 9 xlo xhi\n'],
  ['POSCAR', 'Si\n1.0\n5 0 0\n0 5 0\n0 0 5\nSi\n1\nDirect\n0 0 0\n'],
  ['cube', 'a\nb\n1 0.0 0.0 0.0\n2 1.0 0.0 0.0\n2 0.0 1.0 0.0\n2 0.0 0.0 1.0\n8 8.0 0.0 0.0 0.0\n'],
  ['Tinker', '2 water\n1 O 0.0 0.0 0.1 1 2\n2 H 0.0 0.7 0.4 2 1\n'],
  ['HDF5', Buffer.from('\x89HDF\r\n\x1a\n', 'latin1')],
  ['Parquet', 'PAR1\x15\x04'],
  ['bzip2', 'BZh91AY&SY'],
])('%s is refused by name', async (format, content) => {
  await expect(read(content)).rejects.toThrow(new RegExp(`in: an? [^,]*${format}[^,]*, which`));
});
