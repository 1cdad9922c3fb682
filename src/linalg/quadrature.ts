import { badArgument, invalidType } from '../base/errors.js';
import type { Numbers } from '../base/types.js';
import { readExponent, readInterval } from '../validate/intervals.js';
import {
  isRecord,
  readChoice,
  readPositive,
  readPositiveInteger,
  readRecord,
  type Unchecked,
} from '../validate/values.js';
import { native, type WeightRequest } from './addon.js';
import type { Quadrature } from './results.js';
import { mostRows, readTridiagonal } from './tridiagonal.js';

/**
 * The function w in ∫ f(x) w(x) dx. An `interval` [a, b] is [−1, 1] by default, and exponents must exceed −1
 * and be at most 10,000. A `mass` scales the weight to have that integral, which helps where its own is out of range.
 *
 * - `'legendre'`: 1 on the interval.
 * - `'jacobi'`: (b − x)^alpha · (x − a)^beta on the interval.
 * - `'laguerre'`: x^alpha · e^(−x) on [0, ∞). `alpha` is 0 by default.
 * - `'hermite'`: e^(−x²) on the whole line.
 * - `'recurrence'`: the weight of integral `mass`, 1 by default, whose orthonormal polynomials satisfy
 *   x·pₖ = offDiagonal[k − 1]·pₖ₋₁ + diagonal[k]·pₖ + offDiagonal[k]·pₖ₊₁.
 */
export type Weight =
  | 'legendre'
  | 'laguerre'
  | 'hermite'
  | { type: 'legendre'; interval?: Numbers | undefined; mass?: number | undefined }
  | { type: 'jacobi'; alpha: number; beta: number; interval?: Numbers | undefined; mass?: number | undefined }
  | { type: 'laguerre'; alpha?: number | undefined; mass?: number | undefined }
  | { type: 'hermite'; mass?: number | undefined }
  | { type: 'recurrence'; diagonal: Numbers; offDiagonal: Numbers; mass?: number | undefined };

const types = ['legendre', 'jacobi', 'laguerre', 'hermite', 'recurrence'] as const;
const parameters = {
  legendre: ['interval'],
  jacobi: ['alpha', 'beta', 'interval'],
  laguerre: ['alpha'],
  hermite: [],
  recurrence: ['diagonal', 'offDiagonal'],
};

function readEnds(interval: unknown) {
  const [low, high] = interval === undefined ? [-1, 1] : readInterval('weight.interval', interval);
  return { low, high };
}

function readRecurrence(given: Unchecked, n: number) {
  const { diagonal, offDiagonal } = readTridiagonal('weight.', given.diagonal, given.offDiagonal);
  if (diagonal.length < n) {
    throw badArgument('ERR_FMM_INVALID_LENGTH', 'weight.diagonal.length', `at least n (${n})`, String(diagonal.length));
  }
  return { diagonal: diagonal.subarray(0, n), offDiagonal: offDiagonal.subarray(0, n - 1) };
}

function readWeight(type: (typeof types)[number], given: Unchecked, n: number): WeightRequest {
  const { mass: givenMass } = given;
  const mass = givenMass === undefined ? undefined : readPositive('weight.mass', givenMass);
  switch (type) {
    case 'legendre':
      return { type: 'jacobi', alpha: 0, beta: 0, ...readEnds(given.interval), mass };
    case 'jacobi': {
      const [alpha, beta] = [readExponent('weight.alpha', given.alpha), readExponent('weight.beta', given.beta)];
      return { type, alpha, beta, ...readEnds(given.interval), mass };
    }
    case 'laguerre': {
      const { alpha = 0 } = given;
      return { type, alpha: readExponent('weight.alpha', alpha), mass };
    }
    case 'hermite':
      return { type, mass };
    case 'recurrence':
      return { type, ...readRecurrence(given, n), mass };
  }
}

/**
 * The rule of `n` nodes that integrates polynomials of degree below 2n exactly against a weight.
 * It blocks for O(n²) operations.
 *
 * @example
 * const { nodes, weights } = gaussQuadrature({ type: 'legendre', interval: [0, 1] }, 16);
 */
export function gaussQuadrature(weight: Weight, n: number): Quadrature {
  const record: unknown = typeof weight === 'string' ? { type: weight } : weight;
  if (!isRecord(record)) throw invalidType('weight', 'a name or an object', weight);
  const type = readChoice(record === weight ? 'weight.type' : 'weight', record.type, types);
  const given = readRecord('weight', record, new Set(['type', 'mass', ...parameters[type]]));
  const count = readPositiveInteger('n', n, mostRows.first / 2);
  return native.gaussQuadrature(readWeight(type, given, count), count);
}
