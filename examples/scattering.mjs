// A plane wave that scatters from a sound-soft disc of radius 1. Usage: node examples/scattering.mjs [points]
//
// Charges on the rim send out the scattered wave Σ q·H₀(kr), which has to cancel the incident wave e^(ikx) there.
// Those charges give the scattering width: the width of the incident beam whose power the disc scatters.
import { createPlan } from 'fast-multipole';
import { gmres } from 'fast-multipole/linalg';

const count = Number(process.argv[2] ?? 10_000);
// The equation is singular if some Jₙ(k) is 0, for then the inside of the disc resonates.
const k = 10;
const eulerGamma = 0.5772156649015329;

const angles = Array.from({ length: count }, (_, i) => (2 * Math.PI * i) / count);
const sources = angles.map((angle) => [Math.cos(angle), Math.sin(angle)]);
const incident = { re: sources.map(([x]) => Math.cos(k * x)), im: sources.map(([x]) => Math.sin(k * x)) };

// Near 0, H₀(kr) is 1 + (2i/π)(log(kr/2) + γ). If each point's own term is that value at the spacing over 2π, the
// trapezoidal rule is of third order.
const diagonal = { re: 1, im: (2 / Math.PI) * (Math.log(k / count / 2) + eulerGamma) };
const plan = await createPlan({ kernel: { type: 'helmholtz', wavenumber: k }, dim: 2, sources, tolerance: 1e-9 });
// The solution makes the incident wave itself, so it is −q.
const { solution, converged, iterations } = await gmres(plan, incident, { diagonal, tolerance: 1e-7 });
plan.dispose();
if (!converged) throw new Error(`No convergence in ${iterations} iterations.`);

// By the optical theorem, the width is −4/k times the real part of the forward amplitude Σ q·e^(−ikx).
const forward = solution.re.reduce((sum, re, i) => sum + re * incident.re[i] + solution.im[i] * incident.im[i], 0);
const width = (4 / k) * forward;

/** The exact width, (4/k)·Σ Jₙ²/(Jₙ² + Yₙ²) over all integers n, with the Bessel functions taken at k. */
function widthFromSeries() {
  // Bessel's integral gives each Jₙ, Neumann's series Y₀, the Wronskian Y₁, and the recurrence the other Yₙ.
  const orders = Array.from({ length: Math.ceil(2 * k) + 20 }, (_, n) => n);
  const nodes = Array.from({ length: 4 * orders.length }, (_, i) => (Math.PI * i) / (2 * orders.length));
  const J = orders.map((n) => nodes.reduce((sum, t) => sum + Math.cos(n * t - k * Math.sin(t)), 0) / nodes.length);
  let neumann = (Math.log(k / 2) + eulerGamma) * J[0];
  for (let m = 1; 2 * m < J.length; m++) neumann -= (2 * (-1) ** m * J[2 * m]) / m;
  const Y = [(2 / Math.PI) * neumann];
  Y.push((J[1] * Y[0] - 2 / (Math.PI * k)) / J[0]);
  for (let n = 1; Y.length < J.length; n++) Y.push(((2 * n) / k) * Y[n] - Y[n - 1]);
  return (4 / k) * orders.reduce((sum, n) => sum + (n === 0 ? 1 : 2) / (1 + (Y[n] / J[n]) ** 2), 0);
}

console.log(`${count} points, ${iterations} iterations`);
console.log(`scattering width: ${width.toFixed(8)} (known: ${widthFromSeries().toFixed(8)})`);
