// The forms that arrays may take, and the promise that they stay the caller's.
import { runInNewContext } from 'node:vm';
import { createPlan, evaluate, evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { expectAccurate, expectSameBits } from '../support/accuracy.mjs';
import { largeProblem, problem, signedValues } from '../support/problems.mjs';

const detach = (array) => structuredClone(array.buffer, { transfer: [array.buffer] });
const detached = (name) =>
  expect.objectContaining({ name: 'TypeError', code: 'ERR_FMM_DETACHED', message: expect.stringContaining(name) });

describe('every form gives the same result', () => {
  const arrays = {
    sources: [0, 1, 2, 3, 5, 8],
    targets: [1, 1, 9, 4],
    charges: [1, 2, 3],
    dipoles: [4, 0, 1, 7, 2, 2],
  };
  const sum = (convert, names = Object.keys(arrays)) => {
    const converted = Object.fromEntries(names.map((name) => [name, convert(arrays[name])]));
    return evaluateSync({ kernel: 'log', dim: 2, ...arrays, ...converted });
  };
  const expected = sum((values) => Float64Array.from(values));

  function viewOn(buffer, values) {
    new Float64Array(buffer).fill(Number.NaN).set(values, 1);
    return new Float64Array(buffer, 8, values.length);
  }

  test.each(
    [
      Array,
      Float32Array,
      Int8Array,
      Int16Array,
      Int32Array,
      Uint8Array,
      Uint8ClampedArray,
      Uint16Array,
      Uint32Array,
    ].map((Kind) => [Kind.name, Kind]),
  )('%s', (_name, Kind) =>
    expectSameBits(
      sum((values) => Kind.from(values)),
      expected,
    ),
  );

  test.each([
    ['a view into a larger buffer', (values) => viewOn(new ArrayBuffer(80), values)],
    ['a view on shared memory', (values) => viewOn(new SharedArrayBuffer(80), values)],
    ['a view on a resizable buffer', (values) => viewOn(new ArrayBuffer(80, { maxByteLength: 800 }), values)],
    ['a frozen array', (values) => Object.freeze([...values])],
    ['a typed array from another realm', (values) => runInNewContext('Float64Array.from(values)', { values })],
    [
      'a typed array that misstates its length',
      (values) => Object.defineProperty(Float64Array.from(values), 'length', { value: 6000 }),
    ],
  ])('%s', (_name, convert) => expectSameBits(sum(convert), expected));

  test.each([Array, Float32Array].map((Kind) => [Kind.name, Kind]))('an array of points, each a %s', (_name, Kind) => {
    const nest = (values) =>
      Array.from({ length: values.length / 2 }, (_, i) => Kind.of(values[2 * i], values[2 * i + 1]));
    expectSameBits(sum(nest, ['sources', 'targets', 'dipoles']), expected);
  });

  test('a kernel as an object', () =>
    expectSameBits(evaluateSync({ kernel: { type: 'log' }, dim: 2, ...arrays }), expected));
});

describe("inputs stay the caller's", () => {
  const make = () =>
    problem({ count: 20000, targets: signedValues(3000, 3), dipoles: signedValues(60000, 4), method: 'fmm' });
  const arraysOf = ({ sources, targets, charges, dipoles }) => [sources, targets, charges, dipoles].filter(Boolean);
  function spoil(options) {
    for (const array of arraysOf(options)) detach(array.fill(Number.NaN));
  }

  test('they are not written to', async () => {
    const options = make();
    await evaluate(options);
    const bytes = (given) => Buffer.concat(arraysOf(given).map((array) => new Uint8Array(array.buffer)));
    expect(bytes(options).equals(bytes(make()))).toBe(true);
  });

  test('they may be changed and detached as soon as evaluate returns', async () => {
    const options = make();
    const pending = evaluate(options);
    spoil(options);
    expectAccurate(make(), await pending);
  });

  test('the same holds for createPlan, apply and applyMany', async () => {
    const { charges, dipoles, ...setup } = make();
    const planning = createPlan(setup);
    spoil(setup);
    const plan = await planning;
    const pending = [plan.apply({ charges, dipoles }), plan.applyMany([{ charges, dipoles }])];
    spoil({ charges, dipoles });
    for (const result of (await Promise.all(pending)).flat()) expectAccurate(make(), result);
  });

  test('onProgress may detach them during a blocking call', () => {
    const options = largeProblem(300_000);
    const result = evaluateSync({ ...options, onProgress: () => options.charges.length > 0 && spoil(options) });
    expectSameBits(result, evaluateSync(largeProblem(300_000)));
  });

  test('a result can be transferred', () => {
    const { potential } = evaluateSync(problem({ count: 10 }));
    const copy = potential.slice();
    expect(structuredClone(potential, { transfer: [potential.buffer] })).toEqual(copy);
    expect(potential.length).toBe(0);
  });
});

describe('arrays that have lost their memory', () => {
  test.each([Float64Array, Float32Array].map((Kind) => [Kind.name, Kind]))(
    'a detached %s does not pass for an empty one',
    (_name, Kind) => {
      const targets = new Kind(30);
      detach(targets);
      expect(() => evaluateSync(problem({ count: 10, targets }))).toThrow(detached('targets'));
    },
  );

  test.each(['sources', 'targets', 'charges', 'dipoles'])('%s detached by a later getter are refused', async (name) => {
    function treacherous() {
      const options = problem({ count: 10, targets: signedValues(6, 1), dipoles: signedValues(30, 1) });
      return Object.defineProperty(options, 'onProgress', { get: () => void detach(options[name]) });
    }
    expect(() => evaluateSync(treacherous())).toThrow(detached(name));
    await expect(evaluate(treacherous())).rejects.toEqual(detached(name));
  });

  test('a buffer that a later getter shrinks is refused, and one that it grows is read as it was', () => {
    function resizedTo(bytes) {
      const buffer = new ArrayBuffer(240, { maxByteLength: 2400 });
      const sources = new Float64Array(buffer);
      sources.set(problem({ count: 10 }).sources);
      return Object.defineProperty(problem({ count: 10, sources }), 'onProgress', { get: () => buffer.resize(bytes) });
    }
    expect(() => evaluateSync(resizedTo(120))).toThrow(detached('sources'));
    expectSameBits(evaluateSync(resizedTo(2400)), evaluateSync(problem({ count: 10 })));
  });
});

describe('getters', () => {
  test('each option is read once, so that what was checked is what is used', () => {
    const reads = [];
    const options = problem({
      count: 10,
      tolerance: 1e-3,
      targets: [0, 0, 0],
      gradient: true,
      tuning: {},
      threads: 1,
      onProgress() {},
    });
    const get = (target, key) => {
      reads.push(key);
      return target[key];
    };
    evaluateSync(new Proxy(options, { get }));
    expect(reads).toEqual([...new Set(reads)]);
    expect(reads).toEqual(expect.arrayContaining(Object.keys(options)));
  });

  test('an array that shrinks while it is read is refused', () => {
    const charges = [1, 2, 3];
    Object.defineProperty(charges, 1, { get: () => charges.pop() });
    expect(() => evaluateSync(problem({ count: 3, charges }))).toThrow('charges[2]');
  });

  test("a getter's exception reaches the caller", async () => {
    const failure = new Error('no charges today');
    const get = () => {
      throw failure;
    };
    await expect(evaluate(Object.defineProperty(problem({ count: 3 }), 'charges', { get }))).rejects.toBe(failure);
  });
});
