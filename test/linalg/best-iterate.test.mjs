import fc from 'fast-check';
import { conjugateGradient, gmres } from 'fast-multipole/linalg';
import { describe, expect, test } from 'vitest';
import { distance, norm } from '../support/matrices.mjs';
import { signedValues } from '../support/problems.mjs';

/** −u″ with free ends. Its range is the vectors of mean zero. */
const neumann = (x) => x.map((value, i) => 2 * value - (x[i - 1] ?? value) - (x[i + 1] ?? value));
const meanOf = (x) => x.reduce((sum, value) => sum + value) / x.length;
const joined = ({ re, im }) => Float64Array.of(...re, ...im);

function withMean(size, seed, mean) {
  const values = signedValues(size, seed);
  const shift = mean - meanOf(values);
  return values.map((value) => value + shift);
}

const systems = fc.record({ size: fc.integer({ min: 3, max: 100 }), seed: fc.nat() });
const settings = { seed: 5, numRuns: 25 };

describe.each([
  ['gmres', gmres, { restart: 100 }],
  ['conjugateGradient', conjugateGradient, {}],
])('%s', (_name, solve, own) => {
  test('keeps the solution of a singular system when the tolerance is out of reach', async () => {
    const holds = async ({ size, seed }, scaled) => {
      const rhs = withMean(size, seed, 0);
      const preconditioner = scaled ? (x) => x.map((value, i) => value * (1 + (i % 3))) : undefined;
      const { solution, residual } = await solve(neumann, rhs, {
        ...own,
        preconditioner,
        tolerance: 0,
        maxIterations: 400,
      });
      expect(residual).toBeLessThan(1e-11);
      expect(residual).toBeCloseTo(distance(neumann(solution), rhs) / norm(rhs), 15);
    };
    await fc.assert(fc.asyncProperty(systems, fc.boolean(), holds), settings);
  });

  test('ends at the least residual of an inconsistent system, real or complex, with a solution of sane size', async () => {
    const holds = async ({ size, seed }, mean) => {
      const [re, im] = [withMean(size, seed, mean), withMean(size, seed + 1, -mean)];
      const real = await solve(neumann, re, own);
      const complex = await solve((x) => ({ re: neumann(x.re), im: neumann(x.im) }), { re, im }, own);
      for (const [{ residual, converged }, solution, rhs] of [
        [real, real.solution, re],
        [complex, joined(complex.solution), joined({ re, im })],
      ]) {
        expect(converged).toBe(false);
        expect((residual * norm(rhs)) / (mean * Math.sqrt(rhs.length))).toBeCloseTo(1, 3);
        expect(norm(solution)).toBeLessThan(1e10);
      }
    };
    await fc.assert(fc.asyncProperty(systems, fc.constantFrom(1e-4, 0.01, 1), holds), settings);
  });

  test.each([0, 0.05])('more iterations never give a larger residual, with a mean of %f', async (mean) => {
    const rhs = withMean(24, 1, mean);
    for (const preconditioner of [undefined, (x) => x.map((value, i) => value * (1 + i))]) {
      let least = 1;
      for (let maxIterations = 1; maxIterations < 60; maxIterations++) {
        const { residual } = await solve(neumann, rhs, { preconditioner, maxIterations, tolerance: 1e-12 });
        expect(residual).toBeLessThanOrEqual(1.001 * least);
        least = Math.min(least, residual);
      }
    }
  });

  test('a run that was cut short makes progress, and can be resumed', async () => {
    // The first residuals of conjugate gradients on this system are all above 1.
    const fixedEnds = (x) => x.map((value, i) => 2 * value - (x[i - 1] ?? 0) - (x[i + 1] ?? 0));
    const rhs = new Float64Array(40).fill(1);
    const first = await solve(fixedEnds, rhs, { maxIterations: 5 });
    const second = await solve(fixedEnds, rhs, { maxIterations: 5, initialGuess: first.solution });
    // k steps can clear the k rows at each end.
    expect(first.residual).toBeCloseTo(Math.sqrt(30 / 40), 12);
    expect(second.residual).toBeLessThan(0.95 * first.residual);
  });
});

test('conjugate gradients keep what they gained before the operator proved indefinite', async () => {
  const diagonal = [1, 2, 3, 4, -1e-3];
  const result = await conjugateGradient((x) => x.map((value, i) => value * diagonal[i]), [1, 1, 1, 1, 0.01]);
  expect(result.reason).toBe('indefinite');
  expect(result.residual).toBeLessThan(0.0051);
});

test('restarted gmres reaches the least residual of an inconsistent system', async () => {
  const rhs = withMean(30, 1, 0.3);
  const { residual } = await gmres(neumann, rhs, { restart: 12 });
  expect((residual * norm(rhs)) / (0.3 * Math.sqrt(30))).toBeCloseTo(1, 6);
});
