// What `import` gets: the code that `require` gets, without the extra names that Node gives a CommonJS module.
export type * from './index.js';
export { createPlan, createPlanSync, evaluate, evaluateSync, kde, kdeSync } from './index.js';
