// The sums Σ share·exp(−distance²/2) by the engine's Gauss transform, whose error is bounded in norm.

import { inBlocks, resultOf, type Steps } from '../base/steps.js';
import { evaluate, evaluateSync } from '../sum/evaluate.js';
import type { Info } from '../sum/info.js';
import type { Isotropy } from './isotropy.js';
import type { Settings } from './read-options.js';
import type { Sample } from './sample.js';

/** A sample with its bandwidth, and where to estimate its density. */
export interface Estimate {
  sample: Sample;
  /** Absent if they are the sample's points. They are wrapped into the same cell. */
  targets: Float64Array | undefined;
  bandwidth: readonly number[];
  isotropy: Isotropy;
}

export interface Sums {
  sums: Float64Array;
  info: Info;
}

export function* transform({ sample, targets, isotropy }: Estimate, settings: Settings): Steps<Sums> {
  const options = {
    kernel: { type: 'gaussian', sigma: isotropy.sigma } as const,
    dim: sample.dim,
    sources: yield* isotropy.stretched('sources', sample.points),
    targets: targets && (yield* isotropy.stretched('targets', targets)),
    periodic: isotropy.periods,
    charges: sample.shares,
    ...settings,
  };
  const { potential: sums, info } = yield* resultOf({
    run: () => evaluateSync(options),
    start: () => evaluate(options),
  });
  yield* inBlocks(sums.length, (first, end) => {
    // Within the tolerance, a sum that is close to 0 can come out negative.
    for (let index = first; index < end; index++) sums[index] = Math.max(sums[index] as number, 0);
  });
  return { sums, info };
}
