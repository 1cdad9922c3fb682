// What shows only from outside a process: how the package loads, and how the process ends.

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { prelude, root, run, runModule, runNode, scratchFolder } from '../support/processes.mjs';

const folder = scratchFolder();

function copyOfPackage(name, ...extras) {
  for (const path of ['dist', 'package.json', 'node_modules/node-gyp-build', ...extras]) {
    cpSync(join(root, path), join(folder, name, path), { recursive: true });
  }
  return join(folder, name);
}

describe('loading', () => {
  test('require and import give the same few exports', () => {
    const script = `
      const required = require('fast-multipole');
      import('fast-multipole').then((imported) => console.log(imported.evaluate === required.evaluate, ...Object.keys(imported)));`;
    expect(runNode(['-e', script])).toBe('true createPlan createPlanSync evaluate evaluateSync kde kdeSync\n');
  });

  test('the library needs no package but the loader', () => {
    const cwd = copyOfPackage('minimal', 'build/Release/fast_multipole.node');
    const script =
      "require('fast-multipole').evaluateSync({ kernel: 'log', dim: 1, sources: [0], charges: [1] }).info.method";
    expect(runNode(['--no-warnings', '-p', script], { cwd })).toBe('direct\n');
  });

  test('a missing binary gets an error that says what to do', () => {
    const { status, stderr } = run(process.execPath, ['dist/index.js'], { cwd: copyOfPackage('unbuilt') });
    expect(status).toBe(1);
    expect(stderr).toContain('ERR_FMM_LOAD');
    expect(stderr).toContain('npm run build:native');
  });
});

describe('ending', () => {
  test('a pending job keeps the process alive, and a finished one does not', () => {
    expect(runModule('fmm.evaluate(largeProblem(50000)).then(({ potential }) => console.log(potential.length));')).toBe(
      '50000\n',
    );
  });

  test('process.exit in mid-job is clean', () => {
    expect(runModule("fmm.evaluate(slowProblem({ onProgress() { console.log('running'); process.exit(0); } }));")).toBe(
      'running\n',
    );
  });

  test.each(['evaluate', 'evaluateSync'])('workers can be terminated during %s, and the engine works on', (name) => {
    const worker = `${prelude}
      import { parentPort, workerData } from 'node:worker_threads';
      const { charges, ...setup } = problem();
      globalThis.neverDisposed = fmm.createPlanSync(setup);
      const options = workerData % 2 ? slowProblem({ onProgress() {} }) : largeProblem(200000, { tolerance: 1e-12 });
      parentPort.postMessage('starting');
      await fmm.${name}(options);`;
    const printed = runModule(`
      import { once } from 'node:events';
      import { setTimeout as sleep } from 'node:timers/promises';
      import { Worker } from 'node:worker_threads';
      const sum = () => fmm.evaluateSync(largeProblem(20000)).potential.join();
      const before = sum();
      for (let round = 0; round < 6; round++) {
        const worker = new Worker(new URL('data:text/javascript,' + encodeURIComponent(${JSON.stringify(worker)})), { workerData: round });
        await once(worker, 'message');
        await sleep(10 * round ** 2);
        await worker.terminate();
      }
      console.log(sum() === before);`);
    expect(printed).toBe('true\n');
  });

  test('process.exit in the middle of a fit is clean', () => {
    const script = `
      const { fit } = await import(${JSON.stringify(new URL('../../dist/fit/index.mjs', import.meta.url))});
      const { sources: points, charges: values } = largeProblem(100000);
      fit({ dim: 3, points, values, kernel: 'linear', onProgress() { console.log('running'); process.exit(0); } });`;
    expect(runModule(script)).toBe('running\n');
  });

  // None of them could end by itself before its worker does.
  const endlessCalls = {
    evaluateSync: "[fmm.evaluateSync, largeProblem(3e6, { method: 'direct' })]",
    'sum on one thread': "[fmm.evaluateSync, largeProblem(3e6, { method: 'direct', threads: 1 })]",
    pivotedQr: '[linalg.pivotedQr, { rows: 4500, cols: 4500, data: new Float64Array(4500 ** 2).map(Math.random) }]',
    tridiagonalEigen: '[linalg.tridiagonalEigen, new Float64Array(1e5), new Float64Array(1e5 - 1).fill(1)]',
    gaussQuadrature: "[linalg.gaussQuadrature, { type: 'hermite' }, 5e4]",
  };

  /** Runs `then` once a worker is inside the call. The worker sets `ended[0]` if that returns. */
  function duringBlockingCall(call, then) {
    const worker = `${prelude}
      import { parentPort, workerData } from 'node:worker_threads';
      import * as linalg from ${JSON.stringify(new URL('../../dist/linalg/index.js', import.meta.url))};
      const [block, ...given] = ${call};
      parentPort.postMessage('starting');
      block(...given);
      workerData[0] = 1;`;
    return runModule(
      `
      import { once } from 'node:events';
      import { setTimeout as sleep } from 'node:timers/promises';
      import { Worker } from 'node:worker_threads';
      const ended = new Int32Array(new SharedArrayBuffer(4));
      const worker = new Worker(new URL('data:text/javascript,' + encodeURIComponent(${JSON.stringify(worker)})), { workerData: ended });
      await once(worker, 'message');
      await sleep(500);
      ${then}`,
      { timeout: 30_000 },
    );
  }

  test.each(Object.entries(endlessCalls))("process.exit does not wait for a worker's %s", (_, call) => {
    expect(duringBlockingCall(call, 'console.log(ended[0]); process.exit(0);')).toBe('0\n');
  });

  test.each(Object.entries(endlessCalls))('terminating a worker ends its %s', (_, call) => {
    const then = 'console.log(await worker.terminate(), ended[0], fmm.evaluateSync(problem()).potential.length);';
    expect(duringBlockingCall(call, then)).toBe('1 0 3000\n');
  });

  test('a plan that is collected while it is applied still gives its result', () => {
    const script = `
      const { charges, ...setup } = largeProblem(100000);
      const expected = fmm.createPlanSync(setup).applySync({ charges }).potential.join();
      const pending = fmm.createPlanSync(setup).apply({ charges });
      const collector = setInterval(gc, 1);
      console.log((await pending).potential.join() === expected);
      clearInterval(collector);`;
    expect(runModule(script, { flags: ['--expose-gc'] })).toBe('true\n');
  });
});
