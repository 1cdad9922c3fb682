import fc from 'fast-check';
import { approximate, MultipoleSeries } from 'fast-multipole/approx';
import { describe, expect, test } from 'vitest';
import { expectBound } from '../support/line-charges.mjs';
import { expectRefusal, largestGap, tabulate } from '../support/matrices.mjs';

const pole = (y) => (x) => 1 / (x - y);
const complexPole =
  (y) =>
  ({ re, im }) => ({ re: (re - y) / ((re - y) ** 2 + im ** 2), im: -im / ((re - y) ** 2 + im ** 2) });
const runge = (x) => 1 / (1 + 25 * x * x);
const unit = { interval: [-1, 1] };

/** Every way to round 1/(x − y). */
const variants = (y) => ({
  taylor: { method: 'taylor', complex: complexPole(y) },
  equispaced: { points: 'equispaced' },
  chebyshev: {},
  adaptive: { points: 'adaptive' },
  'least-squares': { method: 'least-squares' },
  remez: { method: 'remez' },
});

describe('the error for 1/(x − 2) on [−1, 1]', () => {
  const rho = 2 + Math.sqrt(3);
  const errorBy = (name) => (terms) => approximate(pole(2), { ...unit, terms, ...variants(2)[name] }).error;
  // Interpolation at the roots of ω errs by ω(x) / (ω(2) (x − 2)). The best error is Chebyshev's result.
  const best = (p) => rho ** (1 - p) / 3;
  const equispaced = (p) => tabulate(p, (k) => k).reduce((e, k) => (e * 2 * Math.max(k, 0.25)) / (p - 1 + 2 * k), 1);
  test.each([
    ['taylor', (p) => 1.0001 / 2 ** p],
    ['equispaced', equispaced],
    ['chebyshev', (p) => 2.001 / rho ** p],
    ['adaptive', (p) => 1.1 * best(p)],
    ['least-squares', (p) => 1.5 * Math.sqrt(p) * best(p)],
    ['remez', (p) => 1.0001 * best(p)],
  ])('by %s is under its bound, and falls at its rate', (name, bound) => expectBound([4, 9, 16], errorBy(name), bound));

  test('by remez is the least possible', () => {
    for (const p of [1, 2, 7]) expect(errorBy('remez')(p) / best(p)).toBeCloseTo(1, 8);
  });
});

const places = [
  ['a polynomial', { interval: [1, 2] }, (s) => 1 + s],
  ['a multipole on an interval', { basis: 'multipole', center: 0, interval: [2, 9] }, (s) => 2 + 7 * s],
  ['a multipole up to infinity', { basis: 'multipole', center: 0, interval: [-Infinity, -2] }, (s) => -2 / (s + 1e-9)],
  ['a multipole on both sides', { basis: 'multipole', outside: [-2, 2] }, (s) => 2 / (2 * s - 1)],
];

describe.each(places)('%s', (_, place, along) => {
  test.each(['absolute', 'relative'])('tells its %s error, and remez has the least', (error) => {
    const fn = pole(0.75);
    const xs = tabulate(1000, (k) => along(k / 999));
    const errors = Object.values(variants(0.75)).map((variant) => {
      const result = approximate(fn, { ...place, ...variant, terms: 5, error });
      const relativeTo = (x) => (error === 'relative' ? fn(x) : 1);
      const found = Math.max(...xs.map((x) => Math.abs((result.evaluate(x) - fn(x)) / relativeTo(x))));
      expect(found / result.error).toBeCloseTo(1, 3);
      const series = result.toSeries();
      expect(series instanceof MultipoleSeries).toBe('basis' in place);
      expect(
        largestGap(
          xs.map((x) => series.evaluate(x)),
          xs.map(result.evaluate),
        ),
      ).toBeLessThan(1e-13);
      for (const x of result.points) expect(result.evaluate(x)).toBeCloseTo(fn(x), 13);
      return result.error;
    });
    const [taylor, , chebyshev, adaptive, , remez] = errors;
    expect(Math.max(...errors)).toBe(taylor);
    expect(Math.min(...errors) / remez).toBeCloseTo(1, 8);
    expect(adaptive).toBeLessThanOrEqual(Math.min(chebyshev, 1.1 * remez));
  });
});

