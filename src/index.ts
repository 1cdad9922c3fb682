import './addon.js';

export { evaluate, evaluateSync } from './evaluate.js';
export type { Info } from './info.js';
export { kde, kdeSync } from './kde/index.js';
export type { KdeOptions, KdeResult } from './kde/options.js';
export type { Kernel } from './kernels.js';
export type { ApplyInput, Complex, EvaluateOptions, JobControl, PlanOptions } from './options.js';
export { createPlan, createPlanSync, type Plan } from './plan.js';
export type { Field, Result } from './result.js';
