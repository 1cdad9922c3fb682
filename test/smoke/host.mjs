// What depends on the runtime and the linker: loading, exceptions, and callbacks from the engine's threads.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { createPlan, evaluate, evaluateSync } from 'fast-multipole';
import { problem, slowProblem } from '../support/problems.mjs';

const require = createRequire(import.meta.url);

export async function checkHost() {
  const entries = Object.keys(require('fast-multipole/package.json').exports).filter((path) => !path.endsWith('.json'));
  for (const name of entries.map((path) => `fast-multipole${path.slice(1)}`)) {
    assert.deepEqual({ ...require(name) }, { ...(await import(name)) });
  }

  // C++ exceptions unwind on this thread and on the engine's.
  const tooLarge = problem({ maxMemory: 1000 });
  assert.throws(() => evaluateSync(tooLarge), { code: 'ERR_FMM_MEMORY_LIMIT' });
  await assert.rejects(evaluate(slowProblem({ signal: AbortSignal.timeout(100) })), { name: 'AbortError' });
  const fn = () => assert.fail('from the kernel');
  await assert.rejects(evaluate(problem({ kernel: { type: 'custom', fn } })), /from the kernel/);

  const { charges, ...options } = problem({ kernel: 'log', dim: 2, method: 'fmm' });
  const plan = await createPlan(options);
  const fractions = [];
  const { potential } = await plan.apply({ charges, onProgress: (fraction) => fractions.push(fraction) });
  plan.dispose();
  assert.equal(fractions.at(-1), 1);
  assert.deepEqual(potential, evaluateSync({ ...options, charges, threads: 1 }).potential);
}
