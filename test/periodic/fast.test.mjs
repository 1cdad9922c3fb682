// The fast methods against the Ewald sum, which ewald.test.mjs checks.
import { evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { ewaldSample, expectFields, expectLikeEwald } from '../support/periodic-accuracy.mjs';
import {
  casesNamed,
  fastMethodOf,
  periodicCases,
  periodicProblem,
  pointsAround,
  potentialOnly,
} from '../support/periodic-problems.mjs';
import { complexValues, widthsOf } from '../support/problems.mjs';

const isGaussian = ({ kernel }) => kernel.type === 'gaussian';

test.each(periodicCases.filter(isGaussian))("$name in $cell meets its tolerance by 'gauss'", (kind) => {
  expectLikeEwald(periodicProblem(kind, { count: 400, method: 'gauss' }));
});

describe.each(
  casesNamed(
    'coulomb in a cube',
    'coulomb in a thin slab',
    'coulomb in a thin wire',
    'log in a needlessly skewed rhombus',
    'cauchy in a thick, tilted strip',
    'log in a ring',
    'weak yukawa in a square',
    'wide gaussian in a long rectangle',
  ),
)('$name in $cell', (kind) => {
  const method = fastMethodOf(kind.kernel);

  test('meets loose and tight tolerances on thousands of points', () => {
    const problem = periodicProblem(kind, { count: 2000, method, ...potentialOnly });
    const truth = ewaldSample(problem);
    for (const tolerance of [1e-2, 1e-10]) {
      const result = evaluateSync({ ...problem, tolerance });
      expect(result.info.method).toBe(method);
      expect(result.info.error).toBeLessThanOrEqual(tolerance);
      expectFields({ ...problem, tolerance }, result, truth);
    }
  });

  test('takes complex strengths and other targets', () => {
    const count = 300;
    const charges = complexValues(widthsOf(kind.kernel, kind.dim).charges * count, 5);
    const dipoles = kind.dipoles && complexValues(kind.dim * count, 7);
    const targets = pointsAround({ ...kind, thickness: 3 * (kind.thickness ?? 0) }, 100, 9);
    expectLikeEwald(periodicProblem(kind, { count, charges, dipoles, targets, method, tolerance: 1e-4 }));
  });
});

describe("'auto'", () => {
  test.each(
    casesNamed(
      'coulomb in a cube',
      'coulomb in a thin slab',
      'stokeslet in a cube',
      'log in a square',
      'weak yukawa in a cube',
    ),
  )('gives four points of $name in $cell to the Ewald sum', (kind) =>
    expect(evaluateSync(periodicProblem(kind, { count: 4, ...potentialOnly })).info.method).toBe('direct'),
  );

  test.each(
    casesNamed('coulomb in a cube', 'log in a square', 'strong yukawa in a square', 'narrow gaussian in a square'),
  )('gives thousands of points of $name in $cell to the fast method', (kind) => {
    const { info } = evaluateSync(periodicProblem(kind, { count: 9000, tolerance: 1e-3, ...potentialOnly }));
    expect(info.method).toBe(fastMethodOf(kind.kernel));
  });
});
