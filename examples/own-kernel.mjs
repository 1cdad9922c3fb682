// A kernel of one's own: the Green's function of the unit disc. Usage: node examples/own-kernel.mjs [rings]
//
// A membrane with its rim held at 0 sags under a load f by u(x) = ∫ G(x, y) f(y) dy, which solves −Δu = f. G depends on
// more than x − y, so it is a 'custom' kernel. One plan serves every load, and only the planning calls the function.
import { createPlan } from 'fast-multipole';

const rings = Number(process.argv[2] ?? 100);

// All cells have this area. G is infinite where the points meet, and a cell acts on its own centre about as it would
// from 0.27 of its width away, which is the limit for a fine square lattice.
const area = Math.PI / (3 * rings ** 2);
const ownSquare = 0.27 ** 2 * area;

function green(x, y) {
  const square = (x[0] - y[0]) ** 2 + (x[1] - y[1]) ** 2 || ownSquare;
  return Math.log1p(((1 - x[0] ** 2 - x[1] ** 2) * (1 - y[0] ** 2 - y[1] ** 2)) / square) / (4 * Math.PI);
}

// Ring k has 3(2k + 1) cells.
const sources = [];
for (let ring = 0; ring < rings; ring++) {
  const [radius, cells] = [(ring + 0.5) / rings, 3 * (2 * ring + 1)];
  for (let cell = 0; cell < cells; cell++) {
    const angle = (2 * Math.PI * cell) / cells;
    sources.push([radius * Math.cos(angle), radius * Math.sin(angle)]);
  }
}

const plan = await createPlan({ kernel: { type: 'custom', fn: green, symmetric: true }, dim: 2, sources });
console.log(`${sources.length} points`);

// The work done by a load is ∫ f·u. The exact u are (1 − r²)/4 and x(1 − r²)/8.
for (const { name, load, known } of [
  { name: 'a uniform load', load: () => 1, known: Math.PI / 8 },
  { name: 'a tilted load', load: ([x]) => x, known: Math.PI / 96 },
]) {
  const charges = sources.map((point) => load(point) * area);
  const { potential } = await plan.apply({ charges });
  const work = charges.reduce((sum, charge, i) => sum + charge * potential[i], 0);
  console.log(`work of ${name}: ${work.toFixed(6)} (known: ${known.toFixed(6)})`);
}
plan.dispose();
