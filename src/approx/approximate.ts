import { badArgument, describe } from '../base/errors.js';
import { readChoice, readPositiveInteger, readRecord } from '../validate/values.js';
import { readNumbers } from '../validate/vectors.js';
import { type ApproximateOptions, readDomain, refuse } from './approximate-options.js';
import { type Approximation, chebyshevApproximation, seriesApproximation } from './approximation.js';
import { leastSquaresFit, remezFit } from './best-fit.js';
import { choosePoints, interpolate, pointChoices } from './interpolation.js';
import { readFunction } from './numerics.js';
import type { MultipoleSeries, TaylorSeries } from './series.js';
import { Target } from './target.js';
import { fromComplex, fromDerivatives } from './taylor.js';

const methods = ['interpolation', 'least-squares', 'remez', 'taylor'] as const;
const placeKeys = ['basis', 'interval', 'outside', 'center'];
const optionKeys = new Set([...placeKeys, 'terms', 'error', 'method', 'points', 'derivatives', 'complex']);
const mostTerms = 200;

/** As values of t. */
function readPoints(target: Target, points: unknown): Float64Array {
  if (typeof points === 'string') return choosePoints(target, readChoice('points', points, pointChoices));
  const given = readNumbers('points', points, { count: target.terms, reason: 'terms' });
  const places = given.map((x) => target.domain.t(x));
  const bad = places.findIndex((t, k) => !(Math.abs(t) < 1 + 1e-9) || places.indexOf(t) < k);
  if (bad < 0) return places;
  throw badArgument('ERR_FMM_OUT_OF_RANGE', `points[${bad}]`, 'a new point of the domain', describe(given[bad]));
}

function taylorCoefficients({ domain, terms }: Target, derivatives: unknown, complex: unknown): Float64Array {
  if (domain.inverse) refuse('derivatives', derivatives, 'for a multipole');
  if (complex !== undefined) refuse('derivatives', derivatives, 'with complex');
  if (derivatives !== undefined) return fromDerivatives(derivatives, domain, terms);
  if (complex !== undefined) return fromComplex(complex, domain, terms);
  throw badArgument('ERR_FMM_INVALID_TYPE', 'derivatives or complex', "given for the method 'taylor'", 'neither');
}

/**
 * Rounds a function to `terms` coefficients: a polynomial, or a sum of powers of 1/(x − center). The result tells its
 * own error. It blocks, and calls `fn` only until it returns.
 *
 * @example
 * const { evaluate, error } = approximate(Math.exp, { interval: [0, 1], terms: 6, method: 'remez' });
 */
export function approximate(
  fn: (x: number) => number,
  options: ApproximateOptions & { basis: 'multipole' },
): Approximation<MultipoleSeries>;
/** Rounds a function to a polynomial with `terms` coefficients. The result tells its own error. */
export function approximate(
  fn: (x: number) => number,
  options: ApproximateOptions & { basis?: 'polynomial' | undefined },
): Approximation<TaylorSeries>;
/** Rounds a function to `terms` coefficients in either basis. The result tells its own error. */
export function approximate(fn: (x: number) => number, options: ApproximateOptions): Approximation;
export function approximate(fn: unknown, options: unknown): Approximation {
  const checked = readFunction('fn', fn);
  const given = readRecord('options', options, optionKeys);
  const { terms, error = 'absolute', method: chosen = 'interpolation', points, derivatives, complex } = given;
  const method = readChoice('method', chosen, methods);
  if (method !== 'interpolation') refuse('points', points, `with the method '${method}'`);
  if (method !== 'taylor') refuse('derivatives and complex', derivatives ?? complex, `with the method '${method}'`);
  const relative = readChoice('error', error, ['absolute', 'relative']) === 'relative';
  const target = new Target(checked, readDomain(given), readPositiveInteger('terms', terms, mostTerms), relative);
  switch (method) {
    case 'taylor':
      return seriesApproximation(target, taylorCoefficients(target, derivatives, complex));
    case 'least-squares':
      return chebyshevApproximation(target, leastSquaresFit(target));
    case 'remez':
      return chebyshevApproximation(target, remezFit(target));
    case 'interpolation': {
      const places = readPoints(target, points === undefined ? 'chebyshev' : points);
      return chebyshevApproximation(target, interpolate(target, places), Array.from(places, target.domain.x));
    }
  }
}
