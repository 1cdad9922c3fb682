// Plans that nobody disposes, each case in a process of its own.
import { expect, test } from 'vitest';
import { prelude, runModule } from '../support/processes.mjs';

/** By how many megabytes the peak of resident memory rises while `step` runs, which sees `i`. */
function riseOf(setUp, steps, step) {
  const script = `${setUp}
    const before = process.resourceUsage().maxRSS;
    for (let i = 0; i < ${steps}; i++) ${step};
    console.log((process.resourceUsage().maxRSS - before) / 1024);`;
  return Number(runModule(script));
}

const setupOf = (count) => `const { charges, ...setup } = largeProblem(${count});`;

test('they are freed in a loop that never yields', () => {
  expect(riseOf(setupOf(200_000), 120, 'fmm.createPlanSync(setup)')).toBeLessThan(350);
});

test('they are found among many living ones, which still work', () => {
  const setUp = `${setupOf(200_000)}
    const small = { kernel: 'coulomb', dim: 3, sources: [0, 0, 0, 0, 0, 2] };
    const living = Array.from({ length: 5000 }, () => fmm.createPlanSync(small));`;
  const step = `{
    fmm.createPlanSync(setup);
    if (living[41 * i].applySync({ charges: [1, 4] }).potential[0].toFixed(3) !== '2.000') throw new Error('Wrong.');
  }`;
  expect(riseOf(setUp, 120, step)).toBeLessThan(350);
});

test('tiny ones leave nothing behind', () => {
  expect(riseOf(setupOf(2), 200_000, 'fmm.createPlanSync(setup)')).toBeLessThan(150);
});

test('workers may end with plans that are alive, disposed, or collected but not yet freed', () => {
  const worker = `${prelude} ${setupOf(100)}
    globalThis.plans = Array.from({ length: 60 }, () => fmm.createPlanSync(setup));
    for (const plan of plans.slice(10, 30)) plan.dispose();
    plans.length = 20;
    gc();
    plans[0].apply({ charges });
    if ((await import('node:worker_threads')).workerData) process.exit(7);`;
  const script = `
    import { once } from 'node:events';
    import { Worker } from 'node:worker_threads';
    const url = new URL('data:text/javascript,' + encodeURIComponent(${JSON.stringify(worker)}));
    const codes = await Promise.all([0, 1, 0, 1].map((workerData) => once(new Worker(url, { workerData }), 'exit')));
    console.log(codes.join());`;
  expect(runModule(script, { flags: ['--expose-gc'] })).toBe('0,7,0,7\n');
});
