// Products with the Pascal matrices Lᵢⱼ = C(i, j), Lᵀ and P = L·Lᵀ, scaled by powers. Binomials are never formed, so
// nothing overflows before the result does.
import { zeros } from '../base/vectors.js';

/** Multiplies a polynomial by offset + slope·t in place. What passes its length is dropped. */
export function timesLinear(polynomial: Float64Array, offset: number, slope: number): void {
  for (let k = polynomial.length - 1; k >= 0; k--) {
    polynomial[k] = offset * (polynomial[k] as number) + (k > 0 ? slope * (polynomial[k - 1] as number) : 0);
  }
}

/** Σ aₖ tᵏ, by Horner's rule. */
export function horner(a: Float64Array, t: number): number {
  return a.reduceRight((sum, coefficient) => sum * t + coefficient);
}

/** L2L, by Lᵀ: the coefficients of Σ aⱼ (offset + slope·t)ʲ. */
export function shiftTaylor(a: Float64Array, offset: number, slope: number, terms: number): Float64Array {
  const b = zeros(terms);
  for (let j = a.length - 1; j >= 0; j--) {
    timesLinear(b, offset, slope);
    b[0] = (b[0] as number) + (a[j] as number);
  }
  return b;
}

/** M2M, by L: from the moments aⱼ of t, those of offset + slope·t. */
export function shiftMultipole(a: Float64Array, offset: number, slope: number, terms: number): Float64Array {
  const power = zeros(a.length).fill(1, 0, 1);
  return zeros(terms).map((_, i) => {
    if (i > 0) timesLinear(power, offset, slope);
    return power.reduce((sum, entry, j) => sum + entry * (a[j] as number), 0);
  });
}

/** M2L, by P: the coefficients of Σ aⱼ ratioʲ / (1 − slope·t)ʲ⁺¹. */
export function flip(a: Float64Array, ratio: number, slope: number, terms: number): Float64Array {
  const b = zeros(terms);
  for (let j = a.length - 1; j >= 0; j--) {
    let previous = 0;
    for (let i = 0; i < terms; i++) {
      previous = b[i] = ratio * (b[i] as number) + (i === 0 ? (a[j] as number) : slope * previous);
    }
  }
  return b;
}
