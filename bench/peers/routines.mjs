// How FMM3D (3-D) and fmm2d (2-D) compute each of our sums. Every argument of their Fortran routines is a pointer.
import { kernelType } from '../charges.mjs';
import { generate } from '../problem.mjs';

const FOUR_PI = 4 * Math.PI;

const zeros = (length) => new Float64Array(length);
const scaled = (values, factor) => values.map((value) => factor * value);
const asComplex = (number) => (typeof number === 'number' ? { re: number, im: 0 } : number);
const complexScalar = ({ re, im }) => Float64Array.of(re, im);

/** Complex charges times `factor`, with their parts interleaved. */
function interleaved({ re, im }, factor) {
  if (!im) throw new Error('the peer takes complex charges, so the problem must have them too');
  const { re: a, im: b } = asComplex(factor);
  const values = zeros(2 * re.length);
  for (let index = 0; index < re.length; index++) {
    values[2 * index] = a * re[index] - b * im[index];
    values[2 * index + 1] = a * im[index] + b * re[index];
  }
  return values;
}

function split(values) {
  const part = (offset) => zeros(values.length / 2).map((_, index) => values[2 * index + offset]);
  return { re: part(0), im: part(1) };
}

/** The kernels are e^(ikr)/(4πr) and (i/4) H₀⁽¹⁾(kr). `factor` turns them into ours. */
function waves({ dim, eps, count, sources, charges }, wavenumber, factor) {
  const potential = zeros(2 * charges.re.length);
  return {
    symbol: `hfmm${dim}d_s_c_p_`,
    parameters: [eps, complexScalar(wavenumber), count, sources, interleaved(charges, factor), potential],
    result: () => ({ potential: split(potential) }),
  };
}

/** The velocity at the sources, from either `forces` or a `density` with its `normals`. */
function stokes({ dim, eps, count, sources, integer }, { forces, density, normals }) {
  // Arrays that a flag turns off have their documented size all the same. Untouched, they take no memory.
  const unused = (width = 1) => zeros(width * sources.length);
  const stokeslets = [integer(forces ? 1 : 0), forces ?? unused()];
  const stresslets = [integer(density ? 1 : 0), density ?? unused(), normals ?? unused()];
  const rotletsAndDoublets = dim === 3 ? [integer(0), unused(), unused(), integer(0), unused(), unused()] : [];
  const potential = zeros(sources.length);
  const atSources = [integer(1), potential, unused(), unused(dim)];
  const atTargets = [integer(0), unused(), integer(0), unused(), unused(), unused()];
  const strengths = [...stokeslets, ...stresslets, ...rotletsAndDoublets];
  return {
    symbol: `stfmm${dim}d_`,
    parameters: [integer(1), eps, count, sources, ...strengths, ...atSources, ...atTargets],
    result: () => ({ potential }),
  };
}

/** For each kernel: the routine, its parameters before the status, and how they become our result. */
const routines = {
  // The kernel is 1/(4πr).
  coulomb({ eps, count, sources, charges, gradient: withGradient }) {
    const potential = zeros(charges.length);
    const gradient = withGradient ? zeros(3 * charges.length) : undefined;
    return {
      symbol: gradient ? 'lfmm3d_s_c_g_' : 'lfmm3d_s_c_p_',
      parameters: [eps, count, sources, scaled(charges, FOUR_PI), potential, ...(gradient ? [gradient] : [])],
      result: () => ({ potential, gradient }),
    };
  },
  log({ eps, count, sources, charges }) {
    const potential = zeros(charges.length);
    return {
      symbol: 'rfmm2d_s_c_p_',
      parameters: [eps, count, sources, charges, potential],
      result: () => ({ potential }),
    };
  },
  cauchy({ eps, count, sources, charges }) {
    const potential = zeros(sources.length);
    return {
      symbol: 'cfmm2d_s_d_p_',
      parameters: [eps, count, sources, interleaved(charges, 1), potential],
      result: () => ({ potential: split(potential) }),
    };
  },
  helmholtz: (sum) => waves(sum, asComplex(sum.kernel.wavenumber), sum.dim === 3 ? FOUR_PI : { re: 0, im: -4 }),
  yukawa: (sum) => waves(sum, { re: 0, im: sum.kernel.lambda }, sum.dim === 3 ? FOUR_PI : 2 * Math.PI),
  stokeslet: (sum) => stokes(sum, { forces: scaled(sum.charges, sum.dim === 3 ? 2 * FOUR_PI : 2) }),
  stresslet: (sum) =>
    stokes(sum, { density: scaled(sum.density, sum.dim === 3 ? FOUR_PI / 3 : -1 / 2), normals: sum.normals }),
  // A magnetic current M gives E = curl (G M), with G = e^(ikr)/(4πr). So curl E = (k² + ∇∇) G M away from the source.
  maxwell({ eps, count, sources, charges, kernel, integer }) {
    const k = asComplex(kernel.wavenumber);
    const scale = FOUR_PI / (k.re ** 2 + k.im ** 2) ** 2;
    const current = interleaved(charges, { re: scale * (k.re ** 2 - k.im ** 2), im: -2 * scale * k.re * k.im });
    const curl = zeros(current.length);
    const off = () => [integer(0), zeros(current.length)];
    const strengths = [integer(1), current, ...off(), ...off()];
    // The routine evaluates at targets only.
    const fields = [count, sources, ...off(), integer(1), curl, ...off()];
    return {
      symbol: 'emfmm3d_',
      parameters: [integer(1), eps, complexScalar(k), count, sources, ...strengths, ...fields],
      result: () => ({ potential: split(curl) }),
    };
  },
};

/** `{ symbol, pointers, status, result }`. The conversions happen here and in `result`, outside the timed call. */
export function routineFor(problem) {
  const { setup, ...strengths } = generate(problem);
  const integer = (value) => (problem.dim === 3 ? BigInt64Array.of(BigInt(value)) : Int32Array.of(value));
  const scalars = { eps: Float64Array.of(problem.tolerance), count: integer(problem.count) };
  const { symbol, parameters, result } = routines[kernelType(problem)]({ ...setup, ...strengths, ...scalars, integer });
  const status = integer(0);
  return { symbol, pointers: [...parameters, status], status, result };
}
