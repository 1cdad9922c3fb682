import { createPlan, evaluate, evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { evaluateAndCheck, expectAccurate, expectTold, relativeErrors } from '../support/accuracy.mjs';
import { cancellingCharges, generatePoints, problem, signedValues } from '../support/problems.mjs';
import { radialFunctions } from '../support/radial-functions.mjs';

const radial = (fn, options) =>
  problem({ kernel: { type: 'radial', fn }, dim: 2, count: 3000, method: 'fmm', tuning: { leafSize: 24 }, ...options });
const failure = (code, text) => expect.objectContaining({ code, message: expect.stringMatching(text) });

describe.each(Object.entries(radialFunctions))('%s', (_name, fn) => {
  test.each([
    { dim: 1, tolerance: 1e-12 },
    { dim: 2, tolerance: 1e-9, shape: 'duplicates' },
    { dim: 2, tolerance: 1e-6, shape: 'surface', gradient: true },
    { dim: 3, tolerance: 1e-3 },
  ])('meets $tolerance in $dim-D', async (options) => {
    const { info } = await evaluateAndCheck(radial(fn, options));
    expect(info.work.pairs).toBeLessThan(options.dim === 3 ? 4.5e6 : 2.5e6);
  });

  test('is summed directly to 1e-14', async () => {
    await evaluateAndCheck(radial(fn, { count: 200, method: 'direct', tuning: undefined, tolerance: 1e-14 }));
  });
});

test('a cut-off holds to the bit, as a count of lattice neighbours shows', () => {
  const lattice = { shape: 'lattice', count: 2500, charges: new Float64Array(2500).fill(1), tolerance: 1e-9 };
  const middle = 25 * 50 + 25;
  // Gauss's circle problem: 81 points lie within 5 of the origin, and 12 of them on the circle.
  expect(evaluateSync(radial((r) => Number(r <= 5), lattice)).potential[middle]).toBeCloseTo(81, 7);
  expect(evaluateSync(radial((r) => Number(r < 5), lattice)).potential[middle]).toBeCloseTo(69, 7);
});

test('coincident points add fn(0) if that is finite, even where it is no limit', () => {
  const twins = { dim: 1, sources: [0, 0, 1], charges: [1, 2, 4] };
  const sum = (fn) =>
    [...evaluateSync({ ...twins, kernel: { type: 'radial', fn } }).potential].map((u) => u.toFixed(6));
  expect(sum((r) => (r === 0 ? 10 : r))).toEqual(['34.000000', '34.000000', '43.000000']);
  expect(sum((r) => 1 / r)).toEqual(['4.000000', '4.000000', '3.000000']);
  expect(
    evaluateSync({ dim: 1, sources: [5], charges: [3], kernel: { type: 'radial', fn: Math.cos } }).potential[0],
  ).toBe(3);
});

test('a narrow bump is not overlooked', async () => {
  await evaluateAndCheck(radial((r) => 1 + 50 * Math.exp(-(((r - 0.4) / 5e-4) ** 2))));
});

describe('a spike between the first samples', () => {
  const spiked = (at) => (r) => Math.exp(-r) + 50 * Math.exp(-(((r - at) / 1e-8) ** 2));
  const count = 3000;
  const sources = generatePoints('cube', 1, count);

  test('is found where many pairs have its distance, as on a lattice', async () => {
    await evaluateAndCheck(radial(spiked(3), { shape: 'lattice', count: 2500 }));
  });

  test("is found by 'direct' where one pair has it", () => {
    const fn = spiked(Math.abs(sources[1234] - sources[77]));
    const given = radial(fn, { dim: 1, count, method: 'direct', tuning: undefined, tolerance: 1e-2 });
    const exact = sources.reduce((sum, y, index) => sum + given.charges[index] * fn(Math.abs(sources[77] - y)), 0);
    expect(evaluateSync(given).potential[77]).toBeCloseTo(exact, 6);
  });

  test('shows in verify and in info.error', () => {
    const targets = generatePoints('cube', 1, 200, 4);
    const given = radial(spiked(Math.abs(targets[5] - sources[1234])), { dim: 1, count, targets, verify: true });
    const result = evaluateSync(given);
    const exact = evaluateSync({ ...given, method: 'direct', tuning: undefined }).potential;
    const error = Math.hypot(...exact.map((u, index) => u - result.potential[index])) / Math.hypot(...exact);
    expect(error).toBeGreaterThan(1e-3);
    expect(result.error.potential / error).toBeCloseTo(1, 3);
    expect(result.info.error).toBeGreaterThan(error / 2);
  });
});

test("'direct' is good to rounding at any tolerance, and so is the gradient that verify takes", async () => {
  const given = radial(radialFunctions.multiquadric, {
    count: 500,
    method: 'direct',
    tuning: undefined,
    tolerance: 0.1,
  });
  await evaluateAndCheck(given, { within: 1e-14 });
  const { error } = await evaluateAndCheck({ ...given, gradient: true, verify: true }, { within: 1e-11 });
  expect(error.gradient).toSatisfy((value) => value > 0 && value < 1e-11);
});

test('the noise of a function in single precision shows where charges cancel', () => {
  const fn = (r) => Math.fround(Math.exp(-r * r));
  const given = { ...cancellingCharges(2, 41, 1e-7), kernel: { type: 'radial', fn }, tolerance: 1e-4 };
  const result = evaluateSync(given);
  const { potential } = relativeErrors(given, result);
  expect(potential).toBeGreaterThan(1e-3);
  expectTold(given, result, potential);
  expect(evaluateSync({ ...given, charges: signedValues(41 * 41, 2) }).info.error).toBeLessThan(2e-5);
});

test('a function that is itself a table of a thousand chords is taken', async () => {
  const knot = (k) => Math.exp(-k / 500);
  const chords = (r) => {
    const k = Math.floor(300 * r);
    return knot(k) + (300 * r - k) * (knot(k + 1) - knot(k));
  };
  await evaluateAndCheck(radial(chords, { count: 1000, tolerance: 1e-4 }));
});

test.each(['auto', 'fmm', 'direct'])(
  'a table of chords is followed exactly where charges cancel: %s',
  async (method) => {
    const knot = (k) => Math.exp(-((k / 100) ** 2));
    const chords = (r) => {
      const k = Math.floor(100 * r);
      return knot(k) + (100 * r - k) * (knot(k + 1) - knot(k));
    };
    const { charges, ...setup } = {
      ...cancellingCharges(2, 30, 1e-7),
      kernel: { type: 'radial', fn: chords },
      tolerance: 1e-3,
    };
    const plan = await createPlan({ ...setup, method });
    expectAccurate({ ...setup, charges }, await plan.apply({ charges }));
  },
);

test('a formula that loses digits near 0 still works', async () => {
  await evaluateAndCheck(radial((r) => (1 - Math.exp(-r)) / r, { dim: 1, tolerance: 1e-10 }));
});

const within = (radius, fn) => (r) => (r < radius ? fn(r / radius) : 0);

test.each(
  Object.entries({
    spherical: within(0.1, (x) => 1 - 1.5 * x + 0.5 * x ** 3),
    cosine: within(0.1, (x) => 0.5 * (1 + Math.cos(Math.PI * x))),
    'shifted force': within(0.1, (x) => 1 / x - 2 + x),
    'Wendland, multiplied out': within(0.1, (x) => 1 - 10 * x ** 2 + 20 * x ** 3 - 15 * x ** 4 + 4 * x ** 5),
    tanh: (r) => 0.5 * (1 - Math.tanh((r - 0.1) / 0.01)),
    'a large amplitude that underflows': (r) => 1e28 * Math.exp(-1000 * r),
  }),
)('a function that fades into its own rounding has a value everywhere: %s', async (_name, fn) => {
  const near = Array.from({ length: 2000 }, (_, k) => 0.1 * (1 - 2 ** (-k / 50)) + 1e-3 * (k === 0));
  const targets = Float64Array.from([...near, ...near.map((_, k) => (k + 1) / 2000)]);
  await evaluateAndCheck({ kernel: { type: 'radial', fn }, dim: 1, sources: [0], charges: [1], targets });
});

test.each([
  ['a high power', (r) => r ** 7],
  ['a multiquadric', (r) => Math.hypot(1, r / 0.13)],
  ['a kink', (r) => Math.max(0, 1 - r / 1.3)],
])('%s is accurate close by, however far the farthest target is', (_name, fn) => {
  const targets = [0.05, 1.299, 1e6];
  const { potential } = evaluateSync({ kernel: { type: 'radial', fn }, dim: 1, sources: [0], charges: [1], targets });
  for (const index of [0, 1]) expect(potential[index] / fn(targets[index])).toBeCloseTo(1, 6);
});

test('a fixed order does not interpolate across a kink', async () => {
  const given = radial((r) => Math.max(0, 1 - r / 0.6), { tuning: { order: 10, leafSize: 24 }, tolerance: 0.1 });
  await evaluateAndCheck(given, { within: 1e-5 });
});

test('a fading tail keeps its relative accuracy', async () => {
  const targets = generatePoints('cube', 2, 300).map((x) => x + 2);
  await evaluateAndCheck(radial((r) => Math.exp(-80 * r), { targets, tolerance: 1e-8 }));
});

test('the function gets one number, and runs only while a plan is made', async () => {
  let calls = 0;
  const fn = (r, softening = 0.1) => {
    calls++;
    return 1 / (r + softening);
  };
  const { charges, ...setup } = radial(fn);
  const plan = await createPlan(setup);
  expect(calls).toBeLessThan(20_000);
  calls = 0;
  const result = await plan.apply({ charges });
  plan.dispose();
  expect(calls).toBe(0);
  expectAccurate({ ...setup, charges }, result);
});

test('a changed function does not get the cached operators of the old one', async () => {
  for (const power of [-1, -1.001]) await evaluateAndCheck(radial((r) => r ** power));
});

test('values that are not finite matter only at distances that occur', async () => {
  await evaluateAndCheck(radial((r) => Math.sqrt(2.1 - r), { shape: 'surface' }));
  await expect(evaluate(radial((r) => Math.sqrt(0.5 - r)))).rejects.toEqual(
    failure('ERR_FMM_KERNEL', /from r = 0\.5 to/),
  );
});

test('a function that is nowhere smooth is refused', async () => {
  const noise = (r) => (Math.sin(1e12 * r) * 1e5) % 1;
  await expect(evaluate(radial(noise, { count: 50 }))).rejects.toEqual(failure('ERR_FMM_KERNEL', /piecewise smooth/));
});

test('a gradient that the values cannot give is refused', async () => {
  const given = radial((r) => 1e9 + Math.exp(-r), { gradient: true, tolerance: 1e-9 });
  await expect(evaluate(given)).rejects.toEqual(failure('ERR_FMM_ACCURACY', /slope/));
  const targets = generatePoints('cube', 2, 100).map((x) => 1e-7 * x);
  const flat = radial((r) => Math.exp(-r * r), {
    sources: [0, 0, 40, 0],
    charges: [1, 1],
    targets,
    gradient: true,
    tolerance: 1e-9,
  });
  await expect(evaluate(flat)).rejects.toEqual(failure('ERR_FMM_ACCURACY', /slope/));
});

test('what the function throws or returns amiss names the distance', async () => {
  const cause = new Error('no such distance');
  const thrower = () => {
    throw cause;
  };
  await expect(evaluate(radial(thrower))).rejects.toMatchObject({
    cause,
    message: expect.stringContaining('at r = 0'),
  });
  expect(() => evaluateSync(radial(() => '1'))).toThrow(failure('ERR_FMM_INVALID_TYPE', /kernel\.fn at r = 0/));
});
