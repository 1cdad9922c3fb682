// The Bessel functions of the tests against known values, and the kernels in 2-D against them.
import { evaluateSync } from 'fast-multipole';
import { expect, test } from 'vitest';
import { besselJ, besselK, hankel, polar } from '../support/bessel.mjs';
import { directSums } from '../support/direct-sum.mjs';
import { distance, norm, tabulate } from '../support/matrices.mjs';

// Abramowitz and Stegun, tables 9.1 and 9.8.
test.each([
  [1, [0.7651976866, 0.0882569642], [0.4400505857, -0.7812128213], [1.1444630797, 1.6361534863]],
  [5, [-0.1775967713, -0.3085176252], [-0.3275791376, 0.1478631434], [0.5478075643, 0.6002738587]],
  [10, [-0.2459357645, 0.0556711673], [0.0434727462, 0.2490154242], [0.3916319344, 0.4107665704]],
])('J, Y and eˣK of orders 0 and 1 at %d are those of the tables', (x, h0, h1, k) => {
  const [[k0], [k1]] = besselK([x, 0]);
  const own = [
    besselJ(0, x),
    besselJ(1, x),
    ...hankel(0, x),
    ...hankel(1, x),
    Math.exp(x) * k0,
    (Math.exp(x) * k1) / x,
  ];
  expect(own).toEqual([h0[0], h1[0], ...h0, ...h1, ...k].map((value) => expect.closeTo(value, 9)));
});

// From mpmath 1.3.0, at 30 digits.
test.each([
  [
    [1e-200, 0],
    [460.6329501144676, 0.0],
    [1.0, 0.0],
  ],
  [
    [0.01, -0.02],
    [3.9161247215196626, 1.1065740624661509],
    [1.0004410668765829, 0.0010492762050918671],
  ],
  [
    [1.2, 1.5],
    [-0.08694416900295711, -0.24674051689270302],
    [0.23288849861238992, -0.5430286000432377],
  ],
  [
    [1.3, -1.6],
    [-0.09700300139368478, 0.20749387503978606],
    [0.16669914485243542, 0.5239456251260766],
  ],
  [
    [0, -2.001],
    [-0.8018639152071607, 0.3507809470093948],
    [0.33464833942612376, 1.8125370624769828],
  ],
  [
    [0, 37.5],
    [0.17085523279390455, -0.11266176173552754],
    [4.310603652770511, 6.351319227308353],
  ],
  [
    [0.5, -9],
    [-0.24004523307434278, -0.07933310053639708],
    [-0.9545805355990147, 2.0844749252687103],
  ],
  [
    [30, 4],
    [-1.2792795659874934e-14, 1.6945911252817514e-14],
    [-4.579218335356766e-13, 4.656053065110095e-13],
  ],
  [
    [600, 0],
    [1.3558285309948523e-262, 0.0],
    [8.141747508676836e-260, 0.0],
  ],
  [
    [0, -100000.0],
    [-0.0029008934987943633, -0.0027005147984051512],
    [-270.0529302906401, 290.08799962566326],
  ],
])('K₀(z) and z·K₁(z) are good to rounding at %j', (z, ...expected) => {
  for (const [order, value] of besselK(z).entries()) {
    expect(distance(value, expected[order]) / norm(expected[order])).toBeLessThan(3e-15);
  }
});

const onRay = (angle) => ({ type: 'helmholtz', wavenumber: { re: polar(1, angle)[0], im: polar(1, angle)[1] } });

test.each([
  { type: 'yukawa', lambda: 1 },
  ...[1, -1, { re: 0, im: 1 }].map((wavenumber) => ({ type: 'helmholtz', wavenumber })),
  ...[1e-9, 0.4, 1.5, 2.5].map(onRay),
])('every single term of %j in 2-D meets the tolerance', (kernel) => {
  const radii = [...tabulate(60, (i) => 10 ** (i / 5 - 12)), ...tabulate(300, (i) => 1 + i / 8)];
  const targets = radii.map((r) => polar(r, 0.7));
  const given = { kernel, dim: 2, sources: [0, 0], charges: { re: [1], im: [0] }, gradient: true, hessian: true };
  const exact = targets.map((x) => directSums(given, x));
  for (const tolerance of [1e-2, 1e-5, 1e-8, 1e-13]) {
    const result = evaluateSync({ ...given, targets, tolerance, method: 'direct' });
    for (const [name, width] of Object.entries({ potential: 1, gradient: 2, hessian: 3 })) {
      const errors = exact.map(({ re, im }, i) => {
        const own = [result[name].re, result[name].im].flatMap((part) => [
          ...part.subarray(width * i, width * (i + 1)),
        ]);
        const expected = [...re[name].values, ...im[name].values];
        return distance(own, expected) / norm(expected);
      });
      expect(Math.max(...errors), name).toBeLessThan(tolerance);
    }
  }
});
