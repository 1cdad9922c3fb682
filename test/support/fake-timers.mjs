// Ways in which a host's tests take the timers away. None of them is ever advanced.
import { syncBuiltinESMExports } from 'node:module';
import { performance } from 'node:perf_hooks';
import { mock } from 'node:test';
import timers from 'node:timers';
import promisedTimers from 'node:timers/promises';

const schedulers = ['setImmediate', 'setTimeout', 'setInterval'];

export const fakeTimers = {
  deleted() {
    for (const name of [...schedulers, 'performance', 'Date', 'queueMicrotask', 'MessageChannel']) {
      delete globalThis[name];
    }
    delete process.hrtime;
  },
  frozen() {
    for (const name of schedulers) {
      globalThis[name] = timers[name] = () => {};
      promisedTimers[name] = () => new Promise(() => {});
    }
    promisedTimers.scheduler.yield = () => new Promise(() => {});
    globalThis.queueMicrotask = process.nextTick = () => {};
    performance.now = Date.now = process.uptime = () => 0;
    process.hrtime = Object.assign(() => [0, 0], { bigint: () => 0n });
    syncBuiltinESMExports();
  },
  mocked() {
    mock.timers.enable();
    syncBuiltinESMExports();
  },
};
