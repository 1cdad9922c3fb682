// Runs each example at a small size. The known answers stand here again, so that an example cannot vouch for itself.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, runNode, scratchFolder } from '../support/processes.mjs';

const folder = join(root, 'examples');
const scratch = scratchFolder();

/** Returns a function from a label to the numbers that the example printed after it, on the same line. */
function runExample(name, ...size) {
  const output = runNode([join(folder, `${name}.mjs`), ...size.map(String)]);
  return (label) => {
    expect(output).toContain(`${label}:`);
    const [line] = output.split(`${label}:`)[1].split('\n');
    return line.match(/-?\d[\d.]*(e[-+]\d+)?/g).map(Number);
  };
}

function expectBeside([answer, printed], known, tolerance) {
  expect(Math.abs(answer / known - 1)).toBeLessThan(tolerance);
  expect(printed).toBeCloseTo(known, 5);
}

test('the galaxy keeps its energy while it flattens', () => {
  const after = runExample('galaxy', 500);
  const [before, later] = after('kinetic energy');
  const [total, start] = after('total energy');
  // Plummer's sphere has a potential energy of −3π/32, which softening and a small sample raise a little.
  expect(before).toBeCloseTo(Math.PI / 32, 3);
  expect(start).toBeCloseTo(-Math.PI / 16, 1.5);
  expect(later / before).toBeGreaterThan(1.1);
  expect(Math.abs(total / start - 1)).toBeLessThan(3e-5);
});

test('the capacitance of the unit cube', () => {
  expectBeside(runExample('capacitance', 48)('capacitance'), 0.6606781, 3e-5);
});

test("the drag on a sphere follows Stokes's law", () => {
  // The viscosity is 1.5, the radius 2 and the speed 0.25.
  expectBeside(runExample('stokes-drag', 4000)('drag'), 6 * Math.PI * 1.5 * 2 * 0.25, 5e-4);
});

test('the scattering width of a sound-soft disc', () => {
  // The Bessel series for ka = 10, summed with SciPy's jv and yv.
  expectBeside(runExample('scattering', 2000)('scattering width'), 4.426633944, 2e-7);
});

test('the Madelung constants of three crystals have twelve decimals', () => {
  const after = runExample('madelung');
  expect(after('rock salt')).toEqual([1.747564594633, 1.747564594633]);
  expect(after('caesium chloride')).toEqual([1.762674773071, 1.762674773071]);
  expect(after('zinc blende')).toEqual([1.638055053389, 1.638055053389]);
});

test('the plasma keeps its energy while its ions slow down', () => {
  const after = runExample('plasma', 4);
  const [before, later] = after('kinetic energy per ion');
  const [total, start] = after('total energy per ion');
  const [drift] = after('largest relative drift');
  // An ion of a simple cubic lattice in a uniform background has the potential −2.837297479.
  expect(start - before).toBeCloseTo(-2.837297479 / 2, 5);
  expect(later / before).toBeLessThan(0.9);
  expect(Math.abs(total / start - 1)).toBeLessThan(3e-4);
  expect(drift).toBeGreaterThan(0.9 * Math.abs(total / start - 1));
  expect(drift).toBeLessThan(3e-4);
});

test('the density at the peak of the map', () => {
  // Scott's rule from the mixture's own variances, and the narrow cluster smoothed by it. The wide one adds 0.1%.
  const count = 50_000;
  const variances = [1.65, 0.5].map((half) => (0.9 ** 2 + 0.6 ** 2) / 2 + half ** 2);
  const [wide, high] = variances.map((variance) => Math.sqrt(0.6 ** 2 + variance * count ** (-1 / 3)));
  const [answer, known] = runExample('density-map', count)('density at the peak');
  expect(Math.abs(answer / known - 1)).toBeLessThan(1e-3);
  // The grid misses the cluster's centre by a fraction of a cell.
  expect(Math.abs(answer * 4 * Math.PI * wide * high - 1)).toBeLessThan(0.03);
});

test('the terrain is closer to the truth than its measurements are', () => {
  const after = runExample('terrain', 3000);
  const [error, noise] = after('error of the heights');
  expect(noise).toBe(2);
  expect(error).toBeLessThan(0.6 * noise);
  // At the centre of the highest hill, the plain is 200 m high and the other hills add 0.1 m.
  expectBeside(after('height of the main hill'), 800.1, 3e-3);
  expect(after('error of the slopes')[0]).toBeLessThan(0.01);
});

test('the mesh of the torus is closed, and has its volume', () => {
  const path = join(scratch, 'torus.obj');
  expectBeside(runExample('surface', 600, path)('volume'), 2 * Math.PI ** 2 * 0.4 ** 2, 3e-3);
  const lines = readFileSync(path, 'utf8').split('\n');
  const [vertices, faces] = ['v ', 'f '].map((mark) =>
    lines.filter((line) => line.startsWith(mark)).map((line) => line.slice(2).split(' ').map(Number)),
  );
  const distances = vertices.map(([x, y, z]) => Math.abs(Math.hypot(Math.hypot(x, y) - 1, z) - 0.4));
  expect(Math.max(...distances)).toBeLessThan(1e-3);
  // Every edge is walked once in each direction, and Euler's characteristic is that of a surface with one hole.
  const edges = faces.flatMap((face) => face.map((from, corner) => [from, face[(corner + 1) % face.length]]));
  expect(edges.map(String).sort()).toEqual(edges.map(([from, to]) => `${to},${from}`).sort());
  expect(vertices.length - edges.length / 2 + faces.length).toBe(0);
});

test('resampling recovers the chirp between its samples', () => {
  const after = runExample('resample', 4000);
  expect(after('largest error')[0]).toBeLessThan(1e-9);
  const seconds = 2177 / 48_000;
  const part = seconds / (4000 / 44_100);
  const chirp = Math.exp(-144 * (part - 0.5) ** 2) * Math.cos(2 * Math.PI * seconds * (2000 + 9000 * part));
  expectBeside(after('sample 2177'), chirp, 1e-8);
});

test("the Green's function of the disc gives the work of two loads", () => {
  // The quadrature's error is about 2/rings².
  const after = runExample('own-kernel', 40);
  expectBeside(after('a uniform load'), Math.PI / 8, 2e-3);
  expectBeside(after('a tilted load'), Math.PI / 96, 2e-3);
});

test.each(readdirSync(folder).filter((name) => name.endsWith('.mjs')))('%s is listed, and stands alone', (name) => {
  expect(readFileSync(join(folder, 'README.md'), 'utf8')).toContain(name);
  const imports = readFileSync(join(folder, name), 'utf8').matchAll(/^(?:import|}).* from '(.*)';$/gm);
  for (const [, from] of imports) expect(from).toMatch(/^(node:|fast-multipole($|\/))/);
});
