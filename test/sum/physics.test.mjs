// The kernels of waves, flow, elasticity and softened gravity, against direct sums.
import { createPlan, createPlanSync, evaluate, evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { evaluateAndCheck, expectAccurate, expectSameBits, relativeErrors } from '../support/accuracy.mjs';
import { physicsKernels, withEverything } from '../support/physics-kernels.mjs';
import { complexValues, generatePoints, problem, signedValues, widthsOf } from '../support/problems.mjs';

const count = 800;
const deep = { count, method: 'fmm', tuning: { leafSize: 20 }, tolerance: 1e-3 };

async function expectFarField(given) {
  const result = await evaluateAndCheck(given);
  const { dim, sources, targets } = given;
  const allPairs = ((sources.length / dim) * (targets?.length ?? sources.length / 2)) / dim;
  expect(result.info.method).toBe(given.method);
  expect(result.info.work.pairs).toBeLessThan(0.7 * allPairs);
  return result;
}

/** The same kernel in another unit of length. */
function rescaled(kernel, scale) {
  const { softening, radius, lambda, wavenumber } = kernel;
  if (softening) return { ...kernel, softening: softening * scale };
  if (radius) return { ...kernel, radius: radius * scale };
  if (lambda) return { ...kernel, lambda: lambda / scale };
  if (!wavenumber) return kernel;
  return { ...kernel, wavenumber: { re: (wavenumber.re ?? wavenumber) / scale, im: (wavenumber.im ?? 0) / scale } };
}

describe.each(physicsKernels)('$name', (kind) => {
  const { kernel, dim, gradient, harmonic } = kind;
  const width = widthsOf(kernel, dim).charges;

  test('is good to rounding in a direct sum, where some points coincide', async () => {
    const given = withEverything(kind, { count: 61, shape: 'duplicates', method: 'direct', tolerance: 1e-14 });
    await evaluateAndCheck(given);
    await evaluateAndCheck({ ...given, targets: given.sources.slice(0, 9 * dim), charges: given.charges.re });
  });

  test('takes real charges through a far field, and verifies it', async () => {
    const given = problem({ kernel, dim, ...deep, verify: true });
    const result = await expectFarField(given);
    const ratio = result.error.potential / relativeErrors(given, result).potential;
    expect(Math.abs(Math.log10(ratio))).toBeLessThan(0.7);
  });

  test('takes complex strengths to every field at other targets', () =>
    expectFarField(withEverything(kind, { ...deep, targets: generatePoints('cube', dim, 600, 7) })));

  // On a line the boxes take few shapes of step, so that Chebyshev operators in 3-D are soon found.
  test('meets a tight tolerance in every field', () => {
    const tight =
      dim === 2 || harmonic ? { tolerance: 1e-11, count: 300 } : { tolerance: 1e-7, tuning: { leafSize: 150 } };
    return expectFarField(withEverything(kind, { ...deep, shape: 'line', ...tight }));
  });

  if (harmonic) {
    // Only rpy has no treecode, and no gradient.
    const treecodes = gradient ? ['adaptive', 'kd'].map((tree) => ['treecode', tree]) : [];

    test.each([['fmm', 'uniform'], ...treecodes])('goes by %s on the %s tree', async (method, tree) => {
      const small = { count: 200, shape: 'line', method, tuning: { leafSize: 20, tree } };
      await expectFarField(problem({ kernel, dim, gradient, ...small, tolerance: 1e-9 }));
      await expectFarField(withEverything(kind, { ...small, tolerance: 1e-2 }));
    });
  }

  test.each([1e-60, 1e60])('scales with lengths of %d', (scale) => {
    const given = withEverything(kind, { ...deep, count: 150, shape: 'line', kernel: rescaled(kernel, scale) });
    return expectFarField({ ...given, sources: given.sources.map((x) => x * scale) });
  });

  describe('in a plan', () => {
    const { charges, dipoles, ...setup } = withEverything(kind, { ...deep, count: 200, shape: 'line' });
    const zeros = new Float64Array(200 * width);
    const inputs = [
      { charges: charges.re },
      { charges },
      { charges: zeros.with(7, 1e9) },
      ...(dipoles ? [{ dipoles: dipoles.im }, { charges: charges.im, dipoles }] : []),
      { charges: { re: zeros, im: charges.im } },
    ];

    test('takes real and complex inputs together', async () => {
      const plan = await createPlan(setup);
      expect(plan.info.work.translations).toBeGreaterThan(0);
      const results = await plan.applyMany(inputs);
      for (const [index, input] of inputs.entries()) expectAccurate({ ...setup, ...input }, results[index]);
    });

    test('gives the same bits on any number of threads, whatever it has summed before', async () => {
      const fresh = inputs.map((input) => [input, evaluateSync({ ...setup, ...input, threads: 1 })]);
      const plan = createPlanSync({ ...setup, threads: 3 });
      for (const [input, expected] of [...fresh, ...fresh.toReversed()])
        expectSameBits(await plan.apply(input), expected);
    });

    test('is unharmed by an apply that was aborted', async () => {
      const [plan, controller] = [createPlanSync(setup), new AbortController()];
      const pending = plan.apply({ charges, dipoles, signal: controller.signal });
      controller.abort();
      await expect(pending).rejects.toMatchObject({ code: 'ERR_FMM_ABORTED' });
      expectSameBits(await plan.apply({ charges, dipoles }), await evaluate({ ...setup, charges, dipoles }));
    });
  });
});

test('dipoles of more sizes than a plan keeps lists for give the same bits, at once and in any order', async () => {
  const { charges, ...setup } = problem({
    kernel: { type: 'helmholtz', wavenumber: 9 },
    dim: 2,
    ...deep,
    gradient: true,
  });
  const { re, im } = complexValues(2 * count, 3);
  const inputs = [1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-6].map((size) => ({
    charges,
    dipoles: { re: re.map((p) => p * size), im: im.map((p) => p * size) },
  }));
  const fresh = inputs.map((input) => evaluateSync({ ...setup, ...input }));
  const plan = createPlanSync(setup);
  const order = [0, 1, 0, 2, 3, 4, 5, 0, 5, 1, 3, 3];
  const together = await Promise.all(order.map((index) => plan.apply(inputs[index])));
  for (const [turn, index] of order.entries()) {
    expectSameBits(together[turn], fresh[index]);
    expectSameBits(plan.applySync(inputs[index]), fresh[index]);
  }
});

describe('softened coulomb', () => {
  const softened = (softening) => ({ type: 'coulomb', softening });

  test('gives q/ε and no force at distance zero', () => {
    const twins = { dim: 3, sources: [1, 2, 3, 1, 2, 3], charges: [2, 3], gradient: true };
    const { potential, gradient } = evaluateSync({ ...twins, kernel: softened(0.25) });
    expect([...potential, ...gradient]).toEqual([20, 20, 0, 0, 0, 0, 0, 0].map((value) => expect.closeTo(value, 12)));
  });

  test.each([0, undefined])('is the Coulomb kernel, with all that it offers, at a softening of %s', (softening) => {
    const given = problem({ ...deep, dim: 3, hessian: true, dipoles: signedValues(3 * count, 3) });
    expectSameBits(evaluateSync({ ...given, kernel: softened(softening) }), evaluateSync(given));
  });

  // Other targets, since the self terms would hide every other. The levels of the clusters lie on both sides of ε.
  test.each([1e-200, 1e-7, 1e-4, 1e-3, 1, 100])('has a far field at a softening of %d', async (softening) => {
    const given = problem({ ...deep, kernel: softened(softening), shape: 'clusters', gradient: true });
    const targets = given.sources.map((x, index) => x + 0.3 * 10 ** -(Math.floor(index / 3) % 10));
    await expectFarField({ ...given, targets });
  });
});

describe('rpy', () => {
  const rpy = (radius) => ({ type: 'rpy', radius });

  test('gives 4f/3a at distance zero', () => {
    const { potential } = evaluateSync({
      kernel: rpy(2),
      dim: 3,
      sources: [1, 2, 3, 1, 2, 3],
      charges: [3, 0, 6, 0, 9, 6],
    });
    expect([...potential]).toEqual([2, 6, 8, 2, 6, 8].map((value) => expect.closeTo(value, 12)));
  });

  test.each(['adaptive', 'uniform'])('keeps overlapping spheres out of the far field of the %s tree', async (tree) => {
    for (const radius of [0.03, 0.07, 5]) {
      await evaluateAndCheck(
        problem({
          ...deep,
          kernel: rpy(radius),
          shape: 'plane',
          count: 400,
          tolerance: 1e-6,
          tuning: { leafSize: 1, tree },
        }),
      );
    }
  });
});

test.each([
  [{ type: 'yukawa', lambda: 1e-200 }, 2],
  [{ type: 'yukawa', lambda: 300 }, 2],
  [{ type: 'helmholtz', wavenumber: 1e-200 }, 2],
  [{ type: 'helmholtz', wavenumber: -100 }, 2],
  [{ type: 'helmholtz', wavenumber: { re: 40, im: 200 } }, 2],
  [{ type: 'helmholtz', wavenumber: { re: 0, im: 100 } }, 3],
  [{ type: 'maxwell', wavenumber: -2 }, 3],
  [{ type: 'maxwell', wavenumber: 1e-60 }, 3],
  [{ type: 'kelvin', poisson: -1 }, 3],
  [{ type: 'rpy', radius: 1e-90 }, 3],
])('%j in %i-D meets its tolerance', (kernel, dim) =>
  evaluateAndCheck(problem({ ...deep, kernel, dim, shape: 'plane', gradient: kernel.type !== 'rpy' })),
);

test('K₀(λr) is −log(λr/2) − γ down to the least λ, and 0 up to the largest', () => {
  const at = (lambda) =>
    evaluateSync({
      kernel: { type: 'yukawa', lambda },
      dim: 2,
      sources: [0, 0],
      targets: [0.25, 0],
      charges: [1],
      gradient: true,
      tolerance: 1e-14,
    });
  const [weak, strong] = [Number.MIN_VALUE, Number.MAX_VALUE].map(at);
  expect([...weak.potential, ...weak.gradient]).toEqual(
    [1077 * Math.LN2 - 0.5772156649015329, -4, 0].map((value) => expect.closeTo(value, 11)),
  );
  expect([...strong.potential, ...strong.gradient].map(Math.abs)).toEqual([0, 0, 0]);
});
