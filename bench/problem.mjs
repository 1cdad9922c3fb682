// A problem is plain data, so that it can be sent to another process, which generates the same points from it:
// { kernel, dim, shape, count, targetCount?, tolerance, complex?, gradient?, method?, tuning?, threads? }.
// `complex` asks for complex charges. A radial kernel names its function.
import { generateCharges, potentialWidth } from './charges.mjs';
import { generatePoints } from './points.mjs';
import { uniformRandom } from './random.mjs';

const seeds = { sources: 1, targets: 2, charges: 3, sample: 4 };
const SAMPLE_SIZE = 200;

const standard = { shape: 'cube', count: 1e6, tolerance: 1e-6 };
export const coulomb3d = { kernel: 'coulomb', dim: 3, ...standard };
export const log2d = { kernel: 'log', dim: 2, ...standard };
export const log1d = { kernel: 'log', dim: 1, ...standard };
export const cauchy2d = { kernel: 'cauchy', dim: 2, ...standard };
export const cauchy1d = { kernel: 'cauchy', dim: 1, ...standard };

export const yukawa = { ...coulomb3d, kernel: { type: 'yukawa', lambda: 5 } };
export const helmholtz = { ...coulomb3d, kernel: { type: 'helmholtz', wavenumber: 10 }, complex: true };

const radialFunctions = {
  Matérn: (r) => (1 + 8.66 * r) * Math.exp(-8.66 * r),
  'thin plate': (r) => r * r * Math.log(r),
  Wendland: (r) => Math.max(0, 1 - 20 * r) ** 4 * (1 + 80 * r),
};

/** The options of a plan, as `setup`, and what `generateCharges` returns for it. */
export function generate({ shape, count, targetCount, complex, ...options }) {
  const points = (size, seed) => generatePoints(shape, options.dim, size, uniformRandom(seed));
  const setup = { ...options, sources: points(count, seeds.sources) };
  if (options.kernel.fn) setup.kernel = { type: 'radial', fn: radialFunctions[options.kernel.fn] };
  if (targetCount) setup.targets = points(targetCount, seeds.targets);
  return { setup, ...generateCharges(setup, complex, uniformRandom(seeds.charges)) };
}

/** The indices of the targets at which errors are measured. */
export function sampledTargets({ count, targetCount = count }) {
  if (targetCount <= SAMPLE_SIZE) return Array.from({ length: targetCount }, (_, index) => index);
  const random = uniformRandom(seeds.sample);
  return Array.from({ length: SAMPLE_SIZE }, () => Math.floor(random() * targetCount));
}

/** Each field of a result at the sampled targets, as one flat list in which complex numbers are pairs. */
export function sampleResult(problem, { potential, gradient }) {
  const targets = sampledTargets(problem);
  const pick = (field, width) =>
    targets
      .flatMap((target) => Array.from({ length: width }, (_, component) => width * target + component))
      .flatMap((index) => (field.re ? [field.re[index], field.im[index]] : field[index]));
  const width = potentialWidth(problem);
  return {
    potential: pick(potential, width),
    ...(gradient && { gradient: pick(gradient, problem.dim * width) }),
  };
}
