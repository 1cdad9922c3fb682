import { createPlan, createPlanSync, evaluate, evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { addon } from '../../dist/addon.js';
import { expectAccurate, expectSameBits } from '../support/accuracy.mjs';
import { generatePoints, hasDerivatives, kernels, largeProblem, problem, signedValues } from '../support/problems.mjs';

describe.each(kernels)('$kernel in $dim-D', ({ kernel, dim }) => {
  const derivatives = hasDerivatives(kernel);
  const count = 1500;

  function mixedInput(index) {
    const values = (width, seed) =>
      signedValues(width * count, 10 * index + seed).map((value) => value * 1000 ** (index - 5));
    const strengths = (width, complex) => (complex ? { re: values(width, 1), im: values(width, 2) } : values(width, 3));
    const dipoles = derivatives && index % 4 > 1 ? strengths(dim, index % 5 === 1) : undefined;
    const charges = dipoles && index % 2 ? undefined : strengths(1, index % 3 === 0);
    return { charges, dipoles, verify: index % 5 === 0 };
  }

  test.each([
    ['fmm', 'the sources', { method: 'fmm', tuning: { leafSize: 20 }, gradient: derivatives }],
    [
      'fmm',
      'other targets',
      { method: 'fmm', tuning: { leafSize: 20 }, hessian: derivatives, targets: generatePoints('cube', dim, 900) },
    ],
    ['direct', 'the sources', { method: 'direct', gradient: derivatives }],
  ])('applyMany by %s at %s takes 11 inputs of mixed kinds and sizes', async (_method, _targets, options) => {
    const setup = { kernel, dim, sources: generatePoints('surface', dim, count), tolerance: 1e-7, ...options };
    const inputs = Array.from({ length: 11 }, (_, index) => mixedInput(index));
    const results = await (await createPlan(setup)).applyMany(inputs);
    expect(results.length).toBe(inputs.length);
    for (const [index, input] of inputs.entries()) expectAccurate({ ...setup, ...input }, results[index]);
  });

  test.each([
    ['fmm', 40000, 1e-3],
    ['fmm', 40000, 1e-9],
    ['direct', 5000, 1e-6],
  ])(
    '%s of %i points at %d gives the same bits on any number of threads, blocking or not',
    async (method, size, tolerance) => {
      const options = problem({
        kernel,
        dim,
        method,
        tolerance,
        count: size,
        shape: 'clusters',
        gradient: derivatives,
      });
      const expected = evaluateSync({ ...options, threads: 1 });
      expectSameBits(evaluateSync(options), expected);
      const results = await Promise.all([1, 2, 3, 64].map((threads) => evaluate({ ...options, threads })));
      for (const result of results) expectSameBits(result, expected);
    },
  );
});

describe('a plan', () => {
  const { charges, ...setup } = problem({ count: 5000, method: 'fmm', gradient: true });

  test('gives the same bits whatever it has summed before, blocking or not', async () => {
    const plan = await createPlan(setup);
    const first = await plan.apply({ charges });
    expectAccurate({ ...setup, charges }, first);
    await plan.apply({ charges: new Float64Array(5000).with(0, 1), dipoles: new Float64Array(15000).with(0, 1) });
    expectSameBits(plan.applySync({ charges }), first);
    expectSameBits(createPlanSync(setup).applySync({ charges }), first);
  });

  test('takes an empty list of inputs', async () => {
    expect(await createPlanSync(setup).applyMany([])).toEqual([]);
  });

  test('survives a refused input', async () => {
    const plan = createPlanSync(setup);
    await expect(plan.apply({ charges: charges.with(4999, Number.NaN) })).rejects.toThrow('charges[4999]');
    expectAccurate({ ...setup, charges }, await plan.apply({ charges }));
  });

  test('lets pending applies finish when disposed', async () => {
    const plan = await createPlan(setup);
    const inputs = Array.from({ length: 12 }, (_, seed) => ({ charges: signedValues(5000, seed) }));
    const pending = inputs.map((input) => plan.apply(input));
    plan.dispose();
    for (const [index, input] of inputs.entries()) expectAccurate({ ...setup, ...input }, await pending[index]);
  });

  test.each([['dispose'], [Symbol.dispose]])('refuses applies after %s, which may be repeated', async (method) => {
    const plan = createPlanSync(setup);
    plan[method]();
    plan[method]();
    const disposed = expect.objectContaining({ code: 'ERR_FMM_DISPOSED' });
    expect(() => plan.applySync({ charges })).toThrow(disposed);
    await expect(plan.apply({ charges })).rejects.toEqual(disposed);
    await expect(plan.applyMany([{ charges }])).rejects.toEqual(disposed);
    await expect(plan.applyMany([])).rejects.toEqual(disposed);
    expect(plan.info.method).toBe('fmm');
  });
});

describe('info', () => {
  test('describes the tree, the work and the time of an FMM', async () => {
    const { charges, ...setup } = largeProblem(20000, { method: 'fmm', tuning: { leafSize: 50 } });
    const plan = await createPlan(setup);
    const { info } = await plan.apply({ charges });
    expect(plan.info).toMatchObject({ method: 'fmm', isa: addon.isa, tree: { leafSize: 50 } });
    expect(info.tree).toEqual(plan.info.tree);
    expect(info.order).toBeGreaterThanOrEqual(plan.info.order);
    expect(info.tree.leaves).toBeGreaterThanOrEqual(20000 / 50);
    expect(info.tree.boxes).toBeGreaterThan(info.tree.leaves);
    expect(info.work.pairs).toBeLessThan(20000 ** 2 / 10);
    expect(plan.info.memory).toBeGreaterThanOrEqual(setup.sources.byteLength);
    expect(info.memory).toBeGreaterThanOrEqual(plan.info.memory + charges.byteLength);
    const { total, ...phases } = info.seconds;
    expect(total).toBeCloseTo(
      Object.values(phases).reduce((sum, seconds) => sum + seconds),
      9,
    );
    expect([plan.info.seconds.near, phases.tree]).toEqual([0, 0]);
  });

  test('shows no tree and no order for a direct sum', () => {
    const { info } = evaluateSync(problem({ count: 30, targets: signedValues(21, 1), method: 'direct' }));
    expect(info).toMatchObject({
      method: 'direct',
      order: 0,
      tree: { boxes: 0, leaves: 0, depth: 0 },
      work: { pairs: 210, translations: 0 },
    });
  });

  test("shows a plan's threads in its applies, capped at the cores", async () => {
    const { charges, ...setup } = largeProblem(20000);
    for (const [threads, expected] of [
      [1, 1],
      [1000, addon.cores],
      [undefined, addon.cores],
    ]) {
      expect((await createPlanSync({ ...setup, threads }).apply({ charges })).info.threads).toBe(expected);
    }
  });

  test('shows a higher order for a tighter tolerance', () => {
    const { charges: _, ...setup } = largeProblem(20000, { method: 'fmm' });
    const [loose, middling, tight] = [1e-2, 1e-6, 1e-12].map(
      (tolerance) => createPlanSync({ ...setup, tolerance }).info.order,
    );
    expect(loose).toBeLessThan(middling);
    expect(middling).toBeLessThan(tight);
  });
});

describe.each(kernels)("'auto' for $kernel in $dim-D", ({ kernel, dim }) => {
  test.each([
    ['direct', 20, undefined],
    ['fmm', 100_000, undefined],
    ['direct', 100_000, 2],
    ['direct', 2, 100_000],
  ])('chooses %s for %i sources and %s targets', (method, sourceCount, targetCount) => {
    const targets = targetCount && signedValues(dim * targetCount, 2);
    expect(createPlanSync({ kernel, dim, sources: signedValues(dim * sourceCount, 1), targets }).info.method).toBe(
      method,
    );
  });
});

describe('maxMemory', () => {
  const overLimit = { name: 'RangeError', code: 'ERR_FMM_MEMORY_LIMIT', message: expect.stringContaining('maxMemory') };
  const { charges, ...setup } = largeProblem(50000);

  test('refuses a job that would pass it, and holds for one that fits', async () => {
    const { memory } = (await evaluate({ ...setup, charges })).info;
    await expect(evaluate({ ...setup, charges, maxMemory: memory / 4 })).rejects.toMatchObject(overLimit);
    await expect(createPlan({ ...setup, maxMemory: 1000 })).rejects.toMatchObject(overLimit);
    expect(() => evaluateSync({ ...setup, charges, maxMemory: 1 })).toThrow(expect.objectContaining(overLimit));
    expect((await evaluate({ ...setup, charges, maxMemory: 1.2 * memory })).info.memory).toBeLessThanOrEqual(
      1.2 * memory,
    );
  });

  test('lets the forces in clusters take at most 2.5 times their inputs and results', async () => {
    const count = 1e6;
    const cluster = { sources: generatePoints('clusters', 3, count, 1), charges: signedValues(count, 2) };
    const options = { gradient: true, tolerance: 1e-3, threads: 2, tuning: { leafSize: 128 } };
    const { info } = await evaluate({ kernel: 'coulomb', dim: 3, ...cluster, ...options });
    expect(info.memory / count).toBeLessThan(2.5 * 64);
  });

  test("holds for a plan's applies", async () => {
    const { memory } = (await evaluate({ ...setup, charges })).info;
    const plan = await createPlan({ ...setup, maxMemory: 2 * memory });
    const tooMany = Array.from({ length: Math.ceil((2 * memory) / charges.byteLength) }, () => ({ charges }));
    await expect(plan.applyMany(tooMany)).rejects.toMatchObject(overLimit);
    expectAccurate({ ...setup, charges }, await plan.apply({ charges }));
  });
});
