import fc from 'fast-check';
import { kde, kdeSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { generatePoints, signedValues } from '../support/problems.mjs';

function densityAt(x, { dim, sources, weights }, bandwidth) {
  let [sum, total] = [0, 0];
  for (let j = 0; j < sources.length / dim; j++) {
    let term = weights?.[j] ?? 1;
    total += term;
    for (const [axis, width] of bandwidth.entries()) {
      term *= Math.exp(-(((x[axis] - sources[dim * j + axis]) / width) ** 2) / 2) / (width * Math.sqrt(2 * Math.PI));
    }
    sum += term;
  }
  return sum / total;
}

function errorOf(options, { density, bandwidth }) {
  const { dim, sources, targets = sources } = options;
  const exact = Array.from(density.subarray(0, 100), (_, i) =>
    densityAt(targets.slice(dim * i, dim * (i + 1)), options, bandwidth),
  );
  const miss = Math.hypot(...exact.map((value, i) => value - density[i]));
  return miss === 0 ? 0 : miss / Math.hypot(...exact);
}

test('one source gives the normal density', async () => {
  const { density } = await kde({ dim: 1, sources: [2], bandwidth: 1, targets: [2, 3, 1e9] });
  expect(density[0]).toBeCloseTo(0.3989422804014327, 15);
  expect(density[1]).toBeCloseTo(0.24197072451914337, 15);
  expect(density[2]).toBe(0);
});

test('any weights, bandwidths and targets give the direct estimate', () => {
  const recipes = fc.record({
    dim: fc.integer({ min: 1, max: 3 }),
    shape: fc.constantFrom('cube', 'clusters', 'duplicates', 'offset', 'lattice'),
    count: fc.integer({ min: 30, max: 3000 }),
    widths: fc.option(fc.array(fc.double({ min: 1e-3, max: 10, noNaN: true }), { minLength: 3, maxLength: 3 })),
    weighted: fc.boolean(),
    apart: fc.boolean(),
    digits: fc.integer({ min: 2, max: 11 }),
  });
  const holds = ({ dim, shape, count, widths, weighted, apart, digits }) => {
    const options = {
      dim,
      sources: generatePoints(shape, dim, count),
      targets: apart ? generatePoints(shape, dim, 900, 2) : undefined,
      weights: weighted ? signedValues(count, 3).map((value) => Math.max(1e5 * value, 0)) : undefined,
      bandwidth: widths?.slice(0, dim),
      tolerance: 10 ** -digits,
    };
    const result = kdeSync(options);
    expect(errorOf(options, result)).toBeLessThanOrEqual(options.tolerance);
    expect(result.density.every((value) => value >= 0)).toBe(true);
  };
  fc.assert(fc.property(recipes, holds), { seed: 7, numRuns: 40 });
});

describe("Scott's rule", () => {
  test('is the standard deviation of each axis times n^(-1/(dim + 4))', () => {
    const { bandwidth } = kdeSync({ dim: 2, sources: [1, 1e9, 2, 1e9 + 10, 6, 1e9 + 20] });
    expect(bandwidth[0]).toBeCloseTo(Math.sqrt(7) * 3 ** (-1 / 6), 13);
    expect(bandwidth[1]).toBeCloseTo(10 * 3 ** (-1 / 6), 13);
  });

  test('counts weights by the effective size of the sample', () => {
    // The mean is 3, Σ share·(x - 3)² is 3, and Σ share² is 5/8.
    const { bandwidth } = kdeSync({ dim: 1, sources: [0, 4, 100], weights: [0.5e308, 1.5e308, 0] });
    expect(bandwidth[0]).toBeCloseTo(Math.sqrt(8) * (5 / 8) ** (1 / 5), 13);
  });
});

test.each([1e-15, 1e-17, 1e-200, 5e-324])("Scott's rule sees weights of %d beside a dominant one", (small) => {
  // In the limit n is 1, and the variance is half the mean square distance of the light points from the heavy one.
  const { bandwidth } = kdeSync({ dim: 1, sources: [1, 0, 3], weights: [small, 1e10, 3 * small] });
  expect(bandwidth[0]).toBeCloseTo(Math.sqrt((1 + 3 * 9) / 4 / 2), 13);
});

test('a source of weight zero changes nothing, and is still a target', () => {
  const sample = { dim: 2, sources: [0, 0, 1, 5, 3, 2], weights: [1, 2, 3], log: true };
  const padded = { ...sample, sources: [1e300, -1e250, ...sample.sources, 1, 1], weights: [0, 1, 2, 3, 0] };
  const numbersOf = (options) => ({ ...kdeSync(options), info: undefined });
  const grid = { shape: 5 };
  expect(numbersOf({ ...padded, grid })).toEqual(numbersOf({ ...sample, grid }));
  const result = numbersOf(padded);
  expect(result).toEqual(numbersOf({ ...sample, targets: padded.sources }));
  expect(errorOf(padded, result)).toBeLessThan(1e-6);
});

describe('a grid', () => {
  test('runs fastest along its last axis, from min to max', async () => {
    const options = { dim: 3, sources: generatePoints('cube', 3, 50), bandwidth: [0.3, 0.5, 0.7] };
    const result = await kde({ ...options, grid: { shape: [2, 1, 3], min: 0, max: [1, 2, 0.5] } });
    expect(result.axes.map((axis) => [...axis])).toEqual([[0, 1], [1], [0, 0.25, 0.5]]);
    const targets = [0, 1].flatMap((x) => [0, 0.25, 0.5].flatMap((z) => [x, 1, z]));
    expect(errorOf({ ...options, targets }, result)).toBeLessThan(1e-13);
  });

  test.each([1, 2, 3])('holds a total probability of 1 in %i-D', async (dim) => {
    const sources = generatePoints('cube', dim, 20_000);
    const { density, axes, info } = await kde({ dim, sources, grid: { shape: [400, 60, 30][dim - 1] } });
    const volume = axes.reduce((product, axis) => product * (axis[1] - axis[0]), 1);
    expect(volume * density.reduce((sum, value) => sum + value)).toBeCloseTo(1, 3);
    expect(info.method).toBe('gauss');
  });
});

test('limits and control reach the engine, and the input is left alone', async () => {
  const options = { dim: 2, sources: generatePoints('cube', 2, 5000), weights: new Float64Array(5000).fill(2) };
  const before = structuredClone(options);
  const fractions = [];
  const result = await kde({ ...options, threads: 1, onProgress: (fraction) => fractions.push(fraction) });
  expect([result.info.threads, fractions.at(-1)]).toEqual([1, 1]);
  expect(kdeSync(options).density).toEqual(result.density);
  expect(options).toEqual(before);
  await expect(kde({ ...options, signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' });
  await expect(kde({ ...options, maxMemory: 1000 })).rejects.toMatchObject({ code: 'ERR_FMM_MEMORY_LIMIT' });
});

test('all options may be changed once the call returns, although the work on them goes on', async () => {
  const [sources, weights] = [generatePoints('cube', 2, 70_001), generatePoints('cube', 1, 70_001)];
  const options = { dim: 2, sources, weights, bandwidth: [0.1, 0.2], grid: { shape: [3, 2], min: [0, 0] } };
  const expected = kdeSync(options).density;
  const pending = kde(options);
  for (const list of [sources, weights, options.bandwidth, options.grid.shape, options.grid.min]) list.fill(NaN);
  expect((await pending).density).toEqual(expected);
});

test.each([
  [{ bandwith: 1 }, 'UNKNOWN_OPTION', "Did you mean 'bandwidth'?"],
  [{ dim: 4 }, 'OUT_OF_RANGE', 'dim'],
  [{ sources: [] }, 'INVALID_LENGTH', 'at least one point'],
  [{ sources: Float64Array.of(0, 1, 2, NaN) }, 'NOT_FINITE', 'sources[3]'],
  [{ targets: Float64Array.of(Infinity, 1) }, 'NOT_FINITE', 'targets[0]'],
  [{ weights: [1] }, 'INVALID_LENGTH', 'weights.length'],
  [{ weights: [1, -1] }, 'OUT_OF_RANGE', 'weights[1]'],
  [{ weights: Float64Array.of(NaN, 1) }, 'NOT_FINITE', 'weights[0]'],
  [{ weights: [0, 0] }, 'OUT_OF_RANGE', 'only zeros'],
  [{ weights: [0, 1] }, 'OUT_OF_RANGE', 'without spread along axis 0'],
  [{ sources: [0, 1, 2, 1] }, 'OUT_OF_RANGE', 'without spread along axis 1'],
  [{ bandwidth: 'scot' }, 'UNSUPPORTED', "Did you mean 'scott'?"],
  [{ bandwidth: [1] }, 'INVALID_LENGTH', 'bandwidth.length'],
  [{ bandwidth: [1, 0] }, 'OUT_OF_RANGE', 'bandwidth[1]'],
  [{ bandwidth: 1e-200 }, 'OUT_OF_RANGE', 'the density is in range'],
  [{ bandwidth: [1e-13, 1e-12] }, 'OUT_OF_RANGE', 'or the same on all axes'],
  [{ grid: { shape: 2 }, targets: [0, 0] }, 'UNSUPPORTED', 'absent with a grid'],
  [{ grid: {} }, 'INVALID_TYPE', 'grid.shape'],
  [{ grid: { shape: [2, 1.5] } }, 'OUT_OF_RANGE', 'grid.shape[1]'],
  [{ grid: { shape: 2, min: 1, max: [2, 0] } }, 'OUT_OF_RANGE', 'grid.min[1]'],
  [{ grid: { shape: 1e8 } }, 'MEMORY_LIMIT', 'A grid of'],
  [{ log: 'yes' }, 'INVALID_TYPE', 'log'],
  [{ log: true, sources: [0, 0], bandwidth: [1e100, 1e-310] }, 'OUT_OF_RANGE', 'with log'],
  [{ tolerance: 0 }, 'OUT_OF_RANGE', 'tolerance'],
])('%j is refused', async (change, code, words) => {
  await expect(kde({ dim: 2, sources: [0, 1, 2, 3], ...change })).rejects.toMatchObject({
    code: `ERR_FMM_${code}`,
    message: expect.stringContaining(words),
  });
});
