// Direct sums at the sampled targets, in plain JavaScript that shares nothing with the engine.
import { generate, sampledTargets } from '../problem.mjs';

// Summing block by block keeps the rounding error of millions of terms below the tightest tolerance.
const BLOCK = 1024;

const ofDistance = (fn) => ({
  potential(sums, charges, source, squared) {
    sums[0] += charges[source] * fn(Math.sqrt(squared));
  },
  atZero: fn(0),
});

/** For each type of kernel: terms that add one source's share to `sums`, given target minus source and its square. */
const termsOf = {
  coulomb: () => ({
    ...ofDistance((r) => 1 / r),
    gradient(sums, charges, source, squared, dx, dy, dz) {
      const slope = -charges[source] / (squared * Math.sqrt(squared));
      sums[0] += slope * dx;
      sums[1] += slope * dy;
      sums[2] += slope * dz;
    },
  }),
  log: () => ofDistance(Math.log),
  yukawa: ({ lambda }) => ofDistance((r) => Math.exp(-lambda * r) / r),
  gaussian: ({ sigma }) => ofDistance((r) => Math.exp((-r * r) / (2 * sigma * sigma))),
  radial: ({ fn }) => ofDistance(fn),
  cauchy: (_kernel, dim) => ({
    width: dim,
    potential(sums, charges, source, squared, dx, dy) {
      sums[0] += (charges[source] * dx) / squared;
      sums[1] -= (charges[source] * dy) / squared;
    },
  }),
  helmholtz: ({ wavenumber }) => ({
    width: 2,
    potential(sums, charges, source, squared) {
      const r = Math.sqrt(squared);
      sums[0] += (charges[source] * Math.cos(wavenumber * r)) / r;
      sums[1] += (charges[source] * Math.sin(wavenumber * r)) / r;
    },
  }),
  stokeslet: () => ({
    width: 3,
    potential(sums, forces, source, squared, dx, dy, dz) {
      const inverse = 1 / Math.sqrt(squared);
      const along = (dx * forces[3 * source] + dy * forces[3 * source + 1] + dz * forces[3 * source + 2]) / squared;
      sums[0] += (forces[3 * source] + dx * along) * inverse;
      sums[1] += (forces[3 * source + 1] + dy * along) * inverse;
      sums[2] += (forces[3 * source + 2] + dz * along) * inverse;
    },
  }),
};

function sumAt(target, term, selfTerm, { dim, sources }, charges) {
  const count = sources.length / dim;
  const total = new Float64Array(3);
  const block = new Float64Array(3);
  for (let start = 0; start < count; start += BLOCK) {
    const end = Math.min(start + BLOCK, count);
    block.fill(0);
    for (let source = start; source < end; source++) {
      const dx = target[0] - sources[dim * source];
      const dy = dim > 1 ? target[1] - sources[dim * source + 1] : 0;
      const dz = dim > 2 ? target[2] - sources[dim * source + 2] : 0;
      const squared = dx * dx + dy * dy + dz * dz;
      if (squared > 0 || selfTerm) term(block, charges, source, squared, dx, dy, dz);
    }
    for (let part = 0; part < total.length; part++) total[part] += block[part];
  }
  return total;
}

export default function reference(problem) {
  const { setup, charges } = generate(problem);
  const { kernel, dim, sources, targets = sources } = setup;
  const terms = termsOf[kernel.type ?? kernel](kernel, dim);
  const sample = (term, width) =>
    sampledTargets(problem).flatMap((index) => {
      const target = targets.subarray(dim * index, dim * (index + 1));
      return [...sumAt(target, term, Number.isFinite(terms.atZero), setup, charges).subarray(0, width)];
    });
  return {
    potential: sample(terms.potential, terms.width ?? 1),
    ...(problem.gradient && { gradient: sample(terms.gradient, dim) }),
  };
}
