// Each instruction set is chosen at load, so each needs a process of its own.
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { describe, expect, test } from 'vitest';
import { addon } from '../dist/addon.js';
import { expectAccurate } from './support/accuracy.mjs';
import { generatePoints, hasDerivatives, kernels, problem, signedValues } from './support/problems.mjs';
import { root, run } from './support/processes.mjs';

const nativeTests = join(root, 'build/Release/native_tests');

/** Covers each precision, both symmetric and one-sided pairs, and counts that leave vectors partly filled. */
function problemsFor({ kernel, dim }) {
  const count = 1501;
  const everything = hasDerivatives(kernel) && { dipoles: signedValues(dim * count, 3), gradient: true, hessian: true };
  const charges = { re: signedValues(count, 4), im: signedValues(count, 5) };
  const variants = [
    {},
    { shape: 'graded', ...everything },
    { shape: 'lattice', charges, targets: generatePoints('cube', dim, 333), ...everything },
  ];
  const methods = [
    ...[1e-2, 1e-5, 1e-8, 1e-13].map((tolerance) => ({ method: 'fmm', tolerance, tuning: { leafSize: 19 } })),
    { method: 'direct', tolerance: 1e-14 },
  ];
  return variants.flatMap((variant) => methods.map((method) => problem({ kernel, dim, count, ...variant, ...method })));
}

describe.each(addon.availableIsas)('%s', (isa) => {
  const env = { FMM_ISA: isa };

  test.each(kernels)('$kernel in $dim-D meets every tolerance', (kind) => {
    const problems = problemsFor(kind);
    const options = { env, input: serialize(problems), encoding: 'buffer', maxBuffer: 2 ** 28 };
    const { status, stdout, stderr } = run(process.execPath, ['test/support/sum-from-stdin.mjs'], options);
    expect(status, String(stderr)).toBe(0);
    const results = deserialize(stdout);
    for (const [index, each] of problems.entries()) {
      expect(results[index].info.isa).toBe(isa);
      expectAccurate(each, results[index]);
    }
  });

  test('the C++ unit tests pass', () => {
    const names = run(nativeTests, ['--list'], { env }).stdout.split('\n').filter(Boolean);
    expect(names).not.toEqual([]);
    for (const name of names) {
      const { status, stdout, stderr } = run(nativeTests, [name], { env });
      expect.soft(status, `${name}\n${stdout}${stderr}`).toBe(0);
    }
  });
});

test('an instruction set that the machine lacks is refused at load', () => {
  const { status, stderr } = run(process.execPath, ['dist/index.js'], { env: { FMM_ISA: 'abacus' } });
  expect(status).toBe(1);
  expect(stderr).toContain('ERR_FMM_ISA');
  expect(stderr).not.toContain('ERR_FMM_LOAD');
});
