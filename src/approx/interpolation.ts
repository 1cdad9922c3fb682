import { chebyshevRoots } from './chebyshev.js';
import { largestMagnitude, tabulate } from './numerics.js';
import { largestError } from './peaks.js';
import { chebyshevSum, errorAt, type Target } from './target.js';

export const pointChoices = ['chebyshev', 'equispaced', 'adaptive'] as const;

/** A point at infinity moves a quarter of the way to its neighbour. */
function reachable(target: Target, points: Float64Array): Float64Array {
  return points.map((t, k) => (target.reaches(t) ? t : 0.75 * t + 0.25 * (points[k + 1] ?? points[k - 1] ?? 1)));
}

export function interpolate(target: Target, points: Float64Array): Float64Array {
  return target.fit(Array.from(points, (t) => target.sample(t)));
}

/** The points cut the domain into pieces. This is the largest error in each. */
function errorsBetween(target: Target, ends: readonly number[], coefficients: Float64Array): Float64Array {
  return tabulate(ends.length - 1, (k) => {
    const [low, high] = ends.slice(k, k + 2) as [number, number];
    const samples = target.samples(tabulate(9, (step) => low + ((high - low) * step) / 8));
    return largestMagnitude(Float64Array.from(samples, (sample) => errorAt(sample, chebyshevSum(coefficients))));
  });
}

/** From Chebyshev's points on, narrows the pieces with a large error and widens the others, for as long as that helps. */
function adaptivePoints(target: Target): Float64Array {
  const assess = (points: Float64Array) => {
    const ends = [-1, ...points, 1];
    const errors = errorsBetween(target, ends, interpolate(target, points));
    return { points, ends, errors, worst: largestMagnitude(errors) };
  };
  const start = assess(reachable(target, chebyshevRoots(target.terms)));
  let best = start;
  for (let round = 0, boldness = 0.25; round < 60 && boldness > 1e-4 && best.worst > 0; round++) {
    const { ends, errors, worst } = best;
    let total = 0;
    const marks = errors.map((error, k) => {
      total += ((ends[k + 1] as number) - (ends[k] as number)) * Math.max(error / worst, 1e-3) ** -boldness;
      return total;
    });
    const trial = assess(
      reachable(
        target,
        marks.subarray(0, -1).map((mark) => (2 * mark) / total - 1),
      ),
    );
    if (trial.worst < worst) best = trial;
    boldness *= best === trial ? 1.2 : 0.5;
  }
  const measured = ({ points }: typeof start) => largestError(target, chebyshevSum(interpolate(target, points)));
  return measured(best) < measured(start) ? best.points : start.points;
}

/** Ascending values of t, one for each term. */
export function choosePoints(target: Target, choice: (typeof pointChoices)[number]): Float64Array {
  const { terms } = target;
  if (choice === 'adaptive') return adaptivePoints(target);
  if (choice === 'chebyshev' || terms === 1) return reachable(target, chebyshevRoots(terms));
  return reachable(
    target,
    tabulate(terms, (k) => (2 * k) / (terms - 1) - 1),
  );
}
