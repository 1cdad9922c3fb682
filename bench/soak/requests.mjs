// The requests of the soak. Each kind has a share of the traffic, and may expect to be refused with a certain code.
import { createPlan, evaluate, kde } from 'fast-multipole';
import { generatePoints } from '../points.mjs';
import { signedValues, uniformRandom } from '../random.mjs';

const LARGEST = 300_000;
const random = uniformRandom(1);
const pick = (list) => list[Math.floor(random() * list.length)];
/** Even on a logarithmic scale. */
const between = (low, high) => Math.round(low * (high / low) ** random());

const strengths = signedValues(3 * LARGEST, random);
const clouds = [1, 2, 3].map((dim) => ['cube', 'Plummer'].map((shape) => generatePoints(shape, dim, LARGEST, random)));

const sums = [
  () => ({ kernel: 'coulomb', dim: 3, gradient: random() < 0.5 }),
  () => ({ kernel: 'coulomb', dim: 3, method: 'treecode', tolerance: 1e-3 }),
  () => ({ kernel: 'log', dim: 2, method: pick(['auto', 'single-level']) }),
  () => ({ kernel: 'cauchy', dim: 1, method: pick(['auto', 'sweep']) }),
  () => ({ kernel: 'stokeslet', dim: 3, tolerance: 1e-3 }),
  // A new parameter each time, so that the cache of operators fills and turns over.
  () => ({ kernel: { type: 'yukawa', lambda: 5 * random() }, dim: 3, tolerance: 1e-3 }),
  () => ({ kernel: { type: 'helmholtz', wavenumber: random() / 10 }, dim: 3, tolerance: 1e-3 }),
  () => ({ kernel: { type: 'gaussian', sigma: 0.02 + random() / 5 }, dim: 2 }),
  () => ({ kernel: { type: 'radial', fn: (r) => 1 / (1 + r) }, dim: 2 }),
  () => ({ kernel: { type: 'custom', fn: (x, y) => 1 / (x - y) }, dim: 1 }),
];

function draw(fewest, most, sum = pick(sums)()) {
  // A large skeleton plan would hold hundreds of megabytes for seconds, and hide any drift of the memory.
  const count = Math.min(between(fewest, most), sum.kernel?.type === 'custom' ? 20_000 : LARGEST);
  const charges = strengths.subarray(0, sum.kernel === 'stokeslet' ? 3 * count : count);
  return { tolerance: 1e-6, ...sum, sources: pick(clouds[sum.dim - 1]).subarray(0, sum.dim * count), charges };
}

async function sumAndCheck(options) {
  const { error } = await evaluate({ ...options, verify: true });
  if (!(error.potential <= options.tolerance)) throw new Error(`An error of ${error.potential} passes the tolerance.`);
}

const { charges: keptCharges, ...keptSetup } = draw(20_000, 20_000, sums[0]());
const keptPlan = await createPlan(keptSetup);

async function planAndForget() {
  const { charges, ...setup } = draw(1000, 10_000);
  await (await createPlan(setup)).apply({ charges });
}

function estimateDensity() {
  return kde({ dim: 2, sources: draw(1000, 50_000, { dim: 2 }).sources, grid: { shape: 64 } });
}

function sendBadRequest() {
  const options = draw(10, 10_000);
  const faults = [{ charges: options.charges.with(3, NaN) }, { charges: [1] }, { tolerence: 1 }, { maxMemory: 100 }];
  return evaluate({ ...options, ...pick(faults) });
}

/** The mixed load would take minutes to fill the cache of operators, which looks like a leak. Each sum adds over 1 MB. */
export async function fillCache() {
  const deepTree = { dim: 3, tolerance: 1e-3, method: 'fmm', tuning: { leafSize: 10 } };
  const fill = () => evaluate(draw(500, 2000, { ...deepTree, kernel: { type: 'yukawa', lambda: 5 * random() } }));
  await Promise.all(Array.from({ length: 250 }, fill));
}

export const kinds = [
  { name: '1 to 1,000 points', share: 40, send: () => sumAndCheck(draw(1, 1000)) },
  { name: '1,000 to 30,000 points', share: 15, send: () => sumAndCheck(draw(1000, 30_000)) },
  { name: '30,000 to 300,000 points', share: 2, send: () => sumAndCheck(draw(30_000, LARGEST)) },
  { name: 'Apply of a kept plan', share: 15, send: () => keptPlan.apply({ charges: keptCharges }) },
  { name: 'Plan that is never disposed', share: 5, send: planAndForget },
  { name: 'Density estimate', share: 3, send: estimateDensity },
  {
    name: 'Aborted after 1 to 100 ms',
    share: 10,
    send: () => evaluate({ ...draw(30_000, LARGEST), signal: AbortSignal.timeout(between(1, 100)) }),
    mayFail: /^ERR_FMM_ABORTED$/,
  },
  {
    name: 'Bad request',
    share: 10,
    send: () => sendBadRequest().then(() => Promise.reject(new Error('A bad request was accepted.'))),
    mayFail: /^ERR_FMM_(NOT_FINITE|INVALID_LENGTH|UNKNOWN_OPTION|MEMORY_LIMIT)$/,
  },
];

const lots = kinds.flatMap((kind) => Array(kind.share).fill(kind));
export const drawKind = () => pick(lots);
