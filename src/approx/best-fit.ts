// The polynomials with the least error in the 2-norm and in the maximum norm.
import { gaussQuadrature } from '../linalg/quadrature.js';
import { chebyshevExtrema } from './chebyshev.js';
import { alternatingPeaks, heightOf, type Peak, sharpen } from './peaks.js';
import { chebyshevSum, type Sample, type Target } from './target.js';

/**
 * Minimises the integral of the squared error. For a multipole dx = dt / factor² up to a constant, so the absolute
 * error needs no weight in either basis.
 */
export function leastSquaresFit(target: Target): Float64Array {
  const { nodes, weights } = gaussQuadrature({ type: 'legendre', interval: [0, 1] }, 12);
  const ends = chebyshevExtrema(2 * target.terms + 64);
  const samples: Sample[] = [];
  for (const [panel, low] of ends.subarray(0, -1).entries()) {
    const width = (ends[panel + 1] as number) - low;
    for (const [k, node] of nodes.entries()) {
      for (const sample of target.samples([low + width * node])) {
        const weight = Math.sqrt(width * (weights[k] as number)) * (target.relative ? sample.weight : 1);
        samples.push({ ...sample, weight });
      }
    }
  }
  return target.fit(samples);
}

/** Drops the lowest peaks until `count` are left. These still alternate, and the highest is among them. */
function keepHighest(peaks: Peak[], count: number): Peak[] {
  while (peaks.length > count) {
    const heights = peaks.map(heightOf);
    const lower = (j: number, k: number) => ((heights[j] as number) < (heights[k] as number) ? j : k);
    const [lowest, last] = [heights.reduce((found, _, k) => lower(k, found), 0), peaks.length - 1];
    if (lowest === 0 || lowest === last || peaks.length === count + 1) peaks.splice(lower(0, last), 1);
    else peaks.splice(Math.min(lowest, lower(lowest - 1, lowest + 1)), 2);
  }
  return peaks;
}

/**
 * Remez's exchange. The best error lies between the lowest and the highest of any terms + 1 alternating peaks, and each
 * step levels them. It starts from least squares, whose error has that many even if the function is symmetric.
 */
export function remezFit(target: Target): Float64Array {
  let coefficients = leastSquaresFit(target);
  let best = { coefficients, error: Infinity };
  let reference: Sample[] = [];
  for (let round = 0, floor = 0; round < 60; round++) {
    const polynomial = chebyshevSum(coefficients);
    const byPlace = new Map([...target.grid, ...reference].map((sample) => [sample.t, sample]));
    const samples = [...byPlace.values()].sort((a, b) => a.t - b.t);
    const peaks = keepHighest(alternatingPeaks(samples, polynomial), target.terms + 1).map((peak) =>
      sharpen(target, peak, polynomial),
    );
    const [lowest, highest] = [Math.min(...peaks.map(heightOf)), Math.max(...peaks.map(heightOf))];
    if (highest < best.error) best = { coefficients, error: highest };
    // The lowest peak rises with every step, unless rounding has taken over.
    if (peaks.length <= target.terms || lowest <= floor || highest - lowest < 1e-9 * highest) break;
    floor = lowest;
    reference = peaks.map((peak) => peak.sample);
    coefficients = target.fit(reference, true);
  }
  return best.coefficients;
}
