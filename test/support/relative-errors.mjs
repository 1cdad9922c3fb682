import { directSums, isComplex } from './direct-sum.mjs';
import { seededRandom } from './problems.mjs';

/** The accuracy promise covers any random hundred targets. */
const sampleSize = 100;

function sample(count) {
  if (count <= sampleSize) return Array.from({ length: count }, (_, index) => index);
  const random = seededRandom(count);
  return Array.from({ length: sampleSize }, () => Math.floor(random() * count));
}

export function fieldNames(problem) {
  return ['potential', 'gradient', 'hessian'].filter((name) => name === 'potential' || problem[name]);
}

/** The relative 2-norm error of each field. For a sum that is lost in rounding, it is relative to 'magnitudes'. */
export function relativeErrors(problem, result, relativeTo = 'values') {
  const { dim, sources, targets = sources } = problem;
  const complex = isComplex(problem);
  const norms = fieldNames(problem).map((name) => ({ name, miss: 0, size: 0 }));
  for (const target of sample(targets.length / dim)) {
    const parts = directSums(problem, targets.slice(dim * target, dim * (target + 1)), norms.length > 1);
    for (const part of complex ? ['re', 'im'] : ['re']) {
      const exact = parts[part];
      for (const norm of norms) {
        const { values } = exact[norm.name];
        const computed = complex ? result[norm.name][part] : result[norm.name];
        norm.miss = Math.hypot(
          norm.miss,
          ...values.map((value, slot) => computed[target * values.length + slot] - value),
        );
        norm.size = Math.hypot(norm.size, ...exact[norm.name][relativeTo]);
      }
    }
  }
  return Object.fromEntries(norms.map(({ name, miss, size }) => [name, miss === 0 ? 0 : miss / size]));
}
