/** Wall-clock seconds by phase. A phase that did not run reads 0. */
export interface PhaseSeconds {
  /** Copying and checking the caller's arrays. */
  readonly copy: number;
  /** Sorting the points into boxes. */
  readonly tree: number;
  /** Finding the interaction lists. */
  readonly lists: number;
  /** Computing the translation operators or finding them in the cache, or compressing the kernel. */
  readonly operators: number;
  /** Moving strengths into the tree's order, and results out of it. */
  readonly permute: number;
  /** The near field: summing pairs of points directly (P2P), or multiplying by the stored entries of the kernel. */
  readonly near: number;
  /** The upward pass: forming multipole expansions (P2M), and translating them to the parents (M2M). */
  readonly upward: number;
  /** The downward pass: translating to local expansions (M2L, L2L), and evaluating them (L2P). */
  readonly downward: number;
  /** Comparing with direct sums at sampled targets. */
  readonly check: number;
  /** All of the above. */
  readonly total: number;
}

/** The shape of the tree. A direct sum has none, and every count is 0. */
export interface TreeInfo {
  readonly boxes: number;
  readonly leaves: number;
  /** The level of the deepest leaf. The root is level 0. */
  readonly depth: number;
  /** A box with more points than this is split. */
  readonly leafSize: number;
}

/** The work that one real input takes. */
export interface WorkInfo {
  /**
   * Kernel values computed directly (P2P), or stored. One value serves both points of a pair when the targets are the
   * sources.
   */
  readonly pairs: number;
  /** Multipole-to-local (M2L) translations. */
  readonly translations: number;
  /** Floating-point operations in those translations. */
  readonly translationFlops: number;
}

/** How a plan was made or a result computed. */
export interface Info {
  /** The method that ran, which is what `'auto'` chose. */
  readonly method: 'direct' | 'fmm' | 'treecode' | 'single-level' | 'skeleton' | 'gauss' | 'sweep';
  /**
   * The expansion order at the leaves, the size of the largest skeleton, the number of virtual charges in a sweep,
   * or 0. A result's can exceed its plan's.
   */
  readonly order: number;
  /**
   * An estimate of the relative error of the result's worst field. It errs on the high side: for a fast method it is at
   * least a tenth of the tolerance, because samples cannot vouch for less. It exceeds the tolerance where the terms
   * cancel down to their rounding. A plan's is the error of its table or its compression, or 0.
   */
  readonly error: number;
  /** The vector instruction set. */
  readonly isa: 'baseline' | 'avx2' | 'avx512' | 'neon';
  /** The most threads that could work on the job at once. */
  readonly threads: number;
  readonly tree: TreeInfo;
  readonly work: WorkInfo;
  /** Bytes: what a plan holds, or for a result the peak during the job, with the plan and the result itself. */
  readonly memory: number;
  /** For the results of `applyMany`, the times of the whole call. */
  readonly seconds: PhaseSeconds;
}
