// Kernels whose charges or potentials have several numbers, and parameters beyond a real number.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseComplex } from '../../dist/cli/flags.js';
import { program } from '../../dist/cli/program.js';
import { evaluateSync } from '../../dist/index.js';
import { kernels } from '../../dist/sum/kernel-table.js';
import { readNoted, save } from '../support/cli.mjs';
import { largestGap } from '../support/matrices.mjs';
import { signedValues } from '../support/problems.mjs';
import { scratchFolder } from '../support/processes.mjs';

const folder = scratchFolder();

async function run(command, content, flags, extension) {
  const output = join(folder, `out.${extension}`);
  const words = [command, save(folder, 'in', content), '-q', '-o', output, ...flags.split(' ').filter(Boolean)];
  await program().parseAsync(words, { from: 'user' });
  return readFileSync(output, 'latin1');
}

/** The first row of the output, by the names of its columns. */
async function sum(content, flags) {
  const [names, row] = (await run('sum', content, flags, 'csv')).split('\n').map((line) => line.split(','));
  return Object.fromEntries(names.map((name, column) => [name, Number(row[column])]));
}

/** One source at the origin, seen from (2, 0) or (2, 0, 0). */
function sumAtTwo(content, flags, dim) {
  return sum(content, `${flags} -t ${save(folder, 'target', dim === 2 ? 'x,y\n2,0\n' : 'x,y,z\n2,0,0\n')}`);
}

const vector = (...values) => Object.fromEntries(values.map((value, axis) => [`potential_${'xyz'[axis]}`, value]));
const near = (values) => Object.fromEntries(Object.entries(values).map(([key, one]) => [key, expect.closeTo(one, 9)]));
const layer2 = vector(1.5, 0);
const layer3 = vector(1, 0, 0);

test.each([
  ['--softening 1.5', 3, 'x,y,z,q\n0,0,0,5', { potential: 2 }],
  ['-k helmholtz --wavenumber 1+0.5i', 3, '0 0 0 2', { potential_re: Math.cos(2) / Math.E }],
  ['-k stokeslet', 2, 'fy,fx,x,y\n3,1,0,0', vector(1 - Math.LN2, -3 * Math.LN2)],
  ['-k stokeslet --coordinates 2,3', 2, '9 0 0 1 3', vector(1 - Math.LN2, -3 * Math.LN2)],
  ['-k stokeslet --charge fx,fy', 2, 'x,y,fx,fy,fz\n0,0,1,0,7', vector(1 - Math.LN2, 0)],
  ['-k kelvin --poisson -0.25', 3, 'x,y,z,fx,fy,fz\n0,0,0,1,1,0', vector(2.5, 2, 0)],
  ['-k rpy --radius 2', 3, '0 0 0 0 48 0', vector(0, 23, 0)],
  // u = (−y, x, 0)/r³ has ∂u₀/∂y = −1/8 and ∂u₁/∂x = −2/8.
  ['-k biot-savart -g', 3, 'x,y,z,omega_x,omega_y,omega_z\n0,0,0,0,0,1', { gradient_xy: -0.125, gradient_yx: -0.25 }],
  ['-k biot-savart', 3, '{"points":[[0,0,0]],"currents":[[0,0,1]]}', vector(0, 0.25, 0)],
  ['-k stresslet', 2, 'x,y,syy,syx,sxy,sxx\n0,0,9,8,7,3', layer2],
  ['-k stresslet', 2, 'x,y,S11,S12,S21,S22\n0,0,3,7,8,9', layer2],
  ['-k stresslet', 3, '{"sources":[[0,0,0]],"charges":[[4,1,2,3,5,6,7,8,9]]}', layer3],
  ['-k stresslet', 3, '1\n\nC 0 0 0 4 1 2 3 5 6 7 8 9\n', layer3],
  ['-k stresslet', 3, 'x,y,z,nx,ny,nz,density_x,density_y,density_z\n0,0,0,0.5,1,2,8,3,4', layer3],
  ['-k stresslet --charge a,b', 2, 'x,y,a,b,nx,ny\n0,0,6,5,0.5,1', layer2],
  ['-k stresslet --normals 3,4', 2, '0 0 0.5 1 6 5', layer2],
  ['-k stresslet', 2, 'x,y,fx,fy,fx_im,fy_im,nx,ny\n0,0,0,0,6,5,0.5,1', { potential_x_re: 0, potential_x_im: 1.5 }],
])('%s in %i-D gives the closed form for %j', async (flags, dim, content, expected) => {
  expect(await sumAtTwo(content, flags, dim)).toMatchObject(near(expected));
});

