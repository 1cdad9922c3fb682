// Sums whose terms cancel: they are refined down to the tolerance or to rounding, and say which.
import { createPlan, createPlanSync, evaluate, evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { evaluateAndCheck, expectAccurate, expectSameBits, expectTold, relativeErrors } from '../support/accuracy.mjs';
import { kernelsByName, titleOf, ways } from '../support/every-method.mjs';
import { cancellingCharges, generatePoints, problem, signedValues, widthsOf } from '../support/problems.mjs';

const sides = { 1: 1640, 2: 41, 3: 12 };

/** The targets lie close enough for the far field to be inexact, and far enough for the charges to cancel. */
function cancelling(dim, residue, rest) {
  const targets = generatePoints('cube', dim, 300, 4).map((x, index) => (index % dim ? x : x + (dim === 3 ? 3 : 1.6)));
  return { ...cancellingCharges(dim, sides[dim], residue), targets, ...rest };
}

const plainWays = ways.filter(
  ({ name, dim, method, tuning }) =>
    Object.keys(tuning).length === 0 &&
    !['auto', 'direct'].includes(method) &&
    !['christoffel-darboux', 'sinc'].includes(name) &&
    // These have the far fields of helmholtz and of the Stokeslet.
    !['maxwell', 'kelvin'].includes(name) &&
    (dim < 3 || !['radial', 'custom'].includes(name)),
);

describe.each(plainWays.map((way) => [titleOf(way), way]))('%s', (_, { name, dim, method }) => {
  const { kernel, truth = kernel } = kernelsByName[name](name === 'gaussian' ? 9 : 2);

  function sum(residue, tolerance) {
    const given = cancelling(dim, residue, {
      kernel,
      method,
      tolerance,
      tuning: method === 'gauss' ? {} : { leafSize: 40 },
    });
    const pattern = [1, 0, -1, 2, 1, 0, 0, -1, 3].slice(0, widthsOf(kernel, dim).charges);
    given.charges = Float64Array.from([...given.charges].flatMap((q) => pattern.map((share) => share * q)));
    return [{ ...given, kernel: truth }, evaluateSync(given)];
  }

  test('meets the tolerance on a field of 1e-7 of its terms', () => expectAccurate(...sum(1e-7, 1e-3)));

  test('returns a field that is lost in rounding, and tells its error', () => {
    const [given, result] = sum(1e-13, 1e-9);
    expect(relativeErrors(given, result, 'magnitudes').potential).toBeLessThan(1e-13);
    expectTold(given, result, relativeErrors(given, result).potential);
  });
});

test('a constant double layer has no field outside but that of its quadrature', async () => {
  const count = 4000;
  const angles = Array.from({ length: count }, (_, index) => (2 * Math.PI * index) / count);
  const sources = Float64Array.from(angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle)]));
  const targets = generatePoints('surface', 2, 2000).map((x) => 1.5 * x);
  const layer = { kernel: 'log', dim: 2, sources, dipoles: sources.map((c) => c / count), targets, method: 'fmm' };
  // A charge at the centre of a circle adds a known field to the 0 of Gauss's theorem.
  const charges = new Float64Array(count).fill(1e-7 / count);
  const { potential, info } = await evaluate({ ...layer, charges, tolerance: 1e-5 });
  for (const value of potential) expect(Math.abs(value / (1e-7 * Math.log(1.5)) - 1)).toBeLessThan(1e-4);
  expect(info.error).toBeLessThan(1e-5);
});

test('a direct sum tells its rounding', async () => {
  const twins = { kernel: 'coulomb', dim: 3, sources: [0, 0, 0, 1e-9, 0, 0], charges: [1, -1], targets: [3, 0, 0] };
  const { potential, info } = await evaluate(twins);
  const error = Math.abs(potential[0] / (-1e-9 / (3 * (3 - 1e-9))) - 1);
  expect(info.error).toSatisfy((told) => told > error / 10 && told > 1e-8 && told < 1e-5);
  expect((await evaluate({ ...twins, charges: [1, 1] })).info.error).toBeLessThan(1e-15);
  expect((await evaluate({ ...twins, charges: [0, 0] })).info.error).toBe(0);
});

test('a fixed order is not refined, and tells its error', async () => {
  const given = cancelling(2, 1e-4, { kernel: 'log', method: 'fmm', tuning: { order: 5, leafSize: 40 } });
  const result = await evaluateAndCheck(given, { within: 1e3 });
  expect(result.info.order).toBe(5);
  expect(result.info.error).toBeGreaterThan(1e-3);
});

