/// <reference lib="esnext.disposable" preserve="true" />
import { addon } from '../addon.js';
import type { JobControl } from '../base/types.js';
import { controlKeys, type Limits, limitKeys, readControl, readLimits } from '../validate/control.js';
import { readRecord, type Unchecked } from '../validate/values.js';
import type { InputRequest, JobOutcome, NativeResult, PlanHandle, Steering } from './addon-types.js';
import type { Info } from './info.js';
import { type Job, onlyResultOf, resultsOf, runJob, runJobSync } from './job.js';
import type { ApplyInput, Checked, InputLike, Only, PlanOptions, Strengths } from './options.js';
import type { Fields, FieldsOf, Result } from './result.js';
import { withoutFailures } from './script.js';
import { inputKeys, readInput, readInputs } from './validate/input.js';
import { readSetup, type Shape, setupKeys } from './validate/setup.js';

type ApplyOptions<Input> = Only<Input, InputLike<Input> & JobControl>;

type ResultEach<Planned, Inputs> = {
  -readonly [Index in keyof Inputs]: Result<Planned, Inputs[Index]>;
};

/**
 * Points sorted and made ready for any number of sums, which may run at the same time.
 * The plan's `threads` and `maxMemory` hold for each of them.
 *
 * The type argument lists the fields for real charges, as in `Plan<{ potential: Float64Array }>`.
 */
export interface Plan<Planned = Fields> {
  /** How the plan was made, and the memory that it holds. */
  readonly info: Info;
  /** Sums one input, off the event loop. The arrays are copied before the call returns. */
  apply<Input extends Strengths & JobControl>(input: ApplyOptions<Input>): Promise<Result<Planned, Input>>;
  /** Like `apply`, but blocks until the result is there. */
  applySync<Input extends Strengths & JobControl>(input: ApplyOptions<Input>): Result<Planned, Input>;
  /** Sums several inputs, sharing the work on distances between them. The results are in the inputs' order. */
  applyMany<const Inputs extends readonly ApplyInput[]>(
    inputs: Checked<Inputs, readonly ApplyInput[]>,
    control?: JobControl,
  ): Promise<ResultEach<Planned, Inputs>>;
  /** Frees the plan's memory once pending applies have finished. Later ones fail with `ERR_FMM_DISPOSED`. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}

/** An apply whose accuracy, and so its expansion order, the caller chooses. */
export type SteeredApply = (input: ApplyInput & JobControl, steering: Steering) => Promise<NativeResult>;

const planKeys = new Set([...setupKeys, ...limitKeys, ...controlKeys]);
const applyKeys = new Set([...inputKeys, ...controlKeys]);
const applyManyKeys = new Set(controlKeys);

/** Before Node 24, a sandbox such as jsdom has no Symbol.dispose. Compilers of `using` then look for this one. */
const disposeKey: typeof Symbol.dispose = (Symbol.dispose ?? Symbol.for('Symbol.dispose')) as typeof Symbol.dispose;

class NativePlan<Planned> implements Plan<Planned> {
  readonly info: Info;
  readonly #handle: PlanHandle;
  readonly #shape: Shape;
  readonly #limits: Limits;

  constructor(outcome: JobOutcome, shape: Shape, limits: Limits) {
    // A job without inputs always gives both.
    const { plan, info } = outcome as Required<JobOutcome>;
    this.info = info;
    this.#handle = plan;
    this.#shape = shape;
    this.#limits = limits;
  }

  async apply<Input>(input: unknown): Promise<Result<Planned, Input>> {
    return onlyResultOf(await runJob(this.#singleJob(input)));
  }

  applySync<Input>(input: unknown): Result<Planned, Input> {
    return onlyResultOf(runJobSync(this.#singleJob(input)));
  }

  async applyMany<Inputs>(inputs: unknown, control: unknown = {}): Promise<ResultEach<Planned, Inputs>> {
    const job = this.#job(readInputs(inputs, this.#shape), readRecord('control', control, applyManyKeys));
    return resultsOf(await runJob(job));
  }

  /** Undefined for any other object, such as a wrapper around a plan. */
  static steered(plan: object): SteeredApply | undefined {
    if (!(#handle in plan) || plan.apply !== NativePlan.prototype.apply) return undefined;
    return async (input, steering) => {
      const job = plan.#singleJob(input);
      for (const request of job.inputs ?? []) request.steering = steering;
      return onlyResultOf(await runJob(job));
    };
  }

  /** The plan as a matrix from charges to potentials. Undefined for any other object. */
  static matrixShapeOf(plan: object): { rows: number; cols: number } | undefined {
    if (!(#shape in plan)) return undefined;
    const { kernel, dim, sourceCount, targetCount } = plan.#shape;
    const [charges, outputs] = kernel.traits.widths[dim] ?? [1, 1];
    return { rows: targetCount * outputs, cols: sourceCount * charges };
  }

  dispose(): void {
    addon.dispose(this.#handle);
  }

  [disposeKey](): void {
    this.dispose();
  }

  #singleJob(given: unknown): Job {
    const input = readRecord('input', given, applyKeys);
    return this.#job([readInput(input, this.#shape)], input);
  }

  #job(inputs: InputRequest[], control: Unchecked): Job {
    const { script } = this.#shape;
    return {
      setup: undefined,
      plan: this.#handle,
      inputs,
      script: script && (inputs.some(({ verify }) => verify) ? script : withoutFailures(script)),
      limits: this.#limits,
      control: readControl(control),
    };
  }
}

export const { steered, matrixShapeOf } = NativePlan;

/** The checked job that makes a plan. */
export function planningJob(given: unknown): Job & { shape: Shape } {
  const options = readRecord('options', given, planKeys);
  const { setup, shape } = readSetup(options);
  return {
    setup,
    shape,
    plan: undefined,
    inputs: undefined,
    script: shape.script,
    limits: readLimits(options),
    control: readControl(options),
  };
}

/**
 * Does the work that depends only on the points, off the event loop. `signal` and `onProgress` cover only this work.
 *
 * @example
 * using plan = await createPlan({ kernel: 'log', dim: 2, sources, tolerance: 1e-9 });
 * const { potential } = await plan.apply({ charges });
 */
export async function createPlan<Options extends PlanOptions>(
  options: Only<Options, PlanOptions>,
): Promise<Plan<FieldsOf<Options>>> {
  const job = planningJob(options);
  return new NativePlan(await runJob(job), job.shape, job.limits);
}

/** Like `createPlan`, but blocks until the plan is there. */
export function createPlanSync<Options extends PlanOptions>(
  options: Only<Options, PlanOptions>,
): Plan<FieldsOf<Options>> {
  const job = planningJob(options);
  return new NativePlan(runJobSync(job), job.shape, job.limits);
}
