// The outer loop of both solvers. A method's own estimate of the residual drifts away from the truth, so it only ends
// a cycle. What counts is rhs − A·x, computed afresh, and the next cycle starts from the iterate where that is least.

import { overflow } from '../base/errors.js';
import { addMultiple, copyOf, divided, firstNotFinite, norm, zeros } from '../base/vectors.js';
import type { Field } from '../sum/result.js';
import { toField } from './operator.js';
import type { System } from './system.js';

/** What a solver found. For a complex system, the type argument is `Complex`. */
export interface SolveResult<Vector extends Field = Float64Array> {
  /** The iterate with the least residual. It is always finite, and of the same kind as the right-hand side. */
  solution: Vector;
  /** Whether `residual` is within the tolerance. */
  converged: boolean;
  /** ‖rhs − A·solution‖₂ / ‖rhs‖₂, from a product with the solution itself. It is 0 if the right-hand side is. */
  residual: number;
  /** The steps taken. Each applies the operator and the preconditioner once. */
  iterations: number;
  /**
   * Why it stopped. `'stagnation'`: a restart did not lower the residual. `'breakdown'`: the operator or the
   * preconditioner is singular, or a number overflowed. `'indefinite'`: conjugate gradients found that one of them is
   * not definite.
   */
  reason: 'converged' | 'maxIterations' | 'stagnation' | 'breakdown' | 'indefinite';
}

/** An iterate of a cycle. Its numbers are relative to the residual at which the cycle started. */
export interface Candidate {
  /** The norm of its residual, were there no rounding. */
  estimate: number;
  /** `rounding` is about the most that rounding can change its product with the operator. */
  form(): { correction: Float64Array; rounding: number };
}

export interface CycleResult {
  /** The last iterate first, and then those that may be better if it is not what it seems. */
  candidates: Candidate[];
  steps: number;
  /** Present if no further cycle should follow. */
  stop?: 'maxIterations' | 'breakdown' | 'indefinite';
}

/** Solves A·correction = residual, where that has norm 1, until at most `target` is left. It takes 1 step or more. */
export type Cycle = (system: System, residual: Float64Array, target: number, maxSteps: number) => Promise<CycleResult>;

/** A cycle that leaves more than this fraction of the residual has stalled. */
const stalled = 1 - 1e-10;

interface Iterate {
  x: Float64Array;
  residual: Float64Array;
  residualNorm: number;
}

/** Undefined if anything overflows. */
async function assess(system: System, x: Float64Array): Promise<Iterate | undefined> {
  if (firstNotFinite(x) >= 0) return undefined;
  const residual = copyOf(system.rhs);
  addMultiple(residual, -1, await system.applyAudited(x));
  const residualNorm = norm(residual);
  return Number.isFinite(residualNorm) ? { x, residual, residualNorm } : undefined;
}

/**
 * The best of the start and the candidates. Only those that could beat the best so far cost a product.
 * The computed residual of a huge iterate can be low by chance, so its disagreement with the estimate counts against it,
 * as far as rounding explains that.
 */
async function bestOf(system: System, start: Iterate, candidates: Candidate[], goal: number) {
  let [best, least, overflowed] = [start, 1, false];
  for (const [rank, { estimate, form }] of candidates.entries()) {
    if (rank > 0 && !(estimate < stalled * least)) continue;
    const { correction, rounding } = form();
    const x = copyOf(start.x);
    addMultiple(x, start.residualNorm, correction);
    const next = await assess(system, x);
    overflowed ||= !next && rank === 0;
    if (!next) continue;
    if (next.residualNorm <= goal) return { best: next, overflowed };
    const measured = next.residualNorm / start.residualNorm;
    const doubt = Math.min(rounding, 8 * Math.abs(measured - estimate));
    if (measured + doubt < least) [best, least] = [next, measured + doubt];
  }
  return { best, overflowed };
}

export async function solve(system: System, cycle: Cycle): Promise<SolveResult<Field>> {
  const { rhs, initialGuess, tolerance, maxIterations } = system;
  const rhsNorm = norm(rhs);
  if (rhsNorm === Infinity) throw overflow('The norm of rhs');
  const start =
    initialGuess && rhsNorm > 0
      ? await assess(system, initialGuess)
      : { x: zeros(rhs.length), residual: rhs, residualNorm: rhsNorm };
  if (!start) throw overflow('The residual of initialGuess');

  let current = start;
  let iterations = 0;
  let stop: SolveResult['reason'] | undefined;
  const relativeResidual = () => (rhsNorm > 0 ? current.residualNorm / rhsNorm : 0);
  while (relativeResidual() > tolerance && iterations < maxIterations && !stop) {
    const { residual, residualNorm } = current;
    const target = Math.max(tolerance / relativeResidual(), Number.EPSILON);
    const refinements = system.refinements();
    const result = await cycle(system, divided(residual, residualNorm), target, maxIterations - iterations);
    iterations += result.steps;
    const { best, overflowed } = await bestOf(system, current, result.candidates, tolerance * rhsNorm);
    current = best;
    stop = overflowed ? 'breakdown' : result.stop;
    // A cycle on a coarser operator says nothing about the next.
    if (system.refinements() > refinements) continue;
    if (best.residualNorm > stalled * residualNorm && iterations < maxIterations) stop ??= 'stagnation';
  }

  // Zero may have passed for a solution without any product.
  if (system.hidesShape && start.residual === rhs && iterations === 0) await system.apply(start.x);
  system.pacer.throwIfAborted();
  const residual = relativeResidual();
  const converged = residual <= tolerance;
  const reason = converged ? 'converged' : (stop ?? 'maxIterations');
  return { solution: toField(current.x, system), converged, residual, iterations, reason };
}
