// Laws of physics that the kernels must obey. None of them leans on the tests' direct sums.
import { evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { besselJ, hankel, inverse, plus, polar, scaled, times } from '../support/bessel.mjs';
import { distance, norm, tabulate } from '../support/matrices.mjs';
import { generatePoints, problem, signedValues } from '../support/problems.mjs';

const flat = (values) => (values.re ? [...values.re, ...values.im] : [...values]);

function expectClose(actual, expected, relative) {
  expect(flat(actual).length).toBe(expected.length);
  expect(distance(flat(actual), expected) / norm(expected)).toBeLessThan(relative);
}

function fast(options) {
  const result = evaluateSync({ method: 'fmm', tolerance: 1e-9, tuning: { leafSize: 20 }, ...options });
  expect(result.info.work.translations).toBeGreaterThan(0);
  return result;
}

const angles = (count) => [...tabulate(count, (i) => (2 * Math.PI * i) / count)];
const circle = (count) => angles(count).map((angle) => ({ point: polar(1, angle), weight: (2 * Math.PI) / count }));

/** Fejér's rule in the height, and the trapezoid rule around. */
function sphere(rings) {
  return [...tabulate(rings, (i) => ((i + 0.5) * Math.PI) / rings)].flatMap((theta) => {
    const terms = tabulate(rings / 2, (k) => Math.cos(2 * (k + 1) * theta) / (4 * (k + 1) ** 2 - 1));
    const share = (2 / rings) * (1 - 2 * terms.reduce((sum, term) => sum + term));
    return circle(2 * rings).map(({ point: [x, y], weight }) => ({
      point: [x * Math.sin(theta), y * Math.sin(theta), Math.cos(theta)],
      weight: share * weight,
    }));
  });
}

const shell = (dim, radius) => [...generatePoints('surface', dim, 200, 3)].map((x) => x * radius);
const repeated = (values, count) => Array.from({ length: count }, () => values).flat();

test.each([
  [2, circle(600), Math.PI],
  [3, sphere(40), (4 * Math.PI) / 3],
])('a constant double layer in %i-D is 0 outside, and jumps by the volume of the ball', (dim, nodes, volume) => {
  const density = [1, -2, 3].slice(0, dim);
  const { potential } = fast({
    kernel: 'stresslet',
    dim,
    sources: nodes.map(({ point }) => point),
    charges: nodes.map(({ point, weight }) => density.flatMap((d) => point.map((n) => d * n * weight))),
    targets: [...shell(dim, 0.5), ...shell(dim, 2)],
  });
  const inside = density.map((d) => -volume * d);
  expectClose(potential, [...repeated(inside, 200), ...repeated([0], 200 * dim)], 1e-8);
});

describe("Stokes's drag 6πμaU", () => {
  const [viscosity, radius, velocity] = [0.7, 1.5, [1, -2, 3]];
  /** With the 1/8πμ that the kernels leave out. */
  const drag = velocity.map((u) => (6 * Math.PI * viscosity * radius * u) / (8 * Math.PI * viscosity));

  test('spread over a sphere moves its inside at U, and gives the known flow outside', () => {
    const nodes = sphere(40);
    const outside = shell(3, 2 * radius);
    const { potential } = fast({
      kernel: 'stokeslet',
      dim: 3,
      sources: nodes.map(({ point }) => point.map((x) => radius * x)),
      charges: nodes.map(({ weight }) => drag.map((f) => (f * weight) / (4 * Math.PI))),
      targets: [...shell(3, radius / 2), ...outside],
    });
    const flow = outside.map((x, index) => {
      const along = velocity.reduce((sum, u, a) => sum + u * outside[index - (index % 3) + a], 0) / (2 * radius) ** 2;
      return (3 / 8 + 1 / 32) * velocity[index % 3] + (3 / 8 - 3 / 32) * along * x;
    });
    expectClose(potential, [...repeated(velocity, 200), ...flow], 1e-8);
  });

  test('moves a lone sphere at U under rpy', () => {
    const { potential } = evaluateSync({ kernel: { type: 'rpy', radius }, dim: 3, sources: [4, 5, 6], charges: drag });
    expectClose(potential, velocity, 1e-14);
  });
});

describe('a vortex ring of unit radius and circulation', () => {
  const count = 2000;
  const ring = {
    kernel: 'biot-savart',
    dim: 3,
    sources: circle(count).map(({ point }) => [...point, 0]),
    charges: circle(count).map(({ point: [x, y] }) => [-y, x, 0].map((t) => t / (2 * count))),
  };

  test("moves at Kelvin's speed, with the cut-off that its spacing makes", () => {
    // Σ 1/sin(πj/n) → (2n/π)·(log(2n/π) + γ).
    const speed = (Math.log((2 * count) / Math.PI) + 0.5772156649015329) / (4 * Math.PI);
    expectClose(fast(ring).potential, repeated([0, 0, speed], count), 1e-7);
  });

  test('drives the fluid on its axis at 1/2(1 + z²)^(3/2)', () => {
    const heights = [...signedValues(300, 1)];
    const { potential } = fast({ ...ring, targets: heights.map((z) => [0, 0, z]) });
    expectClose(
      potential,
      heights.flatMap((z) => [0, 0, 0.5 / (1 + z * z) ** 1.5]),
      1e-9,
    );
  });
});

/** Sources and targets side by side, so that no close pair outweighs the far field. */
const apart = (kernel, dim, rest) =>
  problem({ kernel, dim, count: 1000, targets: generatePoints('cube', dim, 500, 5).map((x) => x + 1), ...rest });
const traces = (values, width, slots) =>
  tabulate(values.length / width, (i) => slots.reduce((sum, slot) => sum + values[width * i + slot], 0));
const chebyshev = { tolerance: 1e-4, tuning: { leafSize: 200 } };

test.each([
  ['stokeslet', 2],
  ['stokeslet', 3],
  ['stresslet', 2],
  ['stresslet', 3],
  ['biot-savart', 3],
  [{ type: 'kelvin', poisson: 0.5 }, 3],
  [{ type: 'maxwell', wavenumber: { re: 2, im: 0.5 } }, 3],
])('%j in %i-D has no divergence', (kernel, dim) => {
  const given = apart(kernel, dim, { gradient: true, tolerance: 1e-9, ...(kernel.type === 'maxwell' && chebyshev) });
  const gradient = flat(fast(given).gradient);
  const divergence = traces(gradient, dim * dim, dim === 2 ? [0, 3] : [0, 4, 8]);
  expect(norm(divergence) / norm(gradient)).toBeLessThan(2 * given.tolerance);
});

test.each([2, 3])('the trace of the Hessian in %i-D is −k²u, or λ²u', (dim) => {
  const options = { hessian: true, dipoles: signedValues(1000 * dim, 3), ...(dim === 3 && chebyshev) };
  const laplacian = ({ hessian }) =>
    dim === 2 ? traces(flat(hessian), 3, [0, 2]) : traces(flat(hessian), 6, [0, 3, 5]);
  const within = dim === 2 ? 1e-8 : 1e-3;
  const screened = fast(apart({ type: 'yukawa', lambda: 2 }, dim, options));
  expectClose(
    laplacian(screened),
    screened.potential.map((u) => 4 * u),
    within,
  );
  // k = 2 + i, so −k² = −3 − 4i.
  const wave = fast(apart({ type: 'helmholtz', wavenumber: { re: 2, im: 1 } }, dim, options));
  const { re, im } = wave.potential;
  expectClose(
    laplacian(wave),
    [...re.map((u, i) => 4 * im[i] - 3 * u), ...im.map((v, i) => -3 * v - 4 * re[i])],
    within,
  );
});

test("a layer on a sound-soft circle cancels a plane wave inside, and scatters Bessel's series outside", () => {
  const [k, count, orders] = [5, 600, [...Array(30).keys()]];
  /** Σ εₙ·iⁿ·cₙ·cos nθ, which is the wave e^(ikx) for cₙ = Jₙ(kr). */
  const series = (coefficients, theta) =>
    coefficients.map((c, n) => times(c, polar((n ? 2 : 1) * Math.cos(n * theta), (n * Math.PI) / 2))).reduce(plus);
  // By Graf's theorem, the density cos nθ/2π gives Jₙ(kr)·Hₙ(k)·cos nθ inside, and Jₙ(k)·Hₙ(kr)·cos nθ outside.
  const density = orders.map((n) => scaled(inverse(hankel(n, k)), -1));
  const outgoing = orders.map((n) => scaled(times(density[n], hankel(n, 1.5 * k)), besselJ(n, k)));
  const charges = angles(count).map((theta) => scaled(series(density, theta), 1 / count));
  const { potential } = fast({
    kernel: { type: 'helmholtz', wavenumber: k },
    dim: 2,
    sources: circle(count).map(({ point }) => point),
    charges: { re: charges.map(([re]) => re), im: charges.map(([, im]) => im) },
    targets: [0.6, 1.5].flatMap((r) => angles(200).map((theta) => polar(r, theta))),
  });
  const expected = [
    ...angles(200).map((theta) => polar(-1, 0.6 * k * Math.cos(theta))),
    ...angles(200).map((theta) => series(outgoing, theta)),
  ];
  expectClose(
    potential,
    [0, 1].flatMap((part) => expected.map((value) => value[part])),
    1e-9,
  );
});

describe('rpy', () => {
  const kernel = { type: 'rpy', radius: 0.4 };

  test('is positive definite where the spheres overlap', () => {
    const [size, sources] = [90, generatePoints('cube', 3, 30)];
    const column = (j) =>
      evaluateSync({ kernel, dim: 3, sources, charges: new Float64Array(size).with(j, 1) }).potential;
    const rows = Array.from({ length: size }, (_, j) => column(j));
    for (const [j, pivot] of rows.entries()) {
      expect(pivot[j]).toBeGreaterThan(0);
      for (let i = j + 1; i < size; i++)
        rows[i] = rows[i].map((value, k) => value - (rows[i][j] / pivot[j]) * pivot[k]);
    }
  });

  test('is continuous where they touch', () => {
    const targets = [1 - 1e-12, 1, 1 + 1e-12].map((factor) => [0.8 * factor, 0, 0]);
    const { potential } = evaluateSync({
      kernel,
      dim: 3,
      sources: [0, 0, 0],
      targets,
      charges: [1, 1, 0],
      tolerance: 1e-13,
    });
    expectClose(potential, repeated([5 / 6 / 0.4, 7 / 12 / 0.4, 0], 3), 1e-11);
  });
});

test('as k goes to 0, k² times maxwell is the field of electrostatic dipoles', () => {
  const given = apart({ type: 'maxwell', wavenumber: 1e-8 }, 3, chebyshev);
  const { gradient } = fast({
    ...given,
    kernel: 'coulomb',
    charges: undefined,
    dipoles: given.charges,
    gradient: true,
    tolerance: 1e-8,
  });
  expectClose(fast(given).potential, [...gradient.map((slope) => -1e16 * slope), ...gradient.map(() => 0)], 1e-4);
});

test('kelvin at ν = ½ is the Stokeslet', () => {
  const given = apart('stokeslet', 3, { gradient: true });
  const [flow, solid] = [fast(given), fast({ ...given, kernel: { type: 'kelvin', poisson: 0.5 } })];
  expectClose(solid.potential, flow.potential, 2e-9);
  expectClose(solid.gradient, flow.gradient, 2e-9);
});
