// The kernels of the distance that are not harmonic, and the Stokeslet.
import fc from 'fast-check';
import { createPlan, evaluate, evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { evaluateAndCheck, expectAccurate, expectSameBits } from '../support/accuracy.mjs';
import { generatePoints, problem, shapes, signedValues } from '../support/problems.mjs';
import { radialFunctions } from '../support/radial-functions.mjs';

const yukawa = (lambda) => ({ type: 'yukawa', lambda });
const helmholtz = (wavenumber) => ({ type: 'helmholtz', wavenumber });
const count = 4000;

/** Small leaves, so that a few thousand points reach every pass. */
const deep = (options) => problem({ count, method: 'fmm', tuning: { leafSize: 30 }, tolerance: 1e-4, ...options });

const kinds = [
  { name: 'yukawa', kernel: yukawa(3), dim: 3 },
  { name: 'helmholtz', kernel: helmholtz(4), dim: 3 },
  { name: 'coulomb', kernel: 'coulomb', dim: 2 },
  { name: 'coulomb', kernel: 'coulomb', dim: 1 },
];

describe.each(kinds)('$name in $dim-D', ({ kernel, dim }) => {
  const everything = { gradient: true, dipoles: signedValues(dim * count, 3) };

  test('a direct sum is good to rounding', async () => {
    const charges = { re: signedValues(300, 4), im: signedValues(300, 5) };
    const dipoles = { re: signedValues(300 * dim, 6), im: signedValues(300 * dim, 7) };
    const given = problem({ kernel, dim, count: 300, charges, dipoles, gradient: true, method: 'direct' });
    await evaluateAndCheck(given, { within: 1e-14 });
  });

  test.each(dim === 3 ? [1e-2, 1e-7] : [1e-2, 1e-7, 1e-13])('meets %d through expansions', async (tolerance) => {
    const { info } = await evaluateAndCheck(deep({ kernel, dim, tolerance }));
    expect(info.method).toBe('fmm');
    expect(info.work.pairs).toBeLessThan(count ** 2 / 4);
  });

  test.each(['surface', 'duplicates', 'offset'])('has dipoles and a gradient on the shape %s', async (shape) => {
    await evaluateAndCheck(deep({ kernel, dim, shape, ...everything, tolerance: 1e-3 }));
  });

  test('takes complex charges to other targets', async () => {
    const charges = { re: signedValues(count, 4), im: signedValues(count, 5) };
    await evaluateAndCheck(deep({ kernel, dim, charges, targets: generatePoints('line', dim, 700), gradient: true }));
  });

  test('repeats to the bit, with any threads and with operators from the cache', async () => {
    const given = deep({ kernel, dim, seed: 9, tolerance: 3e-3 });
    expectSameBits(await evaluate({ ...given, threads: 1 }), await evaluate({ ...given, threads: 2 }));
  });
});

test.each([yukawa(3), helmholtz(4), 'stokeslet'])(
  "'auto' is direct for few points and fast for many: %j",
  async (kernel) => {
    expect((await evaluateAndCheck(problem({ kernel, count: 200 }))).info.method).toBe('direct');
    const { info } = await evaluateAndCheck(problem({ kernel, count: 20_000, tolerance: 1e-3 }));
    expect(info.method).toBe('fmm');
    expect(info.work.pairs).toBeLessThan(20_000 ** 2 / 8);
  },
);

test('a dense cluster meets the points of coarser leaves through its expansions', async () => {
  const given = deep({ kernel: yukawa(2), shape: 'clusters', count: 12_000, tolerance: 1e-2, gradient: true });
  await evaluateAndCheck({ ...given, dipoles: signedValues(36_000, 3) });
  await evaluateAndCheck(deep({ kernel: 'coulomb', dim: 2, shape: 'graded', tolerance: 1e-8, gradient: true }));
});

test('a plan serves inputs of different kinds', async () => {
  const { charges, ...setup } = deep({ kernel: helmholtz(4), gradient: true });
  const inputs = [
    { charges },
    { charges: { re: charges, im: signedValues(count, 8) } },
    { dipoles: signedValues(3 * count, 9) },
  ];
  const plan = await createPlan(setup);
  const results = await plan.applyMany(inputs);
  plan.dispose();
  for (const [index, input] of inputs.entries()) expectAccurate({ ...setup, ...input }, results[index]);
});

test('a fixed order sets the accuracy', async () => {
  const errorAt = (order) =>
    evaluateSync(deep({ kernel: 'coulomb', dim: 2, tuning: { order }, verify: true })).error.potential;
  expect(errorAt(3)).toBeGreaterThan(1e-6);
  expect(errorAt(12)).toBeLessThan(1e-8);
});

describe('yukawa', () => {
  test('is the Coulomb kernel without screening', () => {
    const given = problem({ count: 50, method: 'direct' });
    const [plain, screened] = ['coulomb', yukawa(0)].map((kernel) => evaluateSync({ ...given, kernel }).potential);
    for (const [index, value] of plain.entries()) expect(screened[index]).toBeCloseTo(value, 12);
  });

  test('leaves out the boxes that strong screening hides', async () => {
    const { info } = await evaluateAndCheck(deep({ kernel: yukawa(500), tolerance: 1e-6, gradient: true }));
    expect(info.work.translations).toBe(0);
    expect(info.work.pairs).toBeLessThan(count ** 2 / 4);
  });

  test('gives zeros when everything is screened', () => {
    const { potential, gradient } = evaluateSync(deep({ kernel: yukawa(1e300), gradient: true }));
    expect([...potential, ...gradient].every((value) => value === 0)).toBe(true);
  });

  test('keeps its relative accuracy where the whole field has faded', async () => {
    const targets = generatePoints('cube', 3, 500).map((x) => x + 1.5);
    await evaluateAndCheck(problem({ kernel: yukawa(60), count, targets, method: 'fmm', tolerance: 1e-6 }));
    const charges = new Float64Array(count).with(77, 1);
    await evaluateAndCheck(problem({ kernel: yukawa(60), count, charges, shape: 'surface', targets, method: 'fmm' }));
  });

  test.each([1e-90, 1e90])('scales with lengths of %d', async (scale) => {
    const given = deep({ kernel: yukawa(3 / scale), gradient: true, tolerance: 1e-3 });
    await evaluateAndCheck({ ...given, sources: given.sources.map((x) => x * scale) });
  });
});

describe('helmholtz', () => {
  test('gives e^(ikr)/r', () => {
    const given = { dim: 3, sources: [0, 0, 0], targets: [0, 2, 0], charges: [6] };
    const { potential } = evaluateSync({ ...given, kernel: helmholtz(Math.PI / 6) });
    expect(potential.re[0]).toBeCloseTo(1.5, 14);
    expect(potential.im[0]).toBeCloseTo(1.5 * Math.sqrt(3), 14);
  });

  test('is right, if slow, across hundreds of wavelengths', async () => {
    await evaluateAndCheck(deep({ kernel: helmholtz(3000), tolerance: 1e-6 }));
  });

  test('tells the rounding of a large phase', async () => {
    const { info } = await evaluateAndCheck(
      problem({ kernel: helmholtz(1e6), count: 600, method: 'fmm', tolerance: 1e-9 }),
    );
    expect(info.error).toSatisfy((error) => error > 1e-12 && error < 1e-9);
  });

  test('refuses a phase that rounding would spoil', () => {
    expect(() => evaluateSync(problem({ kernel: helmholtz(1e13), count: 10 }))).toThrow(
      expect.objectContaining({ code: 'ERR_FMM_ACCURACY', message: expect.stringContaining('wavelengths') }),
    );
  });
});

describe('stokeslet', () => {
  test('moves fluid twice as fast along the force as across it', () => {
    const targets = [
      [0, 0, 2],
      [2, 0, 0],
    ];
    const { potential } = evaluateSync({
      kernel: 'stokeslet',
      dim: 3,
      sources: [[0, 0, 0]],
      targets,
      charges: [[0, 0, 1]],
    });
    expect([...potential]).toEqual([0, 0, 1, 0, 0, 0.5]);
  });

  test.each(Object.keys(shapes))('meets its tolerance on the shape %s', async (shape) => {
    const { info } = await evaluateAndCheck(deep({ kernel: 'stokeslet', shape, count: 2000, tolerance: 1e-5 }));
    expect(info.work.translations).toBeGreaterThan(0);
  });

  test('keeps twelve digits inside tiny clusters, with complex forces', async () => {
    const charges = { re: signedValues(3000, 4), im: signedValues(3000, 5) };
    await evaluateAndCheck(deep({ kernel: 'stokeslet', shape: 'clusters', count: 1000, charges, tolerance: 1e-12 }));
  });
});

/** No `tuning`, so the cost model sizes the leaves and decides on each translation, as it does for users. */
describe('with the leaves and translations that the engine picks', () => {
  const thinPlate = { type: 'radial', fn: radialFunctions['thin plate'] };

  test.each([
    { kernel: yukawa(5), dim: 3, shape: 'surface', tolerance: 1e-9 },
    { kernel: yukawa(40), dim: 3, shape: 'cube', tolerance: 1e-5, gradient: true },
    { kernel: helmholtz(8), dim: 3, shape: 'plane', tolerance: 1e-8 },
    { kernel: helmholtz(3), dim: 3, shape: 'line', tolerance: 1e-7, gradient: true },
    { kernel: 'coulomb', dim: 2, shape: 'graded', tolerance: 1e-12, gradient: true },
    { kernel: 'coulomb', dim: 1, shape: 'clusters', tolerance: 1e-13 },
    { kernel: thinPlate, dim: 2, shape: 'lattice', tolerance: 1e-11 },
    { kernel: thinPlate, dim: 3, shape: 'clusters', tolerance: 1e-4, gradient: true },
  ])('$kernel.type in $dim-D on the shape $shape meets $tolerance', async (options) => {
    const { info } = await evaluateAndCheck(problem({ count: 25_000, ...options }));
    expect(info.work.translations).toBeGreaterThan(0);
    expect(info.work.pairs).toBeLessThan(25_000 ** 2 / 5);
  });
});

const drawnKernel = fc.oneof(
  fc.double({ min: -3, max: 2, noNaN: true }).map((digits) => yukawa(10 ** digits)),
  fc.double({ min: -6, max: 6, noNaN: true }).map(helmholtz),
);

test('any screening and shape agree with direct sums, through small leaves', () => {
  const arbitrary = fc.record({
    kernel: drawnKernel,
    shape: fc.constantFrom('cube', 'surface', 'plane', 'duplicates', 'offset'),
    count: fc.integer({ min: 1, max: 1500 }),
    tolerance: fc.constantFrom(1e-1, 1e-2, 1e-4),
    gradient: fc.boolean(),
    seed: fc.nat(),
  });
  const holds = (options) => expectAccurate(deep(options), evaluateSync(deep(options)));
  fc.assert(fc.property(arbitrary, holds), { seed: 5, numRuns: 15 });
});

// On a line the boxes take few shapes of step, each of which needs up to a second to find.
test.each([1e-7, 1e-9, 1e-11, 1e-13])('any screening agrees with direct sums to %d', (tolerance) => {
  const arbitrary = fc.record({
    kernel: drawnKernel,
    count: fc.integer({ min: 1000, max: 2000 }),
    gradient: fc.boolean(),
    seed: fc.nat(),
  });
  let translations = 0;
  function holds(options) {
    const given = deep({ ...options, shape: 'line', tolerance, tuning: { leafSize: 300 } });
    const result = evaluateSync(given);
    expectAccurate(given, result);
    translations += result.info.work.translations;
  }
  fc.assert(fc.property(arbitrary, holds), { seed: Math.log10(tolerance), numRuns: 3 });
  expect(translations).toBeGreaterThan(0);
});
