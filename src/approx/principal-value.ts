import { badArgument, describe, inaccurate } from '../base/errors.js';
import { Pacer } from '../base/pacer.js';
import type { Numbers } from '../base/types.js';
import { copyOf, zeros } from '../base/vectors.js';
import { evaluate } from '../sum/evaluate.js';
import { readControl } from '../validate/control.js';
import { readExponent, readInterval } from '../validate/intervals.js';
import { readNumber, readRecord } from '../validate/values.js';
import { readNumbers } from '../validate/vectors.js';
import { finite, readFunction } from './numerics.js';
import { correction, type Panel } from './panel.js';
import { countBelow, distanceTo, subdivide } from './subdivision.js';

/** The integral that `principalValue` computes. */
export interface PrincipalValueOptions {
  /** The ends [a, b] of the integral. */
  interval: Numbers;
  /** The points z, inside the interval or outside, but not at an end. */
  targets: Numbers;
  /** Multiplies `fn` by (b − x)^alpha, which is then integrated without loss. Above −1. Default: 0. */
  alpha?: number | undefined;
  /** The same for (x − a)^beta. */
  beta?: number | undefined;
  /** The error allowed, relative to the integrand's mean magnitude or to that near z: 1e-12 to 1e-1. Default: 1e-6. */
  tolerance?: number | undefined;
  /** Aborting it fails the call with an `AbortError`. */
  signal?: AbortSignal | undefined;
}

const optionKeys = new Set(['interval', 'targets', 'alpha', 'beta', 'tolerance', 'signal']);
const targetsPerStep = 4096;

function readProblem(fn: unknown, options: unknown) {
  const given = readRecord('options', options, optionKeys);
  const { alpha = 0, beta = 0, tolerance: asked = 1e-6 } = given;
  const [a, b] = readInterval('interval', given.interval);
  const exponents = { alpha: readExponent('alpha', alpha), beta: readExponent('beta', beta) };
  const tolerance = readNumber('tolerance', asked, 1e-12, 1e-1, 'a number from 1e-12 to 1e-1');
  const targets = copyOf(readNumbers('targets', given.targets, undefined));
  const bad = targets.findIndex((z) => z === a || z === b);
  if (bad >= 0)
    throw badArgument('ERR_FMM_OUT_OF_RANGE', `targets[${bad}]`, 'apart from the ends', describe(targets[bad]));
  if (Math.max(Math.abs(a), Math.abs(b)) * Number.EPSILON > (b - a) * Math.min(tolerance / 32, 1e-7)) {
    throw inaccurate(`The interval is too short beside its distance from 0 for a tolerance of ${tolerance}.`);
  }
  const { signal } = readControl(given);
  return { integrand: { fn: readFunction('fn', fn), a, b, ...exponents }, targets, tolerance, signal };
}

/** One of the two rules of every panel, as charges for the kernel 1/(z − x). */
function chargesOf(panels: readonly Panel[], side: 0 | 1) {
  const count = (panels[0] as Panel).rules[side].nodes.length;
  const [sources, charges] = [zeros(panels.length * count), zeros(panels.length * count)];
  for (const [at, { rules }] of panels.entries()) {
    const { nodes, weights, values } = rules[side];
    sources.set(nodes, at * count);
    charges.set(
      values.map((value, k) => -value * (weights[k] as number)),
      at * count,
    );
  }
  return { sources, charges };
}

/**
 * The Cauchy principal value of ∫ fn(x) / (x − z) dx at many points z, in about linear time. Adaptive Gauss rules turn
 * the integral into a fast sum, and the panels next to each z are integrated in closed form.
 *
 * @example
 * const values = await principalValue(Math.exp, { interval: [-1, 1], targets, tolerance: 1e-10 });
 */
export async function principalValue(fn: (x: number) => number, options: PrincipalValueOptions): Promise<Float64Array> {
  const { integrand, targets, tolerance, signal } = readProblem(fn, options);
  const pacer = new Pacer(signal);
  const sorted = targets.toSorted();
  const panels = await subdivide(integrand, sorted, tolerance, pacer);

  // A target takes the rule whose nodes are further away, so that its correction cancels no large term.
  const rules = [chargesOf(panels, 0), chargesOf(panels, 1)] as const;
  const sideOf = (z: number) => Number(distanceTo(rules[1].sources, z) > distanceTo(rules[0].sources, z));
  const result = zeros(targets.length);
  const tiny = Number.EPSILON * (integrand.b - integrand.a);
  for (const side of [0, 1] as const) {
    const own = sorted.filter((z) => sideOf(z) === side);
    const sum = { ...rules[side], targets: own, tolerance: Math.max(tolerance / 1000, 1e-14), signal };
    const { potential } = await evaluate({ kernel: 'cauchy', dim: 1, ...sum });
    for (const panel of panels) {
      const missed = correction(panel, panel.rules[side], tiny);
      const [first, end] = [countBelow(own, panel.nearZone[0]), countBelow(own, panel.nearZone[1])];
      for (let i = first; i < end; i++) {
        if (i % targetsPerStep === 0) await pacer.checkpoint();
        potential[i] = (potential[i] as number) + missed(own[i] as number);
      }
    }
    for (let i = 0; i < targets.length; i++) {
      if (i % targetsPerStep === 0) await pacer.checkpoint();
      const at = countBelow(own, targets[i] as number);
      if (own[at] === targets[i]) result[i] = potential[at] as number;
    }
  }
  return finite('The integral', result);
}
