// The truth for the tests: sums pair by pair, from the formulas, sharing nothing with the engine.
import { typeOf, widthsOf } from './problems.mjs';
import { complexProfiles, radialProfiles, tensorProfiles } from './profiles.mjs';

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

function dot(e, values, start = 0) {
  let sum = 0;
  for (let a = 0; a < e.length; a++) sum += e[a] * values[start + a];
  return sum;
}

// Each of the next four adds the term of source j, times `sign`, for a real profile and real strengths.

function addRadial({ potential, gradient, hessian }, e, r, [K, A, B, C], { charges, dipoles }, j, sign) {
  const dim = e.length;
  const q = charges ? sign * charges[j] : 0;
  const along = dipoles ? sign * dot(e, dipoles, dim * j) : 0;
  const p = (a) => (dipoles ? sign * dipoles[dim * j + a] : 0);
  // A dipole differentiates in y, which is minus the derivative in x.
  potential.add(0, q * K - A * along);
  for (let a = 0, slot = 0; gradient && a < dim; a++) {
    gradient.add(a, q * A * e[a] - (A * p(a) + B * e[a] * along) / r);
    for (let b = a; b < dim; b++) {
      const delta = a === b ? 1 : 0;
      const third = B * (delta * along + p(a) * e[b] + p(b) * e[a]) + C * e[a] * e[b] * along;
      hessian.add(slot++, (q * (A * delta + B * e[a] * e[b]) - third / r) / r);
    }
  }
}

function addTensor({ potential, gradient }, e, r, [alpha, beta, alphaSlope, betaSlope], { charges }, j, sign) {
  const dim = e.length;
  const along = dot(e, charges, dim * j);
  for (let a = 0; a < dim; a++) {
    const f = charges[dim * j + a];
    potential.add(a, sign * (alpha * f + beta * e[a] * along));
    for (let b = 0; gradient && b < dim; b++) {
      const turning = ((a === b ? 1 : 0) - 2 * e[a] * e[b]) * along + e[a] * charges[dim * j + b];
      gradient.add(dim * a + b, sign * ((alphaSlope * f + betaSlope * e[a] * along) * e[b] + (beta / r) * turning));
    }
  }
}

function addStresslet({ potential, gradient }, e, r, [size], { charges }, j) {
  const dim = e.length;
  const start = dim * dim * j;
  let form = 0;
  for (let a = 0; a < dim; a++) form += e[a] * dot(e, charges, start + dim * a);
  for (let b = 0; b < dim; b++) {
    potential.add(b, size * e[b] * form);
    let slope = -(dim + 2) * form * e[b];
    for (let c = 0; c < dim; c++) slope += (charges[start + dim * b + c] + charges[start + dim * c + b]) * e[c];
    for (let a = 0; gradient && a < dim; a++) {
      gradient.add(dim * a + b, (size / r) * (e[a] * slope + (a === b ? form : 0)));
    }
  }
}

function addVortex({ potential, gradient }, e, r, [size], { charges }, j) {
  for (let a = 0; a < 3; a++) {
    const next = (a + 1) % 3;
    const last = (a + 2) % 3;
    const cross = charges[3 * j + next] * e[last] - charges[3 * j + last] * e[next];
    potential.add(a, size * cross);
    for (let b = 0; gradient && b < 3; b++) {
      const spin = (b === last ? charges[3 * j + next] : 0) - (b === next ? charges[3 * j + last] : 0);
      gradient.add(3 * a + b, (size / r) * (spin - 3 * cross * e[b]));
    }
  }
}

const inverseArea = (r, _kernel, dim) => [dim === 3 ? 1 / r / r : 1 / r];

function termOf(type) {
  if (type === 'stresslet') return [inverseArea, addStresslet];
  if (type === 'biot-savart') return [inverseArea, addVortex];
  return type in tensorProfiles ? [tensorProfiles[type], addTensor] : [radialProfiles[type], addRadial];
}

function emptySums({ kernel, dim }, derivatives) {
  const { potential } = widthsOf(kernel, dim);
  if (!derivatives) return { potential: new Sums(potential) };
  return {
    potential: new Sums(potential),
    gradient: new Sums(potential * dim),
    hessian: new Sums((dim * (dim + 1)) / 2),
  };
}

/** Sets e to the direction from source j to x, and returns the distance. */
function aim(e, x, sources, j) {
  for (let a = 0; a < e.length; a++) e[a] = x[a] - sources[e.length * j + a];
  const r = Math.sqrt(dot(e, e));
  for (let a = 0; r > 0 && a < e.length; a++) e[a] /= r;
  return r;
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
  const type = typeOf(kernel);
  return (type === 'cauchy' && dim === 2) || complexProfiles.includes(type) || Boolean(charges?.re || dipoles?.re);
}

/** The parts `{ re, im }` of the fields at the point x, each field as `{ values, magnitudes }`. */
export function directSums(problem, x, derivatives = true) {
  const { kernel, dim, sources } = problem;
  const type = typeOf(kernel);
  const [charges, dipoles] = [asComplex(problem.charges), asComplex(problem.dipoles)];
  if (type === 'cauchy')
    return { re: cauchySums(problem, charges, x, 're'), im: cauchySums(problem, charges, x, 'im') };
  const [profile, add] = termOf(type);
  const [re, im] = [emptySums(problem, derivatives), emptySums(problem, derivatives)];
  const real = { charges: charges.re, dipoles: dipoles.re };
  const imaginary = (charges.im || dipoles.im) && { charges: charges.im, dipoles: dipoles.im };
  const isWave = complexProfiles.includes(type);
  const actsOnItself = !isWave && Number.isFinite(profile(0, kernel, dim)[0]);
  const e = new Float64Array(dim);
  for (let j = 0; j < sources.length / dim; j++) {
    const r = aim(e, x, sources, j);
    if (r === 0 && !actsOnItself) continue;
    // At distance zero there is the kernel's value, and no derivative.
    const numbers = r === 0 ? [profile(0, kernel, dim)[0], 0, 0, 0] : profile(r, kernel, dim);
    // (a + ib)(C + iS) = (aC − bS) + i(bC + aS).
    const C = isWave ? [numbers[0][0], numbers[1][0], numbers[2][0], numbers[3][0]] : numbers;
    add(re, e, r || 1, C, real, j, 1);
    if (imaginary) add(im, e, r || 1, C, imaginary, j, 1);
    if (!isWave) continue;
    const S = [numbers[0][1], numbers[1][1], numbers[2][1], numbers[3][1]];
    add(im, e, r, S, real, j, 1);
    if (imaginary) add(re, e, r, S, imaginary, j, -1);
  }
  return { re, im };
}

/** The real ('re') or imaginary ('im') part of every field at the point x. */
export const directSum = (problem, x, part = 're') => directSums(problem, x)[part];
