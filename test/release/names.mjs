// Every name in the record is still there.
import { createRequire } from 'node:module';
import * as main from 'fast-multipole';
import * as approx from 'fast-multipole/approx';
import * as linalg from 'fast-multipole/linalg';
import { scan } from 'fast-multipole/scan';
import { describe, expect, test, vi } from 'vitest';
import { run } from '../support/processes.mjs';
import { failureOf, memberAt } from './expectations.mjs';
import { errors, exported, infoNumbers, options, resultKeys } from './surface.mjs';

const setup = { kernel: 'coulomb', dim: 3, sources: [0, 0, 0, 0, 0, 2], gradient: true, hessian: true };
const input = { charges: [1, 4], verify: true };
const sample = { dim: 1, sources: [0, 1], grid: { shape: 2 } };
const matrix = { rows: 2, cols: 2, data: [2, 0, 0, 1] };
const sum = (more) => main.evaluateSync({ ...setup, ...input, ...more });
const plan = () => main.createPlanSync(setup);

/** A valid call for each entry of the record, which takes more options. */
const calls = {
  evaluate: (more) => main.evaluate({ ...setup, ...input, ...more }),
  evaluateSync: sum,
  createPlan: (more) => main.createPlan({ ...setup, ...more }),
  createPlanSync: (more) => main.createPlanSync({ ...setup, ...more }),
  tuning: (tuning) => sum({ method: 'fmm', tuning }),
  apply: (more) => plan().apply({ ...input, ...more }),
  applySync: (more) => plan().applySync({ ...input, ...more }),
  'applyMany, each input': (more) => plan().applyMany([{ ...input, ...more }]),
  applyMany: (more) => plan().applyMany([input], more),
  kde: (more) => main.kde({ ...sample, ...more }),
  kdeSync: (more) => main.kdeSync({ ...sample, ...more }),
  grid: (more) => main.kdeSync({ ...sample, grid: { shape: 2, ...more } }),
  pivotedQr: (more) => linalg.pivotedQr(matrix, more),
  interpolativeDecomposition: (more) => linalg.interpolativeDecomposition(matrix, { rank: 1, ...more }),
  tridiagonalEigen: (more) => linalg.tridiagonalEigen([1], [], { vectors: 'all', ...more }),
  compressMatrix: (more) => linalg.compressMatrix(matrix, { points: [0, 1], dim: 1, ...more }),
  gmres: (more) => linalg.gmres(matrix, [1, 1], more),
  conjugateGradient: (more) => linalg.conjugateGradient(matrix, [1, 1], more),
  scan: (more) => scan([1, 2], more),
  virtualCharges: (more) => approx.virtualCharges([0], [1], { at: [1], targets: [3], ...more }),
  approximate: (more) => approx.approximate(Math.exp, { interval: [0, 1], terms: 2, ...more }),
  principalValue: (more) => approx.principalValue(Math.exp, { interval: [0, 1], targets: [2], ...more }),
  TaylorSeries: (more) => new approx.TaylorSeries([1], more),
  MultipoleSeries: (more) => new approx.MultipoleSeries([1], more),
  ofCharges: (more) => approx.MultipoleSeries.ofCharges([0], [1], { terms: 2, ...more }),
  shift: (more) => new approx.TaylorSeries([1]).shift(1, more),
  flip: (more) => new approx.MultipoleSeries([1]).flip(3, more),
};

test.each(Object.entries(exported))('%s can be imported and required', async (entry, names) => {
  for (const module of [await import(entry), createRequire(import.meta.url)(entry)]) {
    expect(names.filter((name) => typeof module[name] !== 'function')).toEqual([]);
  }
});

// An option that is gone is refused as unknown, and one that is no longer read lets any value pass.
test.each(Object.entries(options))('%s reads its options', async (name, keys) => {
  await calls[name]({});
  for (const key of keys) {
    const { code } = await failureOf(() => calls[name]({ [key]: Symbol('no option takes this') }));
    expect(code, key).toMatch(/^ERR_FMM_(INVALID_TYPE|UNSUPPORTED)$/);
  }
});

