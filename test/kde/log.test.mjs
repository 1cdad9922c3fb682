import fc from 'fast-check';
import { kde, kdeSync } from 'fast-multipole';
import { expect, test } from 'vitest';
import { generatePoints, signedValues } from '../support/problems.mjs';

function logSumExp(logs) {
  const peak = logs.reduce((a, b) => Math.max(a, b));
  return peak + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - peak), 0));
}

/** Compares evenly spaced targets with direct sums: each logarithm, and the densities in norm. */
function expectAccurate(options, { logDensity, density, bandwidth }, probes = 60) {
  const { dim, sources, targets = sources, weights, tolerance = 1e-6 } = options;
  const logWeights = Float64Array.from({ length: sources.length / dim }, (_, j) => Math.log(weights?.[j] ?? 1));
  const logScale = bandwidth.reduce((sum, h) => sum + Math.log(h * Math.sqrt(2 * Math.PI)), logSumExp(logWeights));
  const peak = density.reduce((a, b) => Math.max(a, b), 1e-300);
  let misses = 0;
  for (let i = 0; i < density.length; i += Math.ceil(density.length / probes)) {
    const terms = logWeights.map((log, j) => {
      let square = 0;
      for (let a = 0; a < dim; a++) square += ((targets[dim * i + a] - sources[dim * j + a]) / bandwidth[a]) ** 2;
      return log - square / 2;
    });
    const exact = logSumExp(terms) - logScale;
    expect(Math.abs(logDensity[i] - exact), `target ${i}`).toBeLessThanOrEqual(
      Math.sqrt(tolerance) - 2e-15 * Math.min(exact, 0),
    );
    misses += ((density[i] - Math.exp(exact)) / peak) ** 2;
  }
  const norm = Math.sqrt(density.reduce((sum, value) => sum + (value / peak) ** 2, 1e-20));
  expect(Math.sqrt(misses)).toBeLessThanOrEqual(Math.max(tolerance, 1e-12) * norm);
}

test('one source gives the logarithm of the normal density, at any distance', async () => {
  const targets = [0, 1, 40, -1e3, 1e9, 1e150];
  const { logDensity } = await kde({ dim: 1, sources: [0], bandwidth: 2, targets: [...targets, 1e308], log: true });
  for (const [i, x] of targets.entries()) {
    expect(logDensity[i] / (-(x * x) / 8 - Math.log(2 * Math.sqrt(2 * Math.PI)))).toBeCloseTo(1, 6);
  }
  expect(logDensity.at(-1)).toBe(-Infinity);
  expect(kdeSync({ dim: 1, sources: [0, 1], targets: [], log: true }).logDensity).toEqual(new Float64Array());
  expect(kdeSync({ dim: 1, sources: [0, 1] })).not.toHaveProperty('logDensity');
});

test('a weight counts although its share underflows', () => {
  const options = { dim: 1, sources: [0, 100], weights: [1e300, 1e-300], bandwidth: 1, log: true };
  expect(kdeSync(options).logDensity[1]).toBeCloseTo(-600 * Math.LN10 - Math.log(2 * Math.PI) / 2, 3);
});

test('any sample, weights, bandwidths and targets give the logarithm of the direct estimate', () => {
  const recipes = fc.record({
    dim: fc.integer({ min: 1, max: 3 }),
    shape: fc.constantFrom('cube', 'clusters', 'duplicates', 'offset', 'lattice'),
    count: fc.constantFrom(30, 64, 129, 1000, 6000),
    widths: fc.option(fc.array(fc.constantFrom(1e-3, 0.02, 0.3, 1, 10), { minLength: 3, maxLength: 3 })),
    decades: fc.constantFrom(0, 1, 20, 300),
    spread: fc.constantFrom(0, 0.1, 1, 5, 100, 1e7),
    shift: fc.constantFrom(0, 0, 3, 50),
    digits: fc.integer({ min: 1, max: 14 }),
  });
  const holds = ({ dim, shape, count, widths, decades, spread, shift, digits }) => {
    const sources = generatePoints(shape, dim, count);
    const around = (value, at) => sources[at % dim] + shift + spread * value;
    const options = {
      dim,
      sources,
      targets: spread ? signedValues(3000 * dim, 2).map(around) : undefined,
      weights: decades ? signedValues(count, 3).map((value) => 10 ** (decades * value)) : undefined,
      bandwidth: widths?.slice(0, dim),
      tolerance: Number(`1e-${digits}`),
      log: true,
    };
    expectAccurate(options, kdeSync(options));
  };
  fc.assert(fc.property(recipes, holds), { seed: 11, numRuns: 80 });
});

test('a grid has logarithms up to its corners', async () => {
  const options = { dim: 2, sources: generatePoints('clusters', 2, 4000), bandwidth: [0.01, 0.03], log: true };
  const result = await kde({ ...options, grid: { shape: [41, 37], min: -1, max: 2 } });
  const targets = [...result.axes[0]].flatMap((x) => [...result.axes[1]].flatMap((y) => [x, y]));
  expectAccurate({ ...options, targets }, result, 400);
  expect(result.density[0]).toBe(0);
});

test.each([
  ['all beside the sample', (value) => 2.5 + value / 2],
  ['mostly around the sample', (value) => 0.5 + 3 * value],
  ['so remote that all distances round alike', (value) => 1e20 * value],
])('targets that are %s take a small share of all pairs', (_, place) => {
  for (const dim of [1, 2, 3]) {
    const count = 40_000;
    const [sources, targets] = [generatePoints('cube', dim, count), signedValues(dim * count, 2).map(place)];
    const options = { dim, sources, targets, bandwidth: 0.1, log: true };
    const result = kdeSync(options);
    expectAccurate(options, result, 12);
    expect(result.info.work.pairs).toBeLessThan(0.05 * count ** 2);
  }
});

test.each([
  ['near', 0],
  ['far', 30],
])('with %s targets, limits and control hold, and threads do not change a bit', async (_, shift) => {
  const targets = signedValues(2 * 9000, 2).map((value) => shift + 2 * value);
  const options = { dim: 2, sources: generatePoints('cube', 2, 9000), targets, log: true };
  const fractions = [];
  const result = await kde({ ...options, threads: 1, onProgress: (fraction) => fractions.push(fraction) });
  expect([result.info.threads, fractions.at(-1)]).toEqual([1, 1]);
  expect(fractions.every((fraction, i) => i === 0 || fraction > fractions[i - 1])).toBe(true);
  expect(kdeSync(options).logDensity).toEqual(result.logDensity);
  await expect(kde({ ...options, maxMemory: 600_000 })).rejects.toMatchObject({ code: 'ERR_FMM_MEMORY_LIMIT' });
});

test('the event loop turns while the tails are summed, and can abort them', async () => {
  const targets = signedValues(3 * 500_000, 2).map((value) => 4 + value);
  const controller = new AbortController();
  const fractions = [];
  const onProgress = (fraction) => {
    fractions.push(fraction);
    setImmediate(() => controller.abort('enough'));
  };
  const options = { dim: 3, sources: generatePoints('cube', 3, 500_000), targets, tolerance: 1e-14, log: true };
  const estimating = kde({ ...options, threads: 1, signal: controller.signal, onProgress });
  await expect(estimating).rejects.toMatchObject({ name: 'AbortError', cause: 'enough' });
  expect(fractions.at(-1)).toBeLessThan(1);
});
