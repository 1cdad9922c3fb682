// The Madelung constant of rock salt, from a finite crystal. Usage: node examples/madelung.mjs [shells]
import { evaluate } from 'fast-multipole';

const shells = Number(process.argv[2] ?? 50);
const side = 2 * shells + 1;
const ions = side ** 3;

// Evjen's weights: an ion counts half on a face, a quarter on an edge and an eighth at a corner. Every cell is then
// neutral, and the error falls as shells⁻⁴.
const sources = new Float64Array(3 * ions);
const charges = new Float64Array(ions).fill(1);
for (let ion = 0; ion < ions; ion++) {
  for (let axis = 0; axis < 3; axis++) {
    const coordinate = (Math.floor(ion / side ** axis) % side) - shells;
    sources[3 * ion + axis] = coordinate;
    charges[ion] *= (coordinate % 2 ? -1 : 1) * (Math.abs(coordinate) === shells ? 0.5 : 1);
  }
}

// The potential at every ion, from all the others.
const { potential } = await evaluate({ kernel: 'coulomb', dim: 3, sources, charges, tolerance: 1e-8 });

const centre = (ions - 1) / 2;
console.log(`${ions} ions`);
console.log(`Madelung constant: ${(-potential[centre]).toFixed(7)} (known: 1.7475646)`);
