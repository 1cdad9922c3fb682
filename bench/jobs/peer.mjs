// Times FMM3D or fmm2d through its Fortran interface, in which every argument is a pointer.
import koffi from 'koffi';
import { generate, sampleResult } from '../problem.mjs';
import { fastest, peakBytes } from '../timing.mjs';

// Fortran keeps work arrays on the stack, and koffi's own is small.
const STACK_BYTES = 16 * 2 ** 20;
const WARM_UP_COUNT = 2000;

/**
 * For each kernel: the routine, its integer type, its arrays after the sources, and how they become our result.
 * Conversions happen outside the timed call.
 */
const routines = {
  coulomb(charges, { gradient: withGradient }) {
    const potential = new Float64Array(charges.length);
    const gradient = withGradient ? new Float64Array(3 * charges.length) : undefined;
    return {
      symbol: gradient ? 'lfmm3d_s_c_g_' : 'lfmm3d_s_c_p_',
      integer: (value) => BigInt64Array.of(BigInt(value)),
      // FMM3D's kernel is 1/(4πr).
      arrays: [charges.map((charge) => 4 * Math.PI * charge), potential, ...(gradient ? [gradient] : [])],
      result: () => ({ potential, gradient }),
    };
  },
  log(charges) {
    const potential = new Float64Array(charges.length);
    return {
      symbol: 'rfmm2d_s_c_p_',
      integer: (value) => Int32Array.of(value),
      arrays: [charges, potential],
      result: () => ({ potential }),
    };
  },
  cauchy: (charges) => ({
    symbol: 'cfmm2d_s_d_p_',
    integer: (value) => Int32Array.of(value),
    ...complexArrays(charges),
  }),
  helmholtz: (charges, { kernel }) => waves(charges, kernel.wavenumber, 0),
  // The same routine, with an imaginary wavenumber.
  yukawa(charges, { kernel }) {
    const routine = waves(charges, 0, kernel.lambda);
    return { ...routine, result: () => ({ potential: routine.result().potential.re }) };
  },
};

function complexArrays(charges) {
  const complex = new Float64Array(2 * charges.length);
  const strengths = complex.map((_, index) => (index % 2 ? 0 : charges[index / 2]));
  const part = (offset) => charges.map((_, index) => complex[2 * index + offset]);
  return { arrays: [strengths, complex], result: () => ({ potential: { re: part(0), im: part(1) } }) };
}

function waves(charges, ...wavenumber) {
  return {
    symbol: 'hfmm3d_s_c_p_',
    integer: (value) => BigInt64Array.of(BigInt(value)),
    parameters: [Float64Array.from(wavenumber)],
    ...complexArrays(charges.map((charge) => 4 * Math.PI * charge)),
  };
}

function prepare(library, problem) {
  const { setup, charges } = generate(problem);
  const {
    symbol,
    integer,
    parameters = [],
    arrays,
    result,
  } = routines[problem.kernel.type ?? problem.kernel](charges, problem);
  const status = integer(0);
  const pointers = [
    Float64Array.of(problem.tolerance),
    ...parameters,
    integer(problem.count),
    setup.sources,
    ...arrays,
    status,
  ];
  const routine = library.func(symbol, 'void', Array(pointers.length).fill('void *'));
  const call = () => {
    routine(...pointers);
    if (Number(status[0]) !== 0) throw new Error(`${symbol} failed with ier = ${status[0]}`);
  };
  return { call, result };
}

export default async function peer({ path, problem, effort }) {
  koffi.config({ sync_stack_size: STACK_BYTES });
  const library = koffi.load(path);
  // Loading code and starting threads is not the peer's steady cost, and a large case may run only once.
  prepare(library, { ...problem, count: Math.min(problem.count, WARM_UP_COUNT) }).call();
  const { call, result } = prepare(library, problem);
  let firstPeak;
  const { seconds } = await fastest(() => {
    call();
    firstPeak ??= peakBytes();
  }, effort);
  return { once: seconds, peakBytes: firstPeak, sample: sampleResult(problem, result()) };
}
