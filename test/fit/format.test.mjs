// Version 1 of the saved format. Every release must load the fixtures: never change or remake one, only add more.
// Their expected numbers are those of a dense solve.
import { readFileSync } from 'node:fs';
import { fit, loadModel } from 'fast-multipole/fit';
import { describe, expect, test } from 'vitest';
import { denseFit } from '../support/dense-fit.mjs';
import {
  expectDeviations,
  expectNear,
  fitProblem,
  kernelsFor,
  mixedSmoothing,
  targetsIn,
} from '../support/fit-problems.mjs';
import { assembleModel, evaluateModel, parseModel } from '../support/saved-models.mjs';

const fixtures = JSON.parse(readFileSync(new URL('../fixtures/models-v1.json', import.meta.url), 'utf8'));

/** That of the fixture with a radial kernel. */
const inverseMultiquadric = (r) => 1 / Math.sqrt(1 + 9 * r * r);

describe.each(Object.entries(fixtures))('the saved model of %s', (_, { base64, facts, targets, ...expected }) => {
  const bytes = Buffer.from(base64, 'base64');
  const fn = facts.kernel.type === 'radial' ? inverseMultiquadric : undefined;

  test('loads, and predicts what it did', async () => {
    const model = loadModel(bytes, { fn });
    expect({ ...model, smoothing: model.smoothing.length ? [...model.smoothing] : model.smoothing }).toMatchObject(
      facts,
    );
    const { values, gradient, deviation } = await model.predict({
      targets,
      gradient: true,
      deviation: 'deviation' in expected,
    });
    expectNear(values, expected.values, 1e-8);
    expectNear(gradient, expected.gradient, 1e-6, 'gradient');
    if (expected.deviation) expectDeviations(deviation, expected.deviation);
  });

  test('gives the same by the formula', () => {
    expectNear(evaluateModel(parseModel(bytes), targets, fn), expected.values, 1e-8);
  });
});

test.each(Object.entries(kernelsFor(0.3)))('a new model with %s is saved as documented', async (_, kernel) => {
  const options = fitProblem({ dim: 3, count: 27, kernel, degree: 2, smoothing: mixedSmoothing(27), tolerance: 1e-10 });
  options.points = options.points.map((x) => 3 * x - 1);
  const bytes = (await fit(options)).save();
  const parts = parseModel(bytes);
  expect(bytes).toBeInstanceOf(Uint8Array);
  expect(parts).toMatchObject({
    signature: 'FMMFIT\r\n',
    version: 1,
    header: { dim: 3, count: 27, kernel, degree: 2, smoothingByPoint: true },
    points: [...options.points],
    smoothing: [...options.smoothing],
  });
  expect(assembleModel(parts).equals(bytes), 'the padding and the checksum').toBe(true);
  const targets = targetsIn(3, 10, 1);
  expectNear(evaluateModel(parts, targets), denseFit(options).valuesAt(targets), 1e-8);
});
