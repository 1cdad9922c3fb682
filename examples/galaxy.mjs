// A Plummer sphere of stars, advanced by leapfrog under softened gravity. Usage: node examples/galaxy.mjs [stars]
import { evaluate } from 'fast-multipole';

const stars = Number(process.argv[2] ?? 5000);
const [softening, dt, steps] = [0.1, 0.025, 40];
const kernel = { type: 'coulomb', softening };

// G, the total mass and the sphere's scale radius are 1.
const mass = 1 / stars;
const charges = new Float64Array(stars).fill(mass);
const positions = new Float64Array(3 * stars);
const velocities = new Float64Array(3 * stars);
for (let star = 0; star < stars; star++) {
  // The enclosed mass gives the radius, and two irrational steps spread the directions evenly.
  const radius = 1 / Math.sqrt(((star + 0.5) / stars) ** (-2 / 3) - 1);
  const [polar, azimuth] = [Math.acos(2 * ((star * Math.SQRT2) % 1) - 1), 2 * Math.PI * star * Math.sqrt(3)];
  const [x, y] = [radius * Math.sin(polar) * Math.cos(azimuth), radius * Math.sin(polar) * Math.sin(azimuth)];
  positions.set([x, y, radius * Math.cos(polar)], 3 * star);
  // Rotation holds the stars out from the axis, but nothing holds them above the plane: they fall into a disc.
  const angularSpeed = (1 + radius * radius) ** -0.75;
  velocities.set([-angularSpeed * y, angularSpeed * x, 0], 3 * star);
}

/** The acceleration is the gradient of u = Σ m·K. The stars move, so there is no plan to keep. */
const gravity = () => evaluate({ kernel, dim: 3, sources: positions, charges, gradient: true, tolerance: 1e-4 });

function energies({ potential }) {
  const kinetic = (mass / 2) * velocities.reduce((sum, v) => sum + v * v, 0);
  // A softened kernel is finite at 0, so each star's own term is in u and has to come out.
  const binding = (mass / 2) * potential.reduce((sum, u) => sum + u - mass / softening, 0);
  return { kinetic, total: kinetic - binding };
}

function advance(values, rates, time) {
  for (let i = 0; i < values.length; i++) values[i] += time * rates[i];
}

let field = await gravity();
const start = energies(field);
for (let step = 0; step < steps; step++) {
  advance(velocities, field.gradient, dt / 2);
  advance(positions, velocities, dt);
  field = await gravity();
  advance(velocities, field.gradient, dt / 2);
}
const end = energies(field);

console.log(`${stars} stars, ${steps} steps`);
console.log(`kinetic energy: from ${start.kinetic.toFixed(6)} to ${end.kinetic.toFixed(6)}`);
console.log(`total energy: ${end.total.toFixed(7)} (at the start: ${start.total.toFixed(7)})`);
