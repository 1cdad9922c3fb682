// Answers known in closed form. They pin the signs and layouts of both the engine and the tests' own direct sum.
import { evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { directSum } from '../support/direct-sum.mjs';
import { physicsKernels, withEverything } from '../support/physics-kernels.mjs';
import { generatePoints, problem, signedValues } from '../support/problems.mjs';

function expectClose(actual, expected, relative = 1e-14) {
  expect(actual.length).toBe(expected.length);
  const miss = Math.hypot(...expected.map((value, index) => actual[index] - value));
  expect(miss).toBeLessThanOrEqual(relative * Math.hypot(...expected));
}

describe('one source at the origin', () => {
  const over = (divisor, values) => values.map((value) => value / divisor);
  test.each([
    [
      'coulomb',
      [2, 3, 6],
      { charges: [1] },
      [1 / 7],
      over(343, [-2, -3, -6]),
      over(7 ** 5, [-37, 18, 36, -22, 54, 59]),
    ],
    // u = z/r³
    ['coulomb', [0, 0, 2], { dipoles: [0, 0, 1] }, [1 / 4], [0, 0, -1 / 4], over(16, [-3, 0, 0, -3, 0, 6])],
    ['log', [3, 4], { charges: [1] }, [Math.log(5)], over(25, [3, 4]), over(625, [7, -24, -7])],
    // u = −x/r²
    ['log', [2, 0], { dipoles: [1, 0] }, [-1 / 2], [1 / 4, 0], over(4, [-1, 0, 1])],
    ['log', [-2], { charges: [1] }, [Math.LN2], [-1 / 2], [-1 / 4]],
    ['log', [-2], { dipoles: [1] }, [1 / 2], [1 / 4], [1 / 4]],
  ])('%s at %j from %j', (kernel, targets, input, potential, gradient, hessian) => {
    const options = { kernel, dim: targets.length, sources: targets.map(() => 0), targets, ...input };
    const result = evaluateSync({ ...options, gradient: true, hessian: true });
    for (const [name, expected] of Object.entries({ potential, gradient, hessian })) {
      expectClose(result[name], expected);
      expectClose(directSum(options, targets)[name].values, expected);
    }
  });

  test('cauchy', () => {
    expectClose(
      evaluateSync({ kernel: 'cauchy', dim: 1, sources: [0], targets: [-4], charges: [2] }).potential,
      [-0.5],
    );
    // (1 + 2i)/(3 + 4i) = (11 + 2i)/25
    const options = { kernel: 'cauchy', dim: 2, sources: [0, 0], targets: [3, 4], charges: { re: [1], im: [2] } };
    const { re, im } = evaluateSync(options).potential;
    expectClose([...re, ...im], [0.44, 0.08]);
    expectClose(
      ['re', 'im'].map((part) => directSum(options, [3, 4], part).potential.values[0]),
      [0.44, 0.08],
    );
  });
});

test.each([
  ['coulomb', 3],
  ['log', 2],
  ['log', 1],
])("the direct sum's derivatives of %s in %i-D match differences", (kernel, dim) => {
  const options = problem({ kernel, dim, count: 5, dipoles: signedValues(5 * dim, 3) });
  const x = [1.5, -0.7, 0.4].slice(0, dim);
  const step = 1e-5;
  function difference(name, axis) {
    const at = (shift) => directSum(options, x.with(axis, x[axis] + shift))[name].values;
    return [...at(step)].map((value, slot) => (value - at(-step)[slot]) / (2 * step));
  }
  const { gradient, hessian } = directSum(options, x);
  expectClose(
    gradient.values,
    x.flatMap((_, axis) => difference('potential', axis)),
    1e-8,
  );
  expectClose(
    hessian.values,
    x.flatMap((_, axis) => difference('gradient', axis).slice(axis)),
    1e-8,
  );
});

test.each(physicsKernels.filter(({ gradient }) => gradient))(
  "the direct sum's derivatives of $name match differences",
  (kind) => {
    const options = withEverything(kind, { count: 5 });
    const x = [1.5, -0.7, 0.4].slice(0, kind.dim);
    for (const part of ['re', 'im']) {
      const at = (name, axis, step) => directSum(options, x.with(axis, x[axis] + step), part)[name].values;
      const slope = (name, slot, axis) => (at(name, axis, 1e-5)[slot] - at(name, axis, -1e-5)[slot]) / 2e-5;
      const slopes = (name, slot) => x.map((_, axis) => slope(name, slot, axis));
      const { potential, gradient, hessian } = directSum(options, x, part);
      expectClose(
        gradient.values,
        [...potential.values].flatMap((_, a) => slopes('potential', a)),
        1e-8,
      );
      if (kind.hessian)
        expectClose(
          hessian.values,
          x.flatMap((_, a) => slopes('gradient', a).slice(a)),
          1e-8,
        );
    }
  },
);

describe.each(['direct', 'fmm'])('by method %s', (method) => {
  const count = 4000;
  const accurate = { method, tolerance: 1e-11 };
  const charges = new Float64Array(count).fill(1);
  const indices = Array.from({ length: count }, (_, index) => index);
  const angles = indices.map((index) => (2 * Math.PI * index) / count);
  const roots = { ...accurate, dim: 2, sources: angles.map((angle) => [Math.cos(angle), Math.sin(angle)]), charges };

  test('the distances from one nth root of unity to the others multiply to n', () => {
    const { potential } = evaluateSync({ ...roots, kernel: 'log', tolerance: 1e-12 });
    // The rounding of the points themselves limits the agreement.
    expectClose(
      potential,
      indices.map(() => Math.log(count)),
      1e-10,
    );
  });

  test('the Cauchy sum at an nth root of unity z is (n − 1)/2z', () => {
    const { re, im } = evaluateSync({ ...roots, kernel: 'cauchy' }).potential;
    expectClose(
      re,
      angles.map((angle) => ((count - 1) / 2) * Math.cos(angle)),
      1e-10,
    );
    expectClose(
      im,
      angles.map((angle) => ((1 - count) / 2) * Math.sin(angle)),
      1e-10,
    );
  });

  test('sums over the integers are harmonic numbers and log-factorials', () => {
    const [harmonic, logFactorial] = [[0], [0]];
    for (let n = 1; n < count; n++) {
      harmonic.push(harmonic[n - 1] + 1 / n);
      logFactorial.push(logFactorial[n - 1] + Math.log(n));
    }
    const sum = (kernel) => evaluateSync({ ...accurate, kernel, dim: 1, sources: indices, charges }).potential;
    expectClose(
      sum('cauchy'),
      indices.map((n) => harmonic[n] - harmonic[count - 1 - n]),
      1e-11,
    );
    expectClose(
      sum('log'),
      indices.map((n) => logFactorial[n] + logFactorial[count - 1 - n]),
      1e-11,
    );
  });

  test("a cube of rock salt with Evjen's weights gives the Madelung constant", () => {
    const side = 25;
    const centre = (side ** 3 - 1) / 2;
    const sources = generatePoints('lattice', 3, side ** 3);
    const weight = (n) => (n % 2 ? -1 : 1) * (n === 0 || n === side - 1 ? 0.5 : 1);
    const ions = new Float64Array(side ** 3).map((_, ion) =>
      sources.subarray(3 * ion, 3 * ion + 3).reduce((q, n) => q * weight(n), 1),
    );
    const { potential } = evaluateSync({ method, tolerance: 1e-8, kernel: 'coulomb', dim: 3, sources, charges: ions });
    expect(-potential[centre]).toBeCloseTo(1.7475646, 5);
  });
});
