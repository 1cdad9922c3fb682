import fc from 'fast-check';
import { createPlan } from 'fast-multipole';
import { compressMatrix, conjugateGradient, gmres } from 'fast-multipole/linalg';
import { describe, expect, test } from 'vitest';
import { distance, entryOf, expectRefusal, matrixOf, norm, randomMatrix, times } from '../support/matrices.mjs';
import { signedValues } from '../support/problems.mjs';

const diagonalMatrix = (values) => matrixOf(values.length, values.length, (i, j) => (i === j ? values[i] : 0));
const secondDifference = (x) => x.map((value, i) => 2 * value - (x[i - 1] ?? 0) - (x[i + 1] ?? 0));
const ones = (size) => new Float64Array(size).fill(1);
const joined = ({ re, im }) => Float64Array.of(...re, ...im);

function complexTimes(matrix, x) {
  const [imIm, imRe] = [times(matrix.im, x.im), times(matrix.im, x.re)];
  return {
    re: times(matrix.re, x.re).map((value, i) => value - imIm[i]),
    im: times(matrix.re, x.im).map((value, i) => value + imRe[i]),
  };
}

/** Dominated by its diagonal, and Hermitian if asked. */
function complexMatrix(size, seed, hermitian) {
  const [a, b] = [randomMatrix(size, size, seed), randomMatrix(size, size, seed + 1)];
  const mirror = Number(hermitian);
  return {
    re: matrixOf(size, size, (i, j) => entryOf(a, i, j) + mirror * entryOf(a, j, i) + (i === j ? 3 * size : 0)),
    im: matrixOf(size, size, (i, j) => entryOf(b, i, j) - mirror * entryOf(b, j, i)),
  };
}

