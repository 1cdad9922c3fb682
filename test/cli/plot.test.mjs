import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { leavesOf } from '../../dist/cli/plot/leaves.js';
import { colourScale, curveLimits } from '../../dist/cli/plot/scale.js';
import { program } from '../../dist/cli/program.js';
import { createPlanSync } from '../../dist/index.js';
import { labelsOf, save } from '../support/cli.mjs';
import { signedValues } from '../support/problems.mjs';
import { scratchFolder } from '../support/processes.mjs';

const folder = scratchFolder();

async function plot(content, flags = '', extension = 'svg') {
  const output = join(folder, `out.${extension}`);
  const args = ['plot', save(folder, 'in.txt', content), '-q', '-o', output, ...flags.split(' ').filter(Boolean)];
  await program().parseAsync(args, { from: 'user' });
  return readFileSync(output, extension === 'svg' ? 'utf8' : undefined);
}

test('a slice through a dipole is red at the positive charge and blue at the negative, with lettering', async () => {
  const flags = '--slice y=5 --range -2:2,-2:2 --width 400';
  const { width, height, data } = PNG.sync.read(await plot('1 5 1 1\n-1 5 -1 -1\n', flags, 'png'));
  const pixel = (across, down) => data.subarray(4 * (Math.round(down * height) * width + Math.round(across * width)));
  const [upperRight, lowerLeft] = [pixel(0.65, 0.28), pixel(0.28, 0.7)];
  expect(width).toBe(400);
  expect(upperRight[0]).toBeGreaterThan(upperRight[2] + 40);
  expect(lowerLeft[2]).toBeGreaterThan(lowerLeft[0] + 40);
  const titleRows = data.subarray(0, 4 * width * 18);
  expect(titleRows.filter((channel) => channel < 160).length).toBeGreaterThan(100);
});

test('a curve follows the potential', async () => {
  const svg = await plot('0 1\n', '--range 1:3 --limits 0:2');
  const numbers = svg.match(/d="M([^"]+)"[^>]*stroke-linejoin/)[1].split(' ');
  const [, width, height] = svg.match(/clipPath[^/]*width="(\d+)" height="(\d+)"/);
  for (const index of [0, 1000, numbers.length - 2]) {
    expect(2 - (2 * numbers[index + 1]) / height).toBeCloseTo(Math.log(1 + (2 * numbers[index]) / width), 2);
  }
  expect(labelsOf(svg)).toEqual(expect.arrayContaining(['x', 'potential', '1 source, log in 1-D', '3']));
});

test.each([
  ['0 0 1\n1 1 1\n', '--boxes --points --title a<b&c', ['x', 'y', 'potential', 'a&#60;b&#38;c']],
  ['0 0 1\n', '--field gradient --linear', ['|gradient|']],
  ['0 0 1\n', '--x-label ξ --y-label η --bar-label Φ', ['ξ', 'η', 'Φ']],
  ['0 0 0\n', '', ['potential']],
  ['1e9 1e-9 2 1\n', '--slice x --field gradient_z', ['y', 'z', 'gradient z', '1 source, coulomb in 3-D, at x = 1e9']],
  ['0 0 0 1\n', '-k helmholtz --wavenumber 9', ['potential, real part']],
  ['0 0 0 1 0 0\n', '-k stokeslet', ['|potential|']],
])('a map of %j with %j is labelled and finite', async (content, flags, labels) => {
  const svg = await plot(content, flags);
  expect(labelsOf(svg)).toEqual(expect.arrayContaining(labels));
  expect(svg).not.toMatch(/NaN|Infinity|undefined|base64/);
});

test.each([
  ['--slice z=0', '--slice is for points in 3-D'],
  ['--range 0:1', 'Expected --range to have 2 intervals'],
  ['--field speed', "Expected --field to be a field or a column, such as potential, but received 'speed'"],
  ['--boxes --method direct', '--boxes needs a tree'],
])('%s is refused', async (flags, message) => {
  await expect(plot('0 0 1\n', flags)).rejects.toThrow(message);
});

test('a colour map changes the colours, and can be reversed', async () => {
  const barOf = async (name) =>
    [...(await plot('0 0 1\n', `--colour-map ${name}`)).matchAll(/stop-color="([^"]+)"/g)].map((match) => match[1]);
  const grey = await barOf('grey');
  expect([grey[0], grey.at(-1)]).toEqual(['rgb(0, 0, 0)', 'rgb(255, 255, 255)']);
  expect(await barOf('grey-reversed')).toEqual(grey.toReversed());
});

test('a curve takes labels for its axes, but has no colours', async () => {
  expect(labelsOf(await plot('0 1\n', '--x-label θ --y-label ψ'))).toEqual(expect.arrayContaining(['θ', 'ψ']));
  await expect(plot('0 1\n', '--colour-map grey')).rejects.toThrow('A curve has no colours');
  await expect(plot('0 1\n', '--bar-label u')).rejects.toThrow('Label it with --y-label');
});

test('a long label shrinks to fit', async () => {
  const svg = await plot('0 1\n', `--y-label ${'long'.repeat(40)}`);
  expect(Number(svg.match(/font-size="([\d.]+)">long/)[1])).toBeLessThan(6);
});

test('a PNG draws Greek letters, and not one box for them all', async () => {
  const pictures = [];
  for (const title of ['λ', 'Φ', '电']) pictures.push(await plot('0 1\n', `--width 200 --title ${title}`, 'png'));
  expect(new Set(pictures.map((picture) => picture.toString('base64'))).size).toBe(3);
});

test('singularities leave most of the scale to the rest', () => {
  const values = signedValues(10_000, 1).map((x) => 1 / Math.abs(x));
  values[0] = 1e300;
  const { positionOf, ticks, exceeded } = colourScale(values, undefined, false);
  expect(positionOf(10) - positionOf(1)).toBeGreaterThan(0.25);
  expect(exceeded).toEqual([false, true]);
  const positions = ticks.map(positionOf);
  positions.forEach((position, index) => void expect(position).toBeCloseTo(index / (ticks.length - 1), 1));
  expect(curveLimits(values)[1]).toBeLessThan(100);
});

test.each([1, 2, 3])("the boxes in %i-D are the plan's leaves, and hold each source once", async (dim) => {
  // Far from the origin, and in 3-D flat, so that the engine both scales and shifts.
  const sources = signedValues(500 * dim, dim).map((x, index) =>
    dim === 3 && index % 3 === 1 ? 7 : 300 + 40 * x ** 3,
  );
  const setup = { kernel: dim === 3 ? 'coulomb' : 'log', dim, sources, method: 'fmm', tuning: { leafSize: 10 } };
  const numbers = await leavesOf({ kernel: setup.kernel, setup });
  const leaves = Array.from({ length: numbers.length / (dim + 1) }, (_, leaf) => numbers.subarray((dim + 1) * leaf));
  expect(leaves).toHaveLength(createPlanSync(setup).info.tree.leaves);
  for (let start = 0; start < sources.length; start += dim) {
    const point = sources.subarray(start, start + dim);
    const holds = (leaf) => point.every((x, axis) => x >= leaf[axis] - leaf[dim] / 2 && x < leaf[axis] + leaf[dim] / 2);
    expect(leaves.filter(holds)).toHaveLength(1);
  }
});
