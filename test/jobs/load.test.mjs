// What a busy process asks of every method. How long each takes is measured by `npm run bench -- load`.
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { evaluate, evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { evaluateAndCheck, expectSameBits } from '../support/accuracy.mjs';
import { kernelsByName, titleOf, ways } from '../support/every-method.mjs';
import { largeProblem, problem } from '../support/problems.mjs';
import { prelude, run, runModule } from '../support/processes.mjs';
import { onLinux } from '../support/system.mjs';

/** Each kernel in its highest dimension by its own method, and each method and tuning once. */
const byKernel = new Map(ways.filter(({ method }) => method === 'auto').map((way) => [way.name, way]));
const byMethod = new Map(ways.toReversed().map((way) => [titleOf({ ...way, name: '', dim: 0 }), way]));
const chosen = [...new Set([...byKernel.values(), ...byMethod.values()])];

describe.each(chosen.map((way) => [titleOf(way), way]))('%s', (_title, { name, ...way }) => {
  const count = name === 'custom' ? 500 : 4000;
  const options = {
    ...problem({ kernel: name, count, tolerance: 1e-3, ...way }),
    kernel: kernelsByName[name](1).kernel,
  };

  test('gives the same bits beside jobs that are aborted or short of memory', async () => {
    const fractions = [];
    const alone = evaluateSync({ ...options, threads: 1, onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions).toEqual([...new Set([...fractions, 1])].sort((a, b) => a - b));

    const attempt = (control) => evaluate({ ...options, ...control }).catch((error) => error);
    const limits = [0.1, 0.5, 0.9].map((share) => Math.round(share * alone.info.memory));
    const [whole, aborted, limited] = await Promise.all([
      evaluate(options),
      Promise.all([0, 2, 8].map((delay) => attempt({ signal: AbortSignal.timeout(delay) }))),
      Promise.all(limits.map((maxMemory) => attempt({ maxMemory }))),
    ]);
    expectSameBits(alone, whole);
    for (const outcome of aborted) if (outcome.name !== 'AbortError') expectSameBits(alone, outcome);
    for (const [index, outcome] of limited.entries()) {
      if (outcome.code !== 'ERR_FMM_MEMORY_LIMIT') expect(outcome.info.memory).toBeLessThanOrEqual(limits[index]);
    }
    expect(limited[0].code).toBe('ERR_FMM_MEMORY_LIMIT');
  });
});

test('small jobs go on while operators are built, which an abort ends', async () => {
  const controller = new AbortController();
  const kernel = { type: 'helmholtz', wavenumber: 10 * Math.PI };
  const large = evaluate(largeProblem(500_000, { kernel, tolerance: 1e-12, signal: controller.signal }));
  for (let round = 0; round < 5; round++) await sleep(50).then(() => evaluateAndCheck(problem({ count: 100 })));
  controller.abort();
  await expect(large).rejects.toMatchObject({ name: 'AbortError' });
});

test('jobs go on while callbacks that never return hold every core', () => {
  const worker = `${prelude}
    import { parentPort } from 'node:worker_threads';
    function fn() {
      parentPort.postMessage('holding a core');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    }
    fmm.evaluateSync({ kernel: { type: 'custom', fn }, dim: 1, sources: [0, 1], charges: [1, 1] });`;
  const printed = runModule(`
    import { once } from 'node:events';
    import { Worker } from 'node:worker_threads';
    const url = new URL('data:text/javascript,' + encodeURIComponent(${JSON.stringify(worker)}));
    const workers = Array.from({ length: ${availableParallelism()} }, () => new Worker(url));
    await Promise.all(workers.map((worker) => once(worker, 'message')));
    console.log((await fmm.evaluate(problem())).potential.length);
    await Promise.all(workers.map((worker) => worker.terminate()));`);
  expect(printed).toBe('3000\n');
});

test.runIf(onLinux)('where the system refuses memory, the job fails and the next one works', () => {
  const script = `${prelude}
    import { readFileSync } from 'node:fs';
    import { execFileSync } from 'node:child_process';
    const small = () => fmm.evaluate(largeProblem(20000)).then(({ potential }) => potential.join());
    const [before, large] = [await small(), largeProblem(1e6, { gradient: true })];
    const taken = 1024 * /VmSize:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
    execFileSync('prlimit', ['--pid', process.pid, '--as=' + (taken + 170e6)]);
    const changes = [
      { hessian: true },
      { hessian: true, method: 'treecode' },
      { kernel: { type: 'helmholtz', wavenumber: 1 } },
      { kernel: { type: 'gaussian', sigma: 0.1 } },
      { method: 'skeleton', gradient: false },
    ];
    for (const change of changes) {
      await fmm.evaluate({ ...large, ...change }).catch(({ code }) => console.log(code));
    }
    console.log((await small()) === before);`;
  // With one arena, malloc has no address space in reserve.
  const outcome = run(process.execPath, ['--input-type=module', '-e', script], { env: { MALLOC_ARENA_MAX: '1' } });
  expect(outcome).toEqual({ status: 0, stderr: '', stdout: `${'ERR_FMM_OUT_OF_MEMORY\n'.repeat(5)}true\n` });
});

test.runIf(onLinux)('the default number of threads is that of the cores allowed', () => {
  const script = `${prelude} console.log(String(fmm.evaluateSync(problem()).info.threads));`;
  const [core] = run('taskset', ['-cp', process.pid]).stdout.split(': ')[1].match(/\d+/);
  expect(run('taskset', ['-c', core, process.execPath, '--input-type=module', '-e', script]).stdout).toBe('1\n');
});

test.runIf(onLinux)('skeleton planning stays within maxMemory, apart from the freed blocks that are kept', () => {
  const printed = runModule(`
    import { readFileSync } from 'node:fs';
    const { charges, ...setup } = largeProblem(100000, { method: 'skeleton', tuning: { leafSize: 8 }, maxMemory: 40e6 });
    const before = process.memoryUsage.rss();
    await fmm.createPlan(setup).catch(({ code }) => console.log(code));
    const peak = 1024 * /VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
    console.log(peak - before < 1.25 * setup.maxMemory + 45e6);`);
  expect(printed).toBe('ERR_FMM_MEMORY_LIMIT\ntrue\n');
});

test.each([(x, y) => Math.exp(709 * (x - y)), (x, y) => 1e305 * Math.cos(x - y)])(
  'the kernel %s is too large to compress, and the refusal names points',
  async (fn) => {
    const options = problem({ kernel: { type: 'custom', fn }, dim: 1, count: 2000, method: 'skeleton' });
    await expect(evaluate(options)).rejects.toMatchObject({
      code: 'ERR_FMM_ACCURACY',
      message: expect.stringMatching(/too large .* x = point \d+ of sources .* y = point \d+ of sources/),
    });
  },
);
