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
  readonly gauss: readonly Dimension[];
  readonly fmm: readonly Dimension[];
  readonly skeleton: readonly Dimension[];
  /** The methods that run only when they are named. */
  readonly treecode: readonly Dimension[];
  readonly 'single-level': readonly Dimension[];
  readonly sweep: readonly Dimension[];
  /** Where `'fmm'` takes `tuning.tree` and `tuning.separation`, and where that separation can be 2. */
  readonly harmonic: readonly Dimension[];
  readonly wideSeparation: readonly Dimension[];
  /** The numbers in one charge, and in one target's potential. */
  readonly width: number;
  /** The values that `tuning.translation` may take. */
  readonly translations: readonly string[];
}

const nothing = {
  gradient: [],
  hessian: [],
  dipoles: [],
  complex: [],
  gauss: [],
  fmm: [],
  skeleton: [],
  treecode: [],
  'single-level': [],
  sweep: [],
  harmonic: [],
  wideSeparation: [],
  width: 1,
  translations: [],
} as const;

const all = [1, 2, 3] as const;

function withGradient<const Dims extends readonly Dimension[]>(dims: Dims) {
  return { ...nothing, dims, fmm: dims, gradient: dims } as const;
}

function harmonicIn<const Dims extends readonly Dimension[]>(dims: Dims) {
  return { harmonic: dims, wideSeparation: dims, treecode: dims, 'single-level': dims } as const;
}

function byEntries<const Dims extends readonly Dimension[]>(dims: Dims) {
  return { ...nothing, dims, skeleton: dims } as const;
}

/** Both the validation and the types of results are derived from this table. */
export const kernels = {
  coulomb: {
    ...withGradient(all),
    ...harmonicIn([3]),
    dipoles: all,
    hessian: [3],
    skeleton: all,
    sweep: [1],
    translations: ['dense', 'rotation', 'plane-wave'],
  },
  log: {
    ...withGradient([1, 2]),
    ...harmonicIn([1, 2]),
    dipoles: [1, 2],
    hessian: [1, 2],
    skeleton: [1, 2],
    sweep: [1],
  },
  cauchy: { ...nothing, ...harmonicIn([1, 2]), dims: [1, 2], complex: [2], fmm: [1, 2], skeleton: [1], sweep: [1] },
  yukawa: { ...withGradient([3]), dipoles: [3] },
  helmholtz: { ...withGradient([3]), dipoles: [3], complex: [3] },
  stokeslet: { ...nothing, dims: [3], fmm: [3], harmonic: [3], treecode: [3], width: 3 },
  gaussian: { ...withGradient(all), gauss: all },
  radial: withGradient(all),
  sinc: byEntries([1]),
  'christoffel-darboux': byEntries([1]),
  custom: byEntries(all),
} as const satisfies Record<string, KernelTraits>;

export type KernelName = keyof typeof kernels;

/** A point as a kernel's function gets it: a number in 1-D, else an array that is used again for the next call. */
export type PointIn<Dim> = Dim extends 1
  ? number
  : Dim extends 2
    ? readonly [number, number]
    : readonly [number, number, number];

type PlainName = 'coulomb' | 'log' | 'cauchy' | 'stokeslet';

/**
 * The function K(x, y) to sum, for a target x and a source y. With r = |x − y|:
 *
 * - `'coulomb'`: 1/r.
 * - `'log'`: log r, in 1-D and 2-D.
 * - `'cauchy'`: 1/(x − y), in 1-D, and in 2-D with points read as complex numbers.
 * - `{ type: 'yukawa', lambda }`: e^(−λr)/r, in 3-D.
 * - `{ type: 'helmholtz', wavenumber }`: e^(ikr)/r, in 3-D.
 * - `'stokeslet'`: I/r + (x − y)(x − y)ᵀ/r³, in 3-D, with three numbers a charge and three a potential.
 * - `{ type: 'gaussian', sigma }`: e^(−r²/2σ²).
 * - `{ type: 'radial', fn }`: `fn(r)`.
 * - `{ type: 'sinc', a }`: sin(a(x − y))/(x − y), in 1-D.
 * - `{ type: 'christoffel-darboux', degree: k }`: (Pₖ₊₁(x)Pₖ(y) − Pₖ(x)Pₖ₊₁(y))/(x − y), in 1-D.
 * - `{ type: 'custom', fn }`: `fn(x, y)`. Declare it `symmetric` if fn(x, y) = fn(y, x), to halve time and memory.
 */
export type Kernel<Dim extends Dimension = Dimension> =
  | PlainName
  | { readonly type: PlainName }
  | { readonly type: 'yukawa'; readonly lambda: number }
  | { readonly type: 'helmholtz'; readonly wavenumber: number }
  | { readonly type: 'gaussian'; readonly sigma: number }
  | { readonly type: 'radial'; fn(r: number): number }
  | { readonly type: 'sinc'; readonly a: number }
  | { readonly type: 'christoffel-darboux'; readonly degree: number }
  | { readonly type: 'custom'; fn(x: PointIn<Dim>, y: PointIn<Dim>): number; readonly symmetric?: boolean | undefined };
