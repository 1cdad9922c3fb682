// A closed surface from points with normals. Usage: node examples/surface.mjs [points] [mesh.obj]
//
// The surface is where a fitted function vanishes. Points on it would give the function 0 everywhere, so each gets a
// companion a little outside and one a little inside, whose values are their signed distances.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fit } from 'fast-multipole/fit';

const count = Number(process.argv[2] ?? 3000);
const path = process.argv[3] ?? join(mkdtempSync(join(tmpdir(), 'surface-')), 'torus.obj');

// A scan of a torus. The offset must be less than the radius of any bend, or companions would cross to another side.
const [ring, tube, offset] = [1, 0.4, 0.05];
const [points, values] = [[], []];
for (let i = 0; i < count; i++) {
  const [around, across] = [(2 * Math.PI * i) / count, Math.PI * (1 + Math.sqrt(5)) * i];
  const centre = [ring * Math.cos(around), ring * Math.sin(around), 0];
  const normal = [Math.cos(across) * Math.cos(around), Math.cos(across) * Math.sin(around), Math.sin(across)];
  const point = centre.map((x, axis) => x + tube * normal[axis]);
  for (const distance of [0, offset, -offset]) {
    points.push(point.map((x, axis) => x + distance * normal[axis]));
    values.push(distance);
  }
}

const model = await fit({ dim: 3, points, values, kernel: 'cubic', tolerance: 1e-4 });
const grid = { shape: [62, 62, 22], min: [-1.5, -1.5, -0.5], max: [1.5, 1.5, 0.5] };
const { values: field, axes } = await model.predict({ grid });

// A surface net: each edge of the grid along which the sign changes gives a face, which joins the four cells around it.
// The vertex of a cell is the mean of the places where the surface crosses its edges.
const strides = [grid.shape[1] * grid.shape[2], grid.shape[2], 1];
const cells = new Map();
const faces = [];
field.forEach((here, node) => {
  const place = strides.map((stride, axis) => Math.floor(node / stride) % grid.shape[axis]);
  for (const axis of [0, 1, 2]) {
    const there = field[node + strides[axis]];
    if (place[axis] + 1 === grid.shape[axis] || here < 0 === there < 0) continue;
    const crossing = place.map((index, own) => axes[own][index]);
    crossing[axis] += (here / (here - there)) * (axes[axis][1] - axes[axis][0]);
    const [u, v] = [strides[(axis + 1) % 3], strides[(axis + 2) % 3]];
    const face = [node, node - u, node - u - v, node - v].map((cell) => {
      if (!cells.has(cell)) cells.set(cell, { vertex: cells.size, crossings: [] });
      cells.get(cell).crossings.push(crossing);
      return cells.get(cell).vertex;
    });
    faces.push(here < 0 ? face : face.reverse());
  }
});
const meanOf = (list) => [0, 1, 2].map((axis) => list.reduce((sum, point) => sum + point[axis], 0) / list.length);
const means = Array.from(cells.values(), ({ crossings }) => meanOf(crossings));

// One step of Newton's method along the gradient moves each vertex onto the surface.
const { values: levels, gradient } = await model.predict({ targets: means, gradient: true });
const vertices = means.map((mean, index) => {
  const slope = gradient.subarray(3 * index, 3 * index + 3);
  return mean.map((x, axis) => x - (levels[index] * slope[axis]) / Math.hypot(...slope) ** 2);
});

const lines = [
  ...vertices.map((vertex) => `v ${vertex.map((x) => x.toFixed(6)).join(' ')}`),
  ...faces.map((face) => `f ${face.map((index) => index + 1).join(' ')}`),
];
writeFileSync(path, `${lines.join('\n')}\n`);

// Each face makes two tetrahedra with the origin.
const triple = (a, b, c) =>
  a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
const volume = faces
  .map((face) => face.map((index) => vertices[index]))
  .reduce((sum, [a, b, c, d]) => sum + (triple(a, b, c) + triple(a, c, d)) / 6, 0);
const misses = vertices.map(([x, y, z]) => Math.abs(Math.hypot(Math.hypot(x, y) - ring, z) - tube));

console.log(`${count} points with normals, ${model.iterations} iterations, ${faces.length} faces in ${path}`);
console.log(`largest distance from the torus: ${Math.max(...misses).toExponential(1)}`);
console.log(`volume: ${volume.toFixed(6)} (known: ${(2 * Math.PI ** 2 * ring * tube ** 2).toFixed(6)})`);
