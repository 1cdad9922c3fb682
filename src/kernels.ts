export type Dimension = 1 | 2 | 3;

/** What a kernel offers. Each list of dimensions holds those in which it does. */
export interface KernelTraits {
  readonly dims: readonly Dimension[];
  readonly gradient: readonly Dimension[];
  readonly hessian: readonly Dimension[];
  readonly dipoles: readonly Dimension[];
  /** Where real charges give a complex result. */
  readonly complex: readonly Dimension[];
  /** The fast methods. `'auto'` takes the first that there is, or a direct sum. */
  readonly fmm: readonly Dimension[];
  readonly skeleton: readonly Dimension[];
  /** The values that `tuning.translation` may take. */
  readonly translations: readonly string[];
}

function harmonic<const Dims extends readonly Dimension[]>(dims: Dims) {
  return { dims, gradient: dims, hessian: dims, dipoles: dims, complex: [], fmm: dims, skeleton: dims } as const;
}

function valuesOnly<const Dims extends readonly Dimension[]>(dims: Dims) {
  return {
    dims,
    gradient: [],
    hessian: [],
    dipoles: [],
    complex: [],
    fmm: [],
    skeleton: dims,
    translations: [],
  } as const;
}

/** Both the validation and the types of results are derived from this table. */
export const kernels = {
  coulomb: { ...harmonic([3]), translations: ['rotation'] },
  log: { ...harmonic([1, 2]), translations: [] },
  cauchy: { ...valuesOnly([1, 2]), complex: [2], fmm: [1, 2], skeleton: [1] },
  sinc: valuesOnly([1]),
  'christoffel-darboux': valuesOnly([1]),
  custom: valuesOnly([1, 2, 3]),
} as const satisfies Record<string, KernelTraits>;

export type KernelName = keyof typeof kernels;

/** A point as a kernel's function gets it: a number in 1-D, else an array that is used again for the next call. */
export type PointIn<Dim> = Dim extends 1
  ? number
  : Dim extends 2
    ? readonly [number, number]
    : readonly [number, number, number];

type PlainName = 'coulomb' | 'log' | 'cauchy';

/**
 * The function K(x, y) to sum, for a target x and a source y. With r = |x − y|:
 *
 * - `'coulomb'`: 1/r, in 3-D.
 * - `'log'`: log r, in 1-D and 2-D.
 * - `'cauchy'`: 1/(x − y), in 1-D, and in 2-D with points read as complex numbers.
 * - `{ type: 'sinc', a }`: sin(a(x − y))/(x − y), in 1-D.
 * - `{ type: 'christoffel-darboux', degree: k }`: (Pₖ₊₁(x)Pₖ(y) − Pₖ(x)Pₖ₊₁(y))/(x − y), in 1-D.
 * - `{ type: 'custom', fn }`: `fn(x, y)`. Declare it `symmetric` if fn(x, y) = fn(y, x), to halve time and memory.
 */
export type Kernel<Dim extends Dimension = Dimension> =
  | PlainName
  | { readonly type: PlainName }
  | { readonly type: 'sinc'; readonly a: number }
  | { readonly type: 'christoffel-darboux'; readonly degree: number }
  | { readonly type: 'custom'; fn(x: PointIn<Dim>, y: PointIn<Dim>): number; readonly symmetric?: boolean | undefined };
