import fc from 'fast-check';
import { createPlan, evaluate, evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { evaluateAndCheck, expectAccurate, expectSameBits, relativeErrors } from '../support/accuracy.mjs';
import { generatePoints, problem, shapes, signedValues } from '../support/problems.mjs';

const gauss = (sigma, rest) => problem({ kernel: { type: 'gaussian', sigma }, method: 'gauss', ...rest });

describe.each([1, 2, 3])('in %i-D', (dim) => {
  test.each([1e-300, 1e-4, 0.2, 30, 1e100])('σ = %d takes few pairs', async (sigma) => {
    const count = 8000;
    const { info } = await evaluateAndCheck(gauss(sigma, { dim, count, gradient: sigma > 1e-300 }));
    expect(info.method).toBe('gauss');
    expect(info.work.pairs).toBeLessThan(200 * count);
  });

  test('the tightest tolerance is met through expansions', async () => {
    const { info } = await evaluateAndCheck(gauss(0.7, { dim, count: 4000, gradient: true, tolerance: 1e-14 }), {
      within: 3e-14,
    });
    expect(info.order).toBeGreaterThan(8);
  });

  test.each([4, 9, 30])('targets %i σ beyond the sources get their own digits', async (gap) => {
    const targets = generatePoints('cube', dim, 1500, 5).map((x, i) => (i % dim ? x : x + 1 + 0.2 * gap));
    await evaluateAndCheck(gauss(0.2, { dim, targets, gradient: true }));
  });

  test('the field of a single charge is right far from it', async () => {
    const charges = new Float64Array(5000);
    charges[77] = 1;
    await evaluateAndCheck(gauss([2e-4, 4e-3, 0.01][dim - 1], { dim, count: 5000, charges }));
  });
});

test('a few targets among the sources do not hide the many in their tail', async () => {
  const targets = generatePoints('cube', 1, 4000, 5).map((x, i) => (i % 16 === 1 ? x : x + 5));
  const options = gauss(0.3, { dim: 1, count: 100_000, targets, gradient: true });
  const [fast, exact] = await Promise.all([evaluate(options), evaluate({ ...options, method: 'direct' })]);
  expect(fast.info.order).toBeGreaterThan(0);
  for (const field of ['potential', 'gradient']) {
    for (const first of [1, 2]) {
      const norm = (values) => Math.hypot(...values.filter((_, i) => i % 16 === first));
      expect(norm(fast[field].map((value, i) => value - exact[field][i]))).toBeLessThan(1e-6 * norm(exact[field]));
    }
  }
});

test.each([
  [1e300, 1e300, 1],
  [1e-20, 1, 1e-200],
])('the gradient survives σ = %d with charges of %d in a domain of %d', async (sigma, charge, width) => {
  const sources = generatePoints('cube', 1, 2000).map((x) => x * width);
  const mean = sources.reduce((sum, x) => sum + x) / 2000;
  for (const method of ['gauss', 'direct']) {
    const charges = new Float64Array(2000).fill(charge);
    const { gradient } = await evaluate(gauss(sigma, { dim: 1, sources, charges, gradient: true, method }));
    expect(gradient[0] / ((2000 * (mean - sources[0]) * charge) / sigma / sigma)).toBeCloseTo(1, 6);
  }
});

test('the gradient within specks far narrower than σ is right', async () => {
  const sources = generatePoints('cube', 2, 4000).map((x, i) => ((i >> 1) % 4) + 1e-13 * x);
  await evaluateAndCheck(gauss(0.01, { dim: 2, count: 4000, sources, gradient: true }));
});

test('lone points beside a crowd join its expansions', async () => {
  const count = 60_000;
  const sources = generatePoints('cube', 2, count).map((x, i) => (i < 600 ? x : 0.7 + 1e-6 * x));
  const { info } = await evaluateAndCheck(gauss(0.05, { dim: 2, count, sources }));
  expect(info.work.pairs).toBeLessThan(count);
});

test('cells need no grid, however many would lie between them', async () => {
  const sources = generatePoints('cube', 3, 8000).map((x, i) => (i < 30 ? x : 1e-40 * x));
  const { info } = await evaluateAndCheck(gauss(4e-41, { dim: 3, count: 8000, sources }));
  expect(info.work.translations).toBeGreaterThan(0);
  expect(info.memory).toBeLessThan(1e7);
});

test("'auto' takes the transform for all but a few points", async () => {
  const methodFor = async (count) => (await evaluate(gauss(0.1, { count, method: 'auto' }))).info.method;
  expect([await methodFor(100), await methodFor(5000)]).toEqual(['direct', 'gauss']);
});

test('tight clusters, whose errors do not average out, meet a loose tolerance', async () => {
  const charges = new Float64Array(1001).fill(1);
  await evaluateAndCheck(gauss(1e-3, { dim: 1, shape: 'clusters', count: 1001, charges, tolerance: 1e-3 }));
});

test.each(['direct', 'gauss'])('a lone point keeps its self term with %s', async (method) => {
  const { potential } = await evaluate(gauss(1, { dim: 1, sources: [3], charges: [2], method }));
  expect([...potential]).toEqual([2]);
  const sources = generatePoints('cube', 1, 200).map((x, i) => (i === 0 ? -50 : x));
  await evaluateAndCheck(gauss(1e-3, { dim: 1, count: 200, sources, method }));
});

test('tuning.order fixes the degree, and with it the error', async () => {
  for (const [order, least, most] of [
    [3, 1e-4, 5e-2],
    [8, 1e-9, 1e-5],
    [16, 0, 1e-12],
  ]) {
    const options = gauss(0.1, { dim: 2, count: 6000, tuning: { order } });
    const result = await evaluate(options);
    expect(result.info.order).toBe(order);
    expect(relativeErrors(options, result).potential).toSatisfy((error) => error >= least && error <= most);
  }
});

test('a plan serves many inputs, with the same bits on any number of threads', async () => {
  const { charges, ...setup } = gauss(0.02, { dim: 2, shape: 'clusters', count: 9000, gradient: true });
  const inputs = [{ charges }, { charges: { re: signedValues(9000, 8), im: new Float64Array(9000) } }];
  const [alone, shared] = await Promise.all(
    [1, 2].map(async (threads) => (await createPlan({ ...setup, threads })).applyMany(inputs)),
  );
  for (const [i, input] of inputs.entries()) {
    expectAccurate({ ...setup, ...input }, shared[i]);
    expectSameBits(alone[i], shared[i]);
  }
});

test('any points, width and tolerance give the direct sum', () => {
  const cloud = fc.record({ shape: fc.constantFrom(...Object.keys(shapes)), count: fc.integer({ min: 0, max: 2500 }) });
  const recipes = fc.record({
    dim: fc.integer({ min: 1, max: 3 }),
    from: cloud,
    to: fc.option(cloud, { freq: 2 }),
    octaves: fc.oneof(fc.integer({ min: -7, max: 3 }), fc.integer({ min: -40, max: 40 })),
    digits: fc.integer({ min: 1, max: 12 }),
    gradient: fc.boolean(),
    positive: fc.boolean(),
  });
  const holds = ({ dim, from, to, octaves, digits, gradient, positive }) => {
    const targets = to ? generatePoints(to.shape, dim, to.count, 9) : undefined;
    const options = gauss(1.3 * 2 ** octaves, { dim, ...from, targets, gradient, tolerance: 10 ** -digits });
    if (positive) options.charges = options.charges.map(Math.abs);
    expectAccurate(options, evaluateSync(options));
  };
  fc.assert(fc.property(recipes, holds), { seed: 5, numRuns: 60 });
});
