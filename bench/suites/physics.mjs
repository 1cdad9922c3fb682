import { libraries, measurePeer } from '../peers/libraries.mjs';
import { printSideBySide } from '../peers/table.mjs';
import { coulomb3d, helmholtz, log2d, yukawa } from '../problem.mjs';
import { printText } from '../report.mjs';

export const summary = 'waves, flow, elasticity and softened gravity, beside FMM3D and fmm2d if they are named';

const inSpace = (kernel, options) => ({ ...coulomb3d, kernel, count: 2e5, ...options });
const inPlane = (kernel, options) => ({ ...log2d, kernel, ...options });

const withPeer = [
  inSpace(helmholtz.kernel, { complex: true }),
  inSpace({ type: 'helmholtz', wavenumber: { re: 12, im: 3 } }, { complex: true }),
  inPlane({ type: 'helmholtz', wavenumber: 30 }, { complex: true }),
  inSpace({ type: 'maxwell', wavenumber: 10 }, { complex: true, count: 1e5 }),
  inSpace('stokeslet'),
  inSpace('stresslet', { shape: 'sphere' }),
  inPlane('stokeslet'),
];

const alone = [
  inSpace('biot-savart'),
  inSpace({ type: 'kelvin', poisson: 0.3 }),
  inSpace({ type: 'rpy', radius: 0.004 }),
  inPlane(yukawa.kernel),
  inSpace({ type: 'coulomb', softening: 1e-3 }, { shape: 'Plummer', gradient: true }),
];

export async function run(runner) {
  const rows = [];
  for (const unsized of [...withPeer, ...alone]) {
    const problem = runner.sized(unsized);
    const library = withPeer.includes(unsized) ? libraries.find(({ dim }) => dim === problem.dim) : undefined;
    const ours = await runner.measure(problem, { again: true });
    rows.push({ problem, ours, peer: library && (await measurePeer(runner, library, problem)) });
  }
  printText('The stresslets are a double layer: a random density ⊗ the normal of the sphere.');
  printSideBySide(rows);
  return [];
}
