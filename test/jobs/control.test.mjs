// Cancellation and progress.
import { getEventListeners } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createPlan, createPlanSync, evaluate, evaluateSync } from 'fast-multipole';
import { describe, expect, test, vi } from 'vitest';
import { expectAccurate } from '../support/accuracy.mjs';
import { largeProblem, problem, slowProblem } from '../support/problems.mjs';

const reason = new Error('no longer wanted');
const abortError = { name: 'AbortError', code: 'ERR_FMM_ABORTED', cause: reason };

/** Every way to run a sum, as an async function of the problem and the control. */
const sums = {
  evaluate: (options, control) => evaluate({ ...options, ...control }),
  evaluateSync: async (options, control) => evaluateSync({ ...options, ...control }),
  apply: ({ charges, ...setup }, control) => createPlanSync(setup).apply({ charges, ...control }),
  applySync: async ({ charges, ...setup }, control) => createPlanSync(setup).applySync({ charges, ...control }),
  applyMany: ({ charges, ...setup }, control) => createPlanSync(setup).applyMany([{ charges }, { charges }], control),
};
const calls = {
  ...sums,
  createPlan: ({ charges: _, ...setup }, control) => createPlan({ ...setup, ...control }),
  createPlanSync: async ({ charges: _, ...setup }, control) => createPlanSync({ ...setup, ...control }),
};

function expectRisingToOne(fractions) {
  expect(fractions.at(-1)).toBe(1);
  expect(fractions[0]).toBeGreaterThanOrEqual(0);
  expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
}

describe.each(Object.entries(calls))('%s', (_name, call) => {
  const small = problem({ count: 50 });

  test('fails at once if its signal is already aborted', async () => {
    const onProgress = vi.fn();
    await expect(call(small, { signal: AbortSignal.abort(reason), onProgress })).rejects.toMatchObject(abortError);
    expect(onProgress).not.toHaveBeenCalled();
  });

  test('ends its progress with 1, and leaves no listener', async () => {
    const { signal } = new AbortController();
    const fractions = [];
    await call(small, { signal, onProgress: (fraction) => fractions.push(fraction) });
    expectRisingToOne(fractions);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test.each([reason, undefined])('passes on %s thrown by the last onProgress', async (thrown) => {
    function onProgress() {
      throw thrown;
    }
    await expect(call(small, { onProgress })).rejects.toBe(thrown);
  });
});

describe.each(Object.entries(sums))('%s in mid-job', (_name, call) => {
  const slow = slowProblem();

  test('stops when onProgress aborts', async () => {
    const controller = new AbortController();
    const onProgress = vi.fn(() => controller.abort(reason));
    await expect(call(slow, { signal: controller.signal, onProgress })).rejects.toMatchObject(abortError);
    expect(onProgress).toHaveBeenCalledOnce();
    expect(onProgress.mock.calls[0][0]).toBeLessThan(1);
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  });

  test('stops when onProgress throws', async () => {
    const onProgress = vi.fn(() => {
      throw reason;
    });
    await expect(call(slow, { onProgress })).rejects.toBe(reason);
    await nextTurn();
    expect(onProgress).toHaveBeenCalledOnce();
    expect(onProgress.mock.calls[0][0]).toBeLessThan(1);
  });

  test('lets onProgress call the library', async () => {
    const controller = new AbortController();
    const inner = problem({ count: 5000, method: 'fmm' });
    let result;
    function onProgress() {
      result = evaluateSync(inner);
      controller.abort(reason);
    }
    await expect(call(slow, { signal: controller.signal, onProgress })).rejects.toMatchObject(abortError);
    expectAccurate(inner, result);
  });
});

test.each(['evaluate', 'evaluateSync'])('the progress of a long FMM by %s rises to 1', async (name) => {
  const fractions = [];
  await sums[name](largeProblem(200_000, { tolerance: 1e-12, threads: 1 }), {
    onProgress: (fraction) => fractions.push(fraction),
  });
  expectRisingToOne(fractions);
});

test.each(['evaluate', 'createPlan', 'apply'])('%s of an FMM can be aborted as soon as it starts', async (name) => {
  const controller = new AbortController();
  const pending = calls[name](largeProblem(200_000, { tolerance: 1e-12 }), { signal: controller.signal });
  controller.abort(reason);
  await expect(pending).rejects.toMatchObject(abortError);
});

test('many jobs share one listener, and one abort stops them all', async () => {
  const controller = new AbortController();
  const { charges, ...setup } = slowProblem();
  const plan = createPlanSync(setup);
  const pending = Array.from({ length: 12 }, () =>
    plan.apply({ charges, signal: controller.signal }).catch((error) => error),
  );
  await evaluate(problem({ count: 10, signal: controller.signal }));
  expect(getEventListeners(controller.signal, 'abort')).toHaveLength(1);
  controller.abort(reason);
  for (const error of await Promise.all(pending)) expect(error).toMatchObject(abortError);
  expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
});

test('a job that fails leaves no listener', async () => {
  const { signal } = new AbortController();
  await expect(evaluate(largeProblem(50000, { signal, maxMemory: 2e6 }))).rejects.toMatchObject({
    code: 'ERR_FMM_MEMORY_LIMIT',
  });
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

test("a plan's signal and onProgress cover only the planning", async () => {
  const controller = new AbortController();
  const onProgress = vi.fn();
  const { charges, ...setup } = problem();
  const plan = await createPlan({ ...setup, signal: controller.signal, onProgress });
  onProgress.mockClear();
  controller.abort();
  expectAccurate({ ...setup, charges }, await plan.apply({ charges }));
  expect(onProgress).not.toHaveBeenCalled();
});

test('the event loop and small jobs go on while a large job runs', async () => {
  const controller = new AbortController();
  const large = evaluate(slowProblem({ signal: controller.signal }));
  await nextTurn();
  const small = problem();
  expectAccurate(small, await evaluate(small));
  controller.abort(reason);
  await expect(large).rejects.toMatchObject(abortError);
});
