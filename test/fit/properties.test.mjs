import fc from 'fast-check';
import { fit, loadModel } from 'fast-multipole/fit';
import { test } from 'vitest';
import { leastDegreeOf } from '../support/dense-fit.mjs';
import { expectAsDense, fitProblem, kernelsFor, targetsIn } from '../support/fit-problems.mjs';
import { generatePoints, signedValues } from '../support/problems.mjs';

const recipes = fc.record({
  dim: fc.integer({ min: 1, max: 3 }),
  shape: fc.constantFrom('cube', 'clusters', 'duplicates', 'graded'),
  count: fc.integer({ min: 60, max: 160 }),
  seed: fc.nat(1000),
  name: fc.constantFrom(...Object.keys(kernelsFor(1))),
  width: fc.constantFrom(0.03, 0.2, 1),
  degree: fc.integer({ min: -1, max: 2 }),
  smoothingExponent: fc.integer({ min: -3, max: 2 }),
  byPoint: fc.boolean(),
  offset: fc.constantFrom(0, -7, 1e4),
});

test('any smoothed fit, saved and loaded, is the dense fit', async () => {
  async function check({ dim, shape, count, seed, name, width, degree, smoothingExponent, byPoint, offset }) {
    const kernel = kernelsFor(width)[name];
    const options = fitProblem({
      dim,
      points: generatePoints(shape, dim, count, seed),
      seed,
      noise: 0.3,
      kernel,
      tolerance: 1e-9,
    });
    const move = (points) => points.map((x) => x + offset);
    options.points = move(options.points);
    options.degree = Math.max(degree, leastDegreeOf(kernel));
    options.smoothing = byPoint
      ? signedValues(count, seed + 2).map((x) => 10 ** (smoothingExponent + x))
      : 10 ** smoothingExponent;
    const model = loadModel((await fit(options)).save());
    await expectAsDense(model, options, { targets: move(targetsIn(dim, 15)), within: 1e-6 });
  }
  await fc.assert(fc.asyncProperty(recipes, check), { seed: 20260101, numRuns: 25 });
});
