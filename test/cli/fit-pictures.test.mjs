import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cumsum } from 'd3-array';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { program } from '../../dist/cli/program.js';
import { labelsOf, save } from '../support/cli.mjs';
import { signedValues } from '../support/problems.mjs';
import { scratchFolder } from '../support/processes.mjs';

const folder = scratchFolder();

async function draw(content, flags = '', { extension = 'svg', command = 'fit' } = {}) {
  const output = join(folder, `out.${extension}`);
  const args = [command, save(folder, 'in', content), '-q', '-o', output, ...flags.split(' ').filter(Boolean)];
  await program().parseAsync(args, { from: 'user' });
  return readFileSync(output, extension === 'svg' ? 'utf8' : undefined);
}

/** A slope that rises to the east, through zero at a quarter of the way. */
const slope = 'lat,lon,height (m)\n0,0,-1\n0,4,3\n2,0,-1\n2,4,3\n';
const contoursOf = (svg) => [...svg.matchAll(/<path d="([^"]*)"[^>]*stroke-width="(\d+)" stroke-opacity/g)];

test('a map has north at the top and east at the right', async () => {
  const table = 'lat,lon,h\n0,0,0\n0,1,1\n1,0,2\n1,1,3\n';
  const png = await draw(table, '--colour-map grey --no-contours --width 400', { extension: 'png' });
  const { width, height, data } = PNG.sync.read(png);
  const greyAt = (across, down) => data[4 * (Math.round(down * height) * width + Math.round(across * width))];
  const greys = [greyAt(0.25, 0.75), greyAt(0.7, 0.75), greyAt(0.25, 0.2), greyAt(0.7, 0.2)];
  expect(greys).toEqual([...new Set(greys)].sort((one, other) => one - other));
});

test('the heavy contour lies where the value is zero', async () => {
  const heavy = contoursOf(await draw(slope, '--range 0:4,0:2')).filter(([, , width]) => width === '12');
  expect(heavy).toHaveLength(1);
  const steps = heavy[0][1].match(/-?\d+/g).map(Number);
  const xs = cumsum(steps.filter((_, index) => index % 2 === 0));
  expect(Math.min(...xs) / Math.max(...xs)).toBeCloseTo(0.25, 2);
});

test('a constant, a rough field and --no-contours have no lines', async () => {
  const numbers = signedValues(3 * 1500, 1);
  const noise = Array.from({ length: 1500 }, (_, row) => numbers.subarray(3 * row, 3 * row + 3)).join('\n');
  expect(contoursOf(await draw('0 0 5\n1 0 5\n0 1 5\n1 1 5\n.3 .4 5\n'))).toEqual([]);
  expect(contoursOf(await draw(slope, '--no-contours'))).toEqual([]);
  expect(contoursOf(await draw(noise, '-k linear --limits -0.2:0.2'))).toEqual([]);
});

test('a curve passes through its dots', async () => {
  const svg = await draw('0 0\n1 3\n2 1\n', '-k linear');
  const curve = svg.match(/d="M([^"]+)"[^>]*stroke-linejoin/)[1].split(' ');
  const dots = [...svg.matchAll(/M([\d.]+) ([\d.]+)h0/g)];
  expect(dots).toHaveLength(3);
  for (const [, x, y] of dots) {
    const index = curve.findIndex((number, place) => place % 2 === 0 && Number(number) >= x);
    expect(Math.abs(curve[index + 1] - y)).toBeLessThan(1.5);
  }
});

test.each([
  [slope, '--points', ['lon', 'lat', 'height (m)', '4 points, thin-plate in 2-D']],
  [slope, '--gradient', ['|gradient|']],
  [slope, '-k spherical --length 3 --deviation', ['deviation']],
  ['year,level\n1,2\n2,5\n3,1\n', '--field gradient_x', ['year', 'gradient x']],
  ['0 0 0 1\n2 0 0 2\n0 2 0 3\n0 0 2 4\n', '--slice y', ['x', 'z', 'value', '4 points, thin-plate in 3-D, at y = 1']],
  ['3 4 5\n', '-k linear', ['x', 'y', 'value']],
  ['0 5410000 1\n4000 5410000 2\n0 5414000 3\n', '', ['5411000', '5411500']],
])('a picture of %j with %j is labelled and finite', async (content, flags, labels) => {
  const svg = await draw(content, flags);
  expect(labelsOf(svg)).toEqual(expect.arrayContaining(labels));
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
});

test('a saved model gives the same picture', async () => {
  const flags = '--title t --x-label a --y-label b --bar-label c';
  const model = await draw(slope, '', { extension: 'fmm' });
  expect(await draw(model, flags, { command: 'predict' })).toBe(await draw(slope, flags));
});
