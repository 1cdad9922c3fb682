// Bessel functions for the tests' truth. A complex number is `[re, im]`.

export const plus = ([a, b], [c, d]) => [a + c, b + d];
export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const scaled = ([a, b], factor) => [a * factor, b * factor];
export const polar = (size, angle) => [size * Math.cos(angle), size * Math.sin(angle)];
export const inverse = ([a, b]) => [a / (a * a + b * b), -b / (a * a + b * b)];

const EULER = 0.5772156649015329;

/** DLMF 10.31.2, and its derivative. */
function bySeries(x, y, size) {
  const [stepRe, stepIm] = [(x * x - y * y) / 4, (x * y) / 2];
  const logIm = -Math.atan2(y, x);
  let logRe = -Math.log(size / 2) - EULER;
  let [re, im, k0Re, k0Im, k1Re, k1Im] = [1, 0, 0, 0, 0, 0];
  for (let n = 0; Math.abs(re) + Math.abs(im) > 1e-19; n++) {
    const termRe = re * logRe - im * logIm;
    const termIm = re * logIm + im * logRe;
    k0Re += termRe;
    k0Im += termIm;
    k1Re += re - 2 * n * termRe;
    k1Im += im - 2 * n * termIm;
    const next = (re * stepRe - im * stepIm) / ((n + 1) * (n + 1));
    im = (re * stepIm + im * stepRe) / ((n + 1) * (n + 1));
    re = next;
    logRe += 1 / (n + 1);
  }
  return [
    [k0Re, k0Im],
    [k1Re, k1Im],
  ];
}

/**
 * Temme's method. The functions uₙ = (½)ₙ²/n!·U(n + ½, 1, 2z) sum to 1/√(2z), and K₀ = √π·e⁻ᶻ·u₀. Their recurrence
 * runs backwards, for the ratio uₙ/uₙ₋₁ and for the sum over uₙ₋₁.
 */
function byRecurrence(x, y, size) {
  let [ratioRe, ratioIm, sumRe, sumIm] = [0, 0, 1, 0];
  for (let n = Math.ceil(8 + 400 / (size + x)); n > 0; n--) {
    const re = 2 * (n + x) - (n + 1) * ratioRe;
    const im = 2 * y - (n + 1) * ratioIm;
    const factor = ((n - 0.5) * (n - 0.5)) / (n * (re * re + im * im));
    ratioRe = factor * re;
    ratioIm = -factor * im;
    const next = 1 + ratioRe * sumRe - ratioIm * sumIm;
    sumIm = ratioRe * sumIm + ratioIm * sumRe;
    sumRe = next;
  }
  const leading = times(polar(Math.sqrt(Math.PI / 2 / size), -Math.atan2(y, x) / 2), polar(Math.exp(-x), -y));
  const k0 = times(leading, inverse([sumRe, sumIm]));
  return [k0, times(k0, [x + 0.5 - ratioRe, y - ratioIm])];
}

/** K₀(z) and z·K₁(z), for Re z ≥ 0. */
export function besselK([x, y]) {
  const size = Math.hypot(x, y);
  return size <= 2 ? bySeries(x, y, size) : byRecurrence(x, y, size);
}

/** Jₙ(x) for a moderate x, by the trapezoid rule on Bessel's integral. */
export function besselJ(n, x) {
  let sum = 0;
  for (let k = 0; k < 256; k++) sum += Math.cos((n * k * Math.PI) / 128 - x * Math.sin((k * Math.PI) / 128));
  return sum / 256;
}

/** Hₙ⁽¹⁾(x) for n ≥ 0 and x > 0. */
export function hankel(n, x) {
  const [k0, k1] = besselK([0, -x]);
  let [lower, upper] = [times(k0, [0, -2 / Math.PI]), times(k1, [0, -2 / Math.PI / x])];
  for (let m = 1; m <= n; m++) [lower, upper] = [upper, plus(scaled(upper, (2 * m) / x), scaled(lower, -1))];
  return lower;
}
