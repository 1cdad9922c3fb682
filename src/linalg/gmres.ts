// Saad and Schultz's method, in its flexible form: the preconditioner acts on the right, and may change between calls.
import type { Complex, Numbers } from '../base/types.js';
import { addMultiple, divided, dot, firstNotFinite, norm, partsOf, zeros } from '../base/vectors.js';
import type { Field } from '../sum/result.js';
import { readPositiveInteger, readRecord } from '../validate/values.js';
import { HessenbergLeastSquares, negated, plus, real, type Scalar } from './least-squares.js';
import type { Operator, VectorLike } from './operator.js';
import { type CycleResult, type SolveResult, solve } from './solve.js';
import { readSystem, type SolveOptions, type System, solveKeys } from './system.js';

/** The options of `gmres`. For a complex system, the type argument is `Complex`. */
export interface GmresOptions<Vector extends Field = Float64Array> extends SolveOptions<Vector> {
  /** The iterations between restarts. Each keeps one vector, or two with a preconditioner. Default: 50. */
  restart?: number | undefined;
}

const optionKeys = new Set([...solveKeys, 'restart']);

/** The part of a product that may be rounding alone. */
const rounding = 16 * Number.EPSILON;

/** xᴴ·y. */
function innerProduct(x: Float64Array, y: Float64Array, complex: boolean): Scalar {
  if (!complex) return real(dot(x, y));
  const [a, b] = [partsOf(x), partsOf(y)];
  return { re: dot(x, y), im: dot(a.re, b.im) - dot(a.im, b.re) };
}

/** y += factor·x. Only complex vectors meet a factor that is not real. */
function addScaled(y: Float64Array, factor: Scalar, x: Float64Array): void {
  addMultiple(y, factor.re, x);
  if (factor.im === 0) return;
  const [to, from] = [partsOf(y), partsOf(x)];
  addMultiple(to.re, -factor.im, from.im);
  addMultiple(to.im, factor.im, from.re);
}

/** Takes the components along the basis out of `vector`, by modified Gram-Schmidt, and returns them. */
function project(vector: Float64Array, basis: readonly Float64Array[], complex: boolean): Scalar[] {
  return basis.map((member) => {
    const component = innerProduct(member, vector, complex);
    addScaled(vector, negated(component), member);
    return component;
  });
}

async function cycle(system: System, residual: Float64Array, target: number, maxSteps: number): Promise<CycleResult> {
  const basis = [residual];
  const directions: Float64Array[] = [];
  const problem = new HessenbergLeastSquares();
  /** A lower bound on the norm of the operator. */
  let gain = 0;

  function iterate(steps: number) {
    const correction = zeros(residual.length);
    for (const [j, weight] of problem.solve(steps).entries()) {
      addScaled(correction, weight, directions[j] as Float64Array);
    }
    return { correction, rounding: Number.EPSILON * gain * norm(correction) };
  }

  /** Near a singular system the later iterates grow until rounding spoils them, so all are candidates. */
  function result(stop?: 'breakdown'): CycleResult {
    const candidates = problem.minima.map((estimate, steps) => ({ estimate, form: () => iterate(steps) })).reverse();
    return { candidates, steps: directions.length, ...(stop && { stop }) };
  }

  for (let newest = residual, largest = 0; ; ) {
    const direction = system.precondition ? await system.precondition(newest) : newest;
    directions.push(direction);
    if (firstNotFinite(direction) >= 0) return result('breakdown');
    const image = await system.apply(direction);
    const length = norm(image);
    largest = Math.max(largest, length);
    gain = Math.max(gain, system.precondition ? length / norm(direction) : length);

    let entries = project(image, basis, system.complex);
    // After much cancellation, what is left is no longer orthogonal.
    if (norm(image) < 1e-3 * length) {
      const more = project(image, basis, system.complex);
      entries = entries.map((entry, i) => plus(entry, more[i] as Scalar));
    }
    const below = norm(image);
    if (!problem.append(entries, below, rounding * largest)) return result('breakdown');
    if (problem.residual <= target || below <= rounding * length || directions.length === maxSteps) return result();
    newest = divided(image, below);
    basis.push(newest);
  }
}

/**
 * Solves (operator + diagonal)·x = rhs by restarted GMRES, which needs no symmetry. Not converging is no error: look at
 * `converged` in the result.
 *
 * @example
 * const { solution, converged } = await gmres(plan, rhs, { diagonal: 0.5, tolerance: 1e-8 });
 */
export function gmres(operator: Operator, rhs: Numbers, options?: GmresOptions): Promise<SolveResult>;
/** The same for a complex system. */
export function gmres(
  operator: Operator<Complex>,
  rhs: Complex<Numbers>,
  options?: GmresOptions<Complex>,
): Promise<SolveResult<Complex>>;
/** The same for either kind. It comes last, as the compiler explains a mistake by the last overload. */
export function gmres<Rhs extends object>(
  operator: Operator<VectorLike<Rhs>>,
  rhs: Rhs & (Numbers | Complex<Numbers>),
  options?: GmresOptions<VectorLike<Rhs>>,
): Promise<SolveResult<VectorLike<Rhs>>>;
export async function gmres(operator: unknown, rhs: unknown, options: unknown = {}): Promise<SolveResult<Field>> {
  const given = readRecord('options', options, optionKeys);
  const { restart: givenRestart = 50 } = given;
  const restart = readPositiveInteger('restart', givenRestart);
  return solve(readSystem(operator, rhs, given), (system, residual, target, maxSteps) =>
    cycle(system, residual, target, Math.min(maxSteps, restart, system.size)),
  );
}
