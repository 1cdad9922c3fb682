// Hestenes and Stiefel's method. All its scalars are real for a Hermitian operator, so complex vectors need no more.
import type { Complex, Numbers } from '../base/types.js';
import { addMultiple, copyOf, dot, firstNotFinite, norm, zeros } from '../base/vectors.js';
import type { Field } from '../sum/result.js';
import { readRecord } from '../validate/values.js';
import type { Operator, VectorLike } from './operator.js';
import { Smoothing } from './smoothing.js';
import { type CycleResult, type SolveResult, solve } from './solve.js';
import { readSystem, type SolveOptions, type System, solveKeys } from './system.js';

const optionKeys = new Set(solveKeys);

/** A definite quadratic form is never zero, and keeps the sign of its previous value, if there was one. */
function faultOf(form: number, previous: number): CycleResult['stop'] {
  if (!Number.isFinite(form)) return 'breakdown';
  return form === 0 || Math.sign(form) === -Math.sign(previous) ? 'indefinite' : undefined;
}

async function cycle(system: System, residual: Float64Array, target: number, maxSteps: number): Promise<CycleResult> {
  const correction = zeros(residual.length);
  const smoothing = new Smoothing(residual);
  const result = (steps: number, stop?: CycleResult['stop']): CycleResult => ({
    candidates: smoothing.candidates(correction, norm(residual)),
    steps,
    ...(stop && { stop }),
  });
  let last = { direction: correction, energy: 0, curvature: 0 };
  for (let steps = 1; steps <= maxSteps; steps++) {
    const direction = system.precondition ? await system.precondition(residual) : copyOf(residual);
    const energy = dot(residual, direction);
    if (steps > 1) addMultiple(direction, energy / last.energy, last.direction);
    const early = firstNotFinite(direction) >= 0 ? 'breakdown' : faultOf(energy, last.energy);
    if (early) return result(steps, early);

    const image = await system.apply(direction);
    const curvature = dot(direction, image);
    const stop = faultOf(curvature, last.curvature);
    if (stop) return result(steps, stop);

    addMultiple(correction, energy / curvature, direction);
    addMultiple(residual, -energy / curvature, image);
    smoothing.add(correction, residual, norm(image) / norm(direction));
    const left = norm(residual);
    if (left <= target) return result(steps);
    if (!Number.isFinite(left)) return result(steps, 'breakdown');
    last = { direction, energy, curvature };
  }
  return result(maxSteps, 'maxIterations');
}

/**
 * Solves (operator + diagonal)·x = rhs by conjugate gradients. That sum and the preconditioner must be symmetric (or
 * Hermitian) and definite, of either sign. Not converging is no error: look at `converged` in the result.
 *
 * @example
 * const { solution, converged } = await conjugateGradient(plan, rhs, { diagonal: 100, tolerance: 1e-8 });
 */
export function conjugateGradient(operator: Operator, rhs: Numbers, options?: SolveOptions): Promise<SolveResult>;
/** The same for a complex system. */
export function conjugateGradient(
  operator: Operator<Complex>,
  rhs: Complex<Numbers>,
  options?: SolveOptions<Complex>,
): Promise<SolveResult<Complex>>;
/** The same for either kind. It comes last, as the compiler explains a mistake by the last overload. */
export function conjugateGradient<Rhs extends object>(
  operator: Operator<VectorLike<Rhs>>,
  rhs: Rhs & (Numbers | Complex<Numbers>),
  options?: SolveOptions<VectorLike<Rhs>>,
): Promise<SolveResult<VectorLike<Rhs>>>;
export async function conjugateGradient(
  operator: unknown,
  rhs: unknown,
  options: unknown = {},
): Promise<SolveResult<Field>> {
  return solve(readSystem(operator, rhs, readRecord('options', options, optionKeys)), cycle);
}
