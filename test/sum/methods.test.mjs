// The methods and tunings beside the default FMM, against direct sums.
import fc from 'fast-check';
import { createPlanSync, evaluate, evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { expectAccurate, expectSameBits } from '../support/accuracy.mjs';
import { generatePoints, largeProblem, problem, shapes, signedValues } from '../support/problems.mjs';

const coulomb = { kernel: 'coulomb', dim: 3 };
const harmonic = [coulomb, { kernel: 'log', dim: 2 }, { kernel: 'cauchy', dim: 2 }, { kernel: 'log', dim: 1 }];
const stokeslet = { kernel: 'stokeslet', dim: 3 };
const onLine = ['cauchy', 'coulomb', 'log'].map((kernel) => ({ kernel, dim: 1 }));

const variants = [
  { name: 'treecode', method: 'treecode', kernels: [...harmonic, stokeslet] },
  { name: 'k-d treecode', method: 'treecode', tuning: { tree: 'kd' }, kernels: [...harmonic, stokeslet] },
  { name: 'single level', method: 'single-level', kernels: harmonic },
  { name: 'uniform tree', method: 'fmm', tuning: { tree: 'uniform' }, kernels: [...harmonic, stokeslet] },
  { name: 'separation 2', method: 'fmm', tuning: { separation: 2 }, kernels: harmonic },
  { name: 'uniform tree, separation 2', method: 'fmm', tuning: { tree: 'uniform', separation: 2 }, kernels: harmonic },
  { name: 'dense', method: 'fmm', tuning: { translation: 'dense' }, kernels: [coulomb] },
  { name: 'plane waves', method: 'fmm', tuning: { translation: 'plane-wave' }, kernels: [coulomb] },
  { name: 'sweep', method: 'sweep', kernels: onLine },
];

/** All that the kernel offers. */
function everything({ kernel, dim }, count) {
  if (kernel === 'cauchy' || kernel === 'stokeslet') return {};
  return { gradient: true, hessian: kernel === 'log' || dim === 3, dipoles: signedValues(dim * count, 5) };
}

function check(options, how) {
  const result = evaluateSync(options);
  expectAccurate(options, result, how);
  return result;
}

describe.each(variants)('$name', ({ method, tuning, kernels }) => {
  /** Small leaves, so that few points have a far field. */
  const small = (options, more) =>
    problem({ count: 1000, method, tuning: { ...tuning, leafSize: 12, ...more }, ...options });

  test.each(kernels)('sums $kernel in $dim-D mostly through its far field', (kernel) => {
    const { info } = check(small({ ...kernel, ...everything(kernel, 1000), tolerance: 1e-5 }));
    expect(info.method).toBe(method);
    expect(info.work.pairs).toBeLessThan(0.4 * 1000 ** 2);
  });

  test('converges with a fixed order, which no audit corrects', () => {
    const orders = method === 'sweep' ? [10, 22] : [6, 18];
    for (const [index, within] of [1e-3, 2e-7].entries()) {
      expect(check(small(kernels[0], { order: orders[index] }), { within }).info.order).toBe(orders[index]);
    }
  });

  test('meets the tolerance on any shape, with any targets', () => {
    const shape = fc.constantFrom(...Object.keys(shapes));
    const cases = fc.record({
      kernel: fc.constantFrom(...kernels),
      shape,
      targets: fc.option(shape),
      count: fc.constantFrom(1, 2, 70, 400),
      leafSize: fc.constantFrom(undefined, 3, 20),
      tolerance: fc.constantFrom(1e-2, 1e-4, 1e-8),
      seed: fc.nat(1000),
    });
    const holds = ({ kernel, targets, leafSize, ...rest }) => {
      const options = small({ ...kernel, ...rest }, { leafSize });
      check({ ...options, targets: targets ? generatePoints(targets, kernel.dim, 150, 7) : undefined });
    };
    fc.assert(fc.property(cases, holds), { seed: 6, numRuns: 12 });
  });

  test('gives the same bits with any number of threads, and for inputs that stand together', () => {
    const { charges, ...options } = small({ ...kernels[0], count: 3000, tolerance: 1e-3 }, { leafSize: 24 });
    const other = signedValues(3000, 9);
    const [alone, shared] = [1, 2].map((threads) => createPlanSync({ ...options, threads }));
    expectSameBits(alone.applySync({ charges }), shared.applySync({ charges }));
    const { potential, info } = shared.applySync({ charges: { re: charges, im: other } });
    expectAccurate({ ...options, charges: other }, { potential: potential.im, info });
  });

  test('gives many copies of a point one slot', () => {
    const { dim } = kernels[0];
    const options = problem({ ...kernels[0], method, tuning, count: 30_000, tolerance: 1e-3 });
    options.sources.fill(0.3, 200 * dim);
    expect(evaluateSync(options).info.work.pairs).toBeLessThan(1000 ** 2);
  });
});

test('the work of each method grows at its rate', () => {
  const exponent = (options, work) => {
    const [small, large] = [4000, 256_000].map((count) => {
      const { charges, ...setup } = problem({ kernel: 'log', dim: 2, count, ...options });
      return createPlanSync(setup).info.work[work];
    });
    return Math.log(large / small) / Math.log(64);
  };
  expect(exponent({ method: 'single-level' }, 'pairs')).toBeCloseTo(4 / 3, 0.7);
  expect(exponent({ method: 'single-level' }, 'translations')).toBeCloseTo(4 / 3, 0.7);
  expect(exponent({ method: 'treecode' }, 'pairs')).toBeCloseTo(1, 0.7);
  expect(exponent({ method: 'fmm', tuning: { tree: 'uniform' } }, 'translations')).toBeCloseTo(1, 0.5);
});

test('a uniform tree stays shallow on clusters, and is refused when it is forced not to', async () => {
  const { charges, ...setup } = problem({ shape: 'clusters', count: 10_000, method: 'fmm', tolerance: 1e-9 });
  const options = { ...setup, charges, maxMemory: 2e7 };
  const { info } = await evaluate({ ...options, tuning: { tree: 'uniform' } });
  expect(info.tree.depth).toBeLessThan(10);
  await expect(evaluate({ ...options, tuning: { tree: 'uniform', leafSize: 8 } })).rejects.toMatchObject({
    code: 'ERR_FMM_MEMORY_LIMIT',
  });
});

test('a single level with far too many cells can be stopped', async () => {
  const options = largeProblem(200_000, {
    method: 'single-level',
    tuning: { leafSize: 1 },
    signal: AbortSignal.timeout(100),
  });
  await expect(evaluate(options)).rejects.toMatchObject({ name: 'AbortError' });
});

test('a treecode is accurate on a line, where the ends of every box are at its radius', () => {
  const line = problem({ kernel: 'log', dim: 2, shape: 'plane', count: 4000, method: 'treecode', tolerance: 1e-8 });
  check({ ...line, ...everything(line, 4000), targets: generatePoints('cube', 2, 2000, 3) }, { within: 1e-9 });
});

describe('a sweep', () => {
  test('takes any number of cells', () => {
    const counts = new Set();
    for (let count = 4; count <= 64; count += 4) {
      const options = problem({
        kernel: 'log',
        dim: 1,
        count,
        method: 'sweep',
        tolerance: 1e-10,
        tuning: { leafSize: 8 },
      });
      counts.add(check(options).info.tree.leaves);
    }
    expect([...counts]).toEqual(expect.arrayContaining([1, 2, 3, 5, 7]));
  });

  test('needs virtual charges as the logarithm of the number of cells', () => {
    const [a, b, c] = [1e3, 1e4, 1e5].map((count) => {
      const sources = generatePoints('lattice', 1, count);
      return createPlanSync({ kernel: 'log', dim: 1, sources, method: 'sweep', tolerance: 1e-12 }).info.order;
    });
    expect(b).toBeGreaterThan(a);
    expect(Math.abs(c - b - (b - a))).toBeLessThanOrEqual(3);
  });

  test.each([
    ['cube', 'offset'],
    ['offset', 'cube'],
    ['cube', 'clusters'],
    ['graded', 'lattice'],
  ])('keeps the digits of sources (%s) at targets that are far away or close together (%s)', (shape, targets) => {
    const options = problem({ kernel: 'coulomb', dim: 1, shape, method: 'sweep', tolerance: 1e-11, gradient: true });
    check({ ...options, targets: generatePoints(targets, 1, 2000, 4) });
  });

  test('keeps the digits of dipoles in a tight cluster, seen from afar', () => {
    const options = problem({ kernel: 'coulomb', dim: 1, shape: 'clusters', method: 'sweep', tolerance: 1e-12 });
    check({ ...options, ...everything(options, 3000), targets: generatePoints('cube', 1, 100, 4) });
  });
});
