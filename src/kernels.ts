export type Dimension = 1 | 2 | 3;

/** What a kernel offers. Each list holds the dimensions in which it does. */
export interface KernelTraits {
  readonly dims: readonly Dimension[];
  readonly gradient: readonly Dimension[];
  readonly hessian: readonly Dimension[];
  readonly dipoles: readonly Dimension[];
  /** Where real charges give a complex result. */
  readonly complex: readonly Dimension[];
  /** The values that `tuning.translation` may take. */
  readonly translations: readonly string[];
}

/** Both the validation and the types of results are derived from this table. */
export const kernels = {
  coulomb: { dims: [3], gradient: [3], hessian: [3], dipoles: [3], complex: [], translations: ['rotation'] },
  log: { dims: [1, 2], gradient: [1, 2], hessian: [1, 2], dipoles: [1, 2], complex: [], translations: [] },
  cauchy: { dims: [1, 2], gradient: [], hessian: [], dipoles: [], complex: [2], translations: [] },
} as const satisfies Record<string, KernelTraits>;

export type KernelName = keyof typeof kernels;

/**
 * The function K(x, y) to sum, by name or as `{ type: name }`. With r = |x − y|:
 *
 * - `'coulomb'`: 1/r, in 3-D.
 * - `'log'`: log r, in 1-D and 2-D.
 * - `'cauchy'`: 1/(x − y), in 1-D, and in 2-D with points read as complex numbers.
 */
export type Kernel = KernelName | { readonly type: KernelName };
