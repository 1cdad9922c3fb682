// Times `evaluateSync` with each method, on each of several problems.
import { evaluateSync } from 'fast-multipole';
import { generate } from '../problem.mjs';
import { fastestOfEach } from '../timing.mjs';

export default async function compareMethods({ problems, effort }) {
  const comparisons = [];
  for (const problem of problems) {
    const { setup, charges } = generate(problem);
    const using = (method) => {
      const options = { ...setup, charges, method };
      return () => evaluateSync(options);
    };
    const { auto, direct, fmm } = await fastestOfEach(
      { auto: using('auto'), direct: using('direct'), fmm: using('fmm') },
      effort,
    );
    comparisons.push({
      problem,
      chosen: auto.value.info.method,
      auto: auto.seconds,
      direct: direct.seconds,
      fmm: fmm.seconds,
    });
  }
  return comparisons;
}