describe.each([
  ['gmres', gmres],
  ['conjugateGradient', conjugateGradient],
])('%s', (name, solve) => {
  test('solves −u″ = 1, whose solution is a parabola, in as many steps as it has modes', async () => {
    const { solution, ...rest } = await solve(secondDifference, ones(40), { tolerance: 1e-10 });
    expect(rest).toMatchObject({ converged: true, reason: 'converged', iterations: 20 });
    const parabola = solution.map((_, i) => ((i + 1) * (40 - i)) / 2);
    expect(distance(solution, parabola)).toBeLessThan(1e-8);
  });

  test('reports the true residual of real and complex systems of any scale', async () => {
    const scales = fc.constantFrom(1, 1e-140, 1e140);
    const recipes = fc.record({ size: fc.integer({ min: 1, max: 25 }), seed: fc.nat(), a: scales, b: scales });
    const property = fc.asyncProperty(recipes, fc.nat(30), async ({ size, seed, a, b }, maxIterations) => {
      const matrix = complexMatrix(size, seed, name !== 'gmres');
      for (const part of [matrix.re, matrix.im]) part.data = part.data.map((value) => a * value);
      const [re, im] = [2, 3].map((offset) => signedValues(size, seed + offset).map((value) => b * value));
      const options = { tolerance: 1e-10, maxIterations };
      const real = await solve(matrix.re, re, options);
      const complex = await solve(async (x) => complexTimes(matrix, x), { re, im }, options);
      for (const [result, image, rhs] of [
        [real, times(matrix.re, real.solution), re],
        [complex, joined(complexTimes(matrix, complex.solution)), joined({ re, im })],
      ]) {
        expect(result.residual).toBeCloseTo(distance(image, rhs) / norm(rhs), 13);
        expect(result.converged).toBe(result.residual <= 1e-10);
        expect(result.iterations).toBeLessThanOrEqual(Math.min(maxIterations, size));
        if (!result.converged) expect(result).toMatchObject({ reason: 'maxIterations', iterations: maxIterations });
      }
    });
    await fc.assert(property, { seed: 20260104, numRuns: 100 });
  });

  test('finds the charges that hold a circle at a potential, from a plan or a compressed matrix', async () => {
    // With the self term log(radius/size), each row sums to size·log(radius), since Π 2·sin(πk/size) = size.
    const [size, radius] = [600, 0.5];
    const angles = Array.from({ length: size }, (_, k) => (2 * Math.PI * k) / size);
    const sources = angles.map((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)]);
    const entry = (i, j) => (i === j ? 0 : Math.log(2 * radius * Math.abs(Math.sin((angles[i] - angles[j]) / 2))));
    const plan = await createPlan({ kernel: 'log', dim: 2, sources, method: 'fmm', tolerance: 1e-12 });
    const options = { points: sources, dim: 2, tolerance: 1e-12 };
    const compressed = await compressMatrix({ rows: size, cols: size, entry }, options);
    for (const operator of [plan, compressed]) {
      const { solution, converged, iterations } = await solve(operator, ones(size), {
        diagonal: Math.log(radius / size),
        initialGuess: signedValues(size, 1).map((value) => value / size),
        tolerance: 1e-10,
      });
      expect(converged).toBe(true);
      expect(iterations).toBeGreaterThan(10);
      // No eigenvalue is within 1 of zero, so the error is at most the residual.
      const charges = ones(size).fill(1 / (size * Math.log(radius)));
      expect(distance(solution, charges)).toBeLessThan(1e-10 * Math.sqrt(size));
    }
    plan.dispose();
    await expectRefusal(() => solve(plan, ones(size)), 'DISPOSED', 'disposed');
  });

  test('a preconditioner of any kind cuts the iterations', async () => {
    const diagonal = ones(60).map((_, i) => 10 * 1.2 ** i);
    const inverse = diagonalMatrix(diagonal.map((value) => 1 / (value + 2)));
    expect(await solve(secondDifference, ones(60), { diagonal, maxIterations: 10 })).toMatchObject({
      converged: false,
    });
    for (const preconditioner of [inverse, await compressMatrix(inverse), async (x) => times(inverse, x)]) {
      const { solution } = await solve(secondDifference, ones(60), { diagonal, preconditioner, maxIterations: 10 });
      const image = secondDifference(solution).map((value, i) => value + diagonal[i] * solution[i]);
      expect(distance(image, ones(60))).toBeLessThan(1e-6 * Math.sqrt(60));
    }
  });

  test('takes no step for a zero or empty right-hand side, or from the solution', async () => {
    const done = { converged: true, reason: 'converged', iterations: 0, residual: 0 };
    const cases = [
      [[0, 0], { initialGuess: [1, 2] }, [0, 0]],
      [[], {}, []],
      [[0, 3], { initialGuess: [1, 2] }, [1, 2]],
    ];
    for (const [rhs, options, solution] of cases) {
      expect(await solve(secondDifference, rhs, options)).toEqual({ ...done, solution: Float64Array.from(solution) });
    }
  });

  test('does not claim more than a rounded operator can give', async () => {
    const rounded = (x) => Float32Array.from(secondDifference(Float32Array.from(x)));
    const result = await solve(rounded, signedValues(20, 1), { tolerance: 1e-12 });
    expect(result).toMatchObject({ converged: false, reason: 'stagnation' });
    expect(result.residual).toBeLessThan(1e-5);
  });

  test('ends with a finite answer if the operator is zero, or the solution overflows', async () => {
    const nothing = { converged: false, residual: 1, solution: new Float64Array(2) };
    expect(await solve(diagonalMatrix([0, 0]), [1, 2])).toMatchObject(nothing);
    expect(await solve(diagonalMatrix([1e-200, 1e-200]), [1e200, 1])).toMatchObject({
      ...nothing,
      reason: 'breakdown',
    });
  });

  test('a function may overwrite its argument and reuse its result', async () => {
    const buffer = new Float64Array(9);
    function careless(x) {
      buffer.set(secondDifference(x));
      x.fill(NaN);
      return buffer;
    }
    expect(await solve(careless, ones(9))).toEqual(await solve(secondDifference, ones(9)));
  });

  test('a signal stops a busy solver, and one that waits for ever', async () => {
    const slow = { tolerance: 0, maxIterations: 1e9 };
    for (const operator of [secondDifference, () => new Promise(() => {})]) {
      const controller = new AbortController();
      setTimeout(() => controller.abort('late'), 5);
      const solving = solve(operator, ones(100_000), { ...slow, signal: controller.signal });
      await expect(solving).rejects.toMatchObject({ name: 'AbortError', code: 'ERR_FMM_ABORTED', cause: 'late' });
    }
  });

  test('an exception from the operator reaches the caller', async () => {
    const failure = new Error('no product');
    await expect(solve(() => Promise.reject(failure), [1])).rejects.toBe(failure);
  });

  const same = (x) => x;
  test.each([
    ['INVALID_TYPE', {}, [1, 2], {}, 'operator to be a plan, a compressed matrix'],
    ['INVALID_LENGTH', randomMatrix(2, 3, 1), [1, 2], {}, 'operator to be 2 × 2 (to fit rhs), but received 2 × 3'],
    ['INVALID_LENGTH', () => [1], [1, 2], {}, 'operator(x).length to be 2'],
    ['NOT_FINITE', (x) => x.fill(NaN, 1), [1, 2], {}, 'operator(x)[1] to be a finite number'],
    ['INVALID_TYPE', same, [1, 2], { preconditioner: () => {} }, 'preconditioner(x)'],
    ['UNSUPPORTED', (x) => ({ re: x, im: x }), [1, 2], {}, 'unless rhs is given as { re, im }'],
    ['INVALID_TYPE', (x) => x.re, { re: [1], im: [1] }, {}, 'operator(x) to be { re, im }'],
    ['INVALID_LENGTH', same, { re: [1], im: [1, 2] }, {}, 'rhs.im.length to be 1'],
    ['NOT_FINITE', same, Float64Array.of(1, Infinity), {}, 'rhs[1]'],
    ['INVALID_LENGTH', same, [1, 2], { initialGuess: [1] }, 'initialGuess.length to be 2'],
    ['OUT_OF_RANGE', same, [1, 2], { diagonal: NaN }, 'diagonal'],
    ['UNSUPPORTED', same, [1, 2], { diagonal: { re: 1, im: 1 } }, 'diagonal to be real'],
    ['OUT_OF_RANGE', same, [1, 2], { maxIterations: Infinity }, 'maxIterations'],
    ['OUT_OF_RANGE', same, [1, 2], { tolerance: -1 }, 'tolerance'],
    ['UNKNOWN_OPTION', same, [1, 2], { maxIteration: 1 }, "Did you mean 'maxIterations'?"],
    ['ABORTED', same, [0, 0], { signal: AbortSignal.abort() }, 'aborted'],
  ])('refuses bad input with %s (%#)', (code, operator, rhs, options, text) =>
    expectRefusal(() => solve(operator, rhs, options), code, text),
  );
});

