// The signs, layouts and defaults of the main entry point.
import { createPlan, evaluate, evaluateSync, kde, kdeSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { besselK, polar, times } from '../support/bessel.mjs';
import { widthsOf } from '../support/problems.mjs';
import { expectNear, flat } from './expectations.mjs';
import { kernels } from './surface.mjs';

const minus = (x, y) => x.map((value, axis) => value - y[axis]);
const ofDistance = (profile) => (x, y) => [profile(Math.hypot(...minus(x, y)), x.length)].flat();
const legendre2 = (x) => (3 * x * x - 1) / 2;
const dot = (x, y) => x.reduce((sum, value, axis) => sum + value * y[axis], 0);
/** A charge is as many of these as it has numbers. */
const strengths = [1, 2, 3, -1, 0.5, 4, 0, -2, 1.5];

const wave = (re, im) => (r, dim) =>
  dim === 3 ? polar(Math.exp(-im * r) / r, re * r) : times(besselK([im * r, -re * r])[0], [0, -2 / Math.PI]);

/** a·f + b·s (s·f), from [a, b]. */
const isotropic = (profile) => (x, y) => {
  const s = minus(x, y);
  const [a, b] = profile(Math.hypot(...s), s.length);
  return s.map((value, axis) => a * strengths[axis] + b * value * dot(s, strengths));
};

/** The kernel's parameters, and the numbers that a unit charge at y gives at x. */
const formulas = {
  coulomb: [{}, ofDistance((r) => 1 / r)],
  log: [{}, ofDistance(Math.log)],
  cauchy: [{}, (x, y) => minus(x, y).map((part, im) => (im ? -part : part) / Math.hypot(...minus(x, y)) ** 2)],
  'coulomb, softened': [{ softening: 0.5 }, ofDistance((r) => 1 / Math.hypot(r, 0.5))],
  yukawa: [{ lambda: 0.7 }, ofDistance((r, dim) => (dim === 3 ? Math.exp(-0.7 * r) / r : besselK([0.7 * r, 0])[0][0]))],
  helmholtz: [{ wavenumber: 0.7 }, ofDistance(wave(0.7, 0))],
  'helmholtz, damped': [{ wavenumber: { re: 0.7, im: 0.2 } }, ofDistance(wave(0.7, 0.2))],
  // With k = 1, it is e^(ir)/r · ((1 + i/r − 1/r²) J + (3/r² − 3i/r − 1) s (s·J)/r²).
  maxwell: [
    { wavenumber: 1 },
    (x, y) => {
      const weights = (r) =>
        [
          [1 - 1 / r ** 2, 1 / r],
          [3 / r ** 4 - 1 / r ** 2, -3 / r ** 3],
        ].map((w) => times(w, wave(1, 0)(r, 3)));
      return [0, 1].flatMap((part) => isotropic((r) => weights(r).map((w) => w[part]))(x, y));
    },
  ],
  stokeslet: [{}, isotropic((r, dim) => (dim === 3 ? [1 / r, 1 / r ** 3] : [-Math.log(r), 1 / r ** 2]))],
  stresslet: [
    {},
    (x, y) => {
      const [s, dim] = [minus(x, y), x.length];
      const form = dot(
        s.flatMap((a) => s.map((b) => a * b)),
        strengths,
      );
      return s.map((value) => (value * form) / Math.hypot(...s) ** (dim + 2));
    },
  ],
  'biot-savart': [
    {},
    (x, y) => {
      const [a, b, c] = minus(x, y);
      return [2 * c - 3 * b, 3 * a - c, b - 2 * a].map((value) => value / Math.hypot(a, b, c) ** 3);
    },
  ],
  kelvin: [{ poisson: 0.3 }, isotropic((r) => [1.8 / r, 1 / r ** 3])],
  rpy: [{ radius: 0.5 }, isotropic((r) => [1 / r + 1 / 6 / r ** 3, 1 / r ** 3 - 0.5 / r ** 5])],
  'rpy, overlapping': [{ radius: 2 }, isotropic((r) => [2 / 3 - (3 * r) / 32, 1 / 32 / r])],
  gaussian: [{ sigma: 1.5 }, ofDistance((r) => Math.exp(-(r * r) / 4.5))],
  radial: [{ fn: (r) => 1 / (1 + r * r) }, ofDistance((r) => 1 / (1 + r * r))],
  sinc: [{ a: 2 }, ofDistance((r) => Math.sin(2 * r) / r)],
  'christoffel-darboux': [{ degree: 1 }, ([x], [y]) => [(legendre2(x) * y - x * legendre2(y)) / (x - y)]],
  custom: [{ fn: (x, y) => flat(x).at(-1) - 2 * flat(y)[0] }, (x, y) => [x.at(-1) - 2 * y[0]]],
};

/** The derivative along an axis, by a central difference. */
const slope = (fn, axis) => (point) => {
  const [ahead, behind] = [1e-4, -1e-4].map((step) => fn(point.map((value, a) => value + (a === axis) * step)));
  return minus(ahead, behind).map((change) => change / 2e-4);
};

/** From each derivative's numbers to each number's derivatives, so that real parts come before imaginary ones. */
const byParts = (values) => values[0].map((_, part) => values.map((value) => value[part]));

describe.each(Object.entries(kernels))('%s', (name, { dims, fields = {}, methods }) => {
  const [type] = name.split(',');
  const [parameters, formula] = formulas[name];
  const where = (offers) => Object.entries(offers).flatMap(([name, list]) => list.map((dim) => [name, dim]));

  function pair(dim) {
    const [x, y] = [[0.9, -0.7, 1.3].slice(0, dim), [-0.4, 0.2, 0.5].slice(0, dim)];
    const charges = strengths.slice(0, widthsOf(type, dim).charges);
    return { x, y, problem: { kernel: { type, ...parameters }, dim, sources: y, targets: x, charges } };
  }

  test.each(where({ auto: dims, direct: dims, ...methods }))('by %s in %i-D', (method, dim) => {
    const { x, y, problem } = pair(dim);
    const { potential, info } = evaluateSync({ ...problem, method });
    expectNear(potential, formula(x, y));
    expect(info.method).toBe(method === 'auto' ? 'direct' : method);
  });

  for (const [field, dim] of where(fields)) {
    test(`${field} in ${dim}-D`, () => {
      const { x, y, problem } = pair(dim);
      const axes = [...x.keys()];
      const atTarget = (point) => formula(point, y);
      if (field === 'dipoles') {
        const dipoles = axes.map((axis) => Number(axis === dim - 1));
        const { potential } = evaluateSync({ ...problem, charges: undefined, dipoles });
        return expectNear(potential, slope((point) => formula(x, point), dim - 1)(y));
      }
      const first = axes.map((axis) => slope(atTarget, axis));
      const upperTriangle = first.flatMap((fn, a) => axes.slice(a).map((b) => slope(fn, b)));
      const expected = (field === 'gradient' ? first : upperTriangle).map((fn) => fn(x));
      expectNear(evaluateSync({ ...problem, [field]: true })[field], byParts(expected));
    });
  }
});

const two = { kernel: 'coulomb', dim: 3, sources: [0, 0, 0, 0, 0, 2] };
const line = (count) => Float64Array.from({ length: count }, (_, i) => Math.sin(i * i));

test('by default the targets are the sources, and only the potential is returned', async () => {
  const result = await evaluate({ ...two, charges: [1, 4] });
  expect(result.potential).toBeInstanceOf(Float64Array);
  expectNear(result.potential, [2, 0.5]);
  expect(['gradient', 'hessian', 'error'].filter((key) => key in result)).toEqual([]);
});

test('a source acts on itself only under a kernel that is finite there', () => {
  const alone = (kernel) => evaluateSync({ kernel, dim: 1, sources: [3], charges: [2] }).potential;
  const all = ['coulomb', 'log', 'cauchy', { type: 'gaussian', sigma: 1 }, { type: 'sinc', a: 3 }];
  expectNear(all.map(alone), [0, 0, 0, 2, 6]);
});

test('vectors go point by point, flat or nested, and charges add to dipoles', () => {
  const sources = [Float32Array.of(0, 0, 0), [0, 0, 2]];
  expectNear(
    evaluateSync({ ...two, sources, charges: Int8Array.of(1, 4), gradient: true }).gradient,
    [0, 0, 1, 0, 0, -0.25],
  );
  expectNear(evaluateSync({ ...two, charges: [1, 4], dipoles: [0, 0, 1, 0, 0, 0] }).potential, [2, 0.75]);
});

test('a plan applies real and complex inputs in their order, until it is disposed', async () => {
  const plan = await createPlan(two);
  const [real, complex] = await plan.applyMany([{ charges: [1, 4] }, { charges: { re: [2, 0], im: [0, 6] } }]);
  expectNear([real.potential, complex.potential.re, complex.potential.im], [2, 0.5, 0, 1, 3, 0]);
  expectNear((await plan.apply({ charges: [4, 2] })).potential, [1, 2]);
  plan.dispose();
  await expect(plan.apply({ charges: [1, 4] })).rejects.toMatchObject({ code: 'ERR_FMM_DISPOSED' });
});

test('the tolerance is 1e-6 by default, from 1e-14 to 0.1, and verify measures the relative error', () => {
  const problem = { kernel: 'log', dim: 2, sources: line(2000), charges: line(1000), method: 'fmm', verify: true };
  expect(evaluateSync(problem).potential).toEqual(evaluateSync({ ...problem, tolerance: 1e-6 }).potential);
  for (const tolerance of [1e-14, 0.1]) {
    expect(evaluateSync({ ...problem, tolerance }).error.potential).toBeLessThanOrEqual(tolerance);
  }
  const rough = evaluateSync({ ...problem, tuning: { order: 3, leafSize: 10 } });
  const exact = evaluateSync({ ...problem, method: 'direct' }).potential;
  const error = Math.hypot(...minus(rough.potential, exact)) / Math.hypot(...exact);
  expect(Math.abs(Math.log(rough.error.potential / error))).toBeLessThan(1);
});

test.each([
  ['fmm', { order: 4, leafSize: 7 }],
  ['fmm', { separation: 1, tree: 'adaptive', translation: 'rotation' }],
  ['fmm', { separation: 2 }],
  ['fmm', { tree: 'uniform' }],
  ['fmm', { translation: 'dense' }],
  ['fmm', { translation: 'plane-wave' }],
  ['treecode', { tree: 'kd' }],
  ['skeleton', { rich: true }],
])('%s takes the tuning %j', (method, tuning) => {
  const { potential, info } = evaluateSync({ ...two, charges: [1, 4], tolerance: 1e-3, method, tuning });
  expectNear(potential, [2, 0.5], 2);
  if (tuning.order) expect([info.order, info.tree.leafSize]).toEqual([4, 7]);
});

test('info describes a direct sum, and progress ends at 1', async () => {
  const fractions = [];
  const options = { ...two, targets: line(9), charges: [1, 4], method: 'direct', threads: 1 };
  const { info } = await evaluate({ ...options, onProgress: (fraction) => fractions.push(fraction) });
  expect(info).toMatchObject({ order: 0, threads: 1, tree: { boxes: 0 }, work: { pairs: 6, translations: 0 } });
  expect(fractions.at(-1)).toBe(1);
});

describe('kde', () => {
  const normal = (x, width = 1) => Math.exp(-((x / width) ** 2) / 2) / (width * Math.sqrt(2 * Math.PI));

  test('weights are ratios, the bandwidth is a standard deviation, and a source counts itself', async () => {
    const { density } = await kde({ dim: 1, sources: [0, 1], weights: [2, 6], bandwidth: 2 });
    expectNear(density, [(normal(0, 2) + 3 * normal(1, 2)) / 4, (normal(1, 2) + 3 * normal(0, 2)) / 4]);
  });

  test("the bandwidth is Scott's by default", () => {
    for (const bandwidth of [undefined, 'scott']) {
      expectNear(kdeSync({ dim: 1, sources: [1, 2, 6], bandwidth }).bandwidth, Math.sqrt(7) * 3 ** -0.2);
    }
  });

  test('a grid reaches three bandwidths beyond the sample, and its last axis runs fastest', () => {
    const sample = { dim: 2, sources: [0, 0], bandwidth: [1, 2] };
    expectNear(kdeSync({ ...sample, grid: { shape: [3, 2] } }).axes, [-3, 0, 3, -6, 6]);
    const expected = [0, 1].map((x) => [0, 1, 2].map((y) => normal(x) * normal(y, 2)));
    expectNear(kdeSync({ ...sample, grid: { shape: [2, 3], min: 0, max: [1, 2] } }).density, expected);
    expectNear(kdeSync({ ...sample, targets: [1, 2] }).density, expected[1][2]);
  });
});
