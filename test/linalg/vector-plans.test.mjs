import { createPlan, evaluateSync } from 'fast-multipole';
import { conjugateGradient, gmres } from 'fast-multipole/linalg';
import { expect, test } from 'vitest';
import { distance, expectRefusal, norm, tabulate } from '../support/matrices.mjs';
import { signedValues } from '../support/problems.mjs';

// A shaken lattice, so that no two points are close.
const side = 6;
const size = 3 * side ** 3;
const shake = signedValues(size, 1);
const sources = tabulate(size, (at) => (Math.floor(Math.floor(at / 3) / side ** (at % 3)) % side) + 0.2 * shake[at]);
const fast = { dim: 3, sources, method: 'fmm', tolerance: 1e-7, threads: 1, tuning: { leafSize: 8 } };
const direct = (kernel, charges) => evaluateSync({ kernel, dim: 3, sources, charges, method: 'direct' }).potential;
const shifted = (y, diagonal, x) => y.map((value, at) => value + diagonal * x[at]);

test.each([
  [{ type: 'rpy', radius: 0.3 }, 0, conjugateGradient],
  [{ type: 'rpy', radius: 0.3 }, 0, gmres],
  [{ type: 'kelvin', poisson: 0.3 }, 12, conjugateGradient],
])('the forces of %j with the diagonal %d give the motion asked for', async (kernel, diagonal, solver) => {
  const plan = await createPlan({ kernel, ...fast });
  const rhs = signedValues(size, 2);
  const { solution, converged } = await solver(plan, rhs, { diagonal, tolerance: 1e-5 });
  expect(converged).toBe(true);
  expect(distance(shifted(direct(kernel, solution), diagonal, solution), rhs)).toBeLessThan(2e-5 * norm(rhs));
});

test('gmres finds complex currents', async () => {
  const kernel = { type: 'maxwell', wavenumber: { re: 1, im: 0.2 } };
  const plan = await createPlan({ kernel, ...fast, tolerance: 1e-5 });
  const rhs = { re: signedValues(size, 2), im: signedValues(size, 3) };
  const { solution, converged } = await gmres(plan, rhs, { diagonal: 60, tolerance: 1e-4 });
  expect(converged).toBe(true);
  const field = direct(kernel, solution);
  for (const part of ['re', 'im']) {
    expect(distance(shifted(field[part], 60, solution[part]), rhs[part])).toBeLessThan(2e-4 * norm(rhs[part]));
  }
  await expectRefusal(() => gmres(plan, rhs.re), 'UNSUPPORTED', 'unless rhs is given as { re, im }');
});

const pair = { dim: 3, sources: [0, 0, 0, 1, 1, 1] };

test.each([
  [{ kernel: 'stresslet' }, 6, 'a plan that maps 18 numbers to 6'],
  [{ kernel: 'stresslet' }, 18, 'a plan that maps 18 numbers to 6'],
  [{ kernel: 'stokeslet' }, 2, 'a plan that maps 6 numbers to 6'],
  [{ kernel: 'stokeslet', targets: [2, 2, 2] }, 6, 'a plan that maps 6 numbers to 3'],
])('a plan of %j does not fit %i equations', async (options, length, cause) => {
  const plan = await createPlan({ ...pair, ...options });
  const [ones, zeros] = [new Float64Array(length).fill(1), new Float64Array(length)];
  const message = `to be ${length} × ${length} (to fit rhs), but received ${cause}. A plan is square if`;
  for (const solver of [gmres, conjugateGradient]) {
    for (const rhs of [ones, zeros, { re: ones, im: ones }]) {
      await expectRefusal(() => solver(plan, rhs), 'INVALID_LENGTH', `operator ${message}`);
    }
    const preconditioned = () => solver((x) => x, ones, { preconditioner: plan });
    await expectRefusal(preconditioned, 'INVALID_LENGTH', `preconditioner ${message}`);
  }
});
