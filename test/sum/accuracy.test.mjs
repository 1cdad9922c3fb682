// The accuracy promise, for every kernel, against direct sums.
import { evaluate, evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { evaluateAndCheck, expectAccurate, relativeErrors } from '../support/accuracy.mjs';
import { generatePoints, hasDerivatives, kernels, problem, shapes, signedValues } from '../support/problems.mjs';

const count = 3000;
const complex = (length) => ({ re: signedValues(length, 5), im: signedValues(length, 6) });

describe.each(kernels)('$kernel in $dim-D', ({ kernel, dim }) => {
  const derivatives = hasDerivatives(kernel);
  const dipoles = signedValues(dim * count, 4);
  const everything = derivatives ? { dipoles, gradient: true, hessian: true } : {};

  /** Small leaves, so that the far field carries most of the sum even for few points. */
  const fmm = (options) => problem({ kernel, dim, count, method: 'fmm', tuning: { leafSize: 24 }, ...options });

  describe('inputs and fields', () => {
    const inputs = {
      charges: {},
      'complex charges': { charges: complex(count) },
      ...(derivatives && {
        dipoles: { charges: undefined, dipoles },
        'charges and dipoles': { dipoles },
        'complex dipoles and real charges': { dipoles: complex(dim * count) },
        'complex charges and real dipoles': { charges: complex(count), dipoles },
      }),
    };
    const fields = derivatives ? [{}, { gradient: true }, { hessian: true }, { gradient: true, hessian: true }] : [{}];
    const cases = Object.keys(inputs).flatMap((input) => fields.map((wanted) => [input, wanted]));

    test.each(cases)('%s with %j', async (input, wanted) => {
      const options = { ...inputs[input], ...wanted };
      const { info } = await evaluateAndCheck(fmm(options));
      expect(info.work.translations).toBeGreaterThan(0);
      const targets = generatePoints('cube', dim, 37, 9);
      await evaluateAndCheck(fmm({ ...options, targets }));
      await evaluateAndCheck(problem({ kernel, dim, count, ...options, targets, method: 'direct' }), { within: 1e-14 });
    });
  });

  describe.each(Object.keys(shapes))('points: %s', (shape) => {
    test.each([1e-3, 1e-10])('at %d with the default leaves', (tolerance) =>
      evaluateAndCheck(fmm({ shape, tolerance, count: 8000, tuning: undefined, gradient: derivatives })),
    );

    test('with every field and leaves of 3 points', async () => {
      const { info } = await evaluateAndCheck(fmm({ shape, ...everything, tuning: { leafSize: 3 } }));
      expect(info.tree.depth).toBeGreaterThan(shape === 'graded' ? 25 : 3);
    });

    test('as separate targets, which no near neighbour dominates', () =>
      evaluateAndCheck(
        fmm({ shape, ...everything, targets: generatePoints('graded', dim, 500, 7).map((x) => x - 0.3) }),
      ));

    test('summed directly', () => {
      const options = problem({ kernel, dim, count, shape, ...everything, method: 'direct', tolerance: 0.1 });
      return evaluateAndCheck(options, { within: 1e-14 });
    });
  });

  describe.each(Array.from({ length: 14 }, (_, digits) => Number(`1e-${digits + 1}`)))('tolerance %d', (tolerance) => {
    test('on a cube', () => evaluateAndCheck(fmm({ tolerance })));
    test('on a lattice', () => evaluateAndCheck(fmm({ tolerance, shape: 'lattice', ...everything })));
  });

  describe('scale', () => {
    const scaled = (options, factor) => ({ ...options, sources: options.sources.map((x) => x * factor) });

    test.each([1e-100, 1e-30, 1e20, 1e100])('of the points: %d', async (factor) => {
      // Loose tolerances may take single precision, whose range is narrow.
      for (const tolerance of [1e-2, 1e-9])
        await evaluateAndCheck(scaled(fmm({ tolerance, gradient: derivatives }), factor));
    });

    test.each(derivatives ? [1e-60, 1e60] : [])('of the points, with dipoles and the Hessian: %d', (factor) =>
      evaluateAndCheck(scaled(fmm({ ...everything, dipoles: dipoles.map((d) => d * factor) }), factor)),
    );

    test.each([1e-200, 1e200])('of the charges: %d', async (factor) => {
      const charges = signedValues(count, 3).map((q) => q * factor);
      for (const tolerance of [1e-2, 1e-9]) await evaluateAndCheck(fmm({ tolerance, charges }));
    });
  });

  describe('targets', () => {
    const cube = (size, shift = 0) => generatePoints('cube', dim, size, 8).map((x) => x + shift);

    test.each([1.5, 40, 1e7])('at a distance of %d', (shift) =>
      evaluateAndCheck(fmm({ ...everything, tolerance: 1e-8, targets: cube(2000, shift) })),
    );
    test('far more than the sources', () => evaluateAndCheck(fmm({ count: 40, targets: cube(20000) })));
    test('only one', () => evaluateAndCheck(fmm({ targets: cube(1) })));
    test('in a speck among the sources', () =>
      evaluateAndCheck(fmm({ targets: cube(2000).map((x) => 0.4 + 1e-9 * x) })));
    test('some of them on sources', () =>
      evaluateAndCheck(fmm({ ...everything, targets: generatePoints('cube', dim, 700) })));
    test('on a lattice', () =>
      evaluateAndCheck(fmm({ ...everything, targets: generatePoints('lattice', dim, 4096).map((x) => x / 16) })));
  });

  describe('charges', () => {
    const alternating = new Float64Array(count).map((_, index) => (index % 2 ? -1 : 1));

    test.each([1e-3, 1e-9])('of one sign at %d', (tolerance) =>
      evaluateAndCheck(fmm({ tolerance, gradient: derivatives, charges: new Float64Array(count).fill(1) })),
    );
    test.each([1e-3, 1e-9])('of zero total at %d', (tolerance) =>
      evaluateAndCheck(fmm({ tolerance, gradient: derivatives, charges: alternating })),
    );
    test.each(['cube', 'lattice'])('one of them dominant, in the corner of a %s', (shape) =>
      evaluateAndCheck(fmm({ shape, gradient: derivatives, hessian: derivatives, charges: alternating.with(0, 1e12) })),
    );

    test('of a neutral crystal seen from afar, which cancel down to their rounding', () => {
      const targets = generatePoints('cube', dim, 200).map((x) => x + 1e6);
      const crystal = fmm({ shape: 'lattice', charges: alternating, targets });
      return evaluateAndCheck(crystal, { relativeTo: 'magnitudes', within: 1e-14 });
    });

    test('all zero', () => evaluateAndCheck(fmm({ charges: new Float64Array(count) }), { within: 0 }));
  });

  describe.each(['auto', 'direct', 'fmm'])('few points, by method %s', (method) => {
    const few = (options) => problem({ kernel, dim, method, gradient: derivatives, hessian: derivatives, ...options });

    test.each([0, 1, 2, 3, 9, 17, 65])('%i sources', async (size) => {
      await evaluateAndCheck(few({ count: size, verify: true }));
      for (const targets of [0, 1, 33])
        await evaluateAndCheck(few({ count: size, targets: generatePoints('cube', dim, targets, 9) }));
    });

    test('all in one place', async () => {
      const options = few({ count: 1000, sources: new Float64Array(1000 * dim).fill(0.3) });
      await evaluateAndCheck(options, { within: 0 });
      await evaluateAndCheck({ ...options, targets: generatePoints('cube', dim, 300) });
    });
  });

  test('leaves of one point', () => evaluateAndCheck(fmm({ count: 500, shape: 'clusters', tuning: { leafSize: 1 } })));

  test('a fixed order overrides the tolerance, and the error falls as it rises', async () => {
    const errors = [];
    for (const order of [1, 4, 8, 16]) {
      const options = fmm({ tolerance: 1e-14, tuning: { order, leafSize: 24 } });
      const result = await evaluate(options);
      expect(result.info.order).toBe(order);
      errors.push(relativeErrors(options, result).potential);
    }
    expect(errors[0]).toBeGreaterThan(1e-6);
    for (let step = 1; step < errors.length; step++) expect(errors[step]).toBeLessThan(errors[step - 1] / 4);
  });

  test('verify reports the error that direct sums show', async () => {
    const targets = generatePoints('cube', dim, 2000, 9).map((x) => x + 1.01);
    const options = fmm({
      ...everything,
      charges: complex(count),
      targets,
      verify: true,
      tuning: { order: 4, leafSize: 24 },
    });
    const result = await evaluate(options);
    expectAccurate(options, result, { within: 1 });
    const errors = relativeErrors(options, result);
    expect(Object.keys(result.error)).toEqual(Object.keys(errors));
    // The two samples differ, so they agree only roughly.
    for (const [name, error] of Object.entries(errors))
      expect(Math.abs(Math.log10(result.error[name] / error)), name).toBeLessThan(1);
  });
});

describe.each(['direct', 'fmm'])('what doubles cannot hold is refused by method %s', (method) => {
  const refusal = { name: 'RangeError', code: 'ERR_FMM_OUT_OF_RANGE' };
  const pair = { kernel: 'coulomb', dim: 3, method };

  test('a result that overflows', () =>
    expect(evaluate({ ...pair, sources: [0, 0, 0, 0, 0, 1e-100], charges: [1e300, 1e300] })).rejects.toMatchObject(
      refusal,
    ));

  test('distinct points too close for the square of their distance', () =>
    expect(evaluate({ ...pair, sources: [0, 0, 0, 0, 0, 1e-200, 1, 1, 1], charges: [1, 1, 1] })).rejects.toMatchObject(
      refusal,
    ));
});

test.each([0, 1, 2, 3])('the few targets that hold most of the field meet the tolerance too (seed %d)', (seed) => {
  const ball = generatePoints('surface', 3, 10_000, seed).map((x) => 0.5 + 0.49 * x);
  const given = {
    ...problem({ count: 10_000, seed, tolerance: 1e-3 }),
    sources: ball,
    dipoles: signedValues(30_000, seed + 3),
    targets: generatePoints('lattice', 3, 5000),
  };
  const [fast, exact] = ['fmm', 'direct'].map((method) => evaluateSync({ ...given, method }).potential);
  expect(Math.hypot(...fast.map((value, index) => value - exact[index]))).toBeLessThan(1e-3 * Math.hypot(...exact));
});
