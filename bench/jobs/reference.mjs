// Direct sums at the sampled targets, in plain JavaScript that shares nothing with the engine.
import { kernelType, potentialWidth } from '../charges.mjs';
import { generate, sampledTargets } from '../problem.mjs';
import { complexTerms } from '../reference/complex-terms.mjs';
import { realTerms } from '../reference/real-terms.mjs';

// Summing block by block keeps the rounding error of millions of terms below the tightest tolerance.
const BLOCK = 1024;
// A complex vector.
const WIDEST_SUM = 6;

function sumAt(target, term, actsAtZero, { dim, sources }, charges) {
  const count = sources.length / dim;
  const total = new Float64Array(WIDEST_SUM);
  const block = new Float64Array(WIDEST_SUM);
  for (let start = 0; start < count; start += BLOCK) {
    const end = Math.min(start + BLOCK, count);
    block.fill(0);
    for (let source = start; source < end; source++) {
      const dx = target[0] - sources[dim * source];
      const dy = dim > 1 ? target[1] - sources[dim * source + 1] : 0;
      const dz = dim > 2 ? target[2] - sources[dim * source + 2] : 0;
      const squared = dx * dx + dy * dy + dz * dz;
      if (squared > 0 || actsAtZero) term(block, charges, source, squared, dx, dy, dz);
    }
    for (let part = 0; part < total.length; part++) total[part] += block[part];
  }
  return total;
}

/** The exact counterpart of `sampleResult`. */
export default function reference(problem) {
  const { setup, charges } = generate(problem);
  const { kernel, dim, sources, targets = sources } = setup;
  const type = kernelType(problem);
  const isComplex = dim > 1 && type in complexTerms;
  const terms = (isComplex ? complexTerms : realTerms)[type](kernel, dim);
  const sums = (term, width, strengths) =>
    sampledTargets(problem).flatMap((index) => {
      const target = targets.subarray(dim * index, dim * (index + 1));
      return [...sumAt(target, term, terms.actsAtZero, setup, strengths).subarray(0, width)];
    });
  const sample = (term, width) => {
    if (isComplex) return sums(term, 2 * width, problem.complex ? charges : { re: charges, im: charges.map(() => 0) });
    if (!problem.complex) return sums(term, width, charges);
    const im = sums(term, width, charges.im);
    return sums(term, width, charges.re).flatMap((re, index) => [re, im[index]]);
  };
  const width = potentialWidth(problem);
  return {
    potential: sample(terms.potential, width),
    ...(problem.gradient && { gradient: sample(terms.gradient, dim * width) }),
  };
}
