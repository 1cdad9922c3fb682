// Seeded kernels that are rough away from the diagonal, and their exact products.
import { seededRandom } from './problems.mjs';

const coordinate = (x, axis) => (typeof x === 'number' ? x : x[axis]);

export function distance(x, y) {
  if (typeof x === 'number') return Math.abs(x - y);
  let square = 0;
  for (let axis = 0; axis < x.length; axis++) square += (x[axis] - y[axis]) ** 2;
  return Math.sqrt(square);
}

/** Each takes `between(low, high)`, which draws a number, and `dim`. It returns a kernel for the unit cube. */
export const roughKernels = {
  jump(between) {
    const reach = between(0.05, 0.7);
    return (x, y) => (distance(x, y) < reach ? 1 / (0.1 + distance(x, y)) : 0);
  },
  kink(between) {
    const [reach, power] = [between(0.05, 0.7), Math.floor(between(1, 4))];
    return (x, y) => Math.max(0, reach - distance(x, y)) ** power;
  },
  'several cut-offs'(between) {
    const steps = [0, 1, 2].map(() => [between(0.05, 0.9), 10 ** between(-5, 0)]);
    return (x, y) => {
      const r = distance(x, y);
      return steps.reduce((sum, [reach, height]) => sum + (r < reach ? height : 0), Math.log(r));
    };
  },
  'curved ridge'(between) {
    const [width, offset, bend, waves] = [10 ** between(-3.5, -2), between(0.2, 0.8), between(0, 0.3), between(1, 9)];
    return (x, y) => {
      const off = coordinate(y, 0) - offset - bend * Math.sin(waves * coordinate(x, 0));
      return Math.log(distance(x, y)) + Math.exp(-((off / width) ** 2));
    };
  },
  'ridge alone'(between) {
    const [steepness, place, gaussian] = [10 ** between(2, 3.3), between(0.4, 1.6), between(0, 1) < 0.5];
    const profile = gaussian ? (t) => Math.exp(-t * t) : (t) => 1 / Math.cosh(t);
    return (x, y) => profile(steepness * (coordinate(x, 0) + coordinate(y, 0) - place));
  },
  'second singularity'(between) {
    const shift = between(0.1, 0.8);
    return (x, y) => Math.log(distance(x, y)) + Math.log(Math.abs(coordinate(x, 0) - coordinate(y, 0) - shift));
  },
  patches(between, dim) {
    const place = () => (dim === 1 ? between(0, 1) : Array.from({ length: dim }, () => between(0, 1)));
    const discs = [0, 1].map(() => [place(), place(), between(1, 3) * [0.003, 0.06, 0.15][dim - 1]]);
    return (x, y) => {
      let value = Math.log(distance(x, y));
      for (const [a, b, radius] of discs) if (distance(x, a) ** 2 + distance(y, b) ** 2 < radius ** 2) value += 1;
      return value;
    };
  },
  'materials under a cut-off'(between) {
    const material = () => {
      const [low, high, inside] = [between(0, 0.5), between(0.5, 1), between(0, 1) < 0.3 ? 0 : 10 ** between(-4, 2)];
      return (x) => (coordinate(x, 0) > low && coordinate(x, 0) < high ? inside : 1);
    };
    const [a, b, reach] = [material(), material(), between(0.2, 0.7)];
    return (x, y) => (distance(x, y) < reach ? a(x) * b(y) * Math.log(distance(x, y)) : 0);
  },
  'fast waves'(between) {
    const frequency = 10 ** between(2.5, 4);
    return (x, y) => Math.cos(frequency * coordinate(x, 0) * coordinate(y, 0));
  },
};

/** If `symmetric`, the sum of the kernel and its transpose. */
export function drawKernel(name, dim, seed, symmetric = false) {
  const random = seededRandom(seed);
  const fn = roughKernels[name]((low, high) => low + (high - low) * random(), dim);
  return { type: 'custom', symmetric, fn: symmetric ? (x, y) => fn(x, y) + fn(y, x) : fn };
}

/** The potentials at all targets, for each vector of charges. */
export function exactProducts({ kernel, dim, sources, targets = sources }, vectors) {
  const split = (points) =>
    Array.from({ length: points.length / dim }, (_, i) =>
      dim === 1 ? points[i] : [...points.subarray(dim * i, dim * (i + 1))],
    );
  const [xs, ys] = [split(targets), split(sources)];
  const supports = vectors.map((charges) => [...charges.keys()].filter((j) => charges[j] !== 0));
  const products = vectors.map(() => new Float64Array(xs.length));
  const row = new Float64Array(ys.length);
  xs.forEach((x, i) => {
    for (let j = 0; j < ys.length; j++) {
      const value = kernel.fn(x, ys[j]);
      row[j] = Number.isFinite(value) ? value : 0;
    }
    vectors.forEach((charges, v) => {
      let sum = 0;
      for (const j of supports[v]) sum += row[j] * charges[j];
      products[v][i] = sum;
    });
  });
  return products;
}

export function relativeError(computed, exact) {
  const miss = Math.hypot(...exact.map((value, i) => value - computed[i]));
  return miss === 0 ? 0 : miss / Math.hypot(...exact);
}
