// Direct sums at the sampled targets, in plain JavaScript that shares nothing with the engine.
import { generate, sampledTargets } from '../problem.mjs';

// Summing block by block keeps the rounding error of millions of terms below the tightest tolerance.
const BLOCK = 1024;

/** Each term adds one source's share to `sums`, given target minus source and its squared length. */
const terms = {
  coulomb: {
    potential(sums, charge, squared) {
      sums[0] += charge / Math.sqrt(squared);
    },
    gradient(sums, charge, squared, dx, dy, dz) {
      const slope = -charge / (squared * Math.sqrt(squared));
      sums[0] += slope * dx;
      sums[1] += slope * dy;
      sums[2] += slope * dz;
    },
  },
  log: {
    potential(sums, charge, squared) {
      sums[0] += 0.5 * charge * Math.log(squared);
    },
  },
  cauchy: {
    potential(sums, charge, squared, dx, dy) {
      sums[0] += (charge * dx) / squared;
      sums[1] -= (charge * dy) / squared;
    },
  },
};

function sumAt(target, term, { dim, sources }, charges) {
  const total = new Float64Array(3);
  const block = new Float64Array(3);
  for (let start = 0; start < charges.length; start += BLOCK) {
    const end = Math.min(start + BLOCK, charges.length);
    block.fill(0);
    for (let source = start; source < end; source++) {
      const dx = target[0] - sources[dim * source];
      const dy = dim > 1 ? target[1] - sources[dim * source + 1] : 0;
      const dz = dim > 2 ? target[2] - sources[dim * source + 2] : 0;
      const squared = dx * dx + dy * dy + dz * dz;
      if (squared > 0) term(block, charges[source], squared, dx, dy, dz);
    }
    for (let part = 0; part < total.length; part++) total[part] += block[part];
  }
  return total;
}

export default function reference(problem) {
  const { setup, charges } = generate(problem);
  const { kernel, dim, sources, targets = sources } = setup;
  const sample = (term, width) =>
    sampledTargets(problem).flatMap((index) => {
      const target = targets.subarray(dim * index, dim * (index + 1));
      return [...sumAt(target, term, setup, charges).subarray(0, width)];
    });
  return {
    potential: sample(terms[kernel].potential, kernel === 'cauchy' ? dim : 1),
    ...(problem.gradient && { gradient: sample(terms[kernel].gradient, dim) }),
  };
}
