import type { Complex } from '../base/types.js';
import type { Info } from './info.js';
import type { KernelName, kernels } from './kernel-table.js';
import type { ApplyInput, PlanOptions } from './options.js';

/** Values at the targets, point by point: real, or complex when the kernel or the input is. */
export type Field = Float64Array | Complex;

/** The fields that a sum can give. */
export interface Fields {
  /** The sum u: one number a target, or `dim` for a vector kernel. */
  potential: Field;
  /** ∇u: `dim` numbers a target. For a vector kernel it has `dim`², with ∂uₐ/∂xᵦ at `a * dim + b`. */
  gradient?: Field;
  /** The second derivatives of u, as the upper triangle by rows: xx, xy, xz, yy, yz, zz in 3-D. */
  hessian?: Field;
}

// The conditions below answer true, false, or boolean where the arguments' types leave the answer open.

type Option<Options, Key> = Options extends unknown ? (Key extends keyof Options ? Options[Key] : undefined) : never;

type NameOf<Kernel> = Kernel extends { readonly type: infer Name } ? Name : Kernel;

type KernelIsComplex<Name, Dim> = Name extends KernelName
  ? Dim extends (typeof kernels)[Name]['complex'][number]
    ? true
    : false
  : never;

type IsComplex<Values> = Values extends Complex<unknown> ? true : false;

type Or<A, B> = A extends true ? true : B;

type InputIsComplex<Input> = Input extends unknown
  ? Or<IsComplex<Option<Input, 'charges'>>, IsComplex<Option<Input, 'dipoles'>>>
  : never;

type ComplexIf<Condition, Otherwise> = Condition extends true ? Complex : Otherwise;

/** The members if the flag is true, none if it is not, and optional ones if its type leaves that open. */
export type Given<Flag, Members> = [Flag] extends [true] ? Members : true extends Flag ? Partial<Members> : unknown;

type Asked<Options> = Pick<Fields, 'potential'> &
  Given<Option<Options, 'gradient'>, Required<Pick<Fields, 'gradient'>>> &
  Given<Option<Options, 'hessian'>, Required<Pick<Fields, 'hessian'>>>;

type Each<Members, Value> = { [Name in keyof Members]: Value };

/** The fields that these options give for real charges. */
export type FieldsOf<Options extends PlanOptions> = Each<
  Asked<Options>,
  ComplexIf<KernelIsComplex<NameOf<Options['kernel']>, Options['dim']>, Float64Array>
>;

/**
 * The outcome of one sum. Its type follows from the options and the input: which fields are there, and whether they
 * are real or complex. Without type arguments it covers every case.
 */
export type Result<Planned = Fields, Input = ApplyInput> = {
  [Name in keyof Planned]: ComplexIf<InputIsComplex<Input>, Planned[Name]>;
} & {
  /** How the result was computed. */
  info: Info;
} & Given<
    Option<Input, 'verify'>,
    {
      /** The relative error of each field, in the 2-norm, against direct sums at sampled targets. */
      error: Each<Planned, number>;
    }
  >;
