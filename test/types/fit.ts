// Compiled, never run.
import { type FitKernel, fit, loadModel, type Model, type PredictOptions } from 'fast-multipole/fit';

const data = { dim: 2, points: [[0, 0]], values: new Float32Array(1) } as const;
const model = await fit({ ...data, kernel: { type: 'matern', order: 1.5, length: 1 }, smoothing: 'auto' });
declare const options: PredictOptions;

model.kernel satisfies FitKernel;
loadModel(model.save(), { fn: (r) => -r }) satisfies Model;
await fit({ ...data, kernel: { type: 'radial', fn: (r) => -r }, smoothing: [1], degree: 0 });
(await model.predict()).values satisfies Float64Array;
(await model.predict({ grid: { shape: [2, 3] } })).axes satisfies Float64Array[];
(await model.predict({ gradient: true })).gradient satisfies Float64Array;
(await model.predict({ targets: [0, 1], deviation: true })).deviation satisfies Float64Array;
(await model.predict(options)).gradient satisfies Float64Array | undefined;

// @ts-expect-error: it was not asked for.
(await model.predict({ gradient: true })).deviation;
// @ts-expect-error: only a grid has axes.
(await model.predict({ targets: [0, 1] })).axes;
// @ts-expect-error: a Gaussian needs its width.
fit({ ...data, kernel: 'gaussian' });
// @ts-expect-error: there is no such order.
fit({ ...data, kernel: { type: 'matern', order: 2, length: 1 } });
// @ts-expect-error: the option is smoothing.
fit({ ...data, kernel: 'linear', smooth: 1 });
// @ts-expect-error: a model never changes.
model.degree = 2;
