// Formats that are known but not read. Many would pass for a table, or be refused for the wrong reason.
import { InputError } from '../input-error.js';
import type { Source } from './source.js';
import type { Text } from './text.js';

/** The format's name, the mark in its first bytes or lines, and what to do. */
type Signature = [string, RegExp | string, string];

const unpack = 'Unpack it first';
const exportTable = 'Export the table as CSV or .npy';
const exportPoints = 'Export its points as CSV or PLY';
const convertAtoms = 'Convert it to extended XYZ, MOL2 or PQR';

const binaryFormats: Signature[] = [
  ['a bzip2 file', /^BZh\d1AY&SY/, unpack],
  ['an xz file', '\xfd7zXZ', unpack],
  ['a Zstandard file', '\x28\xb5\x2f\xfd', unpack],
  ['a 7-Zip archive', '7z\xbc\xaf', unpack],
  ['a RAR archive', 'Rar!\x1a', unpack],
  ['a tar archive', /^.{257}ustar[\0 ]/s, unpack],
  ['a gzip file within another', '\x1f\x8b', unpack],
  ['a MATLAB file', /^MATLAB \d\.\d MAT-file/, exportTable],
  ['an HDF5 file', '\x89HDF', exportTable],
  ['a NetCDF file', /^CDF[^ -~\s]/, exportTable],
  ['a Parquet file', 'PAR1\x15', exportTable],
  ['an Arrow or Feather file', /^(ARROW1|FEA1)\0/, exportTable],
  ['an SQLite database', 'SQLite format 3\0', exportTable],
  ['a FITS file', /^SIMPLE {2}= +T/, exportTable],
  ['an old Excel or Office file', '\xd0\xcf\x11\xe0', exportTable],
  ['an R data file', /^(RD[AXB]\d\n|X\n\0\0\0)/, exportTable],
  ['a Python pickle', /^\x80[^ -\xff\0\t\n\r]/, exportTable],
  ['a PDF file', '%PDF-', exportTable],
  ['a picture', /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0)/, exportTable],
  ['a LAS point cloud', /^LASF.{0,20}\0/s, exportPoints],
  ['an E57 point cloud', 'ASTM-E57', exportPoints],
  ['a glTF file', 'glTF\x02', exportPoints],
  ['a shapefile', "\0\0'\n", exportPoints],
  ['a VTK file', '# vtk DataFile', exportPoints],
  ['a PCD point cloud', /^(#.*\n)*VERSION [\d.]+\r?\nFIELDS /, exportPoints],
  ['a DCD trajectory', /^.{4}CORD\W/s, convertAtoms],
  ['a GROMACS trajectory', /^\0\0.[\xc9\xcb]\0/s, convertAtoms],
  ['an ASE trajectory', '- of Ulm', convertAtoms],
  ['a binary LAMMPS dump', /^.{8}DUMP(ATOM|CUSTOM)/s, 'Dump it as text'],
];

const number = String.raw`[-+]?[\d.]+(?:[eE][-+]?\d+)?`;
const numbers = (count: number) => String.raw` *${number}(?: +${number}){${count - 1}} *\n`;

const textFormats: Signature[] = [
  ['an XML or HTML file', /^\s*<(\?xml|!doctype|html|kml|gpx|svg|VTKFile)\b/i, exportTable],
  ['a Matrix Market file', '%%MatrixMarket', exportTable],
  ['an STL mesh', /^\s*solid\b.*\n\s*facet\b/, exportPoints],
  ['an OFF mesh', /^(#.*\n|\n)*(ST)?C?N?OFF\s+(#.*\s+)*\d+ +\d+ +\d+ *\n/, exportPoints],
  ['a Gmsh mesh', '$MeshFormat', exportPoints],
  ['a file of well-known text (WKT)', /^\s*(MULTI)?(POINT|LINESTRING|POLYGON) ?[ZM]* ?\([-\d(]/, exportPoints],
  ['a CIF or PDBx/mmCIF file', /^data_\S*\s*(#.*\s+)*(_\w|loop_)/m, convertAtoms],
  ['an SDF or MOL file', /^(.*\n){3}[ \d]{6}.*V[23]000/, convertAtoms],
  ['a PDBQT file', /^(ATOM {2}|HETATM).{48}[ \d.+-]{12} {4}[ +-]\d\.\d{3} [A-Z]\w? *$/m, 'Convert it to MOL2 or PQR'],
  ['a GROMACS .gro file', /^.*\n *\d+ *\n[ \d]{4}\d\w.{4} *[A-Za-z\d]\S{0,4} *\d+( *-?\d+\.\d{3,}){3}/, convertAtoms],
  ['a LAMMPS data file', /^ *\d+ +atoms\b[\s\S]*\sxlo +xhi\b/m, 'Dump it from LAMMPS with the columns q x y z'],
  ['a PSF topology', /^PSF\b[\s\S]*!NTITLE/, convertAtoms],
  ['an Amber topology', '%VERSION ', convertAtoms],
  ['a CHARMM coordinate file', /^(\*.*\n)+ *\d+( +EXT)? *\n *\d+ +\d+ +[A-Z]/, convertAtoms],
  ['an XSF file', /^ *PRIM(VEC|COORD) *$/m, convertAtoms],
  [
    'a Tinker XYZ file',
    new RegExp(String.raw`^ *\d+( .*)?\n(${numbers(6)})? *1 +[A-Z]\S*( +-?\d+\.\d+){3}( +\d+){2,} *\n`),
    convertAtoms,
  ],
  [
    'a VASP POSCAR file',
    new RegExp(String.raw`^.*\n${numbers(1)}(${numbers(3)}){3}(.*\n){1,3} *(dir|car)`, 'i'),
    convertAtoms,
  ],
  ['a Gaussian cube file', new RegExp(String.raw`^(.*\n){2} *-?\d+ .*\n(${numbers(4)}){3}${numbers(5)}`), convertAtoms],
];

function refuseAny(name: string, start: string, formats: Signature[]): void {
  const found = formats.find(([, mark]) => (typeof mark === 'string' ? start.startsWith(mark) : mark.test(start)));
  if (found) throw new InputError(`${name}: ${found[0]}, which fmm does not read. ${found[2]}.`);
}

export function refuseOtherBinary({ name, head }: Source): void {
  const start = head.toString('latin1', 0, 512);
  if (start.startsWith('FMMFIT\r\n')) throw new InputError(`${name}: a saved model, not points. Use fmm predict.`);
  refuseAny(name, start, binaryFormats);
}

export function refuseOtherText({ name, head }: Text): void {
  const lines = head.slice(0, 100).map((line) => line.slice(0, 200).replaceAll('\t', ' ').trimEnd());
  refuseAny(name, `${lines.join('\n')}\n`, textFormats);
}