test('conjugate gradients report an indefinite operator, which gmres solves', async () => {
  const matrix = diagonalMatrix([3, -1, 2, -5]);
  expect(await conjugateGradient(matrix, ones(4))).toMatchObject({ converged: false, reason: 'indefinite' });
  const options = { preconditioner: matrix };
  expect(await conjugateGradient(secondDifference, ones(4), options)).toMatchObject({ reason: 'indefinite' });
  expect(await gmres(matrix, ones(4))).toMatchObject({ converged: true, iterations: 4 });
});

test('gmres stagnates on a cyclic shift unless it may keep the whole space', async () => {
  const shift = (x) => x.map((_, i) => x.at(i - 1));
  const rhs = [1, 0, 0, 0, 0, 0];
  expect(await gmres(shift, rhs, { restart: 5 })).toMatchObject({ reason: 'stagnation', residual: 1, iterations: 5 });
  expect([...(await gmres(shift, rhs, { restart: 6 })).solution]).toEqual([0, 0, 0, 0, 0, 1]);
  await expectRefusal(() => gmres(shift, rhs, { restart: 0 }), 'OUT_OF_RANGE', 'restart');
});

test('gmres converges across restarts', async () => {
  const { converged, iterations } = await gmres(secondDifference, ones(20), { restart: 4 });
  expect(converged).toBe(true);
  expect(iterations).toBeGreaterThan(20);
});

test('gmres breaks down at the least residual of a singular system', async () => {
  const { reason, residual } = await gmres(diagonalMatrix([1, 2, 3, 0]), ones(4));
  expect([reason, residual]).toEqual(['breakdown', expect.closeTo(0.5, 12)]);
});

test('gmres takes a complex plan with a complex diagonal term', async () => {
  const size = 200;
  const plan = await createPlan({ kernel: 'cauchy', dim: 2, sources: signedValues(2 * size, 1), tolerance: 1e-12 });
  const charges = { re: signedValues(size, 2), im: signedValues(size, 3) };
  const diagonal = { re: 300, im: ones(size).map((_, i) => 200 + i) };
  const { re, im } = (await plan.apply({ charges })).potential;
  const rhs = {
    re: re.map((value, i) => value + diagonal.re * charges.re[i] - diagonal.im[i] * charges.im[i]),
    im: im.map((value, i) => value + diagonal.re * charges.im[i] + diagonal.im[i] * charges.re[i]),
  };
  const { solution } = await gmres(plan, rhs, { diagonal, tolerance: 1e-11 });
  expect(distance(joined(solution), joined(charges))).toBeLessThan(1e-8);
});

test('a real matrix acts on both parts of a complex vector', async () => {
  const { solution } = await gmres(diagonalMatrix([1, 2]), { re: [2, 0], im: [0, 5] }, { diagonal: { re: 0, im: 1 } });
  expect(distance(joined(solution), [1, 1, -1, 2])).toBeLessThan(1e-14);
});
