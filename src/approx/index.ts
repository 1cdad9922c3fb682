import '../addon.js';

export { approximate } from './approximate.js';
export type { ApproximateOptions } from './approximate-options.js';
export type { Approximation } from './approximation.js';
export type { Charges } from './charges.js';
export type { ChargeFit } from './fit-charges.js';
export { type PrincipalValueOptions, principalValue } from './principal-value.js';
export { MultipoleSeries, type SeriesOptions, TaylorSeries } from './series.js';
export { virtualCharges } from './virtual-charges.js';