test.each([
  ['x,y,z,jx,jy,jz,jx_im,jy_im,jz_im\n0,0,0,0,0,0,0,1,0', ''],
  ['x,y,z,Jx_im,Jx_re,Jy_im,Jy_re,Jz_im,Jz_re\n0,0,0,0,0,1,0,0,0', ''],
  ['{"sources":[[0,0,0]],"charges":{"re":[[0,0,0]],"im":[[0,1,0]]}}', ''],
  ['0 0 0 0 0 0 0 1 0', ' --charge-im 7,8,9'],
])('a complex current is read from %j', async (content, flags) => {
  // Across the current, i·(1 + i/kr − 1/(kr)²)·exp(ikr)/r with kr = 2.
  const [re, im] = [0.75 * Math.cos(2) - 0.5 * Math.sin(2), 0.75 * Math.sin(2) + 0.5 * Math.cos(2)];
  const row = await sumAtTwo(content, `-k maxwell --wavenumber 1 -g${flags}`, 3);
  expect(row).toMatchObject(near({ potential_x_re: 0, potential_y_re: -im / 2, potential_y_im: re / 2 }));
  expect(Object.keys(row).slice(5, 9)).toEqual([
    'potential_z_im',
    'gradient_xx_re',
    'gradient_xx_im',
    'gradient_xy_re',
  ]);
});

const cases = Object.entries(kernels)
  .filter(([, { parameters }]) => !parameters.some(({ kind }) => kind.startsWith('function')))
  .flatMap(([type, { dims }]) => dims.map((dim) => [type, dim]));

test.each(cases)('%s in %i-D is summed from bare columns as the library sums it', async (type, dim) => {
  const { parameters, widths, gradient: gradientDims } = kernels[type];
  const [count, [width], gradient] = [5, widths[dim], gradientDims.includes(dim)];
  const values = parameters.map(({ name, kind }) => [name, kind === 'count' ? 2 : 0.25]);
  const [sources, charges] = [signedValues(count * dim, 1), signedValues(count * width, 2)];
  const share = (all, row) => [...all.slice((row * all.length) / count, ((row + 1) * all.length) / count)];
  const lines = Array.from({ length: count }, (_, row) => [...share(sources, row), ...share(charges, row)].join(' '));
  const flags = `-k ${type} ${values.map(([name, value]) => `--${name} ${value}`).join(' ')} ${gradient ? '-g' : ''}`;
  const written = JSON.parse(await run('sum', lines.join('\n'), flags, 'json'));
  const kernel = { type, ...Object.fromEntries(values) };
  const result = evaluateSync({ kernel, dim, sources, charges, gradient, method: 'direct' });
  const flat = (field) => (field.re ? [...field.re, ...field.im] : [...field]).flat();
  for (const field of gradient ? ['potential', 'gradient'] : ['potential']) {
    expect(largestGap(flat(written[field]), flat(result[field]))).toBeLessThan(1e-5);
  }
});

test('a .npy file holds a complex vector and its gradient', async () => {
  const written = await run('sum', '0 0 0 1 0 0\n1 1 1 0 1 0', '-k maxwell --wavenumber 2+i -g', 'npy');
  expect([written.length, written]).toEqual([128 + 2 * 12 * 16, expect.stringMatching(/'<c16'.*\(2, 12\)/)]);
});

