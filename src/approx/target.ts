// The function to approximate, as the methods see it: the error of a polynomial P is weight(t) · (value(t) − P(t)).
import { badArgument } from '../base/errors.js';
import { zeroMatrix } from '../linalg/matrix.js';
import { chebyshevExtrema, clenshaw, fillChebyshev } from './chebyshev.js';
import type { Domain } from './domain.js';
import { finite, leastSquares, type RealFunction } from './numerics.js';

export interface Sample {
  t: number;
  value: number;
  weight: number;
}

/** A closer t stands for an x so far away that many formulas have lost their digits there. */
const marginOfInfinity = 1e-6;

export class Target {
  /** Samples that are dense enough to show every wave of an error. */
  readonly grid: Sample[];
  readonly #fn: RealFunction;
  #sign = 0;

  constructor(
    fn: RealFunction,
    readonly domain: Domain,
    readonly terms: number,
    readonly relative: boolean,
  ) {
    this.#fn = fn;
    this.grid = this.samples(chebyshevExtrema(16 * terms + 512));
  }

  /** Whether the function can be asked at t. */
  reaches(t: number): boolean {
    return Math.abs(t - this.domain.tOfInfinity) > marginOfInfinity;
  }

  sample(t: number): Sample {
    const x = this.domain.x(t);
    const [exact, factor] = [this.#fn(x), this.domain.factor(x)];
    const value = exact / factor;
    if (!this.relative) return { t, value, weight: Math.abs(factor) };
    this.#sign ||= Math.sign(value);
    if (value * this.#sign > 0) return { t, value, weight: 1 / Math.abs(value) };
    throw badArgument('ERR_FMM_OUT_OF_RANGE', 'fn', 'free of zeros for a relative error', `${exact} at ${x}`);
  }

  /** Leaves out what cannot be reached. */
  samples(points: Iterable<number>): Sample[] {
    return [...points].filter((t) => this.reaches(t)).map((t) => this.sample(t));
  }

  /**
   * The Chebyshev coefficients with the least sum of squared errors at the samples. A `levelled` fit makes these
   * errors equal in size and alternating in sign instead, and takes one more sample than terms.
   */
  fit(samples: readonly Sample[], levelled = false): Float64Array {
    const cols = this.terms + Number(levelled);
    const matrix = zeroMatrix(samples.length, cols);
    const rhs = Float64Array.from(samples, ({ t, value, weight }, i) => {
      // A square system has the same solution under any weights, and is best conditioned without.
      const [factor, level] = samples.length === cols ? [1, 1 / weight] : [weight, 1];
      fillChebyshev(matrix.data.subarray(i * cols, i * cols + this.terms), t, factor);
      if (levelled) matrix.data[i * cols + this.terms] = i % 2 === 0 ? level : -level;
      return factor * value;
    });
    finite('The weight of an error', matrix.data);
    return finite('A coefficient', leastSquares(matrix, rhs).slice(0, this.terms));
  }
}

export function errorAt({ t, value, weight }: Sample, polynomial: RealFunction): number {
  return weight * (value - polynomial(t));
}

export function chebyshevSum(coefficients: Float64Array): RealFunction {
  return (t) => clenshaw(coefficients, t);
}
