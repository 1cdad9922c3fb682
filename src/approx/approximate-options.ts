import { badArgument, describe } from '../base/errors.js';
import type { Complex, Numbers } from '../base/types.js';
import { readInterval } from '../validate/intervals.js';
import { readChoice, readFinite, type Unchecked } from '../validate/values.js';
import { type Domain, multipoleDomain, polynomialDomain } from './domain.js';

/** Powers of x − center on an interval, or of 1/(x − center) on an interval or outside one. */
type Place =
  | {
      /** Default: `'polynomial'`. */
      basis?: 'polynomial' | undefined;
      /** Where the approximation should hold. */
      interval: Numbers;
      /** The centre of the series. Default: the middle of the interval. */
      center?: number | undefined;
    }
  | { basis: 'multipole'; interval: Numbers; center: number }
  | {
      basis: 'multipole';
      /** The approximation should hold on both sides of this interval, which holds the centre. */
      outside: Numbers;
      center?: number | undefined;
    };

type Method =
  | {
      /** Default: `'interpolation'`. */
      method?: 'interpolation' | undefined;
      /** A rule, or one x for each term. Default: `'chebyshev'`. */
      points?: 'chebyshev' | 'equispaced' | 'adaptive' | Numbers | undefined;
    }
  | { method: 'least-squares' | 'remez' }
  | {
      method: 'taylor';
      /** f, f′, f″, … at the centre, or a function of the order that gives them. Not for a multipole. */
      derivatives: Numbers | ((order: number) => number);
    }
  | {
      method: 'taylor';
      /** The same function for complex arguments. */
      complex: (z: Complex<number>) => Complex<number>;
    };

/** Where and how `approximate` rounds a function. */
export type ApproximateOptions = Place &
  Method & {
    /** The number of coefficients, from 1 to 200. */
    terms: number;
    /** Which error to minimise and to report. Default: `'absolute'`. */
    error?: 'absolute' | 'relative' | undefined;
  };

export function refuse(name: string, value: unknown, circumstance: string): void {
  if (value !== undefined) throw badArgument('ERR_FMM_UNSUPPORTED', name, `left out ${circumstance}`, describe(value));
}

function readPlace({ basis = 'polynomial', interval, outside, center }: Unchecked): Domain {
  const multipole = readChoice('basis', basis, ['polynomial', 'multipole']) === 'multipole';
  if (!multipole) refuse('outside', outside, 'for a polynomial');
  if (outside !== undefined) refuse('interval', interval, 'with outside');
  const oneSided = multipole && outside === undefined;
  const [low, high] =
    outside === undefined ? readInterval('interval', interval, oneSided) : readInterval('outside', outside);
  const pole = center === undefined && !oneSided ? low / 2 + high / 2 : readFinite('center', center);
  if (!multipole) return polynomialDomain(low, high, pole);
  if (oneSided ? pole < low || pole > high : pole > low && pole < high) return multipoleDomain(low, high, pole);
  const expected = `${oneSided ? 'outside' : 'inside'} [${low}, ${high}]`;
  throw badArgument('ERR_FMM_OUT_OF_RANGE', 'center', expected, describe(pole));
}

export function readDomain(options: Unchecked): Domain {
  const domain = readPlace(options);
  if (Number.isFinite(domain.offset + domain.slope + domain.scale)) return domain;
  throw badArgument('ERR_FMM_OUT_OF_RANGE', 'center', 'close enough to tell the ends apart', describe(domain.center));
}
