// The problems that the orders are measured on. They share no shape and no random numbers with the tests, which
// therefore try the orders on problems that they were not made for.

export const count = 20_000;

/** Park and Miller's generator. Two draws fill the low bits, so that differences round as they do on real data. */
export function uniform(seed) {
  let state = 7919 * seed + 104_729;
  const next = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  return () => (next() + next() / 2 ** 31) % 1;
}

const vector = (dim, component) => Array.from({ length: dim }, (_, axis) => component(axis));

function inBall(dim, random) {
  for (;;) {
    const point = vector(dim, () => 2 * random() - 1);
    if (Math.hypot(...point) < 1) return point;
  }
}

/** Each gives a point from the dimension, a source of random numbers, and the point's index. */
const shapes = {
  ball: inBall,
  /** Body-centred, with whole and half coordinates, which fall on the corners and centres of boxes. */
  crystal(dim, _random, index) {
    const side = Math.ceil((count / 2) ** (1 / dim));
    return vector(dim, (axis) => (Math.floor((index >> 1) / side ** axis) % side) + (index % 2) / 2);
  },
  /** A torus, or its shadow. */
  torus(dim, random) {
    const [around, across] = [2 * Math.PI * random(), 2 * Math.PI * random()];
    const radius = 1 + 0.3 * Math.cos(across);
    return [radius * Math.cos(around), radius * Math.sin(around), 0.3 * Math.sin(across)].slice(0, dim);
  },
  /** The faces of a box, which lie along the walls of the tree's. */
  faces: (dim, random, index) =>
    vector(dim, (axis) => (dim > 1 && axis === index % dim ? Math.round(random()) : random())),
  helix(dim, random) {
    const along = random();
    return [along, 0.2 * Math.cos(25 * along), 0.2 * Math.sin(25 * along)].slice(0, dim);
  },
  /** A Plummer sphere: a dense core, and strays up to a hundred times as far out. */
  galaxy(dim, random) {
    const point = inBall(dim, random);
    return point.map((x) => x / Math.sqrt(1.0001 - Math.hypot(...point) ** 2));
  },
  /** Cantor's dust, which has gaps on every scale. */
  dust: (dim, random) =>
    vector(dim, () => vector(20, (digit) => (2 * Math.round(random())) / 3 ** (digit + 1)).reduce((a, b) => a + b)),
};

export function signed(length, seed) {
  const random = uniform(seed);
  return new Float64Array(length).map(() => 2 * random() - 1);
}

function pointsOf(shape, dim) {
  const random = uniform(dim);
  return Float64Array.from(Array.from({ length: count }, (_, index) => shapes[shape](dim, random, index)).flat());
}

/** By name, the sources and their charges. */
export function problemsIn(dim) {
  const charges = signed(count, 11);
  return {
    ...Object.fromEntries(Object.keys(shapes).map((shape) => [shape, { sources: pointsOf(shape, dim), charges }])),
    'one sign': { sources: pointsOf('galaxy', dim), charges: charges.map(Math.abs) },
    'one strong': { sources: pointsOf('crystal', dim), charges: charges.with(count / 4, 1e9) },
  };
}
