// Guesses are voiced, and the flags that a note or a refusal advises do what it says.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { program } from '../../dist/cli/program.js';
import { readNoted, save } from '../support/cli.mjs';
import { scratchFolder } from '../support/processes.mjs';

const folder = scratchFolder();
const notesOn = async (content, settings) => (await readNoted(save(folder, 'in', content), settings)).notes;

/** What a command says, whether it succeeds or not, and the first potential if it does. */
async function run(args) {
  const output = join(folder, 'out.csv');
  const complaints = vi.spyOn(console, 'error').mockImplementation(() => {});
  try {
    await program().parseAsync(['sum', ...args, '-k', 'coulomb', '-o', output], { from: 'user' });
    return { said: complaints.mock.calls.join('\n'), first: Number(readFileSync(output, 'utf8').split('\n')[1]) };
  } catch (error) {
    return { said: [...complaints.mock.calls, error.message].join('\n') };
  } finally {
    complaints.mockRestore();
  }
}

const feature = (x, q) => ({ type: 'Feature', properties: { q }, geometry: { type: 'Point', coordinates: [x, 0] } });
const pdbAtom = (z) => `ATOM      1  CA  ALA A   1       0.000   0.000   ${z}  1.00 20.00\n`;

// Two points lie 2 apart, and any third has no charge.
test.each([
  ['a cloud', '0 0 0\n0 0 2\n', /no charge, give (.*)\./, 0.5],
  ['a cloud with intensities', '0 0 0 9\n0 0 2 9\n', /no charge, give (.*)\./, 0.5],
  ['a row index', '0,0,0,1\n1,0,2,4\n2,5,5,0\n', /it is one, give (.*?)\./, 2],
  ['a row index beside three coordinates', '1 0 0 0 1\n2 0 0 2 4\n', /it is one, give (.*?)\./, 2],
  ['a charge that comes first', '# mass px py\n1 0 0\n4 0 2\n', /it is column 1, give (.*?)\./, 2],
  ['unknown names', 'a,b,c\n0,0,1\n0,2,4\n', /or give (.*) to go/, 2],
  ['a count', '2\n0 0 0 1\n0 0 2 4\n', /a count, give (.*)\./, 2],
  ['one column', '0\n2\n', /Give (.*)\./, 0.5],
  ['PDB', pdbAtom('0.000') + pdbAtom('2.000'), /or give (.*?)\./, 0.5],
  ['XYZ', '2\n\nH 0 0 0\nH 0 0 2\n', /or give (.*)\./, 0.5],
  ['a GeoJSON list', '{"type":"MultiPoint","coordinates":[[0,0],[0,2]]}', /give (.*)\./, 0.5],
  [
    'GeoJSON features',
    JSON.stringify({ type: 'FeatureCollection', features: [feature(0, 1), feature(2, 4)] }),
    /give (.*)\./,
    2,
  ],
])('the advice on %s works', async (_name, content, advice, potential) => {
  const path = save(folder, 'in', content);
  const [, flags] = (await run([path])).said.match(advice);
  const { first } = await run([path, ...flags.replace(' and ', ' ').replace('NAME', 'q').split(' ')]);
  expect(first).toBeCloseTo(potential, 5);
});

test.each([
  ['a count', '1\n0 0 2\n', '--target-skip', '1'],
  ['frames', '1\n\nH 0 0 9\n1\n\nH 0 0 2\n', '--target-frame', '2'],
])('the advice on targets with %s names their own flag', async (_name, content, flag, value) => {
  const files = [save(folder, 'one.csv', 'x,y,z,q\n0,0,0,1\n'), '-t', save(folder, 'targets', content)];
  expect((await run(files)).said).toContain(flag);
  expect((await run([...files, flag, value])).first).toBeCloseTo(0.5, 5);
  expect((await run([files[0], flag, value])).said).toBe(`${flag} needs --targets.`);
});

test('--skip is not advised where position would go wrong', async () => {
  const { said } = await run([save(folder, 'in', '"a" "b" "c"\n"1" 0 0 1\n"2" 0 2 4\n')]);
  expect(said).toMatch(/no column is named x.*--coordinates and --charge\.$/);
});

test.each([
  ['JSON rows', '[[1,2,3]]', {}, /columns 1 and 2 as x and y, and column 3 as the charge/],
  ['forces', '1 2 3 4 5 6\n', { chargeWidth: { 3: 3 } }, /columns 4, 5 and 6 as the force/],
  ['targets', '1 2\n', { chargeWidth: 0, dim: 2 }, /columns 1 and 2 as x and y\. .* --target-coordinates/],
  [
    'a comment with unknown names',
    '# w0 ra\n# by me, today\n1 2\n',
    {},
    /:1: '# w0 ra' was not understood as a header/,
  ],
  ['an index with gaps', '3,0.5,1\n7,0.1,1\n9,0.2,1\n', {}, /Column 1 looks like a row index/],
  ['an index in the place of the charge', '0.5,1\n0.1,2\n0.2,3\n', {}, /The charge, column 2, looks like a row index/],
  ['columns that flags chose', '# w0 ra\n1 2\n', { coordinates: ['2'], charge: ['1'] }, /^$/],
])('the notes on %s say what was taken', async (_name, content, settings, notes) => {
  expect(await notesOn(content, settings)).toMatch(notes);
});

test('coordinates that do not count up are no row index', async () => {
  expect(await notesOn('0,0.5,1\n1,0.1,1\n1,0.2,1\n')).not.toContain('index');
});

test('the demo says whose flags it advises', async () => {
  const demo = program().parseAsync(['demo', save(folder, 'in', pdbAtom('0.000'))], { from: 'user' });
  await expect(demo).rejects.toThrow(/--unit-charges.*those of fmm sum/);
});
