import fc from 'fast-check';
import { scan } from 'fast-multipole/scan';
import { describe, expect, test } from 'vitest';
import { expectRefusal } from '../support/matrices.mjs';

const nineSums = ['prefix', 'suffix', 'both'].flatMap((direction) =>
  ['none', 'self', 'neighbors'].map((exclude) => ({ direction, exclude })),
);

/** For each cell, the indices of those that count, by the definition. */
function members(shape, { direction, exclude }) {
  const cells = shape.reduce(
    (starts, size) => starts.flatMap((start) => [...Array(size).keys()].map((i) => [...start, i])),
    [[]],
  );
  const counts = (steps) =>
    steps.every((step) => ({ prefix: step <= 0, suffix: step >= 0, both: true })[direction]) &&
    steps.some((step) => Math.abs(step) >= { none: 0, self: 1, neighbors: 2 }[exclude]);
  return cells.map((i) => [...cells.keys()].filter((j) => counts(cells[j].map((at, axis) => at - i[axis]))));
}

describe.each(['direct', 'tree'])('scan, %s', (method) => {
  test.each(nineSums)('$direction without $exclude keeps the order of a line of any length', (sum) => {
    for (let length = 0; length <= 35; length++) {
      const lists = Array.from({ length }, (_, i) => [i]);
      expect(scan(lists, { ...sum, method, add: (a, b) => [...a, ...b], zero: [] })).toEqual(members([length], sum));
    }
  });

  test('counts each cell of a grid once', () => {
    const shapes = fc.array(fc.integer({ min: 1, max: 7 }), { minLength: 2, maxLength: 4 });
    const holds = (shape, sum) => {
      const count = shape.reduce((a, b) => a * b);
      fc.pre(count <= 130);
      const bit = (i) => 1n << BigInt(i);
      const exact = members(shape, sum).map((cells) => cells.reduce((total, j) => total + bit(j), 0n));
      expect(scan([...Array(count).keys()].map(bit), { ...sum, method, shape })).toEqual(exact);
    };
    fc.assert(fc.property(shapes, fc.constantFrom(...nineSums), holds), { seed: 1, numRuns: 150 });
  });

  test('never lets an excluded cell touch a sum', () => {
    const values = new Float64Array(125).fill(1).fill(NaN, 62, 63);
    const options = { direction: 'both', method, shape: [5, 5, 5] };
    expect(scan(values, { ...options, exclude: 'self' })[62]).toBe(124);
    expect(scan(values, { ...options, exclude: 'neighbors' }).filter(Number.isFinite).length).toBe(27);
  });

  test.each([
    [[4097], 7],
    [[65, 63], 20],
    [[16, 17, 15], 32],
  ])('on %j takes under %i additions a cell', (shape, limit) => {
    const values = Array(shape.reduce((a, b) => a * b)).fill(1);
    let additions = 0;
    scan(values, { direction: 'both', exclude: 'neighbors', method, shape, add: () => ++additions, zero: 0 });
    expect(additions).toBeLessThan(limit * values.length);
  });
});

describe('scan', () => {
  test('the tree loses fewer digits than a running sum', () => {
    const values = new Float64Array(2 ** 16).fill(0.1);
    expect(scan(values, { method: 'tree' }).at(-1)).toBe(0.1 * 2 ** 16);
    expect(scan(values).at(-1)).not.toBe(0.1 * 2 ** 16);
  });

  test.each([Array, Float64Array, Float32Array, Int16Array, Buffer])(
    'returns a new array of the same kind: %#',
    (Kind) => {
      const values = Kind.from([1, 2, 3]);
      expect(scan(values, { direction: 'suffix', exclude: 'self' })).toStrictEqual(Kind.from([5, 3, 0]));
      expect(scan(values, { add: (a, b) => a * b })).toStrictEqual(Kind.from([1, 2, 6]));
      expect(scan(values, { exclude: 'self', add: (a, b) => a * b, zero: 1 })).toStrictEqual(Kind.from([1, 1, 2]));
      expect(values).toStrictEqual(Kind.from([1, 2, 3]));
    },
  );

  test('adds big integers, and grids without cells', () => {
    expect(scan(BigInt64Array.of(2n ** 60n, 1n))).toStrictEqual(BigInt64Array.of(2n ** 60n, 2n ** 60n + 1n));
    expect(scan([], { shape: [3, 0, 2] })).toEqual([]);
  });

  test.each([
    ['INVALID_TYPE', 'values to be', 'abc'],
    ['INVALID_TYPE', 'values[1]', [1, '2']],
    ['INVALID_TYPE', 'add to be', [1], { add: 'max' }],
    ['INVALID_TYPE', 'zero to be given', [1], { add: Math.max, exclude: 'self' }],
    ['INVALID_TYPE', 'the result of add', Float64Array.of(1, 2), { add: () => {} }],
    ['OUT_OF_RANGE', 'zero to be 0', [1], { zero: 1 }],
    ['OUT_OF_RANGE', 'sum 1', Uint8Array.of(200, 100)],
    ['OUT_OF_RANGE', 'shape[1]', [1, 2, 3], { shape: [2, 1.5] }],
    ['INVALID_LENGTH', 'the product of shape', [1, 2, 3], { shape: [2, 2] }],
    ['UNSUPPORTED', "Did you mean 'neighbors'", [1], { exclude: 'neighbours' }],
    ['UNKNOWN_OPTION', "Did you mean 'shape'", [1], { shap: [1] }],
  ])('refuses with %s: %s', (code, text, ...given) => expectRefusal(() => scan(...given), code, text));
});
