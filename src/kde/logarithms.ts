// Sums that meet the tolerance in norm, with logarithms that are each within its square root.

import { inBlocks, type Steps } from '../base/steps.js';
import type { Info, PhaseSeconds } from '../sum/info.js';
import { type Choice, select, sumOf, tabulate } from './columns.js';
import { type Logs, logSum } from './log-sum.js';
import { overlaps } from './overlap.js';
import type { Settings } from './read-options.js';
import { type Estimate, type Sums, transform } from './transform.js';

/** The transform is not relied on for more than this, since rounding has its share. */
const finestTolerance = 1e-12;

/** It covers the terms that the transform drops as too small, and the squares that underflow in a norm. */
const negligibleSum = 1e-150;

/** The settings of the first or the second of two jobs. Only the second one ends the call. */
function stage(settings: Settings, tolerance: number, half: 0 | 1): Settings {
  const { onProgress } = settings;
  return { ...settings, tolerance, onProgress: onProgress && ((fraction) => onProgress((half + fraction) / 2)) };
}

/** Describes the first job, with the cost of both. */
function combined(first: Info, second: Info): Info {
  const seconds: Record<keyof PhaseSeconds, number> = { ...first.seconds };
  for (const phase of Object.keys(seconds) as (keyof PhaseSeconds)[]) seconds[phase] += second.seconds[phase];
  const work = { ...first.work, pairs: first.work.pairs + second.work.pairs };
  return { ...first, work, memory: Math.max(first.memory, second.memory), seconds };
}

function* normOf(sums: Float64Array): Steps<number> {
  return Math.sqrt(yield* sumOf(sums.length, (index) => (sums[index] as number) ** 2));
}

/** Overwrites the logarithms at the chosen targets with better ones. */
function* sumExactly(estimate: Estimate, { logs, info }: Logs, chosen: Choice, settings: Settings): Steps<Logs> {
  const { sample, targets = sample.points } = estimate;
  const exact = yield* logSum(
    { ...estimate, targets: yield* select('targets', targets, sample.dim, chosen) },
    settings,
  );
  let next = 0;
  yield* inBlocks(logs.length, (first, end) => {
    for (let index = first; index < end; index++) if (chosen(index)) logs[index] = exact.logs[next++] as number;
  });
  return { logs, info: combined(info, exact.info) };
}

/**
 * No sum of the transform is off by more than the norm of all errors. So a sum well above that norm has a good
 * logarithm, and the faint ones are summed again.
 */
function* bulkFirst(estimate: Estimate, settings: Settings, allowed: number): Steps<Sums & Logs> {
  const { sample, targets = sample.points } = estimate;
  const count = targets.length / sample.dim;
  // The norm grows with the root of the count. This keeps the line between good and faint sums where it is.
  const tolerance = Math.max(settings.tolerance / Math.sqrt(count), finestTolerance);
  const { sums, info } = yield* transform(estimate, stage(settings, Math.min(tolerance, settings.tolerance), 0));
  const faintest = (tolerance * (yield* normOf(sums))) / allowed + negligibleSum;
  const logs = yield* tabulate('targets', count, (index) => Math.log(sums[index] as number));
  const isFaint = (index: number) => (sums[index] as number) < faintest;
  return { sums, ...(yield* sumExactly(estimate, { logs, info }, isFaint, stage(settings, allowed, 1))) };
}

/**
 * The transform is slow if all targets are in the tails, so the sums come from their logarithms. Those that make up the
 * norm are summed again. They may use half of the tolerance, and so may all the others together.
 */
function* tailsFirst(estimate: Estimate, settings: Settings, allowed: number): Steps<Sums & Logs> {
  const rough = yield* logSum(estimate, stage(settings, allowed, 0));
  const { logs } = rough;
  let peak = -Infinity;
  yield* inBlocks(logs.length, (first, end) => {
    for (let index = first; index < end; index++) peak = Math.max(peak, logs[index] as number);
  });
  const sizes = yield* tabulate('targets', logs.length, (index) => Math.exp((logs[index] as number) - peak));
  const largestRough = (settings.tolerance / 2 / allowed) * ((yield* normOf(sizes)) / Math.sqrt(logs.length));
  const underflows = Math.exp(peak + 1) === 0;
  const isLarge = (index: number) => !underflows && (sizes[index] as number) > largestRough;
  const { info } = yield* sumExactly(estimate, rough, isLarge, stage(settings, settings.tolerance / 2, 1));
  const sums = yield* tabulate('targets', logs.length, (index) => Math.exp(logs[index] as number));
  return { sums, logs, info: { ...info, error: settings.tolerance } };
}

export function* sumsWithLogs(estimate: Estimate, settings: Settings): Steps<Sums & Logs> {
  // A relative error of a third of δ, and as much again from stretching, change a logarithm by less than δ.
  const allowed = Math.sqrt(settings.tolerance) / 3;
  const inBulk = estimate.isotropy.error <= allowed && (yield* overlaps(estimate));
  return yield* (inBulk ? bulkFirst : tailsFirst)(estimate, settings, allowed);
}
