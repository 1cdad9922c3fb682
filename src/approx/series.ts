import { badArgument, describe, invalidType } from '../base/errors.js';
import type { Numbers } from '../base/types.js';
import { addMultiple, copyOf, divided, zeros } from '../base/vectors.js';
import { readFinite, readNumber, readPositive, readPositiveInteger, readRecord } from '../validate/values.js';
import { readNumbers } from '../validate/vectors.js';
import { readCharges } from './charges.js';
import { finite } from './numerics.js';
import { flip, horner, shiftMultipole, shiftTaylor } from './pascal.js';

/** The form of a series that an operator returns. */
export interface SeriesOptions {
  /** The number of coefficients, at most 1000. Default: as many as before. */
  terms?: number | undefined;
  /** The unit of length. Each operator has a default that keeps the coefficients in range. */
  scale?: number | undefined;
}

const mostTerms = 1000;
const placeKeys = new Set(['center', 'scale']);
const formKeys = new Set(['terms', 'scale']);
const expansionKeys = new Set(['center', 'terms', 'scale']);

function readCoefficients(value: unknown): Float64Array {
  const coefficients = readNumbers('coefficients', value, undefined);
  readPositiveInteger('coefficients.length', coefficients.length, mostTerms);
  return copyOf(coefficients);
}

function readForm(options: unknown, usualTerms: number, usualScale: number) {
  const { terms = usualTerms, scale } = readRecord('options', options, formKeys);
  return {
    terms: readPositiveInteger('terms', terms, mostTerms),
    scale: scale === undefined ? usualScale : readPositive('scale', scale),
  };
}

export function readPoint(x: unknown): number {
  return readNumber('x', x, -Infinity, Infinity, 'a number');
}

const inRange = (coefficients: Float64Array) => finite('At this scale, a coefficient', coefficients);

function sumOf(left: Float64Array, right: Float64Array): Float64Array {
  const sum = copyOf(left);
  addMultiple(sum, 1, right);
  return inRange(sum);
}

/** Coefficients about a centre, in a unit of length. */
abstract class Series<Kind extends 'taylor' | 'multipole'> {
  readonly kind: Kind;
  readonly coefficients: Float64Array;
  readonly center: number;
  readonly scale: number;

  constructor(kind: Kind, coefficients: unknown, place: unknown) {
    const { center = 0, scale = 1 } = readRecord('options', place, placeKeys);
    this.kind = kind;
    this.coefficients = readCoefficients(coefficients);
    this.center = readFinite('center', center);
    this.scale = kind === 'multipole' && scale === 0 ? 0 : readPositive('scale', scale);
  }
}

/** Σₖ coefficients[k] · ((x − center) / scale)ᵏ, a local expansion: it describes a function near its centre. */
export class TaylorSeries extends Series<'taylor'> {
  /** By default the centre is 0 and the scale is 1. */
  constructor(coefficients: Numbers, place: { center?: number | undefined; scale?: number | undefined } = {}) {
    super('taylor', coefficients, place);
  }

  /** The value at x. */
  evaluate(x: number): number {
    return horner(this.coefficients, (readPoint(x) - this.center) / this.scale);
  }

  /** The same polynomial about another centre (L2L). The scale stays by default. */
  shift(center: number, options: SeriesOptions = {}): TaylorSeries {
    const offset = (readFinite('center', center) - this.center) / this.scale;
    const { terms, scale } = readForm(options, this.coefficients.length, this.scale);
    const coefficients = shiftTaylor(this.coefficients, offset, scale / this.scale, terms);
    return new TaylorSeries(inRange(coefficients), { center, scale });
  }

  /** The sum, with this series' centre and scale, and as many terms as the longer of the two. */
  add(other: TaylorSeries): TaylorSeries {
    if (!(other instanceof TaylorSeries)) throw invalidType('the other series', 'a TaylorSeries', other);
    const { center, scale } = this;
    const form = { scale, terms: Math.max(this.coefficients.length, other.coefficients.length) };
    const sum = sumOf(this.shift(center, form).coefficients, other.shift(center, form).coefficients);
    return new TaylorSeries(sum, { center, scale });
  }
}

