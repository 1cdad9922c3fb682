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
};

function radialSums({ kernel, dim, sources }, charges, dipoles, x) {
  const [potential, gradient, hessian] = [1, dim, (dim * (dim + 1)) / 2].map((width) => new Sums(width));
  const e = new Float64Array(dim);
  const p = new Float64Array(dim);
  for (let j = 0; j < sources.length / dim; j++) {
    let square = 0;
    for (let a = 0; a < dim; a++) {
      e[a] = x[a] - sources[dim * j + a];
      square += e[a] * e[a];
    }
    if (square === 0) continue;
    const r = Math.sqrt(square);
    let along = 0;
    for (let a = 0; a < dim; a++) {
      e[a] /= r;
      p[a] = dipoles ? dipoles[dim * j + a] : 0;
      along += p[a] * e[a];
    }
    const q = charges ? charges[j] : 0;
    const [K, A, B, C] = radialKernels[kernel](r);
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
  return { potential, gradient, hessian };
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
  return (kernel === 'cauchy' && dim === 2) || Boolean(charges?.re || dipoles?.re);
}

/** The real ('re') or imaginary ('im') part of every field at the point x, as `{ values, magnitudes }`. */
export function directSum(problem, x, part = 're') {
  const [charges, dipoles] = [asComplex(problem.charges), asComplex(problem.dipoles)];
  if (problem.kernel === 'cauchy') return cauchySums(problem, charges, x, part);
  return radialSums(problem, charges[part], dipoles[part], x);
}
