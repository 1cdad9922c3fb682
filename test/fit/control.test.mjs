// Fits and predictions as jobs: cancellation, progress, memory, threads, and who owns the arrays.
import { getEventListeners } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { fit } from 'fast-multipole/fit';
import { describe, expect, test } from 'vitest';
import { fitProblem, mixedSmoothing, targetsIn } from '../support/fit-problems.mjs';
import { expectRefusal } from '../support/matrices.mjs';
import { signedValues } from '../support/problems.mjs';

const kernel = { type: 'matern', order: 1.5, length: 0.2 };
const [small, large] = [200, 1700].map((count) => fitProblem({ count, noise: 0.1, kernel, smoothing: 0.01 }));
const model = await fit(large);
const reason = new Error('no longer wanted');
const aborted = { name: 'AbortError', code: 'ERR_FMM_ABORTED', cause: reason };

describe.each([
  ['a direct fit', async (control) => (await fit({ ...small, ...control })).save()],
  ['an iterative fit', async (control) => (await fit({ ...large, ...control })).save()],
  ['cross-validation', async (control) => (await fit({ ...small, smoothing: 'auto', ...control })).save()],
  ['a prediction', (control) => model.predict({ grid: { shape: 20 }, gradient: true, deviation: true, ...control })],
])('%s', (_, call) => {
  test('has the same bits on 1 and 2 threads, with progress that rises to 1', async () => {
    const { signal } = new AbortController();
    const fractions = [];
    const alone = await call({ threads: 1, signal, onProgress: (fraction) => fractions.push(fraction) });
    expect(await call({ threads: 2 })).toEqual(alone);
    expect(fractions.filter((fraction, i) => (i > 0 ? fraction <= fractions[i - 1] : fraction < 0))).toEqual([]);
    expect(fractions.at(-1)).toBe(1);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('can be aborted before it starts, and just after', async () => {
    await expect(call({ signal: AbortSignal.abort(reason) })).rejects.toMatchObject(aborted);
    const controller = new AbortController();
    const pending = call({ signal: controller.signal });
    controller.abort(reason);
    await expect(pending).rejects.toMatchObject(aborted);
  });

  test('keeps to maxMemory', () => expectRefusal(() => call({ maxMemory: 50_000 }), 'MEMORY_LIMIT', 'maxMemory'));
});

describe('in mid-job', () => {
  const slow = {
    dim: 3,
    points: signedValues(150_000, 1),
    values: signedValues(50_000, 2),
    kernel: 'linear',
    threads: 1,
  };

  describe.each([
    ['a fit', (control) => fit({ ...slow, ...control })],
    ['a prediction', (control) => model.predict({ grid: { shape: 500 }, deviation: true, threads: 1, ...control })],
  ])('%s', (_, call) => {
    test('lets the event loop turn, and stops when it is aborted', async () => {
      const controller = new AbortController();
      let pending;
      const fraction = await new Promise((onProgress, fail) => {
        pending = call({ signal: controller.signal, onProgress });
        pending.catch(fail);
      });
      expect(fraction).toBeLessThan(1);
      for (let turn = 0; turn < 10; turn++) await nextTurn();
      controller.abort(reason);
      await expect(pending).rejects.toMatchObject(aborted);
    });

    test('stops when onProgress throws', async () => {
      function onProgress() {
        throw reason;
      }
      await expect(call({ onProgress })).rejects.toBe(reason);
    });
  });
});

test('a grid beyond maxMemory is refused before it is made', () =>
  expectRefusal(() => model.predict({ grid: { shape: 30_000 }, maxMemory: 1e8 }), 'MEMORY_LIMIT', 'grid'));

test('a model serves many calls at once', async () => {
  const calls = [5, 50, 500].map((count) => () => model.predict({ targets: targetsIn(2, count), gradient: true }));
  const together = await Promise.all(calls.map((call) => call()));
  for (const [index, call] of calls.entries()) expect(await call()).toEqual(together[index]);
});

test('a model shares nothing that the caller can change', async () => {
  const fresh = () => fitProblem({ kernel: { ...kernel }, smoothing: mixedSmoothing(100) });
  const expected = await fit(fresh());
  const given = fresh();
  const fitting = fit(given);
  for (const array of [given.points, given.values, given.smoothing]) array.fill(NaN);
  given.kernel.length = 5;
  const fitted = await fitting;
  fitted.smoothing.fill(NaN);
  fitted.save().fill(0);
  expect(fitted.save()).toEqual(expected.save());
  expect([fitted, fitted.kernel, fitted.bounds, fitted.bounds.min].every(Object.isFrozen)).toBe(true);

  const targets = targetsIn(2, 10);
  const predicting = fitted.predict({ targets });
  targets.fill(NaN);
  expect(await predicting).toEqual(await expected.predict({ targets: targetsIn(2, 10) }));
});