describe('approximate', () => {
  test('Taylor coefficients, from derivatives and from complex values', () => {
    const complex = ({ re, im }) => ({ re: Math.exp(re) * Math.cos(im), im: Math.exp(re) * Math.sin(im) });
    for (const source of [{ derivatives: () => 1 }, { derivatives: [1, 1, 1, 1, 1] }, { complex }]) {
      const options = { interval: [0, 2], center: 0, terms: 4, method: 'taylor', ...source };
      expect(largestGap(approximate(Math.exp, options).coefficients, [1, 2, 2, 4 / 3])).toBeLessThan(1e-14);
    }
    const far = approximate(pole(1), { basis: 'multipole', outside: [-2, 2], terms: 3, ...variants(1).taylor });
    expect(largestGap(far.coefficients, [1, 1 / 2, 1 / 4])).toBeLessThan(1e-14);
  });

  test('least squares cuts off the Legendre series, and weighs a relative error', () => {
    const cubic = approximate((x) => x ** 4, { ...unit, terms: 4, method: 'least-squares' });
    expect(largestGap(cubic.toSeries().coefficients, [-3 / 35, 0, 6 / 7, 0])).toBeLessThan(1e-14);
    const constant = approximate((x) => x, { interval: [1, 2], terms: 1, method: 'least-squares', error: 'relative' });
    expect(constant.evaluate(0)).toBeCloseTo(2 * Math.LN2, 14);
    // ∫ (1/x² − c/x)² dx from 1 on is least for c = 1/2.
    const place = { basis: 'multipole', center: 0, interval: [1, Infinity] };
    const monopole = approximate((x) => x ** -2, { ...place, terms: 1, method: 'least-squares' });
    expect(monopole.evaluate(1)).toBeCloseTo(0.5, 4);
  });

  test.each([
    ['|x| by a parabola', Math.abs, 3, 1 / 8],
    ['|x| by a cubic, which is no better', Math.abs, 4, 1 / 8],
    ['an odd function by a constant', Math.sin, 1, Math.sin(1)],
    ['x¹⁰ by lower powers', (x) => x ** 10, 9, 2 ** -9],
    ['a wave that is too fast to follow', (x) => Math.sin(40 * x), 6, 1],
    ['zero', () => 0, 3, 0],
  ])('remez finds the known error of %s', (_, fn, terms, exact) => {
    expect(approximate(fn, { ...unit, terms, method: 'remez' }).error).toBeCloseTo(exact, 8);
  });

  test("remez approaches Bernstein's constant", () => {
    expect(40 * approximate(Math.abs, { ...unit, terms: 41, method: 'remez' }).error).toBeCloseTo(0.2801, 3);
  });

  test('every fit reproduces a polynomial', () => {
    const fits = fc.constantFrom(...Object.values(variants(0)).slice(1));
    const holds = (coefficients, variant, exponent) => {
      const size = 10 ** exponent;
      const fn = (x) => coefficients.reduce((sum, c) => sum * (x / size) + c, 0);
      const options = { interval: [-size / 2, size], terms: coefficients.length + 1, ...variant };
      expect(approximate(fn, options).error).toBeLessThan(1e-12);
    };
    const digits = fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 6 });
    fc.assert(fc.property(digits, fits, fc.integer({ min: -200, max: 200 }), holds), { seed: 1, numRuns: 30 });
  });

  test("Runge's function needs Chebyshev's points, and is no series of powers", async () => {
    expect(approximate(runge, { ...unit, terms: 21, points: 'equispaced' }).error).toBeCloseTo(59.82, 2);
    const fine = approximate(runge, { ...unit, terms: 200 });
    expect(fine.error).toBeLessThan(1e-13);
    await expectRefusal(fine.toSeries, 'ACCURACY', 'fewer terms');
  });

  test('interpolates at given points', () => {
    const line = approximate((x) => x * x, { interval: [0, 4], terms: 2, points: [3, 1] });
    expect([...line.points, line.evaluate(0)]).toEqual([1, 3, expect.closeTo(-3, 13)]);
  });

  test.each([
    ['INVALID_TYPE', 'fn to be', 'exp', {}],
    ['NOT_FINITE', 'fn(-1)', Math.log, {}],
    ['OUT_OF_RANGE', 'free of zeros', Math.sin, { error: 'relative' }],
    ['OUT_OF_RANGE', 'terms', Math.exp, { terms: 201 }],
    ['OUT_OF_RANGE', 'points[1]', Math.exp, { points: [0, 0] }],
    ['OUT_OF_RANGE', 'outside [-1, 1]', Math.exp, { basis: 'multipole', center: 0 }],
    ['OUT_OF_RANGE', 'interval[1]', Math.exp, { interval: [0, Infinity] }],
    ['UNSUPPORTED', 'points to be left out', Math.exp, { method: 'remez', points: 'chebyshev' }],
    ['INVALID_TYPE', 'derivatives or complex', Math.exp, { method: 'taylor' }],
    ['INVALID_LENGTH', 'derivatives.length', Math.exp, { method: 'taylor', derivatives: [1] }],
    ['ACCURACY', 'does not converge', Math.exp, variants(0.5).taylor],
  ])('refuses with %s: %s', (code, text, fn, options) =>
    expectRefusal(() => approximate(fn, { ...unit, terms: 2, ...options }), code, text),
  );
});
