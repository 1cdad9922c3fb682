import './addon.js';

export type { Complex, JobControl } from './base/types.js';
export { kde, kdeSync } from './kde/index.js';
export type { KdeOptions, KdeResult } from './kde/options.js';
export { evaluate, evaluateSync } from './sum/evaluate.js';
export type { Info } from './sum/info.js';
export type { Kernel } from './sum/kernel-table.js';
export type { ApplyInput, EvaluateOptions, PlanOptions } from './sum/options.js';
export { createPlan, createPlanSync, type Plan } from './sum/plan.js';
export type { Field, Result } from './sum/result.js';
