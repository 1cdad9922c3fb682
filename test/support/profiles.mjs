// The kernels of the tests' direct sums, as functions of the distance r. Throughout, e = (x − y)/r.
import { besselK, inverse, plus, polar, scaled, times } from './bessel.mjs';

/** The four numbers of `radialProfiles`, each complex, of e⁻ᶻ/r in 3-D or of `factor`·K₀(z) in 2-D. */
function decaying(r, z, dim, factor = [1, 0]) {
  const wave = dim === 3 && polar(Math.exp(-z[0]) / r, -z[1]);
  // These are (−r²)ⁿ·(d/r dr)ⁿ of the kernel, which follow the recurrence of zⁿ·Kₙ(z).
  const [first, second] = wave ? [wave, times(wave, [1 + z[0], z[1]])] : besselK(z).map((k) => times(k, factor));
  const third = plus(times(times(first, z), z), scaled(second, dim));
  const fourth = plus(times(times(second, z), z), scaled(third, dim + 2));
  return [first, scaled(second, -1 / r), scaled(third, 1 / r), scaled(fourth, -1 / r)];
}

/** −ikr. */
const phaseOf = (r, k) => [(k.im ?? 0) * r, -(k.re ?? k) * r];

/**
 * The derivatives of a radial kernel in x are
 *   ∂a K = A ea,   ∂ab K = (A δab + B ea eb)/r,   ∂abc K = (B (δab ec + δac eb + δbc ea) + C ea eb ec)/r².
 * These give [K, A, B, C].
 */
export const radialProfiles = {
  coulomb(r, { softening }) {
    if (!softening) return [1 / r, -1 / r / r, 3 / r / r, -15 / r / r];
    const K = 1 / Math.hypot(r, softening);
    return [K, -(K * r) * K * K, 0, 0];
  },
  log: (r) => [Math.log(r), 1 / r, -2 / r, 8 / r],
  yukawa(r, { lambda }, dim) {
    if (dim === 2) return decaying(r, [lambda * r, 0], dim).map(([re]) => re);
    const [K, t] = [Math.exp(-lambda * r) / r, lambda * r];
    return [K, (-K * (1 + t)) / r, (K * (3 + t * (3 + t))) / r, (-K * (15 + t * (15 + t * (6 + t)))) / r];
  },
  /** H₀⁽¹⁾(kr) = (2/πi)·K₀(−ikr). */
  helmholtz: (r, { wavenumber }, dim) => decaying(r, phaseOf(r, wavenumber), dim, [0, -2 / Math.PI]),
  gaussian(r, { sigma }) {
    const K = Math.exp(-((r / sigma) ** 2) / 2);
    return [K, (-K * (r / sigma)) / sigma, 0, 0];
  },
  /** A test that wants the gradient gives the function a `slope`. */
  radial: (r, { fn }) => [fn(r), fn.slope?.(r) ?? 0, 0, 0],
};

const pointForce = (r, share) => [share / r, 1 / r, -share / r / r, -1 / r / r];

/** A vector f gives α f + β e (e·f). These give [α, β, dα/dr, dβ/dr]. */
export const tensorProfiles = {
  stokeslet: (r, _kernel, dim) => (dim === 3 ? pointForce(r, 1) : [-Math.log(r), 1, -1 / r, 0]),
  kelvin: (r, { poisson }) => pointForce(r, 3 - 4 * poisson),
  rpy(r, { radius }) {
    const t = r / radius;
    if (t < 2) return [(4 / 3 - (3 * t) / 8) / radius, t / 8 / radius, 0, 0];
    return [(1 + 2 / 3 / t / t) / r, (1 - 2 / t / t) / r, 0, 0];
  },
  maxwell(r, { wavenumber }) {
    const z = phaseOf(r, wavenumber);
    const [K, A, B, C] = decaying(r, z, 3);
    const over = (value) => times(value, scaled(times(inverse(z), inverse(z)), -1));
    return [plus(K, over(scaled(A, r))), over(scaled(B, r)), plus(A, over(B)), over(plus(scaled(B, 2), C))];
  },
};

/** The kernels whose profiles hold `[re, im]` in place of each number. */
export const complexProfiles = ['helmholtz', 'maxwell'];
