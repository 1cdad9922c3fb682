import fc from 'fast-check';
import { MultipoleSeries, TaylorSeries } from 'fast-multipole/approx';
import { describe, expect, test } from 'vitest';
import { expectBound, potentialAt, randomCharges, strengthOf } from '../support/line-charges.mjs';
import { expectRefusal, largestGap, tabulate } from '../support/matrices.mjs';

const expand = ({ positions, charges }, options) => MultipoleSeries.ofCharges(positions, charges, options);
const unit = (j) => tabulate(4, (k) => Number(k === j));
const columns = (operator) => [0, 1, 2, 3].map((j) => operator(unit(j)).coefficients.map(Math.abs).join(' '));

describe('unit steps give the Pascal matrices', () => {
  test('the Taylor shift', () => {
    expect(columns((a) => new TaylorSeries(a).shift(1))).toEqual(['1 0 0 0', '1 1 0 0', '1 2 1 0', '1 3 3 1']);
  });
  test('the multipole shift', () => {
    const shifted = (a) => new MultipoleSeries(a).shift(-1, { scale: 1 });
    expect(columns(shifted)).toEqual(['1 1 1 1', '0 1 2 3', '0 0 1 3', '0 0 0 1']);
  });
  test('the flip', () => {
    expect(columns((a) => new MultipoleSeries(a).flip(1))).toEqual(['1 1 1 1', '1 2 3 4', '1 3 6 10', '1 4 10 20']);
  });
});

describe('series', () => {
  test('Taylor series about different centres add up', () => {
    const sum = new TaylorSeries([1, 1, 3], { center: 1 }).add(new TaylorSeries([4, 1, 5], { center: -3 }));
    expect([...sum.shift(0).coefficients]).toEqual([55, 26, 8]);
  });

  test('shifts lose nothing, at any scale', () => {
    const holds = (seed, terms, move, exponent) => {
      const size = 10 ** exponent;
      const set = randomCharges(5, seed, [-size, size], -1);
      const shifted = expand(set, { terms }).shift(move * size);
      const direct = expand(set, { terms, center: shifted.center, scale: shifted.scale });
      expect(largestGap(shifted.coefficients, direct.coefficients)).toBeLessThan(1e-13);

      const polynomial = new TaylorSeries(set.charges, { scale: size });
      const moved = polynomial.shift(move * size, { scale: 3 * size });
      expect(moved.evaluate(size)).toBeCloseTo(
        set.charges.reduce((a, b) => a + b),
        11,
      );
    };
    const move = fc.integer({ min: -20, max: 20 }).map((tenths) => tenths / 10);
    const ranges = [fc.integer({ min: 1, max: 60 }), move, fc.integer({ min: -200, max: 200 })];
    fc.assert(fc.property(fc.nat(), ...ranges, holds), { seed: 1 });
  });

  test.each([1e-200, 1, 1e200])('single charges %d apart add up, and flip, with 300 terms', (size) => {
    const set = { positions: [-size, 0, size, size], charges: [1, -2, 3, 1] };
    const sum = set.positions
      .map((y, j) => MultipoleSeries.ofCharges([y], [set.charges[j]], { terms: 300 }))
      .reduce((a, b) => a.add(b));
    expect([sum.center, sum.scale]).toEqual([0, size]);
    const x = -3 * size;
    expect(sum.evaluate(x) / potentialAt(set, x)).toBeCloseTo(1, 14);
    expect(sum.flip(-4 * size).evaluate(x) / potentialAt(set, x)).toBeCloseTo(1, 14);
  });

  // The charge at the edge makes the bounds sharp.
  const set = { positions: [1, -1, 0.3], charges: [1, 0.01, -0.2] };
  const errorOf = (series, x) => Math.abs(series.evaluate(x) - potentialAt(set, x));

  test.each([2, 3, 5])('a multipole series errs by at most Σ|q| (r/d)ᵖ / (d − r), at d = %i r', (d) => {
    const bound = (p) => strengthOf(set) / d ** p / (d - 1);
    expectBound([2, 6, 10, 16], (terms) => errorOf(expand(set, { terms }), d), bound);
  });

  test('a shifted series has the bound of its wider radius', () => {
    const error = (terms) => errorOf(expand(set, { terms }).shift(-1), 5);
    expectBound([2, 8, 14, 20], error, (p) => strengthOf(set) / 3 ** p / 4);
  });

  test('a flip across one box gains a factor of 3 a term', () => {
    const error = (terms) => errorOf(expand(set, { terms }).flip(4), 3);
    expectBound([2, 8, 14, 20], error, (p) => strengthOf(set) / 3 ** p);
  });

  test.each([
    ['OUT_OF_RANGE', 'coefficients.length', () => new TaylorSeries([])],
    ['OUT_OF_RANGE', 'scale', () => new TaylorSeries([1], { scale: 0 })],
    ['OUT_OF_RANGE', 'apart from the pole', () => new MultipoleSeries([1]).flip(0)],
    ['OUT_OF_RANGE', 'overflows', () => new TaylorSeries([1, 1, 1]).shift(1e200)],
    ['INVALID_TYPE', 'a TaylorSeries', () => new TaylorSeries([1]).add(new MultipoleSeries([1]))],
    ['INVALID_TYPE', 'x to be', () => new TaylorSeries([1]).evaluate([1, 2])],
    ['INVALID_TYPE', 'terms', () => MultipoleSeries.ofCharges([1], [1], {})],
  ])('refuses with %s: %s', (code, text, call) => expectRefusal(call, code, text));
});
