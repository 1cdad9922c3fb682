// Each instruction set is chosen at load, so each needs a process of its own.
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { describe, expect, test } from 'vitest';
import { addon } from '../../dist/addon.js';
import { expectAccurate } from '../support/accuracy.mjs';
import { ewaldSample, expectFields, expectLikeEwald } from '../support/periodic-accuracy.mjs';
import { casesNamed, fastMethodOf, periodicProblem } from '../support/periodic-problems.mjs';
import { physicsKernels, withEverything } from '../support/physics-kernels.mjs';
import { generatePoints, hasDerivatives, kernels, problem, signedValues } from '../support/problems.mjs';
import { root, run } from '../support/processes.mjs';
import { withFunction } from '../support/radial-functions.mjs';

const nativeTests = join(root, 'build/Release/native_tests');

/** Covers each precision, both symmetric and one-sided pairs, and counts that leave vectors partly filled. */
function problemsFor({ kernel, dim }) {
  const count = 1501;
  const everything = hasDerivatives(kernel) && { dipoles: signedValues(dim * count, 3), gradient: true, hessian: true };
  const charges = { re: signedValues(count, 4), im: signedValues(count, 5) };
  const variants = [
    {},
    { shape: 'graded', ...everything },
    { shape: 'lattice', charges, targets: generatePoints('cube', dim, 333), ...everything },
  ];
  const methods = [
    ...[1e-2, 1e-5, 1e-8, 1e-13].map((tolerance) => ({ method: 'fmm', tolerance, tuning: { leafSize: 19 } })),
    { method: 'direct', tolerance: 1e-14 },
  ];
  return variants.flatMap((variant) => methods.map((method) => problem({ kernel, dim, count, ...variant, ...method })));
}

/** In 3-D, tight tolerances go to shallow trees, since their operators take long to find. */
const otherProblems = [
  { kernel: { type: 'yukawa', lambda: 4 }, dim: 3, gradient: true },
  { kernel: { type: 'helmholtz', wavenumber: 5 }, dim: 3, gradient: true },
  { kernel: 'stokeslet', dim: 3 },
  { kernel: 'coulomb', dim: 1, gradient: true },
  { kernel: { type: 'radial', fn: 'wendland' }, dim: 2, gradient: true },
  { kernel: { type: 'radial', fn: 'steep power' }, dim: 2 },
].flatMap((kind) =>
  [1e-2, 1e-6, 1e-9].map((tolerance) => {
    const leafSize = kind.dim === 3 && tolerance < 1e-2 ? 400 : 19;
    return problem({ ...kind, count: 1001, tolerance, method: 'fmm', tuning: { leafSize } });
  }),
);

/** The pair loops in each precision, and one far field. */
const physicsProblems = physicsKernels.flatMap((kind) => [
  ...[1e-2, 1e-5, 1e-8, 1e-13].map((tolerance) =>
    withEverything(kind, { count: 301, targets: generatePoints('cube', kind.dim, 13, 7), method: 'direct', tolerance }),
  ),
  withEverything(kind, { count: 37, method: 'direct', tolerance: 1e-13 }),
  withEverything(kind, { count: 301, shape: 'line', method: 'fmm', tolerance: 1e-3, tuning: { leafSize: 19 } }),
]);

/** Screened pairs, waves and shifted expansions. A fixed order leaves a wrong far field no audit to hide behind. */
const periodicProblems = casesNamed(
  'coulomb in a sheared box',
  'rpy in a cube',
  'log in a thin strip',
  'cauchy in a square',
  'weak yukawa in a square',
  'wide gaussian in a thin slab',
).flatMap((kind) => {
  const tuning = kind.kernel.sigma ? {} : { order: kind.kernel.lambda ? 10 : 20, leafSize: 19 };
  return [
    periodicProblem(kind, { count: 37, method: 'direct', tolerance: 1e-11 }),
    periodicProblem(kind, { count: 37, method: fastMethodOf(kind.kernel), tolerance: 1e-4, tuning }),
  ];
});

describe.each(addon.availableIsas)('%s', (isa) => {
  const env = { FMM_ISA: isa };

  function expectAllAccurate(problems, expectRight = expectAccurate) {
    const options = { env, input: serialize(problems), encoding: 'buffer', maxBuffer: 2 ** 28 };
    const { status, stdout, stderr } = run(process.execPath, ['test/support/sum-from-stdin.mjs'], options);
    expect(status, String(stderr)).toBe(0);
    const results = deserialize(stdout);
    for (const [index, each] of problems.entries()) {
      expect(results[index].info.isa).toBe(isa);
      expectRight(withFunction(each), results[index]);
    }
  }

  test.each(kernels)('$kernel in $dim-D meets every tolerance', (kind) => expectAllAccurate(problemsFor(kind)));

  test('the other kernels meet their tolerances', () => expectAllAccurate(otherProblems));

  test('the kernels of physics meet their tolerances', () => expectAllAccurate(physicsProblems));

  test('periodic sums agree with the Ewald sums of this process', () => {
    expectAllAccurate(periodicProblems, expectLikeEwald);
  });

  test('so do sums on a mesh', () => {
    const [kind] = casesNamed('coulomb in a sheared box');
    const forces = { count: 6000, hessian: false, dipoles: undefined };
    const problems = [1e-3, 1e-7].map((tolerance) => periodicProblem(kind, { ...forces, tolerance }));
    expectAllAccurate(problems, (each, result) => expectFields(each, result, ewaldSample(each)));
  });

  test('the C++ unit tests pass', () => {
    const names = run(nativeTests, ['--list'], { env }).stdout.split(/\r?\n/).filter(Boolean);
    expect(names).not.toEqual([]);
    for (const name of names) {
      const { status, stdout, stderr } = run(nativeTests, [name], { env });
      expect.soft(status, `${name}\n${stdout}${stderr}`).toBe(0);
    }
  });
});

test('an instruction set that the machine lacks is refused at load', () => {
  const { status, stderr } = run(process.execPath, ['dist/index.js'], { env: { FMM_ISA: 'abacus' } });
  expect(status).toBe(1);
  expect(stderr).toContain('ERR_FMM_ISA');
  expect(stderr).not.toContain('ERR_FMM_LOAD');
});
