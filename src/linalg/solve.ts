// The outer loop of both solvers. A method's own estimate of the residual drifts away from the truth, so it only ends
// a cycle. What counts is rhs − A·x, computed afresh, and the next cycle starts from that.

import { overflow } from '../errors.js';
import type { Field } from '../result.js';
import { addMultiple, copyOf, divided, firstNotFinite, norm, zeros } from '../vectors.js';
import { toField } from './operator.js';
import type { System } from './system.js';

/** What a solver found. For a complex system, the type argument is `Complex`. */
export interface SolveResult<Vector extends Field = Float64Array> {
  /** Always finite, and of the same kind as the right-hand side. */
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

export interface CycleResult {
  correction: Float64Array;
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
  addMultiple(residual, -1, await system.apply(x));
  const residualNorm = norm(residual);
  return Number.isFinite(residualNorm) ? { x, residual, residualNorm } : undefined;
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
    const { x, residual, residualNorm } = current;
    const target = Math.max(tolerance / relativeResidual(), Number.EPSILON);
    const result = await cycle(system, divided(residual, residualNorm), target, maxIterations - iterations);
    iterations += result.steps;
    const corrected = copyOf(x);
    addMultiple(corrected, residualNorm, result.correction);
    const next = await assess(system, corrected);
    stop = next ? result.stop : 'breakdown';
    if (!next) break;
    // Conjugate gradients lower the error while the residual may rise, so a run that was cut short is kept.
    if (next.residualNorm < residualNorm || stop === 'maxIterations') current = next;
    if (next.residualNorm > stalled * residualNorm && iterations < maxIterations) stop ??= 'stagnation';
  }

  system.pacer.throwIfAborted();
  const residual = relativeResidual();
  const converged = residual <= tolerance;
  const reason = converged ? 'converged' : (stop ?? 'maxIterations');
  return { solution: toField(current.x, system), converged, residual, iterations, reason };
}
