// Small valid calls of every export and of every method of what they return, as `[function, ...arguments]`.
import * as main from 'fast-multipole';
import * as approx from 'fast-multipole/approx';
import * as fitting from 'fast-multipole/fit';
import * as linalg from 'fast-multipole/linalg';
import * as scanning from 'fast-multipole/scan';

export const everyExport = { ...main, ...linalg, ...scanning, ...approx, ...fitting };
const { TaylorSeries, MultipoleSeries } = approx;

const control = { signal: new AbortController().signal, onProgress() {} };
const limits = { threads: 2, maxMemory: 1e8 };
const points = {
  dim: 2,
  sources: [
    [0, 0],
    [1, 0],
    [0, 2],
  ],
  targets: Float64Array.of(3, 1),
  tolerance: 1e-3,
  ...limits,
};
const input = { charges: { re: [1, 2, 3], im: Float32Array.of(1, 0, 1) }, dipoles: [1, 0, 0, 1, 1, 1], verify: true };
const tuning = { order: 4, leafSize: 1, separation: 1, tree: 'adaptive' };
const setup = { kernel: 'log', ...points, gradient: true, hessian: true, method: 'fmm', tuning, ...control };
const line = { dim: 1, sources: [0, 0.5, 1], charges: [1, 2, 3] };
const space = { dim: 3, sources: [0, 0, 0, 1, 1, 1], charges: [1, 2], method: 'fmm' };
const vectors = { ...space, charges: [1, 2, 3, 4, 5, 6] };
const sums = [
  { ...setup, ...input },
  { ...space, kernel: { type: 'yukawa', lambda: 1 } },
  { ...space, kernel: { type: 'helmholtz', wavenumber: 1 } },
  { ...space, kernel: { type: 'coulomb', softening: 0.1 } },
  { ...vectors, kernel: { type: 'maxwell', wavenumber: { re: 1, im: 1 } } },
  { ...vectors, kernel: { type: 'kelvin', poisson: 0.3 } },
  { ...vectors, kernel: { type: 'rpy', radius: 1 } },
  { ...space, kernel: 'coulomb', tuning: { translation: 'plane-wave' } },
  { ...line, kernel: 'cauchy', method: 'sweep', tuning: { order: 3, leafSize: 1 } },
  { ...line, kernel: { type: 'gaussian', sigma: 1 }, method: 'gauss' },
  { ...line, kernel: { type: 'radial', fn: (r) => r } },
  { ...line, kernel: { type: 'sinc', a: 1 } },
  { ...line, kernel: { type: 'christoffel-darboux', degree: 2 } },
  {
    ...line,
    kernel: { type: 'custom', fn: (x, y) => x * y, symmetric: true },
    method: 'skeleton',
    tuning: { rich: true },
  },
];
const samples = [
  { ...points, weights: [1, 2, 3], bandwidth: [1, 2], log: true, ...control },
  { dim: 1, sources: [0, 1], bandwidth: 'scott', grid: { shape: [3], min: 0, max: [1] }, maxMemory: 1e6 },
];
const matrix = { rows: 2, cols: 2, data: [2, 1, 1, 3] };
const truncation = { tolerance: 1e-3, rank: 2, maxMemory: 1e8 };
const compression = { tolerance: 1e-3, points: [0, 1], dim: 1, leafSize: 8, ...limits, ...control };
const solving = {
  tolerance: 1e-3,
  maxIterations: 5,
  diagonal: [1, 1],
  preconditioner: (x) => x,
  initialGuess: [0, 0],
  signal: control.signal,
};
const scattered = { dim: 1, points: [0, 1, 3], values: [1, 2, 0] };
const kriging = { ...scattered, kernel: { type: 'matern', order: 1.5, length: 1 }, smoothing: [0, 1, 0] };
const frame = { center: 0, scale: 1 };
const move = [5, { terms: 3, scale: 2 }];

const plan = main.createPlanSync(setup);
const compressed = await linalg.compressMatrix(matrix);
const model = await fitting.fit(kriging);
const rounding = { terms: 3, interval: [1, 2] };
const rounded = approx.approximate(Math.exp, rounding);
const [taylor, multipole] = [new TaylorSeries([1, 2]), new MultipoleSeries([1, 2])];

const callsOf = (call, ...lists) => lists.map((list) => [call, ...list]);
const each = (call, firsts) => firsts.map((first) => [call, first]);
const method = (owner, name, ...list) => [(...given) => owner[name](...given), ...list];
const construction = (Class) => [(...given) => new Class(...given), [1, 2], frame];

