import fc from 'fast-check';
import { tridiagonalEigen } from 'fast-multipole/linalg';
import { describe, expect, test } from 'vitest';
import { expectRefusal, largestGap, matrixOf, product, tabulate, transposed } from '../support/matrices.mjs';
import { signedValues } from '../support/problems.mjs';

/** Small residuals and orthonormal vectors together prove that the values are the whole spectrum. */
function checkDecomposition(d, e) {
  const n = d.length;
  const { values, vectors } = tridiagonalEigen(d, e, { vectors: 'all' });
  const size = Math.max(...values.map(Math.abs)) || 1;
  const residuals = vectors.data.map((component, at) => {
    const [k, i] = [Math.floor(at / n), at % n];
    const beside = (j, coupling) => (coupling === undefined ? 0 : (coupling / size) * vectors.data[k * n + j]);
    return (d[i] / size - values[k] / size) * component + beside(i - 1, e[i - 1]) + beside(i + 1, e[i]);
  });
  expect(largestGap(residuals, new Float64Array(n * n))).toBeLessThan(2e-14);
  const identity = matrixOf(n, n, (i, j) => Number(i === j));
  expect(largestGap(product(vectors, transposed(vectors)).data, identity.data)).toBeLessThan(2e-14);
  expect(values).toEqual(values.toSorted((a, b) => a - b));

  expect(tridiagonalEigen(d, e)).toEqual({ values });
  const { first } = tridiagonalEigen(d, e, { vectors: 'first' });
  expect(largestGap(first, transposed(vectors).data.subarray(0, n))).toBeLessThan(1e-14);
  expect(Math.min(...first)).toBeGreaterThanOrEqual(0);
}

const graded = (n, ratio) => [tabulate(n, (i) => ratio ** i), tabulate(n - 1, (i) => ratio ** (i + 0.5) / 3)];
const reversed = (diagonals) => diagonals.map((entries) => entries.toReversed());
const scaled = (factor) => [signedValues(40, 1), signedValues(39, 2)].map((part) => part.map((x) => x * factor));

describe('tridiagonalEigen', () => {
  test('the second difference has sines for eigenvectors', () => {
    const n = 1500;
    const { values, first } = tridiagonalEigen(Array(n).fill(2), Array(n - 1).fill(-1), { vectors: 'first' });
    const angles = tabulate(n, (k) => ((k + 1) * Math.PI) / (n + 1));
    const exactValues = angles.map((angle) => 2 - 2 * Math.cos(angle));
    const exactFirst = angles.map((angle) => Math.sqrt(2 / (n + 1)) * Math.sin(angle));
    expect(largestGap(values, exactValues)).toBeLessThan(4e-14);
    expect(largestGap(first, exactFirst)).toBeLessThan(1e-12);
  });

  test("Clement's matrix has whole eigenvalues", () => {
    const n = 301;
    const couplings = tabulate(n - 1, (k) => Math.sqrt((k + 1) * (n - 1 - k)));
    const exact = tabulate(n, (k) => 2 * k - n + 1);
    expect(largestGap(tridiagonalEigen(new Float64Array(n), couplings).values, exact)).toBeLessThan(1e-14 * n);
  });

  test.each([
    ['one entry', [-3], []],
    ['zeros', [0, 0, 0], [0, 0]],
    ['a split matrix', [5, 1, 4, 4, -2], [1, 0, 2, 0]],
    ...[1, 1e-7, 1e-14].map((glue) => [
      `Wilkinson matrices glued by ${glue}`,
      tabulate(105, (i) => Math.abs((i % 21) - 10)),
      tabulate(104, (i) => (i % 21 === 20 ? glue : 1)),
    ]),
    ['a falling matrix', ...graded(60, 1e-5)],
    ['a rising matrix', ...reversed(graded(60, 1e-5))],
    [
      'a valley',
      tabulate(41, (i) => 1e14 ** (Math.abs(i - 20) - 10)),
      tabulate(40, (i) => 1e14 ** (Math.abs(i - 19.5) - 10)),
    ],
    ['couplings whose squares underflow', [0, 0, 0, 0, 0, 0], [0.7, 0.5, 1e-155, 1e-171, 1e-300]],
    ...[1e-305, 1e-160, 1e160, 5e307].map((factor) => [`entries near ${factor}`, ...scaled(factor)]),
  ])('%s', (_, d, e) => checkDecomposition(d, e));

  test('entries of any mix of magnitudes', () => {
    const entry = fc
      .tuple(fc.integer({ min: -3, max: 3 }), fc.oneof(fc.constant(0), fc.integer({ min: -300, max: 300 })))
      .map(([digit, exponent]) => digit * 10 ** exponent);
    const rows = fc.array(fc.tuple(entry, entry), { minLength: 1, maxLength: 24, size: 'max' });
    const holds = (pairs) =>
      checkDecomposition(
        pairs.map(([d]) => d),
        pairs.slice(1).map(([, e]) => e),
      );
    fc.assert(fc.property(rows, holds), { seed: 1, numRuns: 300 });
  });

  test('the small eigenvalues of a graded matrix multiply to its determinant, from either end', () => {
    const [d, e] = graded(30, 1e-8);
    const pivots = [d[0]];
    for (const [i, coupling] of e.entries()) pivots.push(d[i + 1] - coupling * (coupling / pivots[i]));
    for (const matrix of [[d, e], reversed([d, e])]) {
      const ratios = tridiagonalEigen(...matrix).values.map((value, k) => value / pivots.at(-1 - k));
      expect(ratios.reduce((a, b) => a * b)).toBeCloseTo(1, 12);
    }
  });

  test('takes an empty matrix, and leaves its arguments alone', () => {
    expect(tridiagonalEigen([], [], { vectors: 'all' }).vectors).toEqual(matrixOf(0, 0, () => 0));
    const [d, e] = scaled(1);
    tridiagonalEigen(d, e);
    expect([d, e]).toEqual(scaled(1));
  });

  const zeros = (n) => [new Float64Array(n), new Float64Array(n - 1)];
  test.each([
    ['INVALID_LENGTH', 'offDiagonal.length to be 1', [1, 2], [1, 2]],
    ['NOT_FINITE', 'diagonal[1]', Float64Array.of(1, NaN), [1]],
    ['NOT_FINITE', 'offDiagonal[0]', [1, 2], [Infinity]],
    ['UNSUPPORTED', "Did you mean 'first'", [1], [], { vectors: 'firs' }],
    ['UNKNOWN_OPTION', "'vector'", [1], [], { vector: 'all' }],
    ['OUT_OF_RANGE', 'overflows', [1.5e308, 1.5e308], [1.5e308]],
    ['OUT_OF_RANGE', 'at most 10000', ...zeros(10_001), { vectors: 'all' }],
    ['MEMORY_LIMIT', 'maxMemory', ...zeros(1000), { vectors: 'all', maxMemory: 1e6 }],
  ])('refuses with %s: %s', (code, text, ...given) => expectRefusal(() => tridiagonalEigen(...given), code, text));
});
