// The terms of the real kernels. Each adds one source's share to `sums`, given the real charges, the source's index,
// and the square and the components of target minus source. `actsAtZero` says that a pair at distance zero counts.
import { besselK0Along } from './bessel.mjs';

const ofDistance = (fn) => ({
  potential(sums, charges, source, squared) {
    sums[0] += charges[source] * fn(Math.sqrt(squared));
  },
  actsAtZero: Number.isFinite(fn(0)),
});

/** The term isotropic(r) f + dyadic(r) s (s·f). */
const ofForce = (dim, isotropic, dyadic) => ({
  potential(sums, forces, source, squared, dx, dy, dz) {
    const r = Math.sqrt(squared);
    const fx = forces[dim * source];
    const fy = forces[dim * source + 1];
    const fz = dim > 2 ? forces[dim * source + 2] : 0;
    const direct = isotropic(r);
    const along = r > 0 ? dyadic(r) * (dx * fx + dy * fy + dz * fz) : 0;
    sums[0] += direct * fx + along * dx;
    sums[1] += direct * fy + along * dy;
    sums[2] += direct * fz + along * dz;
  },
  actsAtZero: Number.isFinite(isotropic(0)),
});

const inverse = (r) => 1 / r;
const inverseSquare = (r) => 1 / (r * r);
const inverseCube = (r) => 1 / (r * r * r);

function yukawaInPlane(lambda) {
  const besselK0 = besselK0Along(lambda, 0);
  const value = new Float64Array(2);
  return (r) => {
    besselK0(value, r);
    return value[0];
  };
}

export const realTerms = {
  coulomb: ({ softening = 0 }) => ({
    ...ofDistance(softening ? (r) => 1 / Math.sqrt(r * r + softening * softening) : inverse),
    gradient(sums, charges, source, squared, dx, dy, dz) {
      const softened = squared + softening * softening;
      const slope = -charges[source] / (softened * Math.sqrt(softened));
      sums[0] += slope * dx;
      sums[1] += slope * dy;
      sums[2] += slope * dz;
    },
  }),
  log: () => ofDistance(Math.log),
  yukawa: ({ lambda }, dim) => ofDistance(dim === 2 ? yukawaInPlane(lambda) : (r) => Math.exp(-lambda * r) / r),
  gaussian: ({ sigma }) => ofDistance((r) => Math.exp((-r * r) / (2 * sigma * sigma))),
  radial: ({ fn }) => ofDistance(fn),
  // In 1-D. In the plane it is complex.
  cauchy: () => ({
    potential(sums, charges, source, _squared, dx) {
      sums[0] += charges[source] / dx;
    },
  }),
  stokeslet: (_kernel, dim) =>
    dim === 2 ? ofForce(2, (r) => -Math.log(r), inverseSquare) : ofForce(3, inverse, inverseCube),
  kelvin: ({ poisson }) => ofForce(3, (r) => (3 - 4 * poisson) / r, inverseCube),
  rpy: ({ radius: a }) =>
    ofForce(
      3,
      (r) => (r >= 2 * a ? (1 + (2 * a * a) / (3 * r * r)) / r : 4 / (3 * a) - (3 * r) / (8 * a * a)),
      (r) => (r >= 2 * a ? (1 - (2 * a * a) / (r * r)) * inverseCube(r) : 1 / (8 * a * a * r)),
    ),
  stresslet: (_kernel, dim) => ({
    potential(sums, stresses, source, squared, dx, dy, dz) {
      let form = 0;
      for (let row = 0, at = dim * dim * source; row < dim; row++, at += dim) {
        const product = stresses[at] * dx + stresses[at + 1] * dy + (dim > 2 ? stresses[at + 2] * dz : 0);
        form += (row === 0 ? dx : row === 1 ? dy : dz) * product;
      }
      const along = form / (squared * squared * (dim > 2 ? Math.sqrt(squared) : 1));
      sums[0] += along * dx;
      sums[1] += along * dy;
      sums[2] += along * dz;
    },
  }),
  'biot-savart': () => ({
    potential(sums, vorticity, source, squared, dx, dy, dz) {
      const scale = inverseCube(Math.sqrt(squared));
      const at = 3 * source;
      sums[0] += scale * (vorticity[at + 1] * dz - vorticity[at + 2] * dy);
      sums[1] += scale * (vorticity[at + 2] * dx - vorticity[at] * dz);
      sums[2] += scale * (vorticity[at] * dy - vorticity[at + 1] * dx);
    },
  }),
};
