import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { addon } from '../../dist/addon.js';
import { program } from '../../dist/cli/program.js';
import { tabulate } from '../../dist/cli/result-table.js';
import { encode } from '../../dist/cli/write/formats.js';
import { evaluateSync } from '../../dist/index.js';
import { fmm, main, save } from '../support/cli.mjs';
import { directSum } from '../support/direct-sum.mjs';
import { signedValues } from '../support/problems.mjs';
import { root, run, scratchFolder } from '../support/processes.mjs';

const folder = scratchFolder();
const pair = save(folder, 'pair.csv', 'x,y,z,q\n0,0,0,1\n0,0,2,4\n');
const many = save(folder, 'many.txt', ['x q', ...Array.from(signedValues(100_000, 1), (x) => `${x} 1`)].join('\n'));

/** Runs the command in this process, and returns the file that it wrote. */
async function sum(path, flags = '', extension = 'csv') {
  const output = join(folder, `out.${extension}`);
  await program().parseAsync(['sum', path, '-o', output, ...flags.split(' ').filter(Boolean)], { from: 'user' });
  return fs.readFileSync(output, extension === 'npy' ? undefined : 'utf8');
}

function parseCsv(text) {
  const [header, ...lines] = text.trimEnd().split('\n');
  return { header, rows: lines.map((line) => line.split(',').map(Number)) };
}

/** Twenty random points with their charges, and a file of them without a header. */
function saveProblem(dim, width = 1) {
  const [sources, charges] = [signedValues(20 * dim, 2), signedValues(20 * width, 3)];
  const line = (row) => [
    ...sources.slice(dim * row, dim * (row + 1)),
    ...charges.slice(width * row, width * (row + 1)),
  ];
  const path = save(folder, 'problem.txt', Array.from({ length: 20 }, (_, row) => line(row).join(' ')).join('\n'));
  return { path, dim, sources, charges };
}

test.each([
  ['', 'log', 1, 'potential'],
  ['-g', 'log', 2, 'potential,gradient_x,gradient_y'],
  ['--hessian', 'log', 2, 'potential,hessian_xx,hessian_xy,hessian_yy'],
  ['--method fmm --tolerance 1e-12 --threads 1 --leaf-size 2 --max-memory 1G', 'coulomb', 3, 'potential'],
  ['--kernel coulomb', 'coulomb', 2, 'potential'],
  ['--kernel cauchy', 'cauchy', 2, 'potential_re,potential_im'],
  ['--kernel yukawa --lambda 2', { type: 'yukawa', lambda: 2 }, 3, 'potential'],
  ['--kernel gaussian --sigma 0.5 -g', { type: 'gaussian', sigma: 0.5 }, 1, 'potential,gradient_x'],
  ['--kernel stokeslet', 'stokeslet', 3, 'potential_x,potential_y,potential_z'],
  [
    '--kernel helmholtz --wavenumber 3 -g',
    { type: 'helmholtz', wavenumber: 3 },
    3,
    'potential_re,potential_im,gradient_x_re,gradient_x_im,gradient_y_re,gradient_y_im,gradient_z_re,gradient_z_im',
  ],
])('the flags %j give the direct sum of %j in %i-D', async (flags, kernel, dim, names) => {
  const problem = { kernel, ...saveProblem(dim, kernel === 'stokeslet' ? 3 : 1) };
  const { header, rows } = parseCsv(await sum(problem.path, flags));
  expect(header).toBe(names);
  expect(rows).toHaveLength(20);
  const parts = names.includes('_im') ? ['re', 'im'] : ['re'];
  const fields = ['potential', 'gradient', 'hessian'].filter((field) => names.includes(field));
  rows.forEach((row, index) => {
    const exact = parts.map((part) => directSum(problem, problem.sources.subarray(dim * index), part));
    const expected = fields.flatMap((field) =>
      [...exact[0][field].values.keys()].flatMap((slot) => exact.map((sums) => sums[field].values[slot])),
    );
    expect(row).toEqual(expected.map((value) => expect.closeTo(value, 4)));
  });
});

test.each([
  ['x,q\n0,1\n', '--kernel sinc --a 2', [2]],
  ['x,q\n0.5,1\n', '--kernel christoffel-darboux --degree 0', [1]],
  ['x,y,z\n0,0,0\n0,0,2\n', '--unit-charges', [0.5]],
  ['x,y,z,q,w\n0,0,0,0,0\n0,0,2,4,6\n', '--charge-im w', [2, 3]],
  ['x,q,d\n0,0,0\n2,0,3\n', '--dipoles d', [1.5]],
])('%j with %s has its closed form', async (content, flags, first) => {
  const { rows } = parseCsv(await sum(save(folder, 'small.csv', content), flags));
  expect(rows[0]).toEqual(first.map((value) => expect.closeTo(value, 12)));
});

test('targets have a row each, in their order', async () => {
  const targets = save(folder, 'targets.json', '[[0,0,4],[0,0,1],[0,0,-2]]');
  expect(parseCsv(await sum(pair, `--targets ${targets}`)).rows.flat()).toEqual(
    [2.25, 5, 1.5].map((value) => expect.closeTo(value, 5)),
  );
});

