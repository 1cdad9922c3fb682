// Fields that die out around a few charges, and clouds that lie far apart: right, and without summing most pairs.
import { createPlanSync, evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { evaluateAndCheck, expectAccurate } from '../support/accuracy.mjs';
import { bump, generatePoints, problem, seededRandom, signedValues } from '../support/problems.mjs';

const yukawa = (lambda) => ({ type: 'yukawa', lambda });
const helmholtz = (wavenumber) => ({ type: 'helmholtz', wavenumber });
const radial = (fn, slope) => ({ type: 'radial', fn: Object.assign(fn, { slope }) });
const matern = (length) =>
  radial(
    (r) => (1 + r / length) * Math.exp(-r / length),
    (r) => (-r / length ** 2) * Math.exp(-r / length),
  );

async function expectShareOfPairs(given, share) {
  const { info } = await evaluateAndCheck(given);
  const { dim, sources, targets } = given;
  const pairs = (sources.length / dim) * ((targets?.length ?? sources.length / 2) / dim);
  expect(info.work.pairs / pairs).toBeLessThan(share);
  return info;
}

describe.each([
  ['yukawa', yukawa(30)],
  ['matern', matern(0.03)],
])('under the kernel %s in 3-D', (_, kernel) => {
  const given = problem({ kernel, count: 20_000, gradient: true });

  test('one charge meets only its own leaf', () =>
    expectShareOfPairs({ ...given, charges: new Float64Array(20_000).with(7, 1) }, 0.05));

  test('a bump meets only what it reaches, and gets no more digits than it needs', async () => {
    const { order } = await expectShareOfPairs({ ...given, charges: bump(given, 0.03) }, 0.4);
    expect(order).toBeLessThan(17);
  });

  test('a bump is right at other targets too', () =>
    evaluateAndCheck({ ...given, charges: bump(given, 0.06), targets: generatePoints('plane', 3, 4000) }));
});

test.each([
  ['a long Matérn', matern(6), 1e-11],
  ['a still longer one', matern(3000), 1e-6],
  [
    'a kink on a large constant',
    radial(
      (r) => 1e5 + Math.abs(r - 0.03),
      (r) => Math.sign(r - 0.03),
    ),
    1e-5,
  ],
])('the gradient of a flat function goes through expansions: %s', (_, kernel, tolerance) =>
  expectShareOfPairs(problem({ kernel, dim: 2, count: 10_000, gradient: true, tolerance }), 0.1),
);

describe('a small cloud and distant points', () => {
  const scaled = (shape, count, factor, shift = 0) => generatePoints(shape, 3, count, 5).map((x) => factor * x + shift);
  const [small, far] = [scaled('cube', 9000, 0.8, 0.1), scaled('surface', 7000, 12)];
  const given = (kernel, sources, targets, rest) => ({
    ...{ kernel, dim: 3, sources, targets, method: 'fmm' },
    ...{ charges: signedValues(sources.length / 3, 2), ...rest },
  });

  describe.each([helmholtz(6), helmholtz(-6), yukawa(4)])('under %j', (kernel) => {
    test.each([1e-3, 1e-10])('a scatterer is seen from afar at %d', (tolerance) =>
      expectShareOfPairs(given(kernel, small, far, { tolerance }), 0.25),
    );

    test('with complex dipoles and the gradient, either way round', async () => {
      for (const [sources, targets] of [
        [small, far],
        [far, small],
      ]) {
        const dipoles = { re: signedValues(sources.length, 3), im: signedValues(sources.length, 4) };
        await expectShareOfPairs(given(kernel, sources, targets, { dipoles, gradient: true }), 0.25);
      }
    });
  });

  test('a plane of targets may cut through the scatterer', () =>
    expectShareOfPairs(given(helmholtz(6), small, scaled('plane', 7000, 20, -4.5)), 0.3));

  test('a leaf may hold a corner of the cloud beside distant targets', () => {
    const [corner, few] = [scaled('cube', 6000, 0.5), scaled('surface', 2000, 12)];
    return expectShareOfPairs(given(helmholtz(3), corner, few, { tolerance: 1e-3, tuning: { leafSize: 1500 } }), 0.1);
  });

  test('a sphere that resonates is no harm', () => {
    const shell = Float64Array.from([
      ...scaled('surface', 9000, 1),
      1,
      0,
      0,
      -1,
      0,
      0,
      0,
      1,
      0,
      0,
      -1,
      0,
      0,
      0,
      1,
      0,
      0,
      -1,
    ]);
    return expectShareOfPairs(given(helmholtz(Math.PI), shell, far, { tolerance: 1e-9 }), 0.25);
  });
});

describe('one charge or a bump under a steep custom kernel', () => {
  const count = 3000;
  const sources = generatePoints('cube', 1, count);

  /** Over 300 random hundreds of targets. */
  function worstHundred(potential, exact) {
    const random = seededRandom(3);
    const errors = Array.from({ length: 300 }, () => {
      const picks = Array.from({ length: 100 }, () => Math.floor(random() * exact.length));
      const miss = Math.hypot(...picks.map((index) => potential[index] - exact[index]));
      return miss === 0 ? 0 : miss / Math.hypot(...picks.map((index) => exact[index]));
    });
    return Math.max(...errors);
  }

  test.each([
    ['1/r²', (x, y) => (x === y ? 0 : (x - y) ** -2), sources],
    ['1/r³', (x, y) => (x === y ? 0 : Math.abs(x - y) ** -3), sources],
    ['a narrow Gaussian', (x, y) => Math.exp(-(((x - y) / 0.004) ** 2)), sources],
    ['a Gaussian in its tail', (x, y) => Math.exp(-(((x - y) / 0.1) ** 2)), sources.map((x) => x + 1)],
  ])('%s', (_, fn, targets) => {
    const plan = createPlanSync({ kernel: { type: 'custom', fn }, dim: 1, sources, targets, method: 'skeleton' });
    const single = (index) => new Float64Array(count).with(index, 1);
    for (const charges of [...[0, 1, 2, 3, 4, 5].map(single), bump({ dim: 1, sources }, 0.002)]) {
      const charged = [...charges.keys()].filter((index) => charges[index] !== 0);
      const exact = targets.map((x) => charged.reduce((sum, j) => sum + charges[j] * fn(x, sources[j]), 0));
      expect(worstHundred(plan.applySync({ charges }).potential, exact)).toBeLessThan(1e-6);
    }
  });
});

test('a custom kernel is right at targets that all lie in the tail of many charges', () => {
  const fn = (x, y) => Math.exp(-2000 * (x - y) ** 2);
  const sources = generatePoints('cube', 1, 3000, 6);
  const targets = generatePoints('cube', 1, 1000, 7).map((x) => x / 2);
  const given = { dim: 1, sources, targets, charges: sources.map((y) => Number(y > 0.8)) };
  const result = evaluateSync({ ...given, kernel: { type: 'custom', fn }, method: 'skeleton' });
  expectAccurate({ ...given, kernel: radial((r) => fn(r, 0)) }, result);
});

describe("'auto' builds no operators that would not repay it", () => {
  test('the rotations of a high order for a few thousand points', () => {
    const given = problem({ shape: 'surface', count: 5000, gradient: true, tolerance: 1e-12 });
    expect(evaluateSync(given).info.method).toBe('direct');
  });

  test('a high degree across the end of a wide support', () => {
    const given = problem({ kernel: radial((r) => Math.max(0, 1 - r / 0.6) ** 4 * (1 + r / 0.15)), count: 20_000 });
    const result = evaluateSync(given);
    expectAccurate(given, result);
    expect(result.info.order).toBeLessThan(14);
  });
});
