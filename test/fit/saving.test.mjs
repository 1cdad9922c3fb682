// Saving a model and loading it again, and the bytes that loadModel refuses.
import { fit, loadModel } from 'fast-multipole/fit';
import { describe, expect, test } from 'vitest';
import { fitProblem, kernelsFor, mixedSmoothing, targetsIn } from '../support/fit-problems.mjs';
import { expectRefusal } from '../support/matrices.mjs';
import { assembleModel, parseModel } from '../support/saved-models.mjs';

const kernels = kernelsFor(0.2);
const bytes = (await fit(fitProblem({ count: 9, kernel: kernels['matern 1.5'], degree: 1, smoothing: 0.1 }))).save();
const factsOf = ({ predict: _predict, save: _save, ...facts }) => facts;

async function expectRoundTrip(options, loading) {
  const model = await fit(options);
  const again = loadModel(model.save(), loading);
  expect(factsOf(again)).toEqual(factsOf(model));
  expect(again.save()).toEqual(model.save());
  const wanted = { targets: targetsIn(model.dim, 10), gradient: true, deviation: options.kernel.type === 'matern' };
  expect(await again.predict(wanted)).toEqual(await model.predict(wanted));
}

describe('a loaded model has the same bits', () => {
  test.each(Object.entries(kernels).map((entry, index) => [...entry, index]))('with %s', (_, kernel, index) => {
    const smoothing = [1e-3, 'auto', mixedSmoothing(27).map((s) => s + 1e-3)][Math.floor(index / 3)];
    return expectRoundTrip(fitProblem({ dim: 1 + (index % 3), count: 27, noise: 0.1, kernel, smoothing }));
  });

  test('after an iterative fit', () => expectRoundTrip(fitProblem({ count: 1600 })));

  test('with one point', () => expectRoundTrip(fitProblem({ count: 1, kernel: 'linear', smoothing: [2] })));

  test('from an ArrayBuffer, or a view at any offset, which it does not keep', () => {
    const view = Buffer.concat([Buffer.alloc(3), bytes, Buffer.alloc(2)]).subarray(3, -2);
    const models = [loadModel(view), loadModel(bytes.slice().buffer)];
    view.fill(0);
    for (const model of models) expect(model.save()).toEqual(bytes);
  });
});

describe('a model with a radial function', async () => {
  const fn = (r) => 1 / (1 + 30 * r * r);
  const options = fitProblem({ count: 25, kernel: { type: 'radial', fn } });
  const saved = (await fit(options)).save();

  test('loads with that function', () => expectRoundTrip(options, { fn }));

  test('loads with one that differs by rounding', () => {
    expect(loadModel(saved, { fn: (r) => fn(r) * (1 + 2 ** -51) }).dim).toBe(2);
  });

  test.each([
    ['none', undefined, 'INVALID_TYPE'],
    ['no function', 'fn', 'INVALID_TYPE'],
    ['another width', (r) => fn(1.001 * r), 'OUT_OF_RANGE'],
    ['one that is not finite', () => NaN, 'OUT_OF_RANGE'],
    ['one that throws', (r) => r.no.such, 'KERNEL'],
  ])('does not load with %s', (_, wrong, code) => expectRefusal(() => loadModel(saved, { fn: wrong }), code, 'fn'));

  test('is the only kind that takes one', () => expectRefusal(() => loadModel(bytes, { fn }), 'UNSUPPORTED', 'fn'));
});

describe('loadModel refuses', () => {
  const expectBadFormat = (given, text) => expectRefusal(() => loadModel(given), 'FORMAT', text);

  test.each([undefined, 'model.fmm', [70, 77], new Float64Array(8)])('%o as bytes', (given) =>
    expectRefusal(() => loadModel(given), 'INVALID_TYPE', 'bytes'),
  );

  test('an unknown option', () =>
    expectRefusal(() => loadModel(bytes, { kernel: 'cubic' }), 'UNKNOWN_OPTION', 'kernel'));

  test('other files', () => expectBadFormat(Buffer.from('x,y,value\n'.repeat(20)), 'not a saved model'));

  test('a change of any byte', async () => {
    for (const at of bytes.keys())
      await expectBadFormat(bytes.with(at, bytes[at] ^ (1 << (at % 8))), at < 12 ? 'model' : 'checksum');
  });

  test('any shorter length, and a longer one', async () => {
    for (const length of bytes.keys())
      await expectBadFormat(bytes.subarray(0, length), length < 8 ? 'model' : 'cut short');
    await expectBadFormat(Buffer.concat([bytes, Buffer.alloc(8)]), 'damaged');
  });

  test.each(['\n', '\r\r\n'])('line ends that became %j', (end) =>
    expectBadFormat(Buffer.from(Buffer.from(bytes).toString('latin1').replace('\r\n', end), 'latin1'), 'line ends'),
  );

  const parts = parseModel(bytes);

  test('a newer version, whatever follows it', async () => {
    const newer = assembleModel({ ...parts, version: 2 });
    for (const given of [newer, newer.subarray(0, 100)]) await expectBadFormat(given, 'version 2');
  });

  describe('despite a valid checksum', () => {
    test.each([
      ['version 0', { version: 0 }, 'damaged'],
      ['a header beyond the end', { headerLength: 2 ** 32 - 8 }, 'damaged'],
      ['a header of an odd length', { headerLength: 13 }, 'damaged'],
      ['a header that is not JSON', { text: '{"dim":' }, 'JSON'],
      ['a header that is no object', { text: 'null' }, 'header'],
      ['a missing number', { smoothing: [] }, 'numbers'],
      ['a point that is not finite', { points: parts.points.with(3, NaN) }, 'points[3]'],
      ['a weight that is not finite', { weights: parts.weights.with(2, Infinity) }, 'weights[2]'],
      ['a negative smoothing', { smoothing: [-1] }, 'smoothing'],
    ])('%s', (_, change, text) => expectBadFormat(assembleModel({ ...parts, ...change }), text));

    const withHeader = (change) => assembleModel({ ...parts, header: { ...parts.header, ...change } });

    test.each([
      [{ dim: 4 }, 'dim'],
      [{ dim: 3 }, 'numbers'],
      [{ count: 0 }, 'count'],
      [{ count: 2 ** 31 }, 'damaged'],
      [{ smoothingByPoint: true }, 'numbers'],
      [{ kernel: 'quintic' }, 'kernel'],
      [{ kernel: { type: 'gaussian', sigma: -1 } }, 'sigma'],
      [{ kernel: { type: 'radial', samples: [1] } }, 'samples'],
      [{ degree: 3 }, 'degree'],
      [{ degree: 2 }, 'coefficients'],
      [{ coefficients: [1, null, 1] }, 'coefficients'],
      [{ centre: [0] }, 'centre'],
      [{ radius: 0 }, 'radius'],
      [{ scale: -1 }, 'scale'],
      [{ allowedError: -1 }, 'allowedError'],
      // Neither agrees with the kernelDegree of a covariance.
      [{ kernel: 'cubic' }, 'damaged'],
      [{ kernel: 'linear', degree: -1, coefficients: [] }, 'damaged'],
    ])('a header with %j', (change, text) => expectBadFormat(withHeader(change), text));

    test.each(Object.keys(parts.header).filter((key) => key !== 'smoothingByPoint'))('a header without %s', (key) =>
      expectBadFormat(withHeader({ [key]: undefined }), key),
    );
  });
});
