// Seeded points and strengths.

/** Uniform in [0, 1), by a Weyl sequence and MurmurHash3's finaliser. */
export function seededRandom(seed) {
  let state = Math.imul(seed, 0x2545f491);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    // The second term fills the low bits, so that sums and differences round as they do on real data.
    return (((bits ^ (bits >>> 16)) >>> 0) + (state >>> 11) / 2 ** 21) / 2 ** 32;
  };
}

export function signedValues(count, seed) {
  const random = seededRandom(seed);
  return new Float64Array(count).map(() => 2 * random() - 1);
}

const vector = (dim, component) => Array.from({ length: dim }, (_, axis) => component(axis));

function direction(dim, random) {
  const normal = vector(dim, () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random()));
  return normal.map((component) => component / Math.hypot(...normal));
}

/** Each takes (dim, count, random) and returns a function from a point's index to its coordinates. */
export const shapes = {
  cube: (dim, _count, random) => () => vector(dim, random),
  /** Whole coordinates, which fall on the corners and centres of boxes. */
  lattice(dim, count) {
    const side = Math.ceil(count ** (1 / dim) - 1e-9);
    return (index) => vector(dim, (axis) => Math.floor(index / side ** axis) % side);
  },
  /** A sphere, a circle, or in 1-D a circle's shadow, which crowds the two ends. */
  surface: (dim, _count, random) => () => direction(Math.max(dim, 2), random).slice(0, dim),
  plane: (dim, _count, random) => () => vector(dim, (axis) => (axis === 1 ? 0.25 : random())),
  line: (dim, _count, random) => () => {
    const along = random();
    return vector(dim, (axis) => along * (axis + 1));
  },
  /** Clumps from 1 to 1e-9 wide. */
  clusters(dim, _count, random) {
    const centres = Array.from({ length: 10 }, () => vector(dim, random));
    return (index) => centres[index % 10].map((centre) => centre + (random() - 0.5) * 10 ** -(index % 10));
  },
  /** Radii spread evenly over 30 octaves, so that neighbouring leaves differ in size at every level. */
  graded: (dim, _count, random) => () => {
    const radius = 2 ** (-30 * random());
    return direction(dim, random).map((component) => radius * component);
  },
  /** Half of the points are copies of three. */
  duplicates(dim, _count, random) {
    const originals = Array.from({ length: 3 }, () => vector(dim, random));
    return (index) => (index % 2 ? originals[index % 3] : vector(dim, random));
  },
  offset: (dim, _count, random) => () => vector(dim, (axis) => random() + (axis === 1 ? -3e8 : 1e9)),
};

export function generatePoints(shape, dim, count, seed = 1) {
  const point = shapes[shape](dim, count, seededRandom(seed));
  const points = new Float64Array(dim * count);
  for (let index = 0; index < count; index++) points.set(point(index), dim * index);
  return points;
}

/**
 * Charges that take a difference of high order along the first axis of a lattice in the unit cube, so that they have
 * next to no smooth field. Random ones of the size `residue` are added, and make all that is left of it.
 */
export function cancellingCharges(dim, side, residue, seed = 1) {
  const count = side ** dim;
  const sources = generatePoints('lattice', dim, count).map((x) => x / side);
  const order = Math.min(side - 1, 40);
  const weights = [1];
  for (let k = 0; k < order; k++) weights.push((-weights[k] * (order - k)) / (k + 1));
  const stride = Math.floor(side / (order + 1));
  const largest = Math.abs(weights[order >> 1]);
  const charges = signedValues(count, seed).map(
    (noise, index) => (weights[Math.floor((index % side) / stride)] ?? 0) / largest + residue * noise,
  );
  return { dim, sources, charges };
}

/** Charges that fall off as a Gaussian around a point near the middle of the unit cube. */
export function bump({ dim, sources }, width) {
  const square = (index) => sources.subarray(dim * index, dim * (index + 1)).reduce((s, x) => s + (x - 0.4) ** 2, 0);
  return Float64Array.from({ length: sources.length / dim }, (_, index) => Math.exp(-square(index) / 2 / width ** 2));
}

export const kernels = [
  { kernel: 'coulomb', dim: 3 },
  { kernel: 'log', dim: 2 },
  { kernel: 'log', dim: 1 },
  { kernel: 'cauchy', dim: 2 },
  { kernel: 'cauchy', dim: 1 },
];

export const hasDerivatives = (kernel) => kernel !== 'cauchy';

export const typeOf = (kernel) => kernel.type ?? kernel;

/** How many numbers a source and a target have. */
export function widthsOf(kernel, dim) {
  const type = typeOf(kernel);
  const potential = ['stokeslet', 'stresslet', 'biot-savart', 'kelvin', 'rpy', 'maxwell'].includes(type) ? dim : 1;
  const charges = type === 'stresslet' ? dim * dim : potential;
  return { charges, potential, gradient: potential * dim, hessian: (dim * (dim + 1)) / 2 };
}

export const complexValues = (count, seed) => ({ re: signedValues(count, seed), im: signedValues(count, seed + 1) });

/** Options for `evaluate`, with charges of random sign. Whatever else is given passes through. */
export function problem({ kernel = 'coulomb', dim = 3, shape = 'cube', count = 3000, seed = 1, ...rest } = {}) {
  return {
    kernel,
    dim,
    sources: generatePoints(shape, dim, count, seed),
    charges: signedValues(widthsOf(kernel, dim).charges * count, seed + 1),
    ...rest,
  };
}

/** Many points in a cube, made quickly. */
export function largeProblem(count, rest) {
  return { kernel: 'coulomb', dim: 3, sources: signedValues(3 * count, 1), charges: signedValues(count, 2), ...rest };
}

/** Seconds of work on any machine, in little memory, for tests that interrupt a job. */
export const slowProblem = (rest) => largeProblem(300_000, { method: 'direct', threads: 2, ...rest });
