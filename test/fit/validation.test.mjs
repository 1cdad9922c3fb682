// Options that are refused, each by its code and its name.
import { fit } from 'fast-multipole/fit';
import { expect, test } from 'vitest';
import { expectRefusal } from '../support/matrices.mjs';

const valid = { dim: 2, points: [0, 0, 1, 0, 0, 1, 1, 1], values: [1, 2, 3, 5], kernel: 'thin-plate' };
const model = await fit(valid);

test.each([
  [{ smooth: 1 }, 'UNKNOWN_OPTION', 'smooth'],
  [{ dim: undefined }, 'INVALID_TYPE', 'dim'],
  [{ dim: 4 }, 'OUT_OF_RANGE', 'dim'],
  [{ points: undefined }, 'INVALID_TYPE', 'points'],
  [{ points: [], values: [] }, 'INVALID_LENGTH', 'points'],
  [{ points: [0, 0, 1] }, 'INVALID_LENGTH', 'points'],
  [{ points: [0, 0, 1, 0, 0, NaN, 1, 1] }, 'NOT_FINITE', 'points[5]'],
  [{ points: Float64Array.of(0, 0, 1, 0, 0, Infinity, 1, 1) }, 'NOT_FINITE', 'points[5]'],
  [{ values: undefined }, 'INVALID_TYPE', 'values'],
  [{ values: [1, 2, 3] }, 'INVALID_LENGTH', 'values'],
  [{ values: [1, 2, '3', 4] }, 'INVALID_TYPE', 'values[2]'],
  [{ values: Float64Array.of(1, 2, NaN, 4) }, 'NOT_FINITE', 'values[2]'],
  [{ kernel: undefined }, 'INVALID_TYPE', 'kernel'],
  [{ kernel: 'coulomb' }, 'UNSUPPORTED', 'thin-plate'],
  [{ kernel: 'gaussian' }, 'INVALID_TYPE', 'kernel.sigma'],
  [{ kernel: { type: 'gaussian', length: 1 } }, 'UNKNOWN_OPTION', 'length'],
  [{ kernel: { type: 'cubic', length: 1 } }, 'UNKNOWN_OPTION', 'length'],
  [{ kernel: { type: 'spherical', length: 0 } }, 'OUT_OF_RANGE', 'kernel.length'],
  [{ kernel: { type: 'matern', order: 1, length: 1 } }, 'UNSUPPORTED', 'kernel.order'],
  [{ kernel: { type: 'radial', fn: 'r' } }, 'INVALID_TYPE', 'kernel.fn'],
  [{ degree: 3 }, 'UNSUPPORTED', 'degree'],
  [{ degree: 0 }, 'OUT_OF_RANGE', 'at least 1'],
  [{ kernel: 'linear', degree: -1 }, 'OUT_OF_RANGE', 'at least 0'],
  [{ smoothing: -1 }, 'OUT_OF_RANGE', 'smoothing'],
  [{ smoothing: 'gcv' }, 'UNSUPPORTED', 'auto'],
  [{ smoothing: [1] }, 'INVALID_LENGTH', 'smoothing'],
  [{ smoothing: [0, 1, -1, 0] }, 'OUT_OF_RANGE', 'smoothing[2]'],
  [{ smoothing: Float64Array.of(0, Infinity, 1, 0) }, 'NOT_FINITE', 'smoothing[1]'],
  [{ tolerance: 0 }, 'OUT_OF_RANGE', 'tolerance'],
  [{ threads: 0 }, 'OUT_OF_RANGE', 'threads'],
  [{ signal: {} }, 'INVALID_TYPE', 'signal'],
  [{ onProgress: 1 }, 'INVALID_TYPE', 'onProgress'],
])('fit refuses %o', (change, code, text) => expectRefusal(() => fit({ ...valid, ...change }), code, text));

test.each([
  [null, 'INVALID_TYPE', 'options'],
  [{ points: [0, 0] }, 'UNKNOWN_OPTION', 'points'],
  [{ targets: [0, 0, 1] }, 'INVALID_LENGTH', 'targets'],
  [{ targets: Float64Array.of(0, NaN) }, 'NOT_FINITE', 'targets[1]'],
  [{ targets: [0, 0], grid: { shape: 2 } }, 'UNSUPPORTED', 'grid'],
  [{ grid: { shape: 0 } }, 'OUT_OF_RANGE', 'grid.shape'],
  [{ grid: { shape: [2, 2, 2] } }, 'INVALID_LENGTH', 'grid.shape'],
  [{ grid: { shape: 2, min: 5 } }, 'OUT_OF_RANGE', 'grid.m'],
  [{ gradient: 1 }, 'INVALID_TYPE', 'gradient'],
  [{ deviation: 'yes' }, 'INVALID_TYPE', 'deviation'],
])('predict refuses %o', (options, code, text) => expectRefusal(() => model.predict(options), code, text));

test('a refusal is a rejection, never a throw', async () => {
  await expect(fit()).rejects.toThrow(TypeError);
  await expect(model.predict(1)).rejects.toThrow(TypeError);
});