test('each input of applyMany gets the effort that it needs', async () => {
  const { charges, ...setup } = cancelling(2, 1e-7, { kernel: 'log', method: 'fmm', gradient: true });
  const inputs = [{ charges: signedValues(charges.length, 3) }, { charges: { re: charges, im: charges } }];
  const [plain, hard] = await (await createPlan(setup)).applyMany(inputs);
  expectAccurate({ ...setup, ...inputs[0] }, plain);
  expectAccurate({ ...setup, ...inputs[1] }, hard);
  expect(hard.info.order).toBeGreaterThan(plain.info.order + 5);
});

test('more effort that does not fit maxMemory gives way to a direct sum', async () => {
  const given = cancelling(3, 1e-7, { kernel: 'coulomb', method: 'fmm', tolerance: 1e-3, tuning: { leafSize: 4 } });
  const { memory } = evaluateSync({ ...given, charges: signedValues(given.charges.length, 2), threads: 1 }).info;
  const { info } = await evaluateAndCheck({ ...given, threads: 1, maxMemory: Math.ceil(1.2 * memory) });
  expect(info.method).toBe('direct');
});

describe('a plan of a custom kernel', () => {
  const { charges, ...points } = cancelling(1, 1e-7);
  const given = (fn) => ({ ...points, kernel: { type: 'custom', fn }, method: 'skeleton', tolerance: 1e-4 });
  const truth = { ...points, charges, kernel: 'log', tolerance: 1e-4 };
  const log = (x, y) => Math.log(Math.abs(x - y));

  test('compresses it again once, and gives the same bits ever after', async () => {
    let calls = 0;
    const plan = await createPlan(given((x, y) => (calls++ >= 0 ? log(x, y) : 0)));
    calls = 0;
    const first = await plan.apply({ charges });
    expectAccurate(truth, first);
    const callsOfFirst = calls;
    expectSameBits(first, plan.applySync({ charges }));
    expect(calls - callsOfFirst).toBeLessThan(callsOfFirst / 100);
  });

  test.each([
    ['changed', (x, y) => 2 * log(x, y)],
    ['stopped working', () => undefined.value],
  ])('keeps its result, and tells its error, if the function has %s', async (_, later) => {
    let fn = log;
    const plan = createPlanSync(given((x, y) => fn(x, y)));
    fn = later;
    for (const result of [plan.applySync({ charges }), await plan.apply({ charges })]) {
      expectAccurate(truth, result, { relativeTo: 'magnitudes' });
      expect(result.info.error).toBeGreaterThan(1e-4);
      expectTold(truth, result, relativeErrors(truth, result).potential);
    }
  });

  test('stops at the noise of a function in single precision, and stores no whole matrix', () => {
    const fn = (x, y) => Math.fround(Math.exp(-9 * (x - y) ** 2));
    const sources = Float64Array.from({ length: 4000 }, (_, index) => index / 4000);
    const alternating = sources.map((_, index) => (index % 2 ? 1 : -1) * Math.sin((Math.PI * index) / 4000) ** 2);
    const { info } = evaluateSync({
      kernel: { type: 'custom', fn },
      dim: 1,
      sources,
      charges: alternating,
      tolerance: 1e-4,
    });
    expect(info.work.pairs).toBeLessThan(4000 ** 2 / 10);
    expect(info.error).toBeGreaterThan(1e-4);
  });

  test('keeps its result if the function fails at a pair that the plan did without', () => {
    let isPlanned = false;
    const fn = (x, y) => (isPlanned && y === points.sources[7] && x > 2.5 ? undefined.value : Math.abs(x - y) ** -9);
    const plan = createPlanSync(given(fn));
    isPlanned = true;
    const { potential } = plan.applySync({ charges: new Float64Array(charges.length).with(7, 1) });
    expect(potential[0] / (points.targets[0] - points.sources[7]) ** -9).toBeCloseTo(1, 2);
  });

  test.each(['conjugateGradient', 'gmres'])(
    'is one linear map to %s, made as accurate as its solution needs',
    async (name) => {
      const solver = (await import('fast-multipole/linalg'))[name];
      const fn = (x, y) => Math.exp(-(((x - y) / 0.05) ** 2));
      const { charges: values, ...setup } = problem({
        kernel: { type: 'custom', fn, symmetric: true },
        dim: 1,
        count: 1500,
      });
      const [fast, whole] = await Promise.all(['skeleton', 'direct'].map((method) => createPlan({ ...setup, method })));
      const options = { diagonal: 1e-2, tolerance: 1e-8 };
      const [{ solution, iterations, converged }, exact] = [
        await solver(fast, values, options),
        await solver(whole, values, options),
      ];
      expect(converged).toBe(true);
      expect(iterations).toBeLessThan(2.2 * exact.iterations);
      const { potential } = whole.applySync({ charges: solution });
      const residual = values.map((value, index) => value - potential[index] - 1e-2 * solution[index]);
      expect(Math.hypot(...residual) / Math.hypot(...values)).toBeLessThan(1e-6);
    },
  );
});
