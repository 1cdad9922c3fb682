import fc from 'fast-check';
import { virtualCharges } from 'fast-multipole/approx';
import { gaussQuadrature } from 'fast-multipole/linalg';
import { describe, expect, test } from 'vitest';
import { expectBound, potentialAt, randomCharges, strengthOf, sumOver } from '../support/line-charges.mjs';
import { expectRefusal, largestGap, tabulate } from '../support/matrices.mjs';

const reduce = ({ positions, charges }, p) => virtualCharges(positions, charges, p);
const plain = ({ positions, charges }) => [[...positions], [...charges]];

function expectMoments(few, many, count, limit, unit = (x) => x) {
  for (let k = 0; k < count; k++) {
    const power = (x) => unit(x) ** k;
    const size = sumOver({ ...many, charges: many.charges.map(Math.abs) }, (x) => Math.abs(power(x)));
    expect(Math.abs(sumOver(few, power) - sumOver(many, power))).toBeLessThanOrEqual(limit * size);
  }
}

describe('virtualCharges by Lanczos', () => {
  test('one charge sits at the centre of mass', () => {
    const [[position], [charge]] = plain(virtualCharges([0, 4], [3, 1], 1));
    expect([position, charge]).toEqual([expect.closeTo(1, 14), expect.closeTo(4, 14)]);
  });

  test('a fine Gauss rule reduces to a coarse one', () => {
    const [fine, coarse] = [300, 120].map((n) => gaussQuadrature('legendre', n));
    const few = virtualCharges(fine.nodes, fine.weights, 120);
    expect(largestGap(few.positions, coarse.nodes)).toBeLessThan(1e-14);
    expect(largestGap(few.charges, coarse.weights)).toBeLessThan(1e-14);
  });

  test('p charges of each sign match 2p moments', () => {
    const holds = (count, p, least, seed) => {
      const many = randomCharges(count, seed, [-1, 1], least);
      const few = reduce(many, p);
      for (const side of [(q) => q > 0, (q) => q < 0]) {
        expect(few.charges.filter(side).length).toBe(Math.min(p, many.charges.filter(side).length));
      }
      expect(few.positions).toEqual(few.positions.toSorted());
      expectMoments(few, many, 2 * p, 1e-12);
    };
    const sizes = [fc.integer({ min: 1, max: 2500 }), fc.integer({ min: 1, max: 25 })];
    fc.assert(fc.property(...sizes, fc.constantFrom(0, -1), fc.nat(), holds), { seed: 1, numRuns: 30 });
  });

  test.each([
    ['an outlier, which plain Lanczos finds twice', (x, j) => (j === 0 ? 1 : x / 100), (q) => q],
    ['two tight clusters', (x, j) => (j % 2) + 1e-13 * x, (q) => q],
    ['positions over 30 decades', (x) => 1e-30 ** x, (q) => q],
    ['charges over 200 decades', (x) => x, (q) => 1e-200 ** q],
  ])('%s', (_, position, charge) => {
    const { positions, charges } = randomCharges(1500, 2, [0, 1]);
    const many = { positions: positions.map(position), charges: charges.map(charge) };
    const few = reduce(many, 30);
    expect(new Set(few.positions).size).toBe(30);
    expectMoments(few, many, 60, 1e-12);
  });

  test.each([
    [0, 1e-300],
    [0, 1.7e308],
    [1e6, 1],
  ])('about %d, within %d', (center, radius) => {
    const { positions, charges } = randomCharges(200, 3);
    const many = { positions: positions.map((x) => center + radius * x), charges };
    expectMoments(reduce(many, 5), many, 10, 1e-13 + 1e-15 * center, (x) => (x - center) / radius);
  });

  test('few distinct positions come back merged', () => {
    expect(plain(virtualCharges([2, 1, 2, 5, 7, 7], [1, -4, 2, 0, 1, -1], 3))).toEqual([
      [1, 2],
      [-4, 3],
    ]);
    expect(plain(virtualCharges([], [], 1e12))).toEqual([[], []]);
  });

  // Gauss's rule errs by at most twice the total charge times the error of the best polynomial of degree 2p − 1.
  test('the potential converges at twice the rate of a Chebyshev series', () => {
    const many = randomCharges(3000, 4);
    const [x, rho] = [2, 2 + Math.sqrt(3)];
    expectBound(
      [1, 3, 5, 7, 9],
      (p) => Math.abs(potentialAt(reduce(many, p), x) - potentialAt(many, x)),
      (p) => (2 * strengthOf(many) * rho ** (1 - 2 * p)) / (x * x - 1),
    );
  });
});

describe('virtualCharges at given positions', () => {
  const many = randomCharges(400, 5, [-1, 1], -0.5);
  const cosines = (p) => tabulate(p, (k) => Math.cos(((k + 0.5) * Math.PI) / p));

  test.each([1, 6, 40])('%i charges match as many moments', (p) => {
    const few = reduce(many, { at: cosines(p) });
    expect(few.positions).toEqual(cosines(p));
    expectMoments(few, many, p, 1e-13);
  });

  test('the potential converges as interpolation does', () => {
    const one = { positions: [1], charges: [1] };
    const error = (p) => Math.abs(potentialAt(reduce(one, { at: cosines(p) }), 3) - potentialAt(one, 3));
    expectBound([2, 6, 10, 14], error, (p) => 1.001 / (3 + Math.sqrt(8)) ** p);
  });

  test('as many targets as charges are met exactly', () => {
    const targets = [-3, 2, 5];
    const few = reduce(many, { at: [-0.8, 0, 0.8], targets });
    for (const x of targets) expect(potentialAt(few, x)).toBeCloseTo(potentialAt(many, x), 11);
  });

  test.each([
    ['cauchy', (d) => 1 / d],
    ['coulomb', (d) => 1 / Math.abs(d)],
    ['log', (d) => Math.log(Math.abs(d))],
  ])('least squares for %s holds between the targets, though the system is singular', (kernel, formula) => {
    const targets = cosines(100).map((t) => 2 / t);
    const few = reduce(many, { at: cosines(40), targets, kernel });
    for (const x of [-7, -2.1, 2.5, 30]) {
      const field = (set) => sumOver(set, (y) => formula(x - y));
      expect(Math.abs(field(few) - field(many))).toBeLessThan(1e-13 * strengthOf(many));
    }
  });
});

test.each([
  ['INVALID_LENGTH', 'charges.length', [1, 2], [1], 1],
  ['NOT_FINITE', 'positions[0]', Float64Array.of(NaN), [1], 1],
  ['OUT_OF_RANGE', 'p to be', [1], [1], 0],
  ['OUT_OF_RANGE', 'at most 1000', new Float64Array(1e5), new Float64Array(1e5), 5000],
  ['OUT_OF_RANGE', 'overflows', [1, 2], [1e308, 1e308], 1],
  ['OUT_OF_RANGE', 'at[1]', [1], [1], { at: [0, 0] }],
  ['OUT_OF_RANGE', 'targets[1]', [1], [1], { at: [0], targets: [2, 1] }],
  ['INVALID_LENGTH', 'targets.length', [1], [1], { at: [0, 2], targets: [3] }],
  ['UNSUPPORTED', 'targets', [1], [1], { at: [0], kernel: 'log' }],
])('virtualCharges refuses with %s: %s', (code, text, ...given) =>
  expectRefusal(() => virtualCharges(...given), code, text),
);
