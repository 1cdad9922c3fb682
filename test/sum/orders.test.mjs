// The first attempt spends about the digits that were asked for, and the audit sees where that is too few.
import { createPlanSync, evaluateSync } from 'fast-multipole';
import { expect, test } from 'vitest';
import { expectAccurate, relativeErrors } from '../support/accuracy.mjs';
import { problem } from '../support/problems.mjs';

test.each([
  ['cube', 1e-3, false],
  ['cube', 1e-3, true],
  ['surface', 1e-4, false],
  ['cube', 1e-6, true],
])('points on a %s at %d lie less than 30 times within it', (shape, tolerance, gradient) => {
  const given = problem({ shape, count: 12_000, tolerance, gradient });
  const worst = Math.max(...Object.values(relativeErrors(given, evaluateSync(given))));
  expect(worst).toBeLessThan(tolerance);
  expect(worst).toBeGreaterThan(tolerance / 30);
});

test('a strong source gets a higher order near a corner of its box than elsewhere', () => {
  const { charges: weak, ...setup } = problem({ count: 4000, gradient: true, method: 'fmm' });
  const plan = createPlanSync(setup);
  const orders = Array.from({ length: 24 }, (_, strong) => {
    const charges = weak.with(strong, 1e9);
    const result = plan.applySync({ charges });
    if (strong % 4 === 0) expectAccurate({ ...setup, charges }, result);
    return result.info.order;
  });
  expect(Math.min(...orders)).toBeGreaterThan(plan.info.order);
  expect(Math.max(...orders)).toBeGreaterThan(Math.min(...orders));
});

test('the few points of a crystal that face each other from corners do not spoil a sample', () => {
  const count = 200_000;
  const side = 47;
  const sources = new Float64Array(3 * count).map((_, at) => {
    const index = Math.floor(at / 3);
    return (Math.floor((index >> 1) / side ** (at % 3)) % side) + (index % 2) / 2;
  });
  const given = problem({ count, sources, gradient: true, tolerance: 1e-8, tuning: { leafSize: 191 } });
  const { gradient } = evaluateSync(given);
  const exact = evaluateSync({ ...given, tuning: { order: 48, leafSize: 400 } }).gradient;
  const typical = Math.sqrt(exact.reduce((sum, value) => sum + value * value, 0) / count);
  const worst = gradient.reduce((most, value, at) => Math.max(most, Math.abs(value - exact[at])), 0);
  // One target with ten times the tolerance would spoil every sample of 100 that has it.
  expect(worst / typical).toBeLessThan(10 * given.tolerance);
});
