// The skeleton method and the kernels that only it has, against direct sums.
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import { createPlan, createPlanSync, evaluate, evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { evaluateAndCheck, expectSameBits } from '../support/accuracy.mjs';
import { generatePoints, problem, seededRandom, shapes, signedValues } from '../support/problems.mjs';

const distance = (x, y) => (typeof x === 'number' ? Math.abs(x - y) : Math.hypot(...x.map((c, axis) => c - y[axis])));
const log = (x, y) => Math.log(Math.abs(x - y));
const skewed = (x, y) => (Math.cos(x) + 2) * (1 + y * y) * Math.log(Math.abs(x - y)) + (x > y ? 1 : 0);

function custom(fn, { symmetric, dim = 1, count = 4000, ...rest } = {}) {
  const kernel = { type: 'custom', fn, symmetric };
  return problem({ kernel, dim, count, method: 'skeleton', tolerance: 1e-9, ...rest });
}

/** The relative error at a random hundred targets, for the kernel `fn`. */
function errorOf({ dim, sources, targets = sources, charges, kernel }, potential, fn = kernel.fn) {
  const at = (points, index) => (dim === 1 ? points[index] : [...points.subarray(dim * index, dim * (index + 1))]);
  const everySource = Array.from(charges, (_, index) => at(sources, index));
  const random = seededRandom(7);
  let [miss, size] = [0, 0];
  for (let pick = 0; pick < 100 && potential.length > 0; pick++) {
    const index = Math.floor(random() * potential.length);
    const x = at(targets, index);
    let exact = 0;
    everySource.forEach((y, source) => {
      const value = fn(x, y);
      if (Number.isFinite(value)) exact += value * charges[source];
    });
    miss = Math.hypot(miss, potential[index] - exact);
    size = Math.hypot(size, exact);
  }
  return miss === 0 ? 0 : miss / size;
}

async function check(options, fn) {
  const result = await evaluate(options);
  expect(errorOf(options, result.potential, fn)).toBeLessThanOrEqual(options.tolerance);
  return result;
}

describe.each([false, true])('with rich skeletons: %s', (rich) => {
  const tuning = { rich };

  test.each(Object.keys(shapes))('on points: %s', async (shape) => {
    await check(custom(log, { shape, tuning, symmetric: true }));
    await check(custom((x, y) => 1 / (x - y), { shape, tuning }));
  });

  test.each([1, 2, 3, 4, 5, 6])('stray points around a dense core are not missed, seed %i', async (seed) => {
    const sources = signedValues(2000, seed).map((x) => Math.tan(1.57 * x));
    const options = { ...custom(log, { count: 2000, tolerance: 1e-10, tuning }), sources };
    const [fast, exact] = [
      await evaluate(options),
      await evaluate({ ...options, method: 'direct', tuning: undefined }),
    ];
    const miss = Math.hypot(...fast.potential.map((u, index) => u - exact.potential[index]));
    expect(miss / Math.hypot(...exact.potential)).toBeLessThan(1e-10);
  });

  test('a kernel without symmetry, on separate targets', async () => {
    const targets = generatePoints('graded', 1, 2500, 3).map((x) => x + 0.5);
    const { info } = await check(custom(skewed, { targets, tuning }));
    expect(info.method).toBe('skeleton');
    expect(info.work.pairs).toBeLessThan((4000 * 2500) / 10);
  });

  test.each([
    [2, 'graded', 1e-8],
    [2, 'lattice', 1e-5],
    [3, 'surface', 1e-3],
  ])('in %i-D on points: %s', async (dim, shape, tolerance) => {
    const options = { dim, shape, tolerance, count: 3000, tuning: { rich, leafSize: 40 } };
    const { info } = await check(custom((x, y) => (2 + Math.tanh(x[0] - 2 * y[1])) / distance(x, y), options));
    expect(info.work.pairs).toBeLessThan(3000 ** 2 / 1.5);
    await check(custom((x, y) => Math.log(distance(x, y)), { ...options, symmetric: true }));
  });
});

test.each([1e-1, 1e-4, 1e-7, 1e-10, 1e-13])('tolerance %d holds for charges of each kind', async (tolerance) => {
  const { charges, ...setup } = custom(log, { tolerance });
  const mean = charges.reduce((sum, q) => sum + q) / charges.length;
  const kinds = [charges, charges.map(Math.abs), charges.map((q) => q - mean), charges.with(17, 1e9)];
  const results = await (await createPlan(setup)).applyMany(kinds.map((kind) => ({ charges: kind })));
  kinds.forEach((kind, index) => {
    expect(errorOf({ ...setup, charges: kind }, results[index].potential)).toBeLessThanOrEqual(tolerance);
  });
});

test.each([
  [
    'beside a dense cluster',
    (x, y) => 1 / (x - y),
    (i) => (i % 10 ? i * 1e-9 : i / 3000),
    (_, i) => (i % 10 || !i ? 0 : 1),
  ],
  ['where the kernel is weak', (x, y) => Math.exp(20 * y) * log(x, y), (i) => i / 3000, (y) => Math.exp(-20 * y)],
  ['under a large diagonal', (x, y) => (x === y ? 1e6 : log(x, y)), (i) => i / 3000, (_, i) => (i === 5 ? 1 : 0)],
])('charges %s give the right answer or an error', async (_, fn, place, charge) => {
  const sources = Float64Array.from({ length: 3000 }, (_, index) => place(index));
  const options = { ...custom(fn, { tolerance: 1e-6 }), sources, charges: sources.map(charge) };
  const outcome = await evaluate(options).then(
    ({ potential }) => errorOf(options, potential) <= 1e-6,
    ({ code }) => code === 'ERR_FMM_ACCURACY',
  );
  expect(outcome).toBe(true);
});

test('random problems', () => {
  const drawn = fc.record({
    shape: fc.constantFrom(...Object.keys(shapes)),
    count: fc.integer({ min: 0, max: 900 }),
    targetCount: fc.option(fc.integer({ min: 0, max: 900 }), { nil: undefined }),
    scale: fc.constantFrom(1e-200, 1, 1e200),
    symmetric: fc.boolean(),
    method: fc.constantFrom('auto', 'skeleton'),
    tuning: fc.record({ rich: fc.boolean(), leafSize: fc.integer({ min: 1, max: 60 }) }),
  });
  const holds = async ({ targetCount, scale, ...options }) => {
    const targets = targetCount === undefined ? undefined : generatePoints('cube', 1, targetCount, 5);
    await check(custom((x, y) => scale / Math.sqrt(Math.abs(x - y)), { ...options, targets }));
  };
  return fc.assert(fc.asyncProperty(drawn, holds), { seed: 11, numRuns: 60 });
});

test('a symmetric kernel takes little more than half the storage', async () => {
  const [full, half] = [false, true].map((symmetric) => evaluateSync(custom(log, { symmetric })).info.work.pairs);
  expect(half / full).toBeLessThan(0.62);
});

test('complex charges, applies without the function, and verify with it', async () => {
  let calls = 0;
  const counted = (x, y) => {
    calls++;
    return skewed(x, y);
  };
  const { charges: re, ...setup } = custom(counted, { tolerance: 1e-5 });
  const im = signedValues(re.length, 8);
  const plan = createPlanSync(setup);
  calls = 0;
  const { potential } = await plan.apply({ charges: { re, im } });
  expect(calls).toBe(0);
  expect(errorOf({ ...setup, charges: im }, potential.im)).toBeLessThan(1e-5);
  const error = errorOf({ ...setup, charges: re }, potential.re);
  expect(error).toBeLessThan(1e-5);
  for (const verified of [
    plan.applySync({ charges: re, verify: true }),
    await plan.apply({ charges: re, verify: true }),
  ]) {
    expect(Math.abs(Math.log10(verified.error.potential / error))).toBeLessThan(0.5);
  }
});

test('the bits do not depend on the threads, or on blocking', async () => {
  const options = custom(log, { count: 20_000, symmetric: true });
  expectSameBits(evaluateSync({ ...options, threads: 1 }), await evaluate({ ...options, threads: 2 }));
});

test('a coincident pair adds a finite value, and nothing else', () => {
  const sum = (fn) => [
    ...evaluateSync({ kernel: { type: 'custom', fn }, dim: 1, sources: [2, 2, 5], charges: [1, 10, 100] }).potential,
  ];
  expect(sum((x, y) => x * y)).toEqual([1044, 1044, 2610]);
  expect(sum((x, y) => 3 / (y - x))).toEqual([100, 100, -11]);
});

test.each([
  ['coulomb', 3],
  ['log', 2],
  ['cauchy', 1],
])('%s in %i-D has the method too', (kernel, dim) =>
  evaluateAndCheck(problem({ kernel, dim, method: 'skeleton', tolerance: 1e-4, tuning: { leafSize: 40 } })),
);

describe('kernels that break the assumptions', () => {
  const noise = (x, y) => Math.sin(1e9 * x * y);

  /** A hundred targets could miss the few that such a kernel spoils. */
  function errorOverAll({ sources, charges, kernel }, potential) {
    const exact = sources.map((x) =>
      sources.reduce((sum, y, j) => (x === y ? sum : sum + kernel.fn(x, y) * charges[j]), 0),
    );
    const own = sources.map((x, j) => (Number.isFinite(kernel.fn(x, x)) ? kernel.fn(x, x) * charges[j] : 0));
    return Math.hypot(...exact.map((u, i) => u + own[i] - potential[i])) / Math.hypot(...exact);
  }

  test('a periodic kernel, singular between the ends, is summed rightly', async () => {
    const options = custom((x, y) => Math.log(Math.abs(Math.sin(Math.PI * (x - y)))), { count: 3000 });
    expect(errorOverAll(options, (await evaluate(options)).potential)).toBeLessThan(options.tolerance);
  });

  test.each([
    ['a kink away from the diagonal', (x, y) => Math.max(0, 1 - 10 * Math.abs(x - y))],
    ['a jump along another line', (x, y) => (x + y > 0.8 ? 1 : 0) + log(x, y)],
    ['a second singularity', (x, y) => log(x, y) + log(x, y + 0.3)],
    ['a patch', (x, y) => log(x, y) + Math.exp(-((x - 0.2) ** 2 + (y - 0.8) ** 2) / 4e-6)],
    ['noise', noise],
  ])('%s is summed rightly', async (_, fn) => {
    const options = custom(fn, { count: 3000 });
    expect(errorOverAll(options, (await evaluate(options)).potential)).toBeLessThan(options.tolerance);
  });

  test("'auto' stores noise whole", async () => {
    expect((await check(custom(noise, { count: 2500, method: 'auto' }))).info.work.pairs).toBe(2500 ** 2);
  });

  test('a false claim of symmetry is refused', () =>
    expect(evaluate(custom(skewed, { symmetric: true }))).rejects.toThrow(/declared symmetric/));
});

describe.each([
  ['async', evaluate],
  ['blocking', async (options) => evaluateSync(options)],
])('a faulty function, %s', (_, run) => {
  const failingAt = (fault, dim = 1) => {
    const fn = (x, y) => (distance(x, y) === 3 ? fault() : 1);
    return run({
      kernel: { type: 'custom', fn },
      dim,
      sources: [7, 0, 0].slice(0, dim),
      targets: [4, 0, 0].slice(0, dim),
      charges: [1],
    });
  };

  test('that throws', async () => {
    const cause = new SyntaxError('no good');
    const error = await failingAt(() => {
      throw cause;
    }, 2).catch((thrown) => thrown);
    expect(error).toMatchObject({
      code: 'ERR_FMM_KERNEL',
      message: 'kernel.fn threw at x = [4, 0] and y = [7, 0]: no good',
    });
    expect(error.cause).toBe(cause);
  });

  test('that is not finite between distinct points', () =>
    expect(failingAt(() => NaN)).rejects.toThrow(
      'x = point 0 of targets (4) and y = point 0 of sources (7), but received NaN',
    ));

  test('that returns no number', () =>
    expect(failingAt(() => '1')).rejects.toThrow("kernel.fn at x = 4 and y = 7 to be a number, but received '1'"));

  test('that aborts its own job', async () => {
    const controller = new AbortController();
    const fn = (x, y) => {
      controller.abort();
      return log(x, y);
    };
    await expect(run(custom(fn, { signal: controller.signal }))).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('that calls the library itself is no fault', async () => {
    const inner = (x, y) =>
      evaluateSync({ kernel: 'log', dim: 1, sources: [y], targets: [x], charges: [1] }).potential[0];
    const options = custom(inner, { count: 30 });
    expect(errorOf(options, (await run(options)).potential, log)).toBeLessThan(1e-9);
  });
});

test('the event loop turns, and progress rises, while a plan is made', async () => {
  let [turns, seen, changes] = [0, 0, 0];
  const timer = setInterval(() => turns++, 0);
  const fractions = [];
  const fn = (x, y) => {
    if (turns !== seen) [seen, changes] = [turns, changes + 1];
    return log(x, y);
  };
  await evaluate(custom(fn, { count: 30_000, onProgress: (fraction) => fractions.push(fraction) }));
  clearInterval(timer);
  expect(changes).toBeGreaterThan(10);
  expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);
});

test('a worker can be terminated while its kernel is being asked', async () => {
  const source = `const { parentPort } = require('node:worker_threads');
    let calls = 0;
    const fn = (x, y) => (++calls === 500000 && parentPort.postMessage(0), Math.log(Math.abs(x - y)));
    const sources = new Float64Array(1e6).map(Math.random);
    import('fast-multipole').then(({ createPlan }) => createPlan({ kernel: { type: 'custom', fn }, dim: 1, sources }));`;
  const worker = new Worker(source, { eval: true });
  await new Promise((resolve, reject) => worker.once('message', resolve).once('error', reject));
  expect(await worker.terminate()).toBe(1);
});

test('a matrix too large to store is refused', () =>
  expect(evaluate(custom(log, { count: 1e6, method: 'direct' }))).rejects.toMatchObject({
    code: 'ERR_FMM_MEMORY_LIMIT',
  }));

describe('sinc', () => {
  const sinc = (a) => (x, y) => (x === y ? a : Math.sin(a * (x - y)) / (x - y));

  test.each(['cube', 'clusters', 'offset', 'duplicates'])('on points: %s', (shape) =>
    check(
      problem({ kernel: { type: 'sinc', a: 2000 }, dim: 1, shape, tolerance: 1e-11, method: 'skeleton' }),
      sinc(2000),
    ),
  );

  test('is π times the identity on the integers', () => {
    const { sources, charges } = problem({ dim: 1, shape: 'lattice', count: 5000 });
    const { potential } = evaluateSync({
      kernel: { type: 'sinc', a: Math.PI },
      dim: 1,
      sources,
      charges,
      tolerance: 1e-10,
    });
    expect(Math.max(...potential.map((u, index) => Math.abs(u - Math.PI * charges[index])))).toBeLessThan(1e-9);
  });
});

describe('christoffel-darboux', () => {
  function legendre(degree, x) {
    const values = [1, x];
    for (let n = 1; n < degree; n++) values.push(((2 * n + 1) * x * values[n] - n * values[n - 1]) / (n + 1));
    return values.slice(0, degree + 1);
  }

  /** By the sum over the degrees, which has no cancellation on the diagonal. */
  function reproducing(degree) {
    const known = new Map();
    const at = (x) => known.get(x) ?? known.set(x, legendre(degree, x)).get(x);
    return (x, y) => {
      const [p, q] = [at(x), at(y)];
      return p.reduce((sum, value, n) => sum + (2 * n + 1) * value * q[n], 0) / (degree + 1);
    };
  }

  test.each([
    [0, 'cube'],
    [60, 'surface'],
    [60, 'clusters'],
  ])('of degree %i on points: %s', (degree, shape) => {
    const options = problem({
      kernel: { type: 'christoffel-darboux', degree },
      dim: 1,
      shape,
      count: 1500,
      tolerance: 1e-11,
    });
    const sources = options.sources.map((x) => Math.min(x, 1));
    return check({ ...options, sources, method: 'skeleton' }, reproducing(degree));
  });

  test('is (k + 1) at x = y = 1, and refuses to overflow', () => {
    const at = (x) =>
      evaluateSync({
        kernel: { type: 'christoffel-darboux', degree: 999 },
        dim: 1,
        sources: [1],
        targets: [x],
        charges: [1],
      });
    expect(at(1).potential[0]).toBeCloseTo(1000, 9);
    expect(() => at(50)).toThrow(/to be finite between/);
  });
});
