// The extremes of an error.
import type { RealFunction } from './numerics.js';
import { errorAt, type Sample, type Target } from './target.js';

export interface Peak {
  sample: Sample;
  error: number;
  /** The true extreme lies between these. */
  low: number;
  high: number;
}

export const heightOf = ({ error }: Peak) => Math.abs(error);

/** The largest error in each run of ascending samples that err to the same side. */
export function alternatingPeaks(samples: readonly Sample[], polynomial: RealFunction): Peak[] {
  const peaks: Peak[] = [];
  for (const [i, sample] of samples.entries()) {
    const error = errorAt(sample, polynomial);
    const peak = { sample, error, low: (samples[i - 1] ?? sample).t, high: (samples[i + 1] ?? sample).t };
    const last = peaks.at(-1);
    if (!last || Math.sign(error) * Math.sign(last.error) < 0) peaks.push(peak);
    else if (heightOf(peak) > heightOf(last)) peaks[peaks.length - 1] = peak;
  }
  return peaks;
}

/** Climbs to the top by halving, which also finds the tip of a kink. */
export function sharpen(target: Target, peak: Peak, polynomial: RealFunction): Peak {
  let best = peak;
  for (let step = (peak.high - peak.low) / 2; step > Math.max(1e-7 * (peak.high - peak.low), 1e-16); step /= 2) {
    const trials = [best.sample.t - step, best.sample.t + step].filter((t) => t > peak.low && t < peak.high);
    for (const sample of target.samples(trials)) {
      const error = errorAt(sample, polynomial);
      if (Math.sign(peak.error) * (error - best.error) > 0) best = { ...peak, sample, error };
    }
  }
  return best;
}

export function largestError(target: Target, polynomial: RealFunction): number {
  const highest = alternatingPeaks(target.grid, polynomial).sort((a, b) => heightOf(b) - heightOf(a));
  return Math.max(...highest.slice(0, target.terms + 2).map((peak) => heightOf(sharpen(target, peak, polynomial))));
}
