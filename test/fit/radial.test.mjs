// The caller's own function as the kernel.
import { fit } from 'fast-multipole/fit';
import { expect, test } from 'vitest';
import { expectAsDense, expectNear, fitProblem, targetsIn } from '../support/fit-problems.mjs';
import { expectRefusal } from '../support/matrices.mjs';

const problemWith = (fn, rest) => fitProblem({ count: 64, noise: 0.05, kernel: { type: 'radial', fn }, ...rest });

test.each([
  ['an inverse multiquadric', 0, (r) => 1 / Math.hypot(1, 8 * r)],
  ["Wendland's function", 0, (r) => Math.max(0, 1 - 2 * r) ** 4 * (8 * r + 1)],
  ['a negated power variogram', 0, (r) => -(r ** 1.5)],
  ['r³', 1, (r) => r ** 3],
  ['−r⁵', 2, (r) => -(r ** 5)],
])('%s gets degree %i, and is the dense fit', async (_, degree, fn) => {
  for (const dim of [1, 2, 3]) {
    const options = problemWith(fn, { dim, smoothing: dim === 1 ? 1e-3 : 0, tolerance: 1e-8 });
    const model = await fit(options);
    expect(model).toMatchObject({ degree, kernel: { type: 'radial', fn } });
    await expectAsDense(model, { ...options, degree }, { within: 1e-6 });
  }
});

test.each([-1, 2])('a covariance takes degree %i', async (degree) => {
  const options = problemWith((r) => 7 * Math.exp(-3 * r), { degree, smoothing: 0.1, tolerance: 1e-9 });
  await expectAsDense(await fit(options), options);
});

test('many points give the fit of the named kernel', async () => {
  const options = problemWith((r) => (r > 0 ? r * r * Math.log(r) : 0), { count: 2000, tolerance: 1e-8 });
  const [own, named] = await Promise.all([fit(options), fit({ ...options, kernel: 'thin-plate' })]);
  expect(own.iterations).toBeLessThan(60);
  const targets = targetsIn(2, 50, 0);
  expectNear((await own.predict({ targets })).values, (await named.predict({ targets })).values, 1e-7);
});

test.each([
  ['a variogram that is not negated', (r) => r, {}],
  ['the same with many points', (r) => r, { count: 2000 }],
  ['a negated covariance', (r) => -Math.exp(-r), {}],
  ['a box', (r) => (r < 0.3 ? 1 : 0), {}],
  ['too low a degree', (r) => r ** 3, { degree: 0 }],
])('%s is refused as not definite', (_, fn, rest) =>
  expectRefusal(() => fit(problemWith(fn, rest)), 'KERNEL', 'positive definite'),
);

test('a function that is not finite is refused', () =>
  expectRefusal(() => fit(problemWith((r) => (r > 0.5 ? NaN : -r))), 'KERNEL', 'finite'));

test('what the function throws is the cause of the failure', async () => {
  const cause = new Error('no such distance');
  function fn() {
    throw cause;
  }
  await expect(fit(problemWith(fn))).rejects.toMatchObject({ code: 'ERR_FMM_KERNEL', cause });
});
