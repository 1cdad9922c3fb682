import { principalValue } from 'fast-multipole/approx';
import { gaussQuadrature } from 'fast-multipole/linalg';
import { describe, expect, test } from 'vitest';
import { expectRefusal, tabulate } from '../support/matrices.mjs';
import { signedValues } from '../support/problems.mjs';

const interval = [-1, 1];
const logRatio = (z, a = -1, b = 1) => Math.log(Math.abs((b - z) / (a - z)));
// The borders and nodes of panels are the hard places.
const nodes = [16, 17].flatMap((n) => [...gaussQuadrature({ type: 'legendre', interval: [0, 1 / 16] }, n).nodes]);
const inside = [...signedValues(500, 1), ...nodes, 0, 0, 1e-17, 0.5, 0.5 + 1e-15, -1 + 1e-9, 1 - 1e-9];
const anywhere = [...inside, 1 + 1e-9, -1.01, 3];

const peak = 1e-3;
const cases = [
  ['1', () => 1, {}, logRatio, anywhere],
  ['x³', (x) => x ** 3, {}, (z) => 2 / 3 + 2 * z * z + z ** 3 * logRatio(z), anywhere],
  [
    'a narrow peak',
    (x) => peak / (x * x + peak * peak),
    {},
    (z) => (peak * logRatio(z) - 2 * z * Math.atan(1 / peak)) / (z * z + peak * peak),
    anywhere,
  ],
  ['a kink', Math.abs, {}, (z) => z && z * Math.log(Math.abs((1 - z) * (1 + z)) / (z * z)), anywhere],
  ['a semicircle', (x) => Math.sqrt((1 - x) * (1 + x)), {}, (z) => -Math.PI * z, signedValues(500, 2)],
  ['the same as a weight', () => 1, { alpha: 0.5, beta: 0.5 }, (z) => -Math.PI * z, inside],
  ["an aerofoil's load", () => 1, { alpha: 0.5, beta: -0.5 }, () => -Math.PI, signedValues(500, 3)],
  [
    "T₄₀ under Chebyshev's weight",
    (x) => Math.cos(40 * Math.acos(x)),
    { alpha: -0.5, beta: -0.5 },
    (z) => (Math.PI * Math.sin(40 * Math.acos(z))) / Math.sin(Math.acos(z)),
    signedValues(500, 4),
  ],
];

describe.each([1e-3, 1e-7, 1e-12])('principalValue to %d', (tolerance) => {
  test.each(cases)('of %s', async (_, fn, weight, exact, targets) => {
    const values = await principalValue(fn, { interval, targets, tolerance, ...weight });
    const { alpha = 0, beta = 0 } = weight;
    const size = (z) => (Math.abs(z) < 1 ? Math.max(1, Math.abs(fn(z)) * (1 - z) ** alpha * (1 + z) ** beta) : 1);
    expect(Math.max(...values.map((value, i) => Math.abs(value - exact(targets[i])) / size(targets[i])))).toBeLessThan(
      tolerance,
    );
  });
});

describe('principalValue', () => {
  test('takes many targets with few values of the function', async () => {
    const targets = tabulate(30_000, (i) => 2 + (5 * (i + 0.5)) / 30_000);
    let calls = 0;
    const values = await principalValue((x) => ++calls && x, { interval: [2, 7], targets, tolerance: 1e-10 });
    expect(values.every((value, i) => Math.abs(value - 5 - targets[i] * logRatio(targets[i], 2, 7)) < 1e-9)).toBe(true);
    expect(calls).toBeLessThan(2000);
  });

  test.each([1e-100, 1e100])('does not depend on a scale of %d', async (size) => {
    const [value] = await principalValue((x) => Math.exp(x / size), { interval: [-size, size], targets: [0] });
    // Twice the hyperbolic sine integral of 1.
    expect(value).toBeCloseTo(2.114501750751457, 6);
  });

  // The second jump lies between a panel's border and its first node.
  test.each([0.3, 0.5001, 0.5])('finds a jump at %d', async (at) => {
    const targets = [-0.5, at - 0.01, 0.9];
    const values = await principalValue((x) => Number(x > at), { interval, targets, tolerance: 1e-9 });
    expect([...values]).toEqual(targets.map((z) => expect.closeTo(logRatio(z, at), 9)));
  });

  test('takes no targets, and a function that is zero', async () => {
    expect(await principalValue(Math.exp, { interval, targets: [] })).toHaveLength(0);
    expect(Math.abs(await principalValue(() => 0, { interval, targets: [0.2] }))).toBe(0);
  });

  test.each([
    ['ACCURACY', 'too rough near', (x) => Number(x > 0.5), { targets: [0.5] }],
    ['ACCURACY', 'too rough near', (x) => 1 / (1 - x), {}],
    ['ACCURACY', 'too short', Math.cos, { interval: [1e15, 1e15 + 1] }],
    ['NOT_FINITE', 'fn(', Math.sqrt, {}],
    ['OUT_OF_RANGE', 'targets[1]', Math.exp, { targets: [0, 1] }],
    ['OUT_OF_RANGE', 'alpha', Math.exp, { alpha: -1 }],
    ['ABORTED', 'aborted', Math.exp, { signal: AbortSignal.abort() }],
  ])('refuses with %s: %s', (code, text, fn, options) =>
    expectRefusal(() => principalValue(fn, { interval, targets: [0.1], ...options }), code, text),
  );
});