/**
 * Σₖ coefficients[k] · scaleᵏ / (x − center)ᵏ⁺¹, a multipole expansion: it describes a function far from its centre.
 * The operators take the scale for the radius that holds the charges.
 */
export class MultipoleSeries extends Series<'multipole'> {
  /** By default the centre is 0 and the scale is 1. A scale of 0 stands for one charge at the centre. */
  constructor(coefficients: Numbers, place: { center?: number | undefined; scale?: number | undefined } = {}) {
    super('multipole', coefficients, place);
  }

  /**
   * The series of Σⱼ qⱼ / (x − yⱼ) (P2M). By default its centre is the middle of the charges, and its scale reaches
   * them.
   */
  static ofCharges(
    positions: Numbers,
    charges: Numbers,
    options: SeriesOptions & { terms: number; center?: number | undefined },
  ): MultipoleSeries {
    const given = readCharges(positions, charges);
    const low = given.positions.reduce((least, y) => Math.min(least, y), given.positions[0] ?? 0);
    const high = given.positions.reduce((most, y) => Math.max(most, y), low);
    const { center: place = low / 2 + high / 2, terms, scale: unit } = readRecord('options', options, expansionKeys);
    const center = readFinite('center', place);
    const moments = zeros(readPositiveInteger('terms', terms, mostTerms));
    const reach = given.positions.length > 0 ? Math.max(high - center, center - low) : 0;
    const scale = unit === undefined ? reach : readPositive('scale', unit);
    for (const [j, position] of given.positions.entries()) {
      const step = (position - center) / (scale || 1);
      let term = given.charges[j] as number;
      for (let k = 0; k < moments.length; k++, term *= step) moments[k] = (moments[k] as number) + term;
    }
    return new MultipoleSeries(inRange(moments), { center, scale });
  }

  /** The value at x. */
  evaluate(x: number): number {
    const distance = readPoint(x) - this.center;
    return horner(this.coefficients, this.scale / distance) / distance;
  }

  /** The series about another centre (M2M), where its leading terms are exact. By default the scale grows by the move. */
  shift(center: number, options: SeriesOptions = {}): MultipoleSeries {
    const move = this.center - readFinite('center', center);
    const { terms, scale } = readForm(options, this.coefficients.length, this.scale + Math.abs(move));
    const coefficients = shiftMultipole(this.coefficients, move / (scale || 1), this.scale / (scale || 1), terms);
    return new MultipoleSeries(inRange(coefficients), { center, scale });
  }

  /** The Taylor series of this function about a distant centre (M2L). By default its scale is the distance. */
  flip(center: number, options: SeriesOptions = {}): TaylorSeries {
    const distance = readFinite('center', center) - this.center;
    if (distance === 0) throw badArgument('ERR_FMM_OUT_OF_RANGE', 'center', 'apart from the pole', describe(center));
    const { terms, scale } = readForm(options, this.coefficients.length, Math.abs(distance));
    const coefficients = flip(this.coefficients, this.scale / distance, -scale / distance, terms);
    return new TaylorSeries(inRange(divided(coefficients, distance)), { center, scale });
  }

  /** The sum, about the smallest interval that holds center ± scale of both, with as many terms as the longer. */
  add(other: MultipoleSeries): MultipoleSeries {
    if (!(other instanceof MultipoleSeries)) throw invalidType('the other series', 'a MultipoleSeries', other);
    const gap = other.center - this.center;
    const [low, high] = [Math.min(-this.scale, gap - other.scale), Math.max(this.scale, gap + other.scale)];
    const [center, scale] = [this.center + (low / 2 + high / 2), high / 2 - low / 2];
    const form = { scale: scale || undefined, terms: Math.max(this.coefficients.length, other.coefficients.length) };
    const sum = sumOf(this.shift(center, form).coefficients, other.shift(center, form).coefficients);
    return new MultipoleSeries(sum, { center, scale });
  }
}