test("every format holds the library's bits", async () => {
  const { path, ...problem } = saveProblem(2);
  const { potential, gradient } = evaluateSync({ ...problem, kernel: 'log', gradient: true });
  const rows = Array.from(potential, (value, row) => [value, ...gradient.subarray(2 * row, 2 * row + 2)]);
  expect(parseCsv(await sum(path, '-g')).rows).toEqual(rows);
  expect(parseCsv((await sum(path, '-g', 'TSV')).replaceAll('\t', ',')).rows).toEqual(rows);
  expect(JSON.parse(await sum(path, '-g', 'json'))).toMatchObject({
    potential: [...potential],
    gradient: rows.map((row) => row.slice(1)),
    info: { method: 'direct' },
  });
  const npy = await sum(path, '-g', 'npy');
  expect(npy.toString('latin1', 0, 128)).toBe(
    `${"\x93NUMPY\x01\0v\0{'descr': '<f8', 'fortran_order': False, 'shape': (20, 3), }".padEnd(127)}\n`,
  );
  expect([...new Float64Array(Uint8Array.from(npy.subarray(128)).buffer)]).toEqual(rows.flat());
});

test('long results keep every row, and zero keeps its sign', () => {
  const potential = signedValues(20_000, 1).with(8192, -0);
  const text = (format, result, dim) => [...encode(format, tabulate(result, 20_000, dim), { dim }, () => {})].join('');
  expect(parseCsv(text('csv', { potential }, 1)).rows.flat()).toEqual([...potential]);
  expect(parseCsv(text('csv', { potential, gradient: potential }, 1)).rows).toEqual(
    Array.from(potential, (u) => [u, u]),
  );
  expect(JSON.parse(text('json', { potential }, 1)).potential).toEqual([...potential]);
});

test('a complex result is complex in .npy and JSON', async () => {
  const { path, ...problem } = saveProblem(2);
  const { re, im } = evaluateSync({ ...problem, kernel: 'cauchy' }).potential;
  expect(JSON.parse(await sum(path, '-k cauchy', 'json')).potential).toEqual({ re: [...re], im: [...im] });
  const npy = await sum(path, '-k cauchy', 'npy');
  expect(npy.toString('latin1', 0, 128)).toContain("'<c16', 'fortran_order': False, 'shape': (20,)");
  expect([npy.readDoubleLE(128), npy.readDoubleLE(136)]).toEqual([re[0], im[0]]);
});

test.each([
  ['--kernel yukawa', 'The kernel yukawa needs --lambda, a finite number'],
  ['--kernel yukawa --lambda -1', 'Expected --lambda to be'],
  ['--sigma 1', '--sigma is not a parameter of the kernel coulomb.'],
  ['--kernel log', 'The kernel log takes points of dimension 1 or 2, not 3.'],
  ['--kernel gaussian --sigma 1 --hessian', '--hessian is not available with --kernel gaussian.'],
  ['--tolerance 1', 'Expected --tolerance to be'],
  ['--threads 0', 'Expected --threads to be'],
  ['--method direct --leaf-size 3', '--leaf-size is not available with --method direct.'],
  ['--max-memory 1', '--max-memory'],
  ['--charge w', "pair.csv:1: no column is named 'w'"],
  ['-o out.xls', 'Expected --output to end in .csv'],
  [`-o ${join(folder, 'absent/out.csv')}`, 'out.csv: no such file or directory'],
  [`-o ${pair}`, 'would replace an input'],
])('%s is refused in terms of flags, and the old output stays', async (flags, message) => {
  const output = save(folder, 'out.csv', 'old');
  await expect(sum(pair, flags)).rejects.toThrow(message);
  expect(fs.readFileSync(output, 'utf8')).toBe('old');
});

describe('the process', () => {
  test('reads standard input, writes standard output, and tells the measured error apart', () => {
    const { status, stdout, stderr } = fmm(['sum', '-', '--verify'], { input: fs.readFileSync(pair) });
    expect(status).toBe(0);
    expect(parseCsv(stdout).rows.flat()).toEqual([expect.closeTo(2, 5), expect.closeTo(0.5, 5)]);
    expect(stderr).toMatch(/^Measured relative error: potential \S+\n$/);
  });

  test('ends with status 1 and one line for a broken file', () => {
    expect(fmm(['sum', '-'], { input: 'x,q\n1,?\n' })).toEqual({
      status: 1,
      stdout: '',
      stderr: "standard input:2: column 2 (q): expected a finite number, but found '?'.\n",
    });
  });

  test('is quiet when its pipe closes', async () => {
    const child = spawn(process.execPath, [main, 'sum', many]);
    const complaints = [];
    child.stderr.on('data', (bytes) => complaints.push(String(bytes)));
    child.stdout.once('data', () => child.stdout.destroy());
    expect([await once(child, 'close'), complaints]).toEqual([[0, null], []]);
  });

  test('shows a bar and a summary on a terminal', () => {
    const terminal = 'data:text/javascript,process.stderr.isTTY=true';
    const { stderr } = run(process.execPath, ['--import', terminal, main, 'sum', pair]);
    expect(stderr).toMatch(/Summing \[.*2 sources, coulomb in 3-D, 2 targets: summed in .*\n$/s);
  });

  test('names the binary that Node loaded', () => {
    const { stdout } = fmm(['info']);
    const [binary] = process.report.getReport().sharedObjects.filter((path) => path.endsWith('fast_multipole.node'));
    expect(stdout).toContain(`fast-multipole ${JSON.parse(fs.readFileSync(join(root, 'package.json'))).version}`);
    expect(stdout).toMatch(new RegExp(`Instruction set +${addon.isa} .*Threads +${addon.cores}\n`, 's'));
    expect(stdout).toContain(binary);
  });
});
