// The charges of a problem.
import { signedValues } from './random.mjs';

const vectorKernels = ['stokeslet', 'stresslet', 'biot-savart', 'kelvin', 'rpy', 'maxwell'];

export const kernelType = ({ kernel }) => kernel.type ?? kernel;

/** How many numbers the potential has at one target. A charge has as many, unless it is a stresslet's. */
export const potentialWidth = (problem) => (vectorKernels.includes(kernelType(problem)) ? problem.dim : 1);

/** Stresslets density ⊗ normal. The normals point away from the centre of the unit cube, as those of the sphere do. */
function doubleLayer({ dim, sources }, density) {
  const normals = sources.map((coordinate) => coordinate - 0.5);
  const charges = new Float64Array(dim * density.length);
  for (let start = 0; start < sources.length; start += dim) {
    const normal = normals.subarray(start, start + dim);
    const length = Math.hypot(...normal);
    for (let column = 0; column < dim; column++) {
      normal[column] /= length;
      for (let row = 0; row < dim; row++) charges[dim * (start + row) + column] = density[start + row] * normal[column];
    }
  }
  return { charges, density, normals };
}

/** `{ charges }` for the options of a plan, and for stresslets also the `density` and `normals` that make them. */
export function generateCharges(setup, complex, random) {
  const values = () => signedValues((potentialWidth(setup) * setup.sources.length) / setup.dim, random);
  if (kernelType(setup) === 'stresslet') return doubleLayer(setup, values());
  return { charges: complex ? { re: values(), im: values() } : values() };
}
