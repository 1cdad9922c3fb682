// Loose tolerances are summed with floats, whose range and resolution must not show.
import fc from 'fast-check';
import { createPlan, createPlanSync, evaluateSync } from 'fast-multipole';
import { gmres } from 'fast-multipole/linalg';
import { expect, test } from 'vitest';
import { expectAccurate } from '../support/accuracy.mjs';
import { physicsKernels } from '../support/physics-kernels.mjs';
import { generatePoints, problem, signedValues } from '../support/problems.mjs';

const loose = { method: 'fmm', tolerance: 1e-4 };

/** A repeat would take doubles, and so hide a fault of the floats. It would also have another order than the plan. */
function expectRightAtOnce({ charges: given, ...setup }) {
  // Of one size, so that none dominates.
  const charges = given.map(Math.sign);
  const plan = createPlanSync(setup);
  const result = plan.applySync({ charges });
  expectAccurate({ ...setup, charges }, result);
  expect(result.info.order).toBe(plan.info.order);
}

test.each([...physicsKernels, { name: 'gaussian', kernel: { type: 'gaussian', sigma: 0.05 }, dim: 2, gradient: true }])(
  '$name meets a loose tolerance at its first attempt',
  ({ kernel, dim, gradient }) => {
    const isScalar = ['coulomb', 'yukawa', 'helmholtz', 'gaussian'].includes(kernel.type);
    expectRightAtOnce(problem({ kernel, dim, count: 1200, gradient: gradient && isScalar, ...loose }));
  },
);

test('forces are right where every point has a twin at any small distance', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 2, max: 15 }),
      fc.constantFrom(1e-2, 1e-4, 1e-6),
      fc.nat(),
      (digits, tolerance, seed) => {
        const given = problem({ count: 1200, seed, gradient: true, method: 'fmm', tolerance });
        const shake = signedValues(1800, seed + 2);
        for (let at = 0; at < 1800; at++) given.sources[1800 + at] = given.sources[at] + shake[at] * 10 ** -digits;
        expectAccurate(given, evaluateSync(given));
      },
    ),
    { numRuns: 12, seed: 17 },
  );
});

test('a steep cusp gets a margin, since the terms of a sample’s loudest target may cancel', () => {
  const count = 12_000;
  const radii = signedValues(count, 8);
  const sources = generatePoints('surface', 3, count).map((x, at) => x * radii[Math.floor(at / 3)] ** 3);
  const given = problem({ count, sources, method: 'fmm' });
  const { potential, info } = evaluateSync(given);
  expect(info.order).toBeGreaterThan(evaluateSync(problem({ count, method: 'fmm' })).info.order + 2);
  const exact = evaluateSync({ ...given, method: 'direct' }).potential;
  // The points are in random order, so each run of 100 is a sample.
  for (let first = 0; first < count; first += 100) {
    const sample = exact.subarray(first, first + 100);
    const miss = Math.hypot(...sample.map((value, at) => potential[first + at] - value));
    expect(miss / Math.hypot(...sample)).toBeLessThan(1e-6);
  }
});

test('charges that cancel in a float are not taken for zero', () => {
  const twins = { sources: [0, 0, 0, 0, 0, 0], charges: [1, -(1 - 1e-9)], targets: generatePoints('cube', 3, 20) };
  const given = { kernel: 'coulomb', dim: 3, ...twins, ...loose };
  expectAccurate(given, evaluateSync(given));
});

test.each([1e-6, 1e-12, 1e-18, 1e-30])('a speck that is %d of the domain wide is right at once', (width) => {
  const sources = generatePoints('cube', 3, 1500).map((x, at) => (at < 30 ? x : x * width));
  for (const kernel of ['coulomb', 'stresslet']) {
    expectRightAtOnce(problem({ kernel, count: 1500, sources, gradient: kernel === 'coulomb', ...loose }));
  }
});

test.each([
  { type: 'rpy', radius: 1e45 },
  { type: 'coulomb', softening: 1e45 },
  { type: 'maxwell', wavenumber: 1e-25 },
  { type: 'gaussian', sigma: 1e25 },
])('%j is right although its parameter overflows a float', (kernel) => {
  const given = problem({ kernel, count: 400, gradient: ['coulomb', 'gaussian'].includes(kernel.type), ...loose });
  expectAccurate(given, evaluateSync(given));
});

test('targets in the tails of a kernel, beyond the range of floats, are right', () => {
  const targets = generatePoints('cube', 3, 300, 5).map((x, at) => (at % 3 === 0 ? x + 2 : x));
  for (const kernel of [
    { type: 'yukawa', lambda: 150 },
    { type: 'gaussian', sigma: 0.06 },
  ]) {
    const given = problem({ kernel, count: 1000, targets, ...loose });
    expectAccurate(given, evaluateSync(given));
  }
});

test.each(['coulomb', { type: 'yukawa', lambda: 2 }, { type: 'coulomb', softening: 1e-4 }])(
  'a solver takes a loose plan of %j as a linear map, to the last digits',
  async (kernel) => {
    const sources = generatePoints('lattice', 3, 1728);
    const plan = await createPlan({
      kernel,
      dim: 3,
      sources: sources.map((x) => x / 12),
      ...loose,
      tuning: { leafSize: 30 },
    });
    const { converged } = await gmres(plan, signedValues(1728, 2), {
      diagonal: 3000,
      tolerance: 1e-12,
      maxIterations: 30,
    });
    expect(converged).toBe(true);
  },
);
