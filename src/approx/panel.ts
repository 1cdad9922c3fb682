// One piece of a Cauchy integral, with two Gauss rules whose nodes interlace: no point is close to a node of both.

import { dot } from '../base/vectors.js';
import { gaussQuadrature } from '../linalg/quadrature.js';
import type { Quadrature } from '../linalg/results.js';
import { lagrangeBasis } from './lagrange.js';
import { largestMagnitude, type RealFunction } from './numerics.js';

/** fn(x) · (b − x)^alpha · (x − a)^beta on [a, b]. */
export interface Integrand {
  fn: RealFunction;
  a: number;
  b: number;
  alpha: number;
  beta: number;
}

export interface SampledRule extends Quadrature {
  values: Float64Array;
}

const order = 16;
const legendreRules = new Map<number, Quadrature>();

function ruleOn(low: number, high: number, alpha: number, beta: number, n: number): Quadrature {
  if (alpha !== 0 || beta !== 0) return gaussQuadrature({ type: 'jacobi', alpha, beta, interval: [low, high] }, n);
  const rule = legendreRules.get(n) ?? gaussQuadrature('legendre', n);
  legendreRules.set(n, rule);
  const [middle, half] = [low / 2 + high / 2, high / 2 - low / 2];
  return { nodes: rule.nodes.map((t) => middle + half * t), weights: rule.weights.map((weight) => weight * half) };
}

export class Panel {
  readonly rules: [SampledRule, SampledRule];
  /** Whether its rules hold a singular factor of the integrand, so that it must not be near a target. */
  readonly singular: boolean;
  /** Beyond these, the rules are exact to rounding for a polynomial over x − z. */
  readonly nearZone: [number, number];
  /** The integral of the integrand's magnitude, and the largest of its values. */
  readonly mass: number;
  readonly height: number;
  /** How far the integrand is from a polynomial: at most, and integrated. */
  readonly defect = { largest: 0, integral: 0 };

  constructor(
    { fn, a, b, alpha, beta }: Integrand,
    readonly low: number,
    readonly high: number,
  ) {
    const [middle, half] = [low / 2 + high / 2, high / 2 - low / 2];
    const [ownAlpha, ownBeta] = [high === b ? alpha : 0, low === a ? beta : 0];
    const rest = (x: number) => fn(x) * (b - x) ** (alpha - ownAlpha) * (x - a) ** (beta - ownBeta);
    const sampled = (n: number) => {
      const { nodes, weights } = ruleOn(low, high, ownAlpha, ownBeta, n);
      return { nodes, weights, values: nodes.map(rest) };
    };
    this.rules = [sampled(order), sampled(order + 1)];
    this.singular = ownAlpha !== 0 || ownBeta !== 0;
    this.nearZone = [middle - 1.8 * half, middle + 1.8 * half];

    const [{ nodes, values }, finer] = this.rules;
    this.mass = dot(finer.weights, finer.values.map(Math.abs));
    this.height = this.singular ? 0 : largestMagnitude(values);
    const basis = lagrangeBasis(nodes);
    const compare = (x: number, value: number, weight: number) => {
      const gap = Math.abs(value - dot(basis(x), values));
      this.defect.largest = Math.max(this.defect.largest, gap);
      this.defect.integral += gap * weight;
    };
    for (const [k, x] of finer.nodes.entries()) compare(x, finer.values[k] as number, finer.weights[k] as number);
    // A jump may hide beyond the outer nodes. The ends themselves are spared, since singularities like round numbers.
    const hair = Number.EPSILON * Math.max(Math.abs(low), Math.abs(high));
    const [left, right] = [low === a ? low + hair : low - hair, high === b ? high - hair : high + hair];
    compare(left, rest(left), (finer.weights[0] as number) / 2);
    compare(right, rest(right), (finer.weights[order] as number) / 2);
  }

  /** Whether the nodes of its halves would still be distinct numbers. */
  get divisible(): boolean {
    return this.high - this.low > Math.max(2e-13 * Math.max(Math.abs(this.low), Math.abs(this.high)), 1e-280);
  }
}

/**
 * What a panel's rule misses at a nearby z. With P through its values, (P(x) − P(z)) / (x − z) is a polynomial and is
 * integrated exactly. That leaves P(z) times the rule's error for 1/(x − z).
 *
 * A z on the border of two panels has the logarithm of zero from each, with opposite signs: `tiny` stands for both.
 */
export function correction({ low, high }: Panel, { nodes, weights, values }: SampledRule, tiny: number): RealFunction {
  const basis = lagrangeBasis(nodes);
  return (z) => {
    const exact = Math.log((Math.abs(high - z) || tiny) / (Math.abs(low - z) || tiny));
    return dot(basis(z), values) * nodes.reduce((rest, x, k) => rest - (weights[k] as number) / (x - z), exact);
  };
}