test.each(Object.entries(resultKeys))('the result of %s has its keys', async (name, keys) => {
  const result = await calls[name]({});
  expect(keys.filter((key) => memberAt(result, key) === undefined)).toEqual([]);
  if (!keys.includes('info')) return;
  expect(infoNumbers.filter((key) => !(memberAt(result.info, key) >= 0))).toEqual([]);
  expect(result.info).toMatchObject({ method: expect.any(String), isa: expect.any(String) });
});

describe('errors', () => {
  function failedImport(flags, env) {
    const script = `await import('fast-multipole').catch((error) => console.log(error.code, error.constructor.name));`;
    const [code, name] = run(process.execPath, [...flags, '--input-type=module', '-e', script], { env }).stdout.split(
      /\s/,
    );
    throw Object.assign(new globalThis[name](), { code });
  }

  function withoutMemory(call) {
    const refuse = () => {
      throw new RangeError('Array buffer allocation failed');
    };
    vi.stubGlobal('Float64Array', new Proxy(Float64Array, { construct: refuse }));
    try {
      call();
    } finally {
      vi.unstubAllGlobals();
    }
  }

  const custom = (fn) =>
    main.evaluateSync({ kernel: { type: 'custom', fn }, dim: 1, sources: [0, 1], charges: [1, 1] });
  const causes = {
    ERR_FMM_INVALID_TYPE: () => sum({ sources: undefined }),
    ERR_FMM_UNKNOWN_OPTION: () => sum({ tolerence: 1e-3 }),
    ERR_FMM_DETACHED: () => {
      const charges = Float64Array.of(1, 4);
      structuredClone(charges, { transfer: [charges.buffer] });
      sum({ charges });
    },
    ERR_FMM_INVALID_LENGTH: () => sum({ charges: [1] }),
    ERR_FMM_NOT_FINITE: () => sum({ charges: Float64Array.of(1, NaN) }),
    ERR_FMM_OUT_OF_RANGE: () => sum({ tolerance: -1 }),
    ERR_FMM_UNSUPPORTED: () => sum({ kernel: 'no such kernel' }),
    ERR_FMM_ACCURACY: () => calls.principalValue({ interval: [1e15, 1e15 + 1] }),
    ERR_FMM_MEMORY_LIMIT: () => sum({ maxMemory: 1 }),
    ERR_FMM_OUT_OF_MEMORY: () => withoutMemory(sum),
    ERR_FMM_KERNEL: () => custom(() => JSON.parse('')),
    ERR_FMM_ABORTED: () => sum({ signal: AbortSignal.abort() }),
    ERR_FMM_DISPOSED: () => {
      const disposed = plan();
      disposed[Symbol.dispose]();
      disposed.applySync(input);
    },
    ERR_FMM_LOAD: () => failedImport(['--no-addons']),
    ERR_FMM_ISA: () => failedImport([], { FMM_ISA: process.arch === 'x64' ? 'neon' : 'avx2' }),
  };

  test.each(Object.entries(errors))('%s is a %s', async (code, name) => {
    const error = await failureOf(causes[code]);
    expect([error.code, error.constructor.name]).toEqual([code, name]);
  });

  test('an abort and a kernel that throws pass on their cause', async () => {
    const aborting = calls.evaluate({ signal: AbortSignal.abort('why') });
    await expect(aborting).rejects.toMatchObject({ name: 'AbortError', cause: 'why' });
    expect((await failureOf(causes.ERR_FMM_KERNEL)).cause).toBeInstanceOf(SyntaxError);
  });

  test('a kernel that is not finite gives a RangeError', async () => {
    const error = await failureOf(() => custom(() => NaN));
    expect([error.code, error.constructor]).toEqual(['ERR_FMM_KERNEL', RangeError]);
  });
});
