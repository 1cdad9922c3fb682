import { controlKeys, limitKeys, readControl, readLimits } from '../validate/control.js';
import { readRecord } from '../validate/values.js';
import { type Job, onlyResultOf, runJob, runJobSync } from './job.js';
import type { InputLike, Only, PlanOptions, Strengths } from './options.js';
import type { FieldsOf, Result } from './result.js';
import { inputKeys, readInput } from './validate/input.js';
import { readSetup, setupKeys } from './validate/setup.js';

const optionKeys = new Set([...setupKeys, ...inputKeys, ...limitKeys, ...controlKeys]);

function evaluationJob(given: unknown): Job {
  const options = readRecord('options', given, optionKeys);
  const { setup, shape } = readSetup(options);
  const inputs = [readInput(options, shape)];
  return {
    setup,
    plan: undefined,
    inputs,
    script: shape.script,
    limits: readLimits(options),
    control: readControl(options),
  };
}

/**
 * Sums u(xᵢ) = Σⱼ qⱼ K(xᵢ, yⱼ) + dⱼ · ∇_y K(xᵢ, yⱼ) at every target xᵢ, off the event loop.
 * The arrays are copied before the call returns. For several sums over the same points, see `createPlan`.
 *
 * @example
 * const { potential, gradient } = await evaluate({ kernel: 'coulomb', dim: 3, sources, charges, gradient: true });
 */
export async function evaluate<Options extends PlanOptions & Strengths>(
  options: Only<Options, PlanOptions & InputLike<Options>>,
): Promise<Result<FieldsOf<Options>, Options>> {
  return onlyResultOf(await runJob(evaluationJob(options)));
}

/** Like `evaluate`, but blocks until the result is there. It still uses every thread. */
export function evaluateSync<Options extends PlanOptions & Strengths>(
  options: Only<Options, PlanOptions & InputLike<Options>>,
): Result<FieldsOf<Options>, Options> {
  return onlyResultOf(runJobSync(evaluationJob(options)));
}
