import fc from 'fast-check';
import { evaluateSync } from 'fast-multipole';
import { expect, test } from 'vitest';
import { expectAccurate, expectSameBits } from '../support/accuracy.mjs';
import { generatePoints, hasDerivatives, kernels, problem, shapes, signedValues } from '../support/problems.mjs';

const seed = 20260101;
const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const cloud = fc.record({
  shape: fc.constantFrom(...Object.keys(shapes)),
  count: fc.integer({ min: 0, max: 1500 }),
  seed: fc.nat(1000),
});

const recipes = fc.record({
  kind: fc.constantFrom(...kernels),
  sources: cloud,
  targets: optional(cloud),
  scaleExponent: fc.integer({ min: -50, max: 50 }),
  digits: fc.integer({ min: 1, max: 12 }),
  method: fc.constantFrom('fmm', 'auto'),
  leafSize: optional(fc.integer({ min: 2, max: 100 })),
  complex: fc.boolean(),
  dipoles: fc.boolean(),
  gradient: fc.boolean(),
  hessian: fc.boolean(),
});

function build({
  kind,
  sources,
  targets,
  scaleExponent,
  digits,
  method,
  leafSize,
  complex,
  dipoles,
  gradient,
  hessian,
}) {
  const scale = (values) => values.map((value) => value * 10 ** scaleExponent);
  const options = problem({ ...kind, ...sources, method, tolerance: 10 ** -digits, tuning: { leafSize } });
  options.sources = scale(options.sources);
  if (targets) options.targets = scale(generatePoints(targets.shape, kind.dim, targets.count, targets.seed));
  if (complex) options.charges = { re: options.charges, im: signedValues(sources.count, 3) };
  if (!hasDerivatives(kind.kernel)) return options;
  return {
    ...options,
    gradient,
    hessian,
    dipoles: dipoles ? scale(signedValues(kind.dim * sources.count, 4)) : undefined,
  };
}

test('any problem meets its tolerance, with the same bits on one thread', () => {
  const property = fc.property(recipes, (recipe) => {
    const options = build(recipe);
    const result = evaluateSync(options);
    expectAccurate(options, result);
    expectSameBits(result, evaluateSync({ ...options, threads: 1 }));
  });
  fc.assert(property, { seed, numRuns: 200, endOnFailure: true });
});

test('any value of any option gives a result or a coded refusal', () => {
  const valid = problem({ count: 2, targets: [0, 0, 0], dipoles: signedValues(6, 1), tuning: {} });
  const names = [
    ...Object.keys(valid),
    'tolerance',
    'gradient',
    'hessian',
    'method',
    'threads',
    'maxMemory',
    'signal',
    'onProgress',
    'verify',
  ];
  const anything = fc.anything({
    withBigInt: true,
    withBoxedValues: true,
    withDate: true,
    withMap: true,
    withNullPrototype: true,
    withSet: true,
    withSparseArray: true,
    withTypedArray: true,
  });
  function outcome(options) {
    try {
      return evaluateSync(options).potential.every(Number.isFinite) ? 'a result' : 'a result that is not finite';
    } catch (error) {
      return `${error.name} ${error.code}`;
    }
  }
  const property = fc.property(fc.constantFrom(...names), anything, (name, value) => {
    expect(outcome({ ...valid, [name]: value })).toMatch(/^(a result$|(Type|Range)Error ERR_FMM_)/);
  });
  fc.assert(property, { seed, numRuns: 3000 });
});
