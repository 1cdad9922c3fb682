import { badArgument, invalidType, overflow } from '../errors.js';
import type { Numbers } from '../options.js';
import { readExponent, readInterval } from '../validate/intervals.js';
import { isRecord, readChoice, readPositive, readPositiveInteger, readRecord } from '../validate/values.js';
import { firstNotFinite } from '../vectors.js';
import { native } from './addon.js';
import { mostRows, readTridiagonal } from './tridiagonal.js';

/**
 * The function w in ∫ f(x) w(x) dx. An `interval` [a, b] is [−1, 1] by default, and exponents must exceed −1.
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
  | { type: 'legendre'; interval?: Numbers | undefined }
  | { type: 'jacobi'; alpha: number; beta: number; interval?: Numbers | undefined }
  | { type: 'laguerre'; alpha?: number | undefined }
  | { type: 'hermite' }
  | { type: 'recurrence'; diagonal: Numbers; offDiagonal: Numbers; mass?: number | undefined };

/** ∫ f(x) w(x) dx ≈ Σ weights[k] · f(nodes[k]). */
export interface Quadrature {
  /** In ascending order. */
  nodes: Float64Array;
  weights: Float64Array;
}

const types = ['legendre', 'jacobi', 'laguerre', 'hermite', 'recurrence'] as const;
const parameters = {
  legendre: ['interval'],
  jacobi: ['alpha', 'beta', 'interval'],
  laguerre: ['alpha'],
  hermite: [],
  recurrence: ['diagonal', 'offDiagonal', 'mass'],
};

function jacobiRule(alpha: number, beta: number, interval: unknown, n: number): Quadrature {
  const [low, high] = interval === undefined ? [-1, 1] : readInterval('weight.interval', interval);
  const [middle, half] = [low / 2 + high / 2, high / 2 - low / 2];
  const { nodes, weights } = native.gaussQuadrature({ type: 'jacobi', alpha, beta }, n);
  const root = half ** ((alpha + beta + 1) / 2);
  const scaled = weights.map((weight) => weight * root * root);
  if (firstNotFinite(scaled) >= 0) throw overflow('The integral of the weight');
  return { nodes: nodes.map((node) => middle + half * node), weights: scaled };
}

function recurrenceRule({ diagonal, offDiagonal }: ReturnType<typeof readTridiagonal>, mass: number, n: number) {
  if (diagonal.length < n) {
    throw badArgument('ERR_FMM_INVALID_LENGTH', 'weight.diagonal.length', `at least n (${n})`, String(diagonal.length));
  }
  const leading = { diagonal: diagonal.subarray(0, n), offDiagonal: offDiagonal.subarray(0, n - 1) };
  return native.gaussQuadrature({ type: 'recurrence', ...leading, mass }, n);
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
  const given = readRecord('weight', record, new Set(['type', ...parameters[type]]));
  const count = readPositiveInteger('n', n, mostRows.first / 2);
  switch (type) {
    case 'legendre':
      return jacobiRule(0, 0, given.interval, count);
    case 'jacobi':
      return jacobiRule(
        readExponent('weight.alpha', given.alpha),
        readExponent('weight.beta', given.beta),
        given.interval,
        count,
      );
    case 'laguerre': {
      const { alpha = 0 } = given;
      return native.gaussQuadrature({ type, alpha: readExponent('weight.alpha', alpha) }, count);
    }
    case 'hermite':
      return native.gaussQuadrature({ type }, count);
    case 'recurrence': {
      const { diagonal, offDiagonal, mass = 1 } = given;
      return recurrenceRule(
        readTridiagonal('weight.', diagonal, offDiagonal),
        readPositive('weight.mass', mass),
        count,
      );
    }
  }
}
