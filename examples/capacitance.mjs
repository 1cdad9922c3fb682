// The capacitance of the unit cube, by a boundary integral. Usage: node examples/capacitance.mjs [panels an edge]
//
// The surface charge σ that holds the cube at potential 1 solves ∫ σ(y)/|x − y| dy = 1, and its total is the
// capacitance in units of 4πε₀. Each square panel carries one charge, and the equation is imposed at its centre.
import { createPlan } from 'fast-multipole';
import { gmres } from 'fast-multipole/linalg';

const finest = Number(process.argv[2] ?? 96);

// On a square lattice of spacing h, point charges q miss the integral of q/(h²r) by −4ζ(½)β(½)·q/h. With that as each
// panel's own term, the rule is of third order on a flat face.
const latticeTerm = 3.900264920001956;

function panelCentres(n) {
  const centres = [];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      const [s, t] = [(i + 0.5) / n, (j + 0.5) / n];
      for (const side of [0, 1]) centres.push([side, s, t], [s, side, t], [s, t, side]);
    }
  }
  return centres;
}

async function capacitance(n) {
  const sources = panelCentres(n);
  const plan = await createPlan({ kernel: 'coulomb', dim: 3, sources, tolerance: 1e-8 });
  const potential = new Float64Array(sources.length).fill(1);
  const { solution, converged, iterations } = await gmres(plan, potential, { diagonal: latticeTerm * n });
  plan.dispose();
  if (!converged) throw new Error(`No convergence in ${iterations} iterations.`);
  const total = solution.reduce((sum, charge) => sum + charge);
  console.log(`${sources.length} panels, ${iterations} iterations: ${total.toFixed(7)}`);
  return total;
}

// σ grows as d^(−1/3) at a distance d from an edge, which leaves an error in h^(4/3). Two meshes eliminate it.
const coarsest = Math.ceil(finest / 2);
const [coarse, fine] = [await capacitance(coarsest), await capacitance(finest)];
const limit = fine + (fine - coarse) / ((finest / coarsest) ** (4 / 3) - 1);
console.log(`capacitance: ${limit.toFixed(7)} (known: 0.6606781)`);
