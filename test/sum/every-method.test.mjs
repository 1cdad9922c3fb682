// Drawn problems for every kernel and method, against direct sums. FUZZ_SEED and FUZZ_RUNS draw others, or more.
import fc from 'fast-check';
import { evaluateSync } from 'fast-multipole';
import { expect, test } from 'vitest';
import { expectAccurate } from '../support/accuracy.mjs';
import { accepts, kernelsByName, methods, titleOf, ways } from '../support/every-method.mjs';
import { generatePoints, shapes, signedValues, widthsOf } from '../support/problems.mjs';

const seed = Number(process.env.FUZZ_SEED ?? 20260101);
const numRuns = Number(process.env.FUZZ_RUNS ?? 6);

const evenly = (min, max) => fc.noBias(fc.integer({ min, max }));
const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const cloud = fc.record({
  shape: fc.constantFrom(...Object.keys(shapes)),
  count: fc.oneof(evenly(0, 3), evenly(4, 200), evenly(200, 1000)),
  seed: fc.nat(1000),
});
const recipes = fc.record({
  sources: cloud,
  targets: optional(cloud),
  scaleExponent: fc.oneof(fc.constantFrom(-100, 0, 100), evenly(-100, 100)),
  digits: evenly(1, 12),
  leafSize: optional(evenly(4, 100)),
  complex: fc.boolean(),
  dipoles: fc.boolean(),
  gradient: fc.boolean(),
  hessian: fc.boolean(),
});

function widthOf(dim, ...clouds) {
  const all = clouds.flatMap((points) => [...(points ?? [])]);
  const along = (axis) => all.filter((_, at) => at % dim === axis);
  return Math.max(0, ...Array.from({ length: dim }, (_, axis) => Math.max(...along(axis)) - Math.min(...along(axis))));
}

function mostDigits(name, { dim, method }, { gradient }) {
  // Forced on so few points, these would spend seconds on their operators.
  if (dim === 3 && method === 'fmm' && ['yukawa', 'helmholtz', 'gaussian', 'radial'].includes(name)) return 6;
  if (method === 'fmm' && ['maxwell', 'softened'].includes(name)) return 4;
  // The slope comes from the function's values.
  return name === 'radial' && gradient ? 10 : Infinity;
}

function build({ name, ...way }, recipe) {
  const { dim } = way;
  const offered = (option) => (accepts({ name, ...way, ...option }) ? option : {});
  const wanted = { ...offered({ gradient: recipe.gradient }), ...offered({ hessian: recipe.hessian }) };
  // The nearest points can be 1e-15 of the scale apart, and these fields go as the cube of that.
  const limit = wanted.hessian || (wanted.gradient && ['stresslet', 'biot-savart'].includes(name)) ? 80 : 100;
  const scale = 10 ** Math.max(-limit, Math.min(recipe.scaleExponent, limit));
  const scaled = (values) => values.map((value) => value * scale);
  const place = (given) => given && scaled(generatePoints(given.shape, dim, given.count, given.seed));
  const [sources, targets] = [place(recipe.sources), place(recipe.targets)];
  const { count } = recipe.sources;
  const [re, im] = [1, 2].map((salt) => signedValues(widthsOf(name, dim).charges * count, salt));
  const hasDipoles = recipe.dipoles && offered({ dipoles: [] }).dipoles;
  const { kernel, truth = kernel } = kernelsByName[name](widthOf(dim, sources, targets) || scale);
  const options = {
    ...way,
    ...wanted,
    ...offered({ tuning: { ...way.tuning, leafSize: recipe.leafSize } }),
    kernel,
    sources,
    targets,
    charges: recipe.complex ? { re, im } : re,
    dipoles: hasDipoles ? scaled(signedValues(dim * count, 3)) : undefined,
    tolerance: 10 ** -Math.min(recipe.digits, mostDigits(name, way, wanted)),
  };
  return { options, truth };
}

test('the ways cover every kernel and method', () => {
  expect(new Set(ways.map(({ name }) => name))).toEqual(new Set(Object.keys(kernelsByName)));
  expect(new Set(ways.map(({ method }) => method))).toEqual(new Set(methods));
});

test.each(ways.map((way, index) => [titleOf(way), way, index]))('%s meets its tolerance', (_title, way, index) => {
  const property = fc.property(recipes, (recipe) => {
    const { options, truth } = build(way, recipe);
    expectAccurate({ ...options, kernel: truth }, evaluateSync(options));
  });
  fc.assert(property, { seed: seed + 1000 * index, numRuns, endOnFailure: true });
});
