import fc from 'fast-check';
import { principalValue } from 'fast-multipole/approx';
import { gaussQuadrature } from 'fast-multipole/linalg';
import { describe, expect, test } from 'vitest';
import { expectRefusal, largestGap, tabulate } from '../support/matrices.mjs';

const integrate = ({ nodes, weights }, fn) => nodes.reduce((sum, x, k) => sum + weights[k] * fn(x), 0);

/** The integral of xᵏ is `mass` for k = 0, and grows by the factor `growth(k)` from each k to the next. */
function expectMoments(rule, count, mass, growth, power = (x, k) => x ** k) {
  for (let k = 0, exact = mass; k < count; exact *= growth(k++)) {
    expect(Math.abs(integrate(rule, (x) => power(x, k)) / exact - 1)).toBeLessThan(2e-13);
  }
}

describe('gaussQuadrature', () => {
  test('the rule of three points', () => {
    const { nodes, weights } = gaussQuadrature('legendre', 3);
    expect(largestGap(nodes, [-Math.sqrt(0.6), 0, Math.sqrt(0.6)])).toBeLessThan(2e-16);
    expect(largestGap(weights, [5 / 9, 8 / 9, 5 / 9])).toBeLessThan(5e-16);
  });

  // High moments rest on the tiniest weights: 1e-100 and less for Laguerre.
  test.each([1, 2, 7, 70])('%i nodes give every moment below twice that degree', (n) => {
    expectMoments(gaussQuadrature({ type: 'legendre', interval: [0, 2] }, n), 2 * n, 2, (k) => (2 * k + 2) / (k + 2));
    const damped = (x, k) => (x / 4) ** k;
    expectMoments(gaussQuadrature('laguerre', n), 2 * n, 1, (k) => (k + 1) / 4, damped);
    const singular = gaussQuadrature({ type: 'laguerre', alpha: -0.5 }, n);
    expectMoments(singular, 2 * n, Math.sqrt(Math.PI), (k) => (k + 0.5) / 4, damped);
    expectMoments(
      gaussQuadrature('hermite', n),
      n,
      Math.sqrt(Math.PI),
      (k) => k + 0.5,
      (x, k) => x ** (2 * k),
    );
  });

  test('Jacobi rules give the moments of the beta distribution', () => {
    const whole = fc.integer({ min: 0, max: 200 });
    const holds = (alpha, beta, n) => {
      let mass = 1 / (beta + 1);
      for (let k = 1; k <= alpha; k++) mass *= k / (beta + k + 1);
      const rule = gaussQuadrature({ type: 'jacobi', alpha, beta, interval: [0, 1] }, n);
      expectMoments(rule, 2 * n, mass, (k) => (beta + k + 1) / (alpha + beta + k + 2));
    };
    const exponent = fc.double({ min: -0.9, max: 20, noNaN: true });
    fc.assert(fc.property(whole, exponent, fc.integer({ min: 1, max: 12 }), holds), { seed: 2, numRuns: 50 });
  });

  test.each([
    [0, 4999, 1],
    [10_000, 0, 1],
    [3, 2000, 1.25],
    [5000, 5000, 2],
    [2000, 10_000, 1.5625],
    [100, 50, 128],
    [1500, 2, 0.75],
  ])('exponents of %i and %i give their moments on [0, %f]', (alpha, beta, width) => {
    // width^(α + β + 1)·α!·β!/(α + β + 1)!, in integers.
    const factorial = (k) => Array.from({ length: k }).reduce((product, _, i) => product * BigInt(i + 1), 1n);
    const power = alpha + beta + 1;
    const above = BigInt(16 * width) ** BigInt(power) * factorial(alpha) * factorial(beta);
    const below = 16n ** BigInt(power) * factorial(power);
    const shift = below.toString(2).length - above.toString(2).length + 64;
    const mass = Number((above << BigInt(shift)) / below) * 2 ** -shift;
    const weight = { type: 'jacobi', alpha, beta, interval: [0, width] };
    const growth = (k) => (beta + k + 1) / (power + k + 1);
    const scaled = (x, k) => (x / width) ** k;
    expectMoments(gaussQuadrature({ ...weight, mass: 3 }, 10), 20, 3, growth, scaled);
    // The logarithms of the gamma function are as exact as the platform's long double.
    expect(integrate(gaussQuadrature(weight, 10), () => 1) / mass).toBeCloseTo(1, 9);
  });

  test('a mass stands in for an integral that is out of range', () => {
    const gamma = gaussQuadrature({ type: 'laguerre', alpha: 9999, mass: 1 }, 8);
    expectMoments(gamma, 16, 1, (k) => 10_000 + k);
    const narrow = { type: 'jacobi', alpha: 5000, beta: 5000, interval: [0, 1] };
    expect([...gaussQuadrature(narrow, 2).weights]).toEqual([0, 0]);
    expectMoments(gaussQuadrature({ ...narrow, mass: 1 }, 2), 4, 1, (k) => (5001 + k) / (10_002 + k));
  });

  test('weights may be in range although their sum is not', () => {
    const { nodes, weights } = gaussQuadrature({ type: 'legendre', interval: [-1.5e308, 1.5e308] }, 2);
    const ratios = [...nodes, ...weights].map((value) => value / 1.5e308);
    expect(largestGap(ratios, [-Math.sqrt(1 / 3), Math.sqrt(1 / 3), 1, 1])).toBeLessThan(1e-15);
  });

  test('a principal value takes a large exponent', async () => {
    // x^β/(x − z) is −Σ x^(β + k)/z^(k + 1).
    const exact = -tabulate(60, (k) => 2 ** -(k + 1) / (2001 + k)).reduce((sum, term) => sum + term);
    const [value] = await principalValue(() => 1, { interval: [0, 1], beta: 2000, targets: [2], tolerance: 1e-9 });
    expect(value / exact).toBeCloseTo(1, 8);
  });

  test("Chebyshev's weight has equal weights at cosines", () => {
    const n = 500;
    const { nodes, weights } = gaussQuadrature({ type: 'jacobi', alpha: -0.5, beta: -0.5 }, n);
    expect(
      largestGap(
        nodes,
        tabulate(n, (k) => -Math.cos(((k + 0.5) * Math.PI) / n)),
      ),
    ).toBeLessThan(1e-15);
    expect(
      largestGap(
        weights,
        tabulate(n, () => Math.PI / n),
      ),
    ).toBeLessThan(2e-15 * n);
  });

  test('large rules are symmetric, and their weights may underflow', () => {
    const rule = gaussQuadrature('hermite', 801);
    expect(rule.nodes.map((x) => 0 - x).reverse()).toEqual(rule.nodes);
    expect(rule.weights[0]).toBe(0);
    expect(integrate(rule, Math.cos)).toBeCloseTo(Math.sqrt(Math.PI) * Math.exp(-0.25), 13);
  });

  test("Krawtchouk's recurrence gives back the binomial distribution", () => {
    const trials = 80;
    const offDiagonal = tabulate(trials, (k) => Math.sqrt((k + 1) * (trials - k)) / 2);
    const weight = { type: 'recurrence', diagonal: Array(trials + 1).fill(trials / 2), offDiagonal, mass: 2 ** trials };
    const { nodes, weights } = gaussQuadrature(weight, trials + 1);
    expect(largestGap(nodes, [...nodes.keys()])).toBeLessThan(1e-13);
    for (let k = 0, ways = 1; k <= trials; ways *= (trials - k) / ++k) expect(weights[k] / ways).toBeCloseTo(1, 12);
    expect(integrate(gaussQuadrature(weight, 2), (x) => (x - 40) ** 2) / 2 ** trials).toBeCloseTo(20, 12);
  });

  test('nodes that nearly coincide share their weight', () => {
    const diagonal = tabulate(41, (i) => Math.abs(i - 20));
    const rule = gaussQuadrature({ type: 'recurrence', diagonal, offDiagonal: Array(40).fill(1) }, 41);
    expectMoments(rule, 3, 1, (k) => [20, 401 / 20][k]);
  });

  test.each([
    ['UNSUPPORTED', "Did you mean 'legendre'", 'Legendre', 3],
    ['INVALID_TYPE', 'weight', 3, 'legendre'],
    ['OUT_OF_RANGE', 'n to be', 'hermite', 0],
    ['OUT_OF_RANGE', 'n to be', 'hermite', 1e9],
    ['OUT_OF_RANGE', 'weight.beta', { type: 'jacobi', alpha: 0, beta: -1 }, 3],
    ['OUT_OF_RANGE', 'weight.interval[1]', { type: 'legendre', interval: [1, 1] }, 3],
    ['OUT_OF_RANGE', 'overflows', { type: 'laguerre', alpha: 200 }, 3],
    ['OUT_OF_RANGE', 'Give weight.mass', { type: 'jacobi', alpha: 0, beta: 4999 }, 3],
    ['OUT_OF_RANGE', 'at most 10000', { type: 'jacobi', alpha: 10_001, beta: 0 }, 3],
    ['UNKNOWN_OPTION', 'alpha', { type: 'hermite', alpha: 1 }, 3],
    ['INVALID_LENGTH', 'at least n', { type: 'recurrence', diagonal: [0], offDiagonal: [] }, 2],
  ])('refuses with %s: %s', (code, text, ...given) => expectRefusal(() => gaussQuadrature(...given), code, text));
});
