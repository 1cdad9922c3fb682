import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatEnergy, pairEnergy } from '../../dist/cli/demo/energy.js';
import { generateGalaxy } from '../../dist/cli/demo/galaxy.js';
import { main } from '../support/cli.mjs';
import { directSum } from '../support/direct-sum.mjs';
import { run, runNode, scratchFolder } from '../support/processes.mjs';

const folder = scratchFolder();

function figure(output, pattern) {
  expect(output).toMatch(pattern);
  return Number(output.match(pattern)[1]);
}

function writeMolecule(name, atoms) {
  writeFileSync(
    join(folder, name),
    atoms.map((atom, index) => `ATOM ${index + 1} X ION 1 ${atom.join(' ')} 1.0\n`).join(''),
  );
  return join(folder, name);
}

describe('the galaxy', () => {
  test('has its time, its error and an estimate of the direct sum printed', () => {
    const output = runNode([main, 'demo', '--bodies', '50000']);
    expect(output).toContain('50,000 bodies');
    expect(output).toMatch(/Time +[\d.]+ m?s for potential and forces \(FMM of order \d+/);
    expect(output).toMatch(/Direct sum +[\d.]+ m?s \(estimated: timed on 20,000 targets/);
    for (const error of [figure(output, /error +potential (\S+),/), figure(output, /, forces (\S+)/)]) {
      expect(error).toBeGreaterThan(0);
      expect(error).toBeLessThan(1e-6);
    }
  });

  test('has the energy that a direct sum gives', () => {
    const galaxy = { kernel: 'coulomb', dim: 3, ...generateGalaxy(500) };
    const potentialAt = (body) =>
      directSum(galaxy, galaxy.sources.subarray(3 * body, 3 * body + 3)).potential.values[0];
    const energy = galaxy.charges.reduce((sum, mass, body) => sum - (mass * potentialAt(body)) / 2, 0);
    expect(figure(runNode([main, 'demo', '--bodies', '500']), /Energy +(\S+)/)).toBeCloseTo(energy, 4);
  });
});

describe('a molecule', () => {
  test('of eight ions on a cube has the energy of its edges and diagonals', () => {
    const corners = [0, 1].flatMap((x) =>
      [0, 1].flatMap((y) => [0, 1].map((z) => [2 * x, 2 * y, 2 * z, (-1) ** (x + y + z)])),
    );
    const output = runNode([main, 'demo', writeMolecule('salt.pqr', corners)]);
    const energy = (-12 + 12 / Math.SQRT2 - 4 / Math.sqrt(3)) / 2;
    // N_A e²/(4πε₀ Å) in kJ/mol, from the SI's constants.
    const unit = (6.02214076e23 * 1.602176634e-19 ** 2) / (4 * Math.PI * 8.8541878128e-12 * 1e-10) / 1000;
    expect(output).toContain('8 atoms, net charge 0 e');
    expect(output).toContain(`${energy.toPrecision(10)} e²/Å = ${(energy * unit).toPrecision(7)} kJ/mol`);
  });

  test('of one atom has no energy, and is found from the folder in which npm was called', () => {
    writeMolecule('ion.pqr', [[0, 0, 0, 1]]);
    expect(runNode([main, 'demo', 'ion.pqr'], { env: { npm_lifecycle_event: 'start', INIT_CWD: folder } })).toContain(
      ' 0 e²/Å = 0 kJ/mol',
    );
  });
});

test('an energy that nearly cancels is printed with fewer digits', () => {
  const format = (potential) =>
    formatEnergy(pairEnergy(Float64Array.of(1, 1), Float64Array.from(potential), 1e-6), 1, 10);
  expect(format([1, 0.5])).toBe('0.75000');
  expect(format([1, -0.9995])).toBe('0.00025');
  expect(format([1, -0.9999999])).toBe('0');
});

test.each([
  [
    'a broken file',
    () => [
      writeMolecule('broken.pqr', [
        [0, 0, 0, 1],
        [0, 'oops', 0, 1],
      ]),
    ],
    /broken\.pqr:2: .*'oops'/,
  ],
  ['a missing file', () => ['absent.pqr'], /^absent\.pqr: no such file/],
  [
    'a sum out of range',
    () => [
      writeMolecule('huge.pqr', [
        [0, 0, 0, 1e308],
        [0, 0, 1e-3, 1e308],
      ]),
    ],
    /./,
  ],
  ['two files', () => ['a.pqr', 'b.pqr'], /too many arguments/],
  ['a bad count', () => ['--bodies', 'many'], /--bodies .* 'many'/],
  ['an unknown flag', () => ['--fast'], /--fast/],
])('%s gives a message without a stack trace, and exit status 1', (_name, args, message) => {
  const { status, stderr } = run(process.execPath, [main, 'demo', ...args()]);
  expect(status).toBe(1);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});
