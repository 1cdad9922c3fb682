import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { program } from '../../dist/cli/program.js';
import { fit, loadModel } from '../../dist/fit/index.js';
import { fmm, readRows, save } from '../support/cli.mjs';
import { scratchFolder } from '../support/processes.mjs';

const folder = scratchFolder();
const inFolder = (name) => join(folder, name);

/** A word with an extension is a file in the folder. */
async function run(line) {
  const args = line.split(' ').map((word) => (/^\w+\.[a-z]+$/.test(word) ? inFolder(word) : word));
  await program().parseAsync([...args.filter(Boolean), '-q'], { from: 'user' });
}

async function tableOf(line) {
  await run(`${line} -o out.csv`);
  const [header, ...lines] = readFileSync(inFolder('out.csv'), 'utf8').trim().split('\n');
  return { header, rows: lines.map((text) => text.split(',').map(Number)) };
}

function fitted(content, flags = '') {
  save(folder, 'in.csv', content);
  return tableOf(`fit in.csv ${flags}`);
}

const near = (rows, digits = 5) => rows.map((row) => row.map((value) => expect.closeTo(value, digits)));

/** The plane 1 + 2x − 3y. */
const plane = 'x,y,z\n0,0,1\n4,0,9\n0,2,-5\n4,2,3\n1,1,0\n';
save(folder, 'plane.csv', plane);
save(folder, 'half.csv', 'x\n0.5\n');

describe('fmm fit', () => {
  test('gives a plane and its gradient at targets', async () => {
    save(folder, 'targets.csv', 'y,x\n0.5,3\n-1,7\n');
    const rows = [
      [5.5, 2, -3],
      [18, 2, -3],
    ];
    expect(await fitted(plane, '-t targets.csv -g')).toEqual({
      header: 'value,gradient_x,gradient_y',
      rows: near(rows),
    });
  });

  test('lists the nodes of a grid, with the last axis running fastest', async () => {
    const nodes = (xs, ys) => near(xs.flatMap((x) => ys.map((y) => [x, y, 1 + 2 * x - 3 * y])));
    expect(await fitted(plane, '--grid 3,2')).toEqual({ header: 'x,y,value', rows: nodes([0, 2, 4], [0, 2]) });
    expect((await fitted(plane, '--grid 2 --range -1:1,5:6')).rows).toEqual(nodes([-1, 1], [5, 6]));
  });

  test('takes a fourth column as values in space', async () => {
    const corners = 'x,y,z,heat\n0,0,0,1\n1,0,0,2\n0,1,0,3\n0,0,1,4\n1,1,1,7\n';
    expect((await fitted(corners, '--grid 1 -g')).rows).toEqual(near([[0.5, 0.5, 0.5, 4, 1, 2, 3]]));
  });

  test.each([
    ['-k linear', 0.5],
    // The natural spline through a hat is 3x/2 − x³/2.
    ['-k cubic', 0.6875],
    ['-k cubic --degree 2', 0.75],
  ])('with %s joins three points in the known way', async (flags, value) => {
    expect((await fitted('0 0\n1 1\n2 0\n', `${flags} -t half.csv`)).rows).toEqual(near([[value]]));
  });

  test.each([
    ['gaussian --sigma 2', Math.exp(-1 / 32)],
    ['matern --order 0.5 --length 2', Math.exp(-0.25)],
    ['matern --order 1.5 --length 1', (1 + Math.sqrt(0.75)) * Math.exp(-Math.sqrt(0.75))],
    ['spherical --length 1', 0.3125],
  ])('kriges one point with %s', async (kernel, covariance) => {
    const { header, rows } = await fitted('0 3\n', `-k ${kernel} --degree -1 -t half.csv --deviation`);
    expect(header).toBe('value,deviation');
    expect(rows[0][0]).toBeCloseTo(3 * covariance, 5);
    expect(rows[0][1] / Math.sqrt(1 - covariance ** 2)).toBeCloseTo(1, 1);
  });

  test('shrinks lone points by their smoothing', async () => {
    const [lone, kernel] = ['x,y,s\n0,6,1\n9,6,2\n', '-k spherical --length 1 --degree -1'];
    expect((await fitted(lone, `${kernel} --value y --smoothing 5`)).rows).toEqual(near([[1], [1]]));
    expect((await fitted(lone, `${kernel} --smoothing-column s`)).rows).toEqual(near([[3], [2]]));
  });

  test('finds the coordinates of targets under the names that the points have', async () => {
    save(folder, 'targets.csv', 'b,a\n1,2\n');
    const table = plane.replace('x,y,z', 'a,b,c');
    expect((await fitted(table, '-t targets.csv')).rows).toEqual(near([[2]]));
  });

  test('writes a grid in every format so that it can be read again', async () => {
    const { rows } = await tableOf('fit plane.csv --grid 3,2');
    for (const format of ['tsv', 'npy', 'json']) {
      await run(`fit plane.csv --grid 3,2 -o grid.${format}`);
      expect(await readRows(inFolder(`grid.${format}`), { isFit: true })).toEqual(rows);
    }
    const { shape, info } = JSON.parse(readFileSync(inFolder('grid.json'), 'utf8'));
    expect({ shape, ...info }).toMatchObject({ shape: [3, 2], dim: 2, degree: 1, smoothing: 0 });
  });

  test('says on standard error what it read and what smoothing it chose', () => {
    const input = Array.from({ length: 200 }, (_, i) => `${i} ${i / 10 + (i % 2) - 0.5}\n`).join('');
    const { status, stdout, stderr } = fmm(['fit', '-', '-k', 'cubic', '--smoothing', 'auto', '--grid', '1'], {
      input,
    });
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(/read column 1 as x, and column 2 as the value.*\nCross-validation chose --smoothing \d/);
    expect([stdout.split('\n')[1].split(',').map(Number)]).toEqual(near([[99.5, 9.95]], 1));
  });
});

