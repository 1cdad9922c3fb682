// Both bases are polynomials in a variable t that runs from −1 to 1: f(x) ≈ factor(x) · P(t(x)).
import { MultipoleSeries, TaylorSeries } from './series.js';

export interface Domain {
  readonly center: number;
  /** The series about the centre has this scale, and is in powers of u, where t = offset + slope·u. */
  readonly scale: number;
  readonly offset: number;
  readonly slope: number;
  /** Whether the series is in 1/(x − center). */
  readonly inverse: boolean;
  /** The t of x = ∞, where no function can be asked. It is infinite for a polynomial. */
  readonly tOfInfinity: number;
  t(x: number): number;
  x(t: number): number;
  factor(x: number): number;
  series(coefficients: Float64Array): TaylorSeries | MultipoleSeries;
}

/** The map that takes [low, high] to [−1, 1]. */
function onto(low: number, high: number) {
  return { offset: (low + high) / (low - high), slope: 2 / (high - low) };
}

/** u = (x − center) / scale, for x from `low` to `high`. */
export function polynomialDomain(low: number, high: number, center: number): Domain {
  const scale = Math.max(high - center, center - low);
  const [middle, half] = [low / 2 + high / 2, high / 2 - low / 2];
  return {
    center,
    scale,
    ...onto((low - center) / scale, (high - center) / scale),
    inverse: false,
    tOfInfinity: Infinity,
    t: (x) => (x - middle) / half,
    x: (t) => Math.min(Math.max(middle + half * t, low), high),
    factor: () => 1,
    series: (coefficients) => new TaylorSeries(coefficients, { center, scale }),
  };
}

/** u = scale / (x − center), for x between `low` and `high`, or if the centre is there, for x beyond them. */
export function multipoleDomain(low: number, high: number, center: number): Domain {
  const scale = Math.min(Math.abs(low - center), Math.abs(high - center));
  const ends = [scale / (low - center), scale / (high - center)];
  const { offset, slope } = onto(Math.min(...ends), Math.max(...ends));
  const outside = low < center && center < high;
  return {
    center,
    scale,
    offset,
    slope,
    inverse: true,
    tOfInfinity: offset,
    t: (x) => offset + slope * (scale / (x - center)),
    x(t) {
      const x = center + scale * (slope / (t - offset));
      // Rounding must not lead out of the domain.
      if (outside) return x < center ? Math.min(x, low) : Math.max(x, high);
      return Math.min(Math.max(x, low), high);
    },
    factor: (x) => 1 / (x - center),
    series: (coefficients) => new MultipoleSeries(coefficients, { center, scale }),
  };
}
