// The modified Bessel function K₀(z) for Re z ≥ 0, to about 1e-14. Results are written into `value` as [re, im].

const EULER_GAMMA = 0.5772156649015329;
const SERIES_RADIUS = 2;

// The integrand's singularities are at least √2 from the real axis, so this step leaves an error below 1e-17.
const STEP = 0.2;
const STEPS = 32;

// In units of |z|. Below the start, the logarithm is too steep for pieces of this width and degree.
const TABLE_START = 0.5;
const PIECE_WIDTH = 1 / 32;
const NODES = Float64Array.from({ length: 8 }, (_, index) => (1 - Math.cos((Math.PI * (index + 0.5)) / 8)) / 2);

/** Σ (Hₙ − γ − log(z/2)) (z²/4)ⁿ/n!², where Hₙ is the nth harmonic number. */
function bySeries(value, re, im) {
  const squareRe = (re * re - im * im) / 4;
  const squareIm = (re * im) / 2;
  const weightIm = -Math.atan2(im, re);
  let weightRe = -EULER_GAMMA - Math.log((re * re + im * im) / 4) / 2;
  let termRe = 1;
  let termIm = 0;
  value[0] = value[1] = 0;
  for (let n = 1; Math.abs(termRe) + Math.abs(termIm) > 1e-17; n++) {
    value[0] += weightRe * termRe - weightIm * termIm;
    value[1] += weightRe * termIm + weightIm * termRe;
    const nextRe = (termRe * squareRe - termIm * squareIm) / (n * n);
    termIm = (termRe * squareIm + termIm * squareRe) / (n * n);
    termRe = nextRe;
    weightRe += 1 / n;
  }
}

/** e^(−z) ∫ e^(−u²)/√(u² + 2z) du over the real line, by the trapezoidal rule. */
function byIntegral(value, re, im) {
  value.fill(0);
  for (let step = -STEPS; step <= STEPS; step++) {
    const squared = (step * STEP) ** 2;
    const size = (STEP * Math.exp(-re - squared)) / Math.sqrt(Math.hypot(squared + 2 * re, 2 * im));
    const phase = -im - Math.atan2(2 * im, squared + 2 * re) / 2;
    value[0] += size * Math.cos(phase);
    value[1] += size * Math.sin(phase);
  }
}

function besselK0(re, im) {
  const value = new Float64Array(2);
  (Math.hypot(re, im) < SERIES_RADIUS ? bySeries : byIntegral)(value, re, im);
  return value;
}

/** The coefficients of Newton's form of the polynomial through `valueAt` at the nodes, with re and im interleaved. */
function interpolate(valueAt) {
  const differences = Float64Array.from([...NODES].flatMap((node) => [...valueAt(node)]));
  for (let order = 1; order < NODES.length; order++) {
    for (let at = differences.length - 1; at >= 2 * order; at--) {
      differences[at] = (differences[at] - differences[at - 2]) / (NODES[at >> 1] - NODES[(at >> 1) - order]);
    }
  }
  return differences;
}

/** `(value, r)` for K₀((re + i·im) r). A direct sum calls it some 1e8 times, so it tabulates as it goes. */
export function besselK0Along(re, im) {
  const modulus = Math.hypot(re, im);
  const pieces = [];
  const tabulate = (index) =>
    interpolate((node) => {
      const r = (TABLE_START + PIECE_WIDTH * (index + node)) / modulus;
      return besselK0(re * r, im * r);
    });
  return (value, r) => {
    const position = (modulus * r - TABLE_START) / PIECE_WIDTH;
    if (position < 0) return bySeries(value, re * r, im * r);
    const index = Math.floor(position);
    while (pieces.length <= index) pieces.push(tabulate(pieces.length));
    const piece = pieces[index];
    let sumRe = 0;
    let sumIm = 0;
    for (let node = NODES.length - 1; node >= 0; node--) {
      const offset = position - index - NODES[node];
      sumRe = sumRe * offset + piece[2 * node];
      sumIm = sumIm * offset + piece[2 * node + 1];
    }
    value[0] = sumRe;
    value[1] = sumIm;
  };
}
