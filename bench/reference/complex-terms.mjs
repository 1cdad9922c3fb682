// The terms of the complex kernels. They are called like the real ones, but take charges as `{ re, im }` and interleave
// the real and imaginary parts in `sums`.
import { besselK0Along } from './bessel.mjs';

function addProduct(sums, component, aRe, aIm, bRe, bIm) {
  sums[2 * component] += aRe * bRe - aIm * bIm;
  sums[2 * component + 1] += aRe * bIm + aIm * bRe;
}

const asComplex = (number) => (typeof number === 'number' ? { re: number, im: 0 } : number);

/** e^(ikr)/r */
const sphericalWave = (k) => (value, r) => {
  const size = Math.exp(-k.im * r) / r;
  value[0] = size * Math.cos(k.re * r);
  value[1] = size * Math.sin(k.re * r);
};

/** H₀⁽¹⁾(kr) = (2/πi) K₀(−ikr) */
function cylindricalWave(k) {
  const besselK0 = besselK0Along(k.im, -k.re);
  return (value, r) => {
    besselK0(value, r);
    const re = value[0];
    value[0] = (2 / Math.PI) * value[1];
    value[1] = (-2 / Math.PI) * re;
  };
}

export const complexTerms = {
  cauchy: () => ({
    potential(sums, { re, im }, source, squared, dx, dy) {
      addProduct(sums, 0, dx / squared, -dy / squared, re[source], im[source]);
    },
  }),
  helmholtz({ wavenumber }, dim) {
    const wave = (dim === 2 ? cylindricalWave : sphericalWave)(asComplex(wavenumber));
    const value = new Float64Array(2);
    return {
      potential(sums, { re, im }, source, squared) {
        wave(value, Math.sqrt(squared));
        addProduct(sums, 0, value[0], value[1], re[source], im[source]);
      },
    };
  },
  // With w = 1/(ikr), the term is e^(ikr)/r times (1 − w + w²) J − (1 − 3w + 3w²) s (s·J)/r².
  maxwell({ wavenumber }) {
    const k = asComplex(wavenumber);
    const wave = sphericalWave(k);
    const value = new Float64Array(2);
    const field = new Float64Array(2);
    return {
      potential(sums, { re, im }, source, squared, dx, dy, dz) {
        const r = Math.sqrt(squared);
        const wRe = -k.im / ((k.re * k.re + k.im * k.im) * r);
        const wIm = -k.re / ((k.re * k.re + k.im * k.im) * r);
        const nearRe = wRe * wRe - wIm * wIm - wRe;
        const nearIm = 2 * wRe * wIm - wIm;
        const at = 3 * source;
        const alongRe = (dx * re[at] + dy * re[at + 1] + dz * re[at + 2]) / squared;
        const alongIm = (dx * im[at] + dy * im[at + 1] + dz * im[at + 2]) / squared;
        wave(value, r);
        for (let axis = 0; axis < 3; axis++) {
          const offset = axis === 0 ? dx : axis === 1 ? dy : dz;
          field[0] = field[1] = 0;
          addProduct(field, 0, 1 + nearRe, nearIm, re[at + axis], im[at + axis]);
          addProduct(field, 0, 1 + 3 * nearRe, 3 * nearIm, -offset * alongRe, -offset * alongIm);
          addProduct(sums, axis, value[0], value[1], field[0], field[1]);
        }
      },
    };
  },
};
