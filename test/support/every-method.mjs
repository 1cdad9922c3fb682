// Every kernel with every method that the library accepts for it. They are found by asking, so none is forgotten.
import { evaluateSync } from 'fast-multipole';

const distance = (x, y) => (typeof x === 'number' ? Math.abs(x - y) : Math.hypot(...x.map((c, axis) => c - y[axis])));
const radial = (fn) => ({ type: 'radial', fn });

function softened(width) {
  const fn = (r) => 1 / Math.hypot(r / width, 0.1);
  return Object.assign(fn, { slope: (r) => (-(r / width) * fn(r) ** 3) / width });
}

/** For points that are `width` across, each gives the `kernel`, and one that the direct sums know as its `truth`. */
export const kernelsByName = {
  coulomb: () => ({ kernel: 'coulomb' }),
  log: () => ({ kernel: 'log' }),
  cauchy: () => ({ kernel: 'cauchy' }),
  stokeslet: () => ({ kernel: 'stokeslet' }),
  stresslet: () => ({ kernel: 'stresslet' }),
  'biot-savart': () => ({ kernel: 'biot-savart' }),
  kelvin: () => ({ kernel: { type: 'kelvin', poisson: 0.3 } }),
  rpy: (width) => ({ kernel: { type: 'rpy', radius: width / 100 } }),
  softened: (width) => ({ kernel: { type: 'coulomb', softening: width / 1000 } }),
  maxwell: (width) => ({ kernel: { type: 'maxwell', wavenumber: { re: 3 / width, im: 1 / width } } }),
  yukawa: (width) => ({ kernel: { type: 'yukawa', lambda: 3 / width } }),
  helmholtz: (width) => ({ kernel: { type: 'helmholtz', wavenumber: 4 / width } }),
  gaussian: (width) => ({ kernel: { type: 'gaussian', sigma: width / 7 } }),
  radial: (width) => ({ kernel: radial(softened(width)) }),
  sinc: (width) => ({
    kernel: { type: 'sinc', a: 30 / width },
    truth: radial((r) => (r === 0 ? 30 / width : Math.sin((30 * r) / width) / r)),
  }),
  // Only at degree 0 is it a function of r, and defined at every scale.
  'christoffel-darboux': () => ({ kernel: { type: 'christoffel-darboux', degree: 0 }, truth: radial(() => 1) }),
  custom(width) {
    const fn = softened(width);
    return { kernel: { type: 'custom', fn: (x, y) => fn(distance(x, y)) }, truth: radial(fn) };
  },
};

export const methods = ['auto', 'direct', 'fmm', 'treecode', 'single-level', 'skeleton', 'gauss', 'sweep'];
const tunings = [
  {},
  { tree: 'uniform' },
  { tree: 'kd' },
  { separation: 2 },
  { translation: 'dense' },
  { translation: 'plane-wave' },
  { rich: true },
  { rich: false },
];

export function accepts({ name, ...options }) {
  try {
    evaluateSync({ kernel: kernelsByName[name](1).kernel, sources: [], charges: [], ...options });
    return true;
  } catch (error) {
    if (error.code === 'ERR_FMM_UNSUPPORTED') return false;
    throw error;
  }
}

/** Each is `{ name, dim, method, tuning }`. */
export const ways = Object.keys(kernelsByName)
  .flatMap((name) => [1, 2, 3].flatMap((dim) => methods.map((method) => ({ name, dim, method }))))
  .flatMap((way) => (way.method === 'auto' ? [{}] : tunings).map((tuning) => ({ ...way, tuning })))
  .filter(accepts);

export const titleOf = ({ name, dim, method, tuning }) =>
  [name, `${dim}-D`, method, ...Object.entries(tuning).flat()].join(' ');
