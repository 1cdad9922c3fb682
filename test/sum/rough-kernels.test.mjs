// Custom kernels that are rough away from the diagonal, against direct sums at all targets.
import { createPlanSync, evaluate, evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { expectSameBits } from '../support/accuracy.mjs';
import { generatePoints, problem, signedValues } from '../support/problems.mjs';
import { distance, drawKernel, exactProducts, relativeError, roughKernels } from '../support/rough-kernels.mjs';

const log = (x, y) => Math.log(distance(x, y));
const hat = (x, y) => Math.max(0, 0.3 - distance(x, y));
const noise = (x, y) => Math.sin(1e9 * x * y);

function custom(fn, { symmetric, ...rest } = {}) {
  const kernel = { type: 'custom', fn, symmetric };
  return problem({ kernel, dim: 1, count: 1200, method: 'skeleton', tolerance: 1e-8, ...rest });
}

/** Checks random charges, equal ones, and a few single ones. */
function check({ charges, ...setup }) {
  const single = (place) => charges.map((_, index) => Number(index === Math.floor(place * charges.length)));
  const vectors = [charges, charges.map(() => 1), ...[0, 0.13, 0.38, 0.61, 0.87].map(single)];
  const plan = createPlanSync(setup);
  const results = vectors.map((vector) => plan.applySync({ charges: vector }));
  exactProducts(setup, vectors).forEach((exact, index) => {
    expect(relativeError(results[index].potential, exact)).toBeLessThanOrEqual(setup.tolerance);
  });
  return results[0].info;
}

/** `fn`, with the number of its calls so far in `calls`. */
function counting(fn) {
  const counter = { calls: 0 };
  counter.fn = (x, y) => {
    counter.calls++;
    return fn(x, y);
  };
  return counter;
}

describe.each(Object.keys(roughKernels).map((name, index) => [name, index + 1]))('%s', (name, seed) => {
  test('in 1-D', () => {
    const { method } = check(custom(null, { kernel: drawKernel(name, 1, seed, seed % 2 === 0), seed }));
    expect(method).toBe('skeleton');
  });

  test('from clusters to separate targets, without rich skeletons', () => {
    const targets = generatePoints('cube', 1, 700, seed);
    check(custom(null, { kernel: drawKernel(name, 1, seed), shape: 'clusters', targets, tuning: { rich: false } }));
  });
});

test.each([
  [2, 'jump', 'cube', false],
  [2, 'materials under a cut-off', 'surface', true],
  [3, 'kink', 'surface', false],
])('in %i-D: %s on points: %s', (dim, name, shape, rich) => {
  const options = { dim, shape, count: 1200, tolerance: 1e-3, tuning: { rich, leafSize: 25 } };
  const { work } = check(custom(null, { kernel: drawKernel(name, dim, 3), ...options }));
  expect(work.pairs).toBeLessThan(1200 ** 2);
});

test.each([0.2499, 0.25, 0.2503, 0.501])('a jump at %d, which clips the corners of blocks', (reach) => {
  const sources = Float64Array.from({ length: 1200 }, (_, index) => index / 1200);
  check(custom((x, y) => (distance(x, y) < reach ? 1 : 0), { sources, symmetric: true }));
});

test('a sliver of sources with a kernel of their own', () => {
  const options = custom(null, { count: 2000 });
  const odd = options.sources[7];
  options.kernel.fn = (x, y) => (y === odd ? Math.cos(40 * x) : hat(x, y));
  check(options);
});

test('a cut-off between the few points around a dense core', () => {
  const outside = (x) => distance(x, [0, 0, 0]) > 0.2;
  const fn = (x, y) => (outside(x) && outside(y) && distance(x, y) < 0.9 ? 1 : 0);
  check(custom(fn, { dim: 3, shape: 'graded', count: 1200, tolerance: 1e-3 }));
});

test('a kink costs calls and storage in proportion to the points', () => {
  const [few, many] = [4000, 16_000].map((count) => {
    const counter = counting(hat);
    const { info } = evaluateSync(custom(counter.fn, { count, symmetric: true }));
    return { calls: counter.calls / count, stored: info.work.pairs / count };
  });
  expect(many.calls / few.calls).toBeLessThan(1.3);
  expect(many.stored / few.stored).toBeLessThan(1.3);
  expect(many.stored).toBeLessThan(200);
});

test('blocks that vanish are not stored', () => {
  const patch = (x, y) => Math.max(0, 0.02 - Math.hypot(x - 0.2, y - 0.7));
  expect(check(custom(patch, { count: 2000 })).work.pairs).toBeLessThan(20 * 2000);
});

test('noise is stored whole', () => expect(check(custom(noise)).work.pairs).toBe(1200 ** 2));

test('noise that cannot be stored is refused after a small part of it', () => {
  const counter = counting(noise);
  const tooLarge = () => evaluateSync(custom(counter.fn, { count: 100_000, maxMemory: 2 ** 30 }));
  expect(tooLarge).toThrow(expect.objectContaining({ code: 'ERR_FMM_MEMORY_LIMIT' }));
  expect(counter.calls).toBeLessThan(300 * 100_000);
});

test.each(['auto', 'skeleton'])('a false claim of symmetry is refused by name under %s', (method) => {
  const lopsided = (x, y) => hat(x, y + 0.01);
  const refusal = { code: 'ERR_FMM_ACCURACY', message: expect.stringMatching(/declared symmetric.*points \d+ and/) };
  return expect(evaluate(custom(lopsided, { symmetric: true, method }))).rejects.toMatchObject(refusal);
});

test('the bits do not depend on the threads', async () => {
  const options = custom((x, y) => hat(x, y) * log(x, y), { count: 1200 });
  expectSameBits(evaluateSync({ ...options, threads: 1 }), await evaluate({ ...options, threads: 2 }));
});

test('the search can be cancelled', async () => {
  const whole = counting(hat);
  const charges = signedValues(1200, 1);
  evaluateSync(custom(whole.fn, { charges }));
  const controller = new AbortController();
  const counter = counting((x, y) => {
    if (counter.calls === Math.floor(0.7 * whole.calls)) controller.abort();
    return hat(x, y);
  });
  const cancelled = evaluate(custom(counter.fn, { charges, signal: controller.signal }));
  await expect(cancelled).rejects.toMatchObject({ name: 'AbortError' });
  expect(counter.calls).toBeLessThan(whole.calls);
});