/** By the name of the export that leads to them. */
export const validCalls = {
  evaluate: each(main.evaluate, sums),
  evaluateSync: each(main.evaluateSync, sums),
  createPlan: [
    [main.createPlan, setup],
    method(plan, 'apply', { ...input, ...control }),
    method(plan, 'applyMany', [input], control),
  ],
  createPlanSync: [[main.createPlanSync, setup], method(plan, 'applySync', { ...input, ...control })],
  kde: each(main.kde, samples),
  kdeSync: each(main.kdeSync, samples),
  pivotedQr: [[linalg.pivotedQr, matrix, truncation]],
  interpolativeDecomposition: [[linalg.interpolativeDecomposition, matrix, truncation]],
  tridiagonalEigen: [[linalg.tridiagonalEigen, [1, 2, 3], [1, 1], { vectors: 'all', maxMemory: 1e8 }]],
  gaussQuadrature: callsOf(
    linalg.gaussQuadrature,
    [{ type: 'jacobi', alpha: 1, beta: 0.5, interval: [0, 1] }, 3],
    [{ type: 'laguerre', alpha: 1 }, 3],
    [{ type: 'recurrence', diagonal: [0, 0], offDiagonal: [1], mass: 2 }, 2],
  ),
  compressMatrix: [
    [linalg.compressMatrix, matrix, compression],
    [
      linalg.compressMatrix,
      { rows: 2, cols: 1, entry: (i, j) => i + j },
      { rowPoints: [0, 1], colPoints: [2], dim: 1 },
    ],
    method(compressed, 'apply', { re: [1, 2], im: [3, 4] }),
  ],
  gmres: callsOf(linalg.gmres, [matrix, [1, 2], { ...solving, restart: 2 }], [compressed, { re: [1, 2], im: [0, 1] }]),
  conjugateGradient: callsOf(linalg.conjugateGradient, [matrix, [1, 2], solving], [(x) => x, [1, 2]]),
  scan: callsOf(
    scanning.scan,
    [Float64Array.of(1, 2, 3, 4), { direction: 'both', exclude: 'neighbors', method: 'tree', shape: [2, 2] }],
    [[1, 2], { exclude: 'self', add: (a) => a, zero: 0 }],
  ),
  virtualCharges: callsOf(
    approx.virtualCharges,
    [[0, 1, 2], [1, 2, 3], 2],
    [[0, 1], [1, 2], { at: [0.2, 0.7], targets: [3, 4, 5], kernel: 'log' }],
  ),
  approximate: [
    ...callsOf(
      approx.approximate,
      [Math.exp, { ...rounding, method: 'remez', error: 'relative' }],
      [Math.exp, { ...rounding, method: 'taylor', center: 1, derivatives: [1, 1, 1] }],
      [Math.exp, { ...rounding, method: 'taylor', complex: (z) => z }],
      [Math.exp, { ...rounding, points: [1, 1.5, 2] }],
      [(x) => 1 / x, { terms: 2, basis: 'multipole', outside: [-1, 1], method: 'least-squares' }],
    ),
    method(rounded, 'evaluate', 1),
  ],
  principalValue: [
    [
      approx.principalValue,
      () => 1,
      { interval: [-1, 1], targets: [0.3], alpha: 0.5, beta: 0, tolerance: 1e-2, signal: control.signal },
    ],
  ],
  fit: [
    [fitting.fit, { ...kriging, degree: 1, tolerance: 1e-3, ...limits, ...control }],
    [fitting.fit, { ...scattered, kernel: { type: 'radial', fn: (r) => -r }, smoothing: 'auto' }],
    method(model, 'predict', { targets: [2], gradient: true, deviation: true, ...limits, ...control }),
    method(model, 'predict', { grid: { shape: [3], min: 0, max: [1] }, maxMemory: 1e7 }),
  ],
  loadModel: [[fitting.loadModel, model.save(), { fn: undefined }]],
  TaylorSeries: [
    construction(TaylorSeries),
    method(taylor, 'evaluate', 1),
    method(taylor, 'shift', ...move),
    method(taylor, 'add', taylor),
  ],
  MultipoleSeries: [
    construction(MultipoleSeries),
    method(MultipoleSeries, 'ofCharges', [0, 1], [1, 2], { terms: 3, ...frame }),
    method(multipole, 'evaluate', 3),
    method(multipole, 'shift', ...move),
    method(multipole, 'flip', ...move),
    method(multipole, 'add', multipole),
  ],
};
