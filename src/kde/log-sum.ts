// The logarithms of the sums Σ share·exp(−distance²/2) by native/log_gauss, whose error is bounded at each target.
import { badArgument } from '../base/errors.js';
import { inBlocks, resultOf, type Steps } from '../base/steps.js';
import type { Info } from '../sum/info.js';
import { type Job, onlyResultOf, runJob, runJobSync } from '../sum/job.js';
import { readInput } from '../sum/validate/input.js';
import { readSetup } from '../sum/validate/setup.js';
import { readControl, readLimits } from '../validate/control.js';
import { openSumOf } from './images.js';
import type { Settings } from './read-options.js';
import type { Estimate } from './transform.js';

export interface Logs {
  logs: Float64Array;
  info: Info;
}

/** The engine multiplies by the reciprocal. */
const narrowestBandwidth = 1e-300;

/** The tolerance is the relative error allowed in each sum. */
export function* logSum(estimate: Estimate, settings: Settings): Steps<Logs> {
  const { sample, bandwidth } = estimate;
  const narrowest = Math.min(...bandwidth);
  if (narrowest < narrowestBandwidth) {
    throw badArgument(
      'ERR_FMM_OUT_OF_RANGE',
      'bandwidth',
      `at least ${narrowestBandwidth} with log`,
      String(narrowest),
    );
  }
  const { sources, charges, targets, shift, tolerance } = yield* openSumOf(estimate, settings);
  const kernel = { type: 'gaussian', sigma: 1 };
  const { setup, shape } = readSetup({ kernel, dim: sample.dim, sources, targets });
  const job: Job = {
    setup: { ...setup, tolerance, logBandwidth: Float64Array.from(bandwidth) },
    plan: undefined,
    inputs: [readInput({ charges }, shape)],
    script: undefined,
    limits: readLimits(settings),
    control: readControl(settings),
  };
  const outcome = yield* resultOf({ run: () => runJobSync(job), start: () => runJob(job) });
  const { potential: logs, info } = onlyResultOf<{ potential: Float64Array; info: Info }>(outcome);
  yield* inBlocks(logs.length, (first, end) => {
    for (let index = first; index < end; index++) logs[index] = (logs[index] as number) + shift;
  });
  return { logs, info };
}
