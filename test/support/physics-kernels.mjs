// The kernels of waves, flow, elasticity and softened gravity, with what each offers, for points in a unit cube.
import { complexValues, problem, widthsOf } from './problems.mjs';

const wave = { gradient: true, hessian: true, dipoles: true };
const flow = { gradient: true, harmonic: true };

export const physicsKernels = [
  { name: 'softened coulomb', kernel: { type: 'coulomb', softening: 0.02 }, dim: 3, gradient: true },
  { name: 'yukawa in 2-D', kernel: { type: 'yukawa', lambda: 7 }, dim: 2, ...wave },
  { name: 'yukawa in 3-D', kernel: { type: 'yukawa', lambda: 3 }, dim: 3, ...wave },
  { name: 'helmholtz in 2-D', kernel: { type: 'helmholtz', wavenumber: 12 }, dim: 2, ...wave },
  { name: 'damped helmholtz in 2-D', kernel: { type: 'helmholtz', wavenumber: { re: -6, im: 3 } }, dim: 2, ...wave },
  { name: 'damped helmholtz in 3-D', kernel: { type: 'helmholtz', wavenumber: { re: 3, im: 1 } }, dim: 3, ...wave },
  { name: 'maxwell', kernel: { type: 'maxwell', wavenumber: { re: 3, im: 1 } }, dim: 3, gradient: true },
  { name: 'stokeslet in 2-D', kernel: 'stokeslet', dim: 2, ...flow },
  { name: 'stokeslet in 3-D', kernel: 'stokeslet', dim: 3, ...flow },
  { name: 'stresslet in 2-D', kernel: 'stresslet', dim: 2, ...flow },
  { name: 'stresslet in 3-D', kernel: 'stresslet', dim: 3, ...flow },
  { name: 'biot-savart', kernel: 'biot-savart', dim: 3, ...flow },
  { name: 'kelvin', kernel: { type: 'kelvin', poisson: 0.3 }, dim: 3, ...flow },
  { name: 'rpy', kernel: { type: 'rpy', radius: 0.02 }, dim: 3, harmonic: true },
];

/** A problem with complex strengths of each sort that the kernel takes, and every field that it gives. */
export function withEverything({ kernel, dim, gradient, hessian, dipoles }, { count, ...rest }) {
  return problem({
    kernel,
    dim,
    count,
    gradient,
    hessian,
    charges: complexValues(widthsOf(kernel, dim).charges * count, 4),
    dipoles: dipoles && complexValues(dim * count, 6),
    ...rest,
  });
}
