import '../addon.js';

export { fit } from './fit.js';
export { loadModel, type Model } from './model.js';
export type { FitKernel, FitOptions, Prediction, PredictOptions } from './options.js';
