// No call depends on the host's timers or clocks.
import { AsyncLocalStorage } from 'node:async_hooks';
import { evaluate } from 'fast-multipole';
import { afterEach, expect, test, vi } from 'vitest';
import { fakeTimers } from '../support/fake-timers.mjs';
import { pacedCalls, runEach } from '../support/paced-calls.mjs';
import { problem } from '../support/problems.mjs';
import { runNode } from '../support/processes.mjs';

const calls = await pacedCalls();
const withRealTimers = await runEach(calls);

afterEach(() => vi.useRealTimers());

test('slow callbacks let the event loop turn', () => {
  const { kde, scan, ...withCallbacks } = calls;
  expect(withRealTimers.yielding).toEqual(Object.keys(withCallbacks));
  expect(Object.values(withRealTimers.values).every(Number.isFinite)).toBe(true);
});

const ways = Object.keys(fakeTimers).flatMap((way) => ['before', 'after'].map((when) => [way, when]));
test.each(ways)('the same holds with timers that are %s %s the import', (way, when) => {
  const steps = [`fakeTimers.${way}();`, 'const calls = await pacedCalls();'];
  const script = `
    import { writeSync } from 'node:fs';
    import { fakeTimers } from './test/support/fake-timers.mjs';
    import { pacedCalls, runEach } from './test/support/paced-calls.mjs';
    ${(when === 'before' ? steps : steps.toReversed()).join('\n')}
    writeSync(1, JSON.stringify(await runEach(calls)));`;
  expect(JSON.parse(runNode(['--no-warnings', '--input-type=module', '-e', script]))).toEqual(withRealTimers);
});

test("the same holds with vitest's fake timers", async () => {
  const clocks = ['Date', 'performance', 'hrtime'];
  vi.useFakeTimers({ toFake: ['setImmediate', 'setTimeout', 'setInterval', 'queueMicrotask', ...clocks] });
  expect(await runEach(calls)).toEqual(withRealTimers);
  expect(vi.getTimerCount()).toBe(0);
});

test("a kernel's function runs in the async context of its call", async () => {
  const [storage, seen] = [new AsyncLocalStorage(), new Set()];
  const fn = (r) => seen.add(storage.getStore()) && r;
  await storage.run('request', () => evaluate(problem({ kernel: { type: 'radial', fn }, count: 50 })));
  expect([...seen]).toEqual(['request']);
});