test.each([
  ['-k stokeslet', '0 0 0 1 1', 'expected 4 columns (2 coordinates and 2 for the charge) or 6 columns'],
  ['-k stokeslet', 'x,y,z,fx,fy\n0,0,0,1,1', 'no column is named fz,'],
  ['-k stokeslet', 'x,y,q\n0,0,1', 'no column is named fx and fy,'],
  ['-k stokeslet', 'x,y,fx,fy,fz\n0,0,1,1,1', 'column 5 (fz) belongs in 3-D'],
  ['-k stokeslet --charge 3', '0 0 1', 'expected 2 columns for the charge, but found 1'],
  ['-k stokeslet --normals 3,4', '0 0 1 1 1 1', '--normals is for a kernel whose charge is a matrix'],
  ['-k stokeslet --unit-charges', '0 0', '--unit-charges cannot stand for forces'],
  ['-k biot-savart', 'x,y,fx,fy\n0,0,1,1', 'expected 3 coordinates besides the charge, but found 2'],
  ['-k stresslet', 'x,y,sxx,sxy,syy\n0,0,1,1,1', 'no column is named syx,'],
  ['-k stresslet', 'x,y,fx,fy\n0,0,1,1', 'no column is named nx and ny,'],
  ['-k stresslet --charge 3,4', '0 0 1 1', 'For a density, give --normals'],
  ['-k maxwell --wavenumber 1', 'x,y,z,jx,jy,jz,jx_im\n0,0,0,1,1,1,1', 'no column is named jy_im and jz_im,'],
  ['-k maxwell --wavenumber 1 --charge-im 7', '0 0 0 1 1 1 1', 'expected 3 columns for the imaginary part'],
  ['-k maxwell', '0 0 0 1 1 1', 'The kernel maxwell needs --wavenumber, a finite number.'],
  ['-k helmholtz --wavenumber 1-2i', '0 0 1', 'Expected the imaginary part of --wavenumber to be'],
  ['-k coulomb --softening 1', '0 0 1', '--softening takes points of dimension 3, not 2.'],
  ['--softening 1 --hessian', '0 0 0 1', '--hessian is not available with --kernel coulomb and --softening.'],
  ['-k rpy --radius 1 -g', '0 0 0 1 1 1', '--gradient is not available with --kernel rpy.'],
])('%s is refused for %j', async (flags, content, message) => {
  await expect(sum(content, flags)).rejects.toThrow(message);
});

test('a choice between two vectors is noted', async () => {
  const path = save(folder, 'both.csv', 'x,y,jx,jy,fx,fy\n0,0,1,2,3,4\n');
  expect(await readNoted(path, { chargeWidth: { 2: 2 } })).toEqual({
    rows: [[0, 0, 3, 4]],
    notes: expect.stringContaining("read 'fx', 'fy' as the charge, and not column 3 (jx)"),
  });
});

test('a complex number may be written in the usual ways', () => {
  const parsed = ['12+3i', ' 12 + 3i', '(12+3j)', '1.2e+1+30e-1i', '12.+3.I'].map(parseComplex);
  for (const value of parsed) expect(value).toEqual({ re: 12, im: 3 });
  expect(['1e-3i', '-2-i', '1.5+300i', '-4', '7+0i'].map(parseComplex)).toEqual([
    { re: 0, im: 1e-3 },
    { re: -2, im: -1 },
    { re: 1.5, im: 300 },
    -4,
    7,
  ]);
  for (const text of ['', '12+3', '3i+12', '1+2+3i', '1 2i', 'pi']) expect(() => parseComplex(text)).toThrow('12+3i');
});

test('no two flags of a command have the same name', () => {
  for (const { options } of program().commands)
    expect(new Set(options.map(({ long }) => long)).size).toBe(options.length);
});

test.each([
  ['0 0 1 0\n1 1 0 1', '-k stokeslet --field gradient_xy --boxes', 'gradient xy'],
  ['0 0 1 0 0 1', '-k stresslet --field gradient', '|gradient|'],
  ['0 0 0 0 0 1', '-k maxwell --wavenumber 6+1i', '|potential|'],
  ['0 0 0 0 0 1', '-k maxwell --wavenumber 6 --field potential_z_re', 'potential z, real part'],
  ['0 0 0 1 0 0\n1 1 0 0 1 0', '-k rpy --radius 0.1 --boxes', '|potential|'],
  ['0 0 0 1\n1 1 0 1', '--softening 0.1 --boxes', 'potential'],
])('%j is drawn with %s', async (content, flags, label) => {
  const svg = await run('plot', content, flags, 'svg');
  expect(svg).toContain(`>${label}<`);
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
});
