// One of Martinsson and Rokhlin's examples: times a plan and an apply, and measures the error against direct sums.
import { createPlan } from 'fast-multipole';
import { signedValues, uniformRandom } from '../random.mjs';
import { fastest, timed } from '../timing.mjs';

const SAMPLES = 500;

/** Pₖ, Pₖ₊₁ and their slopes at each x. The points are the inner loop, which has no chain of dependent steps. */
function legendre(degree, xs) {
  let [low, high] = [xs.map(() => 1), xs.slice()];
  for (let n = 1; n <= degree; n++) {
    const [a, b] = [(2 * n + 1) / (n + 1), n / (n + 1)];
    for (let i = 0; i < xs.length; i++) low[i] = a * xs[i] * high[i] - b * low[i];
    [low, high] = [high, low];
  }
  const slope = (value) => xs.map((x, i) => ((degree + 1) * value(x, i)) / ((1 - x) * (1 + x)));
  return {
    low,
    high,
    lowSlope: slope((x, i) => x * low[i] - high[i]),
    highSlope: slope((x, i) => low[i] - x * high[i]),
  };
}

/** Tricomi's estimate, and a Newton step. The nodes are symmetric, so half of them will do. */
function gaussNodes(count) {
  const shrink = 1 - (count - 1) / (8 * count ** 3);
  const half = new Float64Array(Math.ceil(count / 2)).map(
    (_, i) => shrink * Math.cos((Math.PI * (i + 0.75)) / (count + 0.5)),
  );
  const { high, highSlope } = legendre(count - 1, half);
  const nodes = half.map((x, i) => x - high[i] / highSlope[i]);
  return new Float64Array(count).map((_, i) => (i < nodes.length ? nodes[i] : -nodes[count - 1 - i]));
}

/** Each gives the points, the kernel, and its entries by index. */
const examples = {
  log(count, random) {
    const sources = new Float64Array(count).map(random);
    const fn = (x, y) => Math.log(Math.abs(x - y));
    return {
      sources,
      kernel: { type: 'custom', fn, symmetric: true },
      entry: (i, j) => (i === j ? 0 : fn(sources[i], sources[j])),
    };
  },
  'christoffel-darboux'(count) {
    const [sources, degree] = [gaussNodes(count), Math.round(count / 3)];
    const { low, high, lowSlope, highSlope } = legendre(degree, sources);
    const entry = (i, j) =>
      i === j
        ? highSlope[i] * low[i] - lowSlope[i] * high[i]
        : (high[i] * low[j] - low[i] * high[j]) / (sources[i] - sources[j]);
    return { sources, kernel: { type: 'christoffel-darboux', degree }, entry };
  },
  sinc(count) {
    const sources = new Float64Array(count).map((_, i) => (2 * i) / (count - 1) - 1);
    const a = (Math.PI * count) / 5;
    const entry = (i, j) => (i === j ? a : Math.sin(a * (sources[i] - sources[j])) / (sources[i] - sources[j]));
    return { sources, kernel: { type: 'sinc', a }, entry };
  },
};

/** The paper's two measures, at a sample of the targets. */
function errors(potential, charges, entry, random) {
  let [largest, missSquares, sizes, sizeSquares] = [0, 0, 0, 0];
  const samples = charges.length > 200_000 ? SAMPLES / 10 : SAMPLES;
  for (let pick = 0; pick < samples; pick++) {
    const i = Math.floor(random() * charges.length);
    let exact = 0;
    for (let j = 0; j < charges.length; j++) exact += entry(i, j) * charges[j];
    largest = Math.max(largest, Math.abs(potential[i] - exact));
    missSquares += (potential[i] - exact) ** 2;
    sizes += Math.abs(exact);
    sizeSquares += exact ** 2;
  }
  return { maxError: (largest * samples) / sizes, rmsError: Math.sqrt(missSquares / sizeSquares) };
}

/** The seconds that one term of a direct sum takes, with its entry computed and with the matrix stored. */
async function directCosts({ sources, kernel, entry }, charges, effort) {
  const size = Math.min(charges.length, 1000);
  const computed = await fastest(() => {
    let sum = 0;
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) sum += entry(i, j) * charges[j];
    return sum;
  }, effort);
  const few = sources.subarray(0, size);
  const dense = await createPlan({ kernel, dim: 1, sources: few, targets: few, method: 'direct', threads: 1 });
  const stored = await fastest(() => dense.applySync({ charges: charges.subarray(0, size) }), effort);
  return { computedEntry: computed.seconds / size ** 2, storedEntry: stored.seconds / size ** 2 };
}

export default async function skeleton({ example, count, tolerance, rich, threads, effort }) {
  const random = uniformRandom(count);
  const problem = examples[example](count, random);
  const { sources, kernel, entry } = problem;
  const charges = signedValues(count, random);
  const planned = await timed(() =>
    createPlan({ kernel, dim: 1, sources, tolerance, threads, method: 'skeleton', tuning: { rich } }),
  );
  const applied = await fastest(() => planned.value.apply({ charges }), effort);
  return {
    plan: planned.seconds / count,
    apply: applied.seconds / count,
    doubles: planned.value.info.memory / 8 / count,
    ...errors(applied.value.potential, charges, entry, random),
    ...(await directCosts(problem, charges, { ...effort, seconds: 0 })),
  };
}
