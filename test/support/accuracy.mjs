import { evaluate } from 'fast-multipole';
import { expect } from 'vitest';
import { isComplex } from './direct-sum.mjs';
import { widthsOf } from './problems.mjs';
import { fieldNames, relativeErrors } from './relative-errors.mjs';

export { fieldNames, relativeErrors };

function expectLayout(problem, result) {
  const { dim, sources, targets = sources } = problem;
  const widths = widthsOf(problem.kernel, dim);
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
    expectTold(problem, result, error);
  }
}

/** `info.error` is never ten times too small, unless the error is far within the tolerance or the truth's rounding. */
export function expectTold({ tolerance = 1e-6 }, { info }, error) {
  expect(error, `an error that is told as ${info.error}`).toBeLessThanOrEqual(
    Math.max(10 * info.error, tolerance / 100, 1e-14),
  );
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
