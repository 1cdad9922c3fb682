// The mesh, which 'auto' takes for many evenly spread points, against the Ewald sum.
import { createPlanSync, evaluateSync } from 'fast-multipole';
import { expect, test } from 'vitest';
import { expectSameBits } from '../support/accuracy.mjs';
import { ewaldSample, expectFields } from '../support/periodic-accuracy.mjs';
import { casesNamed, periodicProblem, pointsAround, potentialOnly } from '../support/periodic-problems.mjs';
import { complexValues, generatePoints, signedValues } from '../support/problems.mjs';

const count = 6000;
const forces = { count, hessian: false, dipoles: undefined };
const [cube] = casesNamed('coulomb in a cube');

const isOnMesh = ({ method, work }) => method === 'fmm' && work.translations === 0;

/** A sum that was refined has another order than its plan, so a wrong first attempt cannot hide behind the audit. */
function expectOnMesh({ charges, dipoles, ...setup }, { isUsual = true } = {}) {
  const plan = createPlanSync(setup);
  const result = plan.applySync({ charges, dipoles });
  expect(isOnMesh(result.info)).toBe(true);
  if (isUsual) expect(result.info.order).toBe(plan.info.order);
  const problem = { ...setup, charges, dipoles };
  expectFields(problem, result, ewaldSample(problem));
  return result;
}

test.each(
  casesNamed(
    'coulomb in a cube',
    'coulomb in a long box',
    'coulomb in a sheared box',
    'coulomb in a needlessly skewed box',
    'weak yukawa in a sheared box',
    'strong yukawa in a cube',
  ),
)('$name in $cell meets loose and tight tolerances', (kind) => {
  expectOnMesh(periodicProblem(kind, { ...forces, tolerance: 1e-3 }));
  expectOnMesh(periodicProblem(kind, { count, ...potentialOnly, tolerance: 1e-7 }));
});

test.each(casesNamed('coulomb in a sheared box', 'weak yukawa in a cube'))(
  '$name in $cell takes complex charges, dipoles and other targets',
  (kind) => {
    const problem = periodicProblem(kind, { ...forces, charges: complexValues(count, 5), tolerance: 1e-4 });
    const dipoles = signedValues(3 * count, 7);
    expectOnMesh(problem);
    expectOnMesh({ ...problem, dipoles }, { isUsual: false });
    expectOnMesh({ ...problem, targets: pointsAround(kind, count, 9) });
    expectOnMesh({ ...problem, dipoles, targets: problem.sources.slice() }, { isUsual: false });
  },
);

test('copies of a point count as pairs at distance zero', () => {
  const problem = periodicProblem(cube, { ...forces, tolerance: 1e-5 });
  for (let copy = 1; copy <= 3; copy++) problem.sources.copyWithin(3 * copy, 0, 3);
  expectOnMesh(problem);
});

test('rock salt has the Madelung constant at every ion', () => {
  const side = 20;
  const sources = generatePoints('lattice', 3, side ** 3);
  const charges = new Float64Array(side ** 3).map(
    (_, ion) => 1 - 2 * ((sources[3 * ion] + sources[3 * ion + 1] + sources[3 * ion + 2]) % 2),
  );
  const periodic = [side, side, side];
  const { potential, info } = evaluateSync({ kernel: 'coulomb', dim: 3, periodic, sources, charges });
  expect(isOnMesh(info)).toBe(true);
  const misses = potential.map((value, ion) => Math.abs(value * charges[ion] + 1.747564594633));
  expect(Math.max(...misses)).toBeLessThan(1.7e-6);
});

test('charges that cancel against their background are refined on the mesh', () => {
  const sources = generatePoints('lattice', 3, 20 ** 3).map((x) => x / 20);
  const charges = signedValues(20 ** 3, 3).map((q) => 1 + q / 1000);
  expectOnMesh(periodicProblem(cube, { ...forces, sources, charges, tolerance: 1e-4 }), { isUsual: false });
});

test('the result has the same bits on any number of threads', () => {
  const problem = periodicProblem(cube, { ...forces, count: 20_000, tolerance: 1e-4 });
  expectSameBits(expectOnMesh({ ...problem, threads: 1 }), evaluateSync(problem));
});

test.each([
  ['clustered points', { sources: generatePoints('clusters', 3, count) }],
  ['a Hessian', { hessian: true }],
  ["the method 'fmm'", { method: 'fmm' }],
])('the plan for %s has multipoles', (_, more) => {
  const { charges, dipoles, ...setup } = periodicProblem(cube, { ...forces, tolerance: 1e-3, ...more });
  expect(createPlanSync(setup).info.work.translations).toBeGreaterThan(0);
});
