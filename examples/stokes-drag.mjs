// The drag on a sphere in Stokes flow. Usage: node examples/stokes-drag.mjs [beads]
//
// Small beads cover the sphere. The forces with which they must push the fluid, so that all of them move at one speed,
// solve a symmetric and positive definite system. Their total is the drag, which Stokes's law gives as 6πμaU.
import { createPlan } from 'fast-multipole';
import { conjugateGradient } from 'fast-multipole/linalg';

const count = Number(process.argv[2] ?? 8000);
const [viscosity, radius, speed] = [1.5, 2, 0.25];

// Equal steps in height and the golden angle in longitude give every bead the same area.
const sources = Array.from({ length: count }, (_, bead) => {
  const z = radius * (1 - (2 * bead + 1) / count);
  const [fromAxis, longitude] = [Math.sqrt(radius * radius - z * z), bead * Math.PI * (3 - Math.sqrt(5))];
  return [fromAxis * Math.cos(longitude), fromAxis * Math.sin(longitude), z];
});

// With a radius of a quarter of their spacing, a bead moves itself about as much as its patch of the surface would.
// The plan includes that term, so the solver needs no diagonal.
const spacing = radius * Math.sqrt((4 * Math.PI) / count);
const plan = await createPlan({ kernel: { type: 'rpy', radius: spacing / 4 }, dim: 3, sources, tolerance: 1e-6 });

// The sphere moves along x, and a velocity is the sum divided by 8πμ.
const sums = new Float64Array(3 * count).map((_, i) => (i % 3 === 0 ? 8 * Math.PI * viscosity * speed : 0));
const { solution, converged, iterations } = await conjugateGradient(plan, sums, { tolerance: 1e-5 });
plan.dispose();
if (!converged) throw new Error(`No convergence in ${iterations} iterations.`);

const drag = solution.reduce((sum, force, i) => (i % 3 === 0 ? sum + force : sum), 0);
console.log(`${count} beads, ${iterations} iterations`);
console.log(`drag: ${drag.toFixed(6)} (known: ${(6 * Math.PI * viscosity * radius * speed).toFixed(6)})`);