describe('a saved model', () => {
  const bump = `${plane}3,1,9\n`;

  test('predicts the same as the fit, also through gzip, and loads in the library', async () => {
    const direct = await fitted(bump, '--grid 4 -g --save model.bin');
    expect(await tableOf('predict model.bin --grid 4 -g')).toEqual(direct);
    expect((await tableOf('predict model.bin')).rows).toEqual(near([[1], [9], [-5], [3], [0], [9]], 4));
    await run('fit in.csv -o model.fmm');
    const bytes = readFileSync(inFolder('model.fmm'));
    save(folder, 'model.gz', gzipSync(bytes));
    expect(await tableOf('predict model.gz --grid 4 -g')).toEqual(direct);
    expect((await loadModel(bytes).predict({ targets: [3, 1] })).values[0]).toBeCloseTo(9, 4);
  });

  test('passes through a pipe', () => {
    const { stdout: input } = fmm(['fit', inFolder('plane.csv'), '--save', '-'], { encoding: 'buffer' });
    const { stdout } = fmm(['predict', '-', '--grid', '1'], { input });
    expect([stdout.split('\n')[1].split(',').map(Number)]).toEqual(near([[2, 1, 2]]));
  });

  test('is refused if it is damaged or no model, or needs a function', async () => {
    await run('fit plane.csv -o model.fmm');
    save(folder, 'short.fmm', readFileSync(inFolder('model.fmm')).subarray(0, -9));
    await expect(run('predict short.fmm --grid 2')).rejects.toThrow(/short\.fmm: .*(damaged|cut short)/);
    await expect(run('predict plane.csv --grid 2')).rejects.toThrow(/plane\.csv: .*model/);
    await expect(run('fit model.fmm')).rejects.toThrow('a saved model, not points. Use fmm predict.');
    const kernel = { type: 'radial', fn: (r) => Math.exp(-r) };
    save(folder, 'own.fmm', (await fit({ dim: 1, points: [0, 1], values: [1, 2], kernel })).save());
    await expect(run('predict own.fmm')).rejects.toThrow('own.fmm: a model with a radial function');
  });
});

describe('a refusal', () => {
  test.each([
    ['--grid 2,2,2', 'Expected --grid to have 1 or 2 counts in 2-D, but received 3.'],
    ['--grid 2 --range 0:1', 'Expected --range to have 2 intervals in 2-D'],
    ['--range 0:1,0:1', '--range needs --grid or a picture.'],
    ['--no-contours', '--no-contours is for a picture.'],
    ['--grid 9 -o out.png', '--grid is for a table of values.'],
    ['--field speed -o out.png', 'Expected --field to be a field or a column, such as value, gradient'],
    ['-g -o out.fmm', '--gradient has no effect on a model.'],
    ['-o out.txt', 'Expected --output to end in .csv, .tsv, .npy, .json, .png, .svg or .fmm'],
    ['-o plane.csv', 'the output would replace an input'],
    ['--save plane.csv', 'the output would replace an input'],
    ['-o never.fmm', '--save and the output need different files.'],
    ['-t half.csv', 'expected 2 coordinates, as the fit has, but found 1'],
    ['--deviation', '--deviation needs a fit with --kernel gaussian, matern or spherical, and not thin-plate.'],
    ['-k gaussian', 'The kernel gaussian needs --sigma'],
    ['--length 2', '--length is not a parameter of the kernel thin-plate.'],
    ['-k matern --length 1 --order 2', 'Expected --order to be'],
    ['--degree 7', 'Expected --degree to be'],
    ['--smoothing -1', 'Expected --smoothing to be'],
    ['--tolerance 5', 'Expected --tolerance to be'],
  ])('of %s comes before any file is written', async (flags, message) => {
    const line = `fit plane.csv ${/--save|out\.fmm/.test(flags) ? '' : '--save never.fmm'} ${flags}`;
    await expect(run(line)).rejects.toThrow(message);
    expect(existsSync(inFolder('never.fmm'))).toBe(false);
    expect(readFileSync(inFolder('plane.csv'), 'utf8')).toBe(plane);
  });

  test.each([
    [`${plane}\n# again\n4,0,8\n`, '', /in\.csv: .*line 3 .*line 9 .*--smoothing/],
    ['[[0, 0], [1, 1], [0, 2]]', '', /in\.csv: .*point 1 .*point 3 /],
    ['x,y,s\n0,0,1\n1,1,-1\n', '--smoothing-column s', /in\.csv: .*smoothing .*line 3/],
    ['0 0 1\n1 1 2\n2 2 0\n3 3 1\n', '', /do not determine a polynomial/],
  ])('of %j names the rows or the cause', async (content, flags, message) => {
    await expect(fitted(content, flags)).rejects.toThrow(message);
  });
});
