// The truth for the tests: sums pair by pair, from the formulas, sharing nothing with the engine.

/** Neumaier's compensated sums, each beside the sum of its terms' magnitudes. */
class Sums {
  constructor(width) {
    this.high = new Float64Array(width);
    this.low = new Float64Array(width);
    this.magnitudes = new Float64Array(width);
  }

  add(slot, term) {
    const before = this.high[slot];
    const after = before + term;
    this.low[slot] += Math.abs(before) >= Math.abs(term) ? before - after + term : term - after + before;
    this.high[slot] = after;
    this.magnitudes[slot] += Math.abs(term);
  }

  get values() {
    return this.high.map((high, slot) => high + this.low[slot]);
  }
}

/**
 * With e = (x − y)/r, the derivatives of a radial kernel in x are
 *   ∂a K = A ea,   ∂ab K = (A δab + B ea eb)/r,   ∂abc K = (B (δab ec + δac eb + δbc ea) + C ea eb ec)/r².
 * These give [K, A, B, C].
 */
const radialKernels = {
  coulomb: (r) => [1 / r, -1 / r / r, 3 / r / r, -15 / r / r],
  log: (r) => [Math.log(r), 1 / r, -2 / r, 8 / r],
  yukawa(r, { lambda }) {
    const [K, t] = [Math.exp(-lambda * r) / r, lambda * r];
    return [K, (-K * (1 + t)) / r, (K * (3 + 3 * t + t * t)) / r, 0];
  },
  /** The real part of e^(ikr)/r, or with `imaginary` the other one. */
  helmholtz(r, { wavenumber, imaginary }) {
    const t = wavenumber * r;
    const [c, s] = imaginary ? [Math.sin(t), -Math.cos(t)] : [Math.cos(t), Math.sin(t)];
    return [c / r, -(c + t * s) / r / r, (3 * c + 3 * t * s - t * t * c) / r / r, 0];
  },
  gaussian(r, { sigma }) {
    const K = Math.exp(-((r / sigma) ** 2) / 2);
    return [K, (-K * (r / sigma)) / sigma, 0, 0];
  },
  /** A test that wants the gradient gives the function a `slope`. */
  radial: (r, { fn }) => [fn(r), fn.slope?.(r) ?? 0, 0, 0],
};

const kernelOf = ({ kernel }) => (typeof kernel === 'string' ? { type: kernel } : kernel);

function emptySums(dim) {
  return { potential: new Sums(1), gradient: new Sums(dim), hessian: new Sums((dim * (dim + 1)) / 2) };
}

function radialSums({ dim, sources }, kernel, charges, dipoles, x, sums = emptySums(dim)) {
  const { potential, gradient, hessian } = sums;
  const profile = radialKernels[kernel.type];
  const [atZero] = kernel.type === 'helmholtz' ? [] : profile(0, kernel);
  const e = new Float64Array(dim);
  const p = new Float64Array(dim);
  for (let j = 0; j < sources.length / dim; j++) {
    let square = 0;
    for (let a = 0; a < dim; a++) {
      e[a] = x[a] - sources[dim * j + a];
      square += e[a] * e[a];
    }
    if (square === 0 && Number.isFinite(atZero)) potential.add(0, charges[j] * atZero);
    if (square === 0) continue;
    const r = Math.sqrt(square);
    let along = 0;
    for (let a = 0; a < dim; a++) {
      e[a] /= r;
      p[a] = dipoles ? dipoles[dim * j + a] : 0;
      along += p[a] * e[a];
    }
    const q = charges ? charges[j] : 0;
    const [K, A, B, C] = profile(r, kernel);
    // A dipole differentiates in y, which is minus the derivative in x.
    potential.add(0, q * K - A * along);
    for (let a = 0, slot = 0; a < dim; a++) {
      gradient.add(a, q * A * e[a] - (A * p[a] + B * e[a] * along) / r);
      for (let b = a; b < dim; b++) {
        const delta = a === b ? 1 : 0;
        const third = B * (delta * along + p[a] * e[b] + p[b] * e[a]) + C * e[a] * e[b] * along;
        hessian.add(slot++, (q * (A * delta + B * e[a] * e[b]) - third / r) / r);
      }
    }
  }
  return sums;
}

/** (a + ib)(C + iS) = (aC − bS) + i(bC + aS). */
function helmholtzSums(problem, kernel, charges, dipoles, x, part) {
  const other = (strengths) => (part === 'im' ? strengths.re : strengths.im?.map((value) => -value));
  const sums = radialSums(problem, kernel, charges[part], dipoles[part], x);
  return radialSums(problem, { ...kernel, imaginary: true }, other(charges), other(dipoles), x, sums);
}

function stokesletSums({ sources }, forces, x) {
  const potential = new Sums(3);
  for (let j = 0; j < sources.length; j += 3) {
    const d = [x[0] - sources[j], x[1] - sources[j + 1], x[2] - sources[j + 2]];
    const r = Math.sqrt(d[0] * d[0] + d[1] * d[1] + d[2] * d[2]);
    const along = (d[0] * forces[j] + d[1] * forces[j + 1] + d[2] * forces[j + 2]) / r;
    for (let a = 0; r > 0 && a < 3; a++) potential.add(a, (forces[j + a] + (d[a] / r) * along) / r);
  }
  return { potential };
}

/** One part of Σ q/(x − y), by 1/z = z̄/|z|². */
function cauchySums({ dim, sources }, charges, x, part) {
  const potential = new Sums(1);
  for (let j = 0; j < sources.length / dim; j++) {
    const dx = x[0] - sources[dim * j];
    const dy = dim === 2 ? x[1] - sources[2 * j + 1] : 0;
    if (dx === 0 && dy === 0) continue;
    const [qRe, qIm] = [charges.re[j], charges.im ? charges.im[j] : 0];
    potential.add(0, (part === 're' ? qRe * dx + qIm * dy : qIm * dx - qRe * dy) / (dx * dx + dy * dy));
  }
  return { potential };
}

const asComplex = (strengths) => (strengths?.re ? strengths : { re: strengths });

export function isComplex({ kernel, dim, charges, dipoles }) {
  return (kernel === 'cauchy' && dim === 2) || kernel.type === 'helmholtz' || Boolean(charges?.re || dipoles?.re);
}

/** The real ('re') or imaginary ('im') part of every field at the point x, as `{ values, magnitudes }`. */
export function directSum(problem, x, part = 're') {
  const [charges, dipoles] = [asComplex(problem.charges), asComplex(problem.dipoles)];
  if (problem.kernel === 'cauchy') return cauchySums(problem, charges, x, part);
  if (problem.kernel === 'stokeslet') return stokesletSums(problem, charges[part], x);
  const kernel = kernelOf(problem);
  if (kernel.type === 'helmholtz') return helmholtzSums(problem, kernel, charges, dipoles, x, part);
  return radialSums(problem, kernel, charges[part], dipoles[part], x);
}
