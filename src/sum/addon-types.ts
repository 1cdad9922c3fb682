// The contract with native/addon. The addon trusts the shapes and checks only that numbers are finite.
import type { Info } from './info.js';
import type { KernelName } from './kernel-table.js';
import type { Tuning } from './options.js';

export type FieldName = 'potential' | 'gradient' | 'hessian';

export interface PlanRequest {
  kernel: KernelName;
  /** In the order of the kernel's description. A complex number is two, a flag 0 or 1, and a function 0. */
  parameters: number[];
  dim: number;
  sources: Float64Array;
  targets: Float64Array | undefined;
  /** One to `dim` lattice vectors, one after the other. The addon checks that they span a cell. */
  periodic: Float64Array | undefined;
  tolerance: number;
  gradient: boolean;
  hessian: boolean;
  method: 'auto' | Info['method'];
  /** 0 leaves the choice to the engine. */
  order: number;
  /** 0 leaves the choice to the engine. */
  leafSize: number;
  rich: boolean | undefined;
  separation: NonNullable<Tuning['separation']>;
  tree: NonNullable<Tuning['tree']>;
  translation: 'auto' | NonNullable<Tuning['translation']>;
  /**
   * Asks for the logarithm of a sum of Gaussians with these widths along the axes, each sum within the tolerance.
   * The job must have targets, and one real input of positive charges.
   */
  logBandwidth?: Float64Array;
}

/** Numbers, with the name by which an error refers to them, such as `inputs[1].charges.im`. */
export interface NamedArray {
  name: string;
  values: Float64Array;
}

/** The real or the imaginary part of an input. What is absent is zero. */
export interface InputPart {
  charges: NamedArray | undefined;
  dipoles: NamedArray | undefined;
}

/** The caller's own arrays for one field. The addon fills them when the job is done. */
export interface OutRequest {
  /** What the result is to hold. */
  field: unknown;
  /** The real part, and for a complex result the imaginary one. */
  parts: NamedArray[];
}

export interface InputRequest {
  /** One part for a real input, two for a complex one. */
  parts: InputPart[];
  verify: boolean;
  out: Record<FieldName, OutRequest | undefined> | undefined;
  steering?: Steering;
}

/** A solver needs one linear map, so it chooses the effort. */
export interface Steering {
  /** The relative error to aim at, or the plan's tolerance if that is lower. */
  aim: number;
  /** Whether the result stands as it is, unaudited. */
  keep: boolean;
}

declare const planBrand: unique symbol;
export type PlanHandle = { readonly [planBrand]: true };

/** One job: make a plan, apply one, do both, or do a task. Every array is copied before the call returns. */
export interface JobRequest {
  /** Exactly one of `task`, `setup` and `plan` is given. An entry point that has tasks describes them itself. */
  task?: { kind: string } | undefined;
  setup: PlanRequest | undefined;
  plan: PlanHandle | undefined;
  /** Absent when the job only makes a plan. A plan made for given inputs is not kept. */
  inputs: InputRequest[] | undefined;
  /** 0 means every core that the process may use. */
  threads: number;
  /** Bytes. 0 means most of what the process may use. */
  maxMemory: number;
  /** Called on the JavaScript thread a few times a second, with rising fractions below 1. */
  onProgress: ((fraction: number) => void) | undefined;
  /**
   * Asks for entries of a custom kernel, as script.ts describes. A blocking job needs the reply on return.
   * Any other waits until `resume` is called, or it is cancelled.
   */
  onEntries: ((request: Float64Array, blocks: number, reply: Float64Array, resume: () => void) => void) | undefined;
}

export type NativeField = Float64Array | { re: Float64Array; im: Float64Array };

export interface NativeResult {
  potential: NativeField;
  gradient?: NativeField;
  hessian?: NativeField;
  error?: { potential: number; gradient?: number; hessian?: number };
  info: Info;
  /** For a steered input, the aim that it ended with. */
  aim?: number;
}

/** `plan` and `info` for a job without inputs, else `results`. */
export interface JobOutcome {
  plan?: PlanHandle;
  info?: Info;
  results?: NativeResult[];
}

/**
 * Failures are errors with a final message and one of these codes: RangeErrors with ERR_FMM_NOT_FINITE,
 * ERR_FMM_OUT_OF_RANGE, ERR_FMM_MEMORY_LIMIT, ERR_FMM_OUT_OF_MEMORY, ERR_FMM_KERNEL or ERR_FMM_ACCURACY, and Errors with
 * ERR_FMM_ABORTED, ERR_FMM_DISPOSED or ERR_FMM_INTERNAL, and TypeErrors with ERR_FMM_DETACHED. Loading fails with
 * ERR_FMM_ISA if FMM_ISA names an instruction set that the machine lacks.
 */
export interface Addon {
  /** The instruction set in use, and all that this machine and build have. */
  readonly isa: Info['isa'];
  readonly availableIsas: Info['isa'][];
  readonly cores: number;
  readonly maxOrder: number;
  readonly maxPoints: number;
  /** Runs on the calling thread. An exception from `onProgress` stops the job and is rethrown. */
  run(request: JobRequest): JobOutcome;
  /**
   * Runs on the engine's pool and returns a function that cancels. It either throws, or calls `done` once, later.
   * `onProgress` and `done` must not throw.
   */
  start(request: JobRequest, done: (error: Error | undefined, outcome: JobOutcome) => void): () => void;
  /** Jobs already started keep the plan alive until they end. */
  dispose(plan: PlanHandle): void;
  /** Milliseconds on a steady clock. */
  readonly now: () => number;
  /** Calls back from the event loop, which goes round once between two such calls in a row. `callback` must not throw. */
  readonly onNextTurn: (callback: () => void) => void;
  /** For each leaf of the tree, its centre and then its width, in the caller's units. A direct sum has none. */
  leaves(plan: PlanHandle): Float64Array;
}
