import { evaluate } from 'fast-multipole';
import { expect } from 'vitest';
import { directSum, isComplex } from './direct-sum.mjs';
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

/** The relative 2-norm error of each field. For a sum that cancels by design, it is relative to 'magnitudes'. */
export function relativeErrors(problem, result, relativeTo = 'values') {
  const { dim, sources, targets = sources } = problem;
  const complex = isComplex(problem);
  const norms = fieldNames(problem).map((name) => ({ name, miss: 0, size: 0 }));
  for (const target of sample(targets.length / dim)) {
    for (const part of complex ? ['re', 'im'] : ['re']) {
      const exact = directSum(problem, targets.slice(dim * target, dim * (target + 1)), part);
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

function expectLayout(problem, result) {
  const { dim, sources, targets = sources } = problem;
  const widths = { potential: problem.kernel === 'stokeslet' ? 3 : 1, gradient: dim, hessian: (dim * (dim + 1)) / 2 };
  expect(Object.keys(result).sort()).toEqual(
    [...fieldNames(problem), 'info', ...(problem.verify ? ['error'] : [])].sort(),
  );
  for (const name of fieldNames(problem)) {
    for (const values of isComplex(problem) ? [result[name].re, result[name].im] : [result[name]]) {
      expect(values).toBeInstanceOf(Float64Array);
      expect(values.length).toBe((widths[name] * targets.length) / dim);
      expect(values.every(Number.isFinite), `${name} is finite`).toBe(true);
    }
  }
}

export function expectAccurate(problem, result, { within = problem.tolerance ?? 1e-6, relativeTo } = {}) {
  expectLayout(problem, result);
  for (const [name, error] of Object.entries(relativeErrors(problem, result, relativeTo))) {
    expect(error, `error of the ${name} at order ${result.info.order}`).toBeLessThanOrEqual(within);
  }
}

export async function evaluateAndCheck(problem, options) {
  const result = await evaluate(problem);
  expectAccurate(problem, result, options);
  return result;
}

export function expectSameBits(first, second) {
  const bytes = (field) =>
    (field.re ? [field.re, field.im] : [field]).map((part) =>
      Buffer.from(part.buffer, part.byteOffset, part.byteLength),
    );
  expect(fieldNames(second)).toEqual(fieldNames(first));
  for (const name of fieldNames(first)) {
    expect(
      Buffer.concat(bytes(first[name])).equals(Buffer.concat(bytes(second[name]))),
      `${name} has the same bits`,
    ).toBe(true);
  }
}
