// Point sets in or near the unit cube.

const SPECK_WIDTH = 1e-9;
const PLUMMER_CUTOFF = 100;

function inCube(point, random, corner = 0, width = 1) {
  for (let axis = 0; axis < point.length; axis++) point[axis] = corner + width * random();
}

function onSphere(point, random, radius) {
  let squared;
  do {
    inCube(point, random, -1, 2);
    squared = 0;
    for (let axis = 0; axis < point.length; axis++) squared += point[axis] ** 2;
  } while (squared > 1 || squared === 0);
  const scale = radius / Math.sqrt(squared);
  for (let axis = 0; axis < point.length; axis++) point[axis] = 0.5 + scale * point[axis];
}

/** Each shape writes point number `index` of `count` into `point`, which still holds the one before. */
const shapes = {
  cube: (point, random) => inCube(point, random),
  sphere: (point, random) => onSphere(point, random, 0.5),
  Plummer(point, random) {
    // Inverts the enclosed mass, r³ / (1 + r²)^(3/2), below the cutoff.
    const massInside = (1 + PLUMMER_CUTOFF ** -2) ** -1.5;
    const radius = ((massInside * random()) ** (-2 / 3) - 1) ** -0.5;
    onSphere(point, random, (0.5 * radius) / PLUMMER_CUTOFF);
  },
  lattice(point, _random, index, count) {
    const side = Math.ceil(count ** (1 / point.length));
    // A spacing that is a power of two puts points on the faces and corners of boxes.
    const spacing = 2 ** -Math.ceil(Math.log2(side));
    for (let axis = 0, rest = index; axis < point.length; axis++, rest = Math.floor(rest / side)) {
      point[axis] = spacing * (rest % side);
    }
  },
  tracks(point, random, index) {
    inCube(point, random);
    point[1] = ((index % 50) + 0.02 * point[1]) / 50;
  },
  plane(point, random) {
    inCube(point, random);
    point[2] = 0.3;
  },
  'tilted plane'(point, random) {
    inCube(point, random);
    point[2] = 0.4 * point[0] + 0.6 * point[1];
  },
  line(point, random) {
    point.fill(0.3);
    point[0] = random();
  },
  'diagonal line': (point, random) => point.fill(random()),
  speck: (point, random) => inCube(point, random, 0.6, SPECK_WIDTH),
  'half in a speck': (point, random, index) => (index % 2 ? shapes.speck : shapes.cube)(point, random),
  'nine tenths in one pile': (point, random, index) => (index % 10 ? point.fill(0.4) : inCube(point, random)),
  'ten copies of each point'(point, random, index) {
    if (index % 10 === 0) inCube(point, random);
  },
};

/** Coordinates point by point. */
export function generatePoints(shape, dim, count, random) {
  const place = shapes[shape];
  const point = new Float64Array(dim);
  const coordinates = new Float64Array(dim * count);
  for (let index = 0; index < count; index++) {
    place(point, random, index, count);
    for (let axis = 0; axis < dim; axis++) coordinates[dim * index + axis] = point[axis];
  }
  return coordinates;
}
