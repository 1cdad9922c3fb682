import { inaccurate } from '../base/errors.js';
import { copyOf } from '../base/vectors.js';
import { toPowers } from './chebyshev.js';
import { finite, type RealFunction } from './numerics.js';
import { horner } from './pascal.js';
import { largestError } from './peaks.js';
import { type MultipoleSeries, readPoint, type TaylorSeries } from './series.js';
import { chebyshevSum, type Target } from './target.js';

/** A function that was rounded to a few coefficients. */
export interface Approximation<Series = TaylorSeries | MultipoleSeries> {
  /** Those of the Chebyshev polynomials on the domain, or for the method `'taylor'` those of the series. */
  readonly coefficients: Float64Array;
  /** The largest error that a dense search of the domain found: absolute or relative, as asked. */
  readonly error: number;
  /** Where an interpolant meets the function, in ascending order. Empty for the other methods. */
  readonly points: Float64Array;
  /** The value at x. */
  evaluate(x: number): number;
  /** The same function in powers, to be translated and added. It fails if they would lose the accuracy. */
  toSeries(): Series;
}

function inPowers({ domain }: Target, powers: Float64Array): RealFunction {
  return (t) => horner(powers, (t - domain.offset) / domain.slope);
}

export function seriesApproximation(target: Target, powers: Float64Array): Approximation {
  const series = target.domain.series(powers);
  return {
    coefficients: powers,
    error: largestError(target, inPowers(target, powers)),
    points: new Float64Array(0),
    evaluate: (x) => series.evaluate(x),
    toSeries: () => target.domain.series(series.coefficients),
  };
}

export function chebyshevApproximation(
  target: Target,
  coefficients: Float64Array,
  points: number[] = [],
): Approximation {
  const { domain, grid } = target;
  const polynomial = chebyshevSum(coefficients);
  const error = largestError(target, polynomial);
  return {
    coefficients: copyOf(coefficients),
    error,
    points: Float64Array.from(points).sort(),
    evaluate: (x) => domain.factor(readPoint(x)) * polynomial(domain.t(x)),
    toSeries() {
      const powers = finite('A coefficient of the series', toPowers(coefficients, domain.offset, domain.slope));
      const converted = inPowers(target, powers);
      const lost = Math.max(...grid.map(({ t, weight }) => weight * Math.abs(converted(t) - polynomial(t))));
      const size = Math.max(...grid.map(({ value, weight }) => weight * Math.abs(value)));
      if (lost <= error + 1e-13 * size) return domain.series(powers);
      const errors = `${lost.toExponential(1)} to an error of ${error.toExponential(1)}`;
      throw inaccurate(`In powers, rounding would add ${errors}. Take fewer terms, or a smaller interval.`);
    },
  };
}
