// Only workers load the addon here, by `require`. Each is ended in mid-job, and Node then tries to unload the addon
// from under the engine's threads.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const { setTimeout } = require('node:timers/promises');
const { Worker, isMainThread, parentPort } = require('node:worker_threads');

async function endWorkers() {
  for (let round = 0; round < 2; round++) {
    const worker = new Worker(__filename);
    assert.deepEqual(await once(worker, 'message'), [0.5]);
    await worker.terminate();
    // The engine wakes once a second to free its memory.
    await setTimeout(1200);
  }
  console.log('require works, and workers end safely');
}

async function work() {
  const { evaluate } = require('fast-multipole');
  const coulomb = { kernel: 'coulomb', dim: 1, method: 'direct', tolerance: 1e-14 };
  const sources = new Float64Array(300_000).map((_, index) => index);
  evaluate({ ...coulomb, sources, charges: sources });
  const { potential } = await evaluate({ ...coulomb, sources: [0, 2], charges: [1, 1] });
  parentPort.postMessage(Math.fround(potential[0]));
}

if (isMainThread) endWorkers();
else work();
