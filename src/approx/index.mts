// What `import` gets: the code that `require` gets, without the extra names that Node gives a CommonJS module.
export type * from './index.js';
export { approximate, MultipoleSeries, principalValue, TaylorSeries, virtualCharges } from './index.js';
