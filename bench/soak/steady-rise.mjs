// Tells memory that keeps growing from memory that fills the caches and then wanders.

const STRETCHES = 8;
/** A smaller share of the resident memory is lost in the noise of the load. */
const LEAST_SHARE = 0.02;
/** By chance, so many pairs of eight stretches are in rising order once in about 140 runs. */
const LEAST_RISING_PAIRS = 24;

const quantile = (list, share) => list.toSorted((a, b) => a - b)[Math.floor(share * list.length)];

/**
 * Judges the second half of evenly spaced samples. `rise` is the trend's growth over that half, and `steady` tells
 * whether that is both large enough and consistent enough to be more than chance.
 */
export function judgeRise(samples) {
  const half = samples.slice(Math.floor(samples.length / 2));
  if (half.length < STRETCHES) return { rise: 0, steady: false };
  const boundary = (stretch) => Math.floor((stretch * half.length) / STRETCHES);
  // Large jobs come and go on top of what stays.
  const floors = Array.from({ length: STRETCHES }, (_, i) => quantile(half.slice(boundary(i), boundary(i + 1)), 0.25));
  const slopes = floors.flatMap((later, j) => floors.slice(0, j).map((earlier, i) => (later - earlier) / (j - i)));
  const rise = STRETCHES * quantile(slopes, 0.5);
  const consistent = slopes.filter((slope) => slope > 0).length >= LEAST_RISING_PAIRS;
  return { rise, steady: consistent && rise > LEAST_SHARE * quantile(floors, 0.5) };
}
