// From values to colours, in a way that a few huge values cannot wash out.
import { range, ticks } from 'd3-array';
import { colourMapOf, isDarkAt } from './colour-maps.js';
import type { Interval } from './flags.js';
import { around, lengthOf } from './view.js';

export interface ColourScale {
  /** From 0 at the lower limit to 1 at the upper, and beyond them. */
  positionOf(value: number): number;
  colourAt(position: number): string;
  isDark: boolean;
  ticks: number[];
  /** Whether some values lie below the lower limit, and above the upper. */
  exceeded: [boolean, boolean];
}

const tickIntervals = 8;

function quantilesOf(values: Float64Array): (fraction: number) => number {
  const sorted = values.slice().sort();
  return (fraction) => sorted[Math.round(fraction * (sorted.length - 1))] ?? 0;
}

/** All values, but at an end where the last `share` of them reaches further than `reach` times all the rest. */
function bulkOf(quantile: (fraction: number) => number, share: number, reach: number): Interval {
  const [least, low, high, most] = [quantile(0), quantile(share), quantile(1 - share), quantile(1)];
  // A field that vanishes nearly everywhere has nothing to show but its peaks.
  const core = quantile(1 - 10 * share) - quantile(10 * share);
  const vanishes = core <= 1e-6 * (high - low) && high - low <= 1e-6 * (most - least);
  if (vanishes) return least < most ? [least, most] : around(least, Math.abs(least));
  const allowed = reach * (high - low);
  return [low - least > allowed ? low : least, most - high > allowed ? high : most];
}

/** The vertical range of a curve, with a margin. Poles leave it. */
export function curveLimits(values: Float64Array): Interval {
  const bulk = bulkOf(quantilesOf(values), 0.02, 1.5);
  return around(bulk[0] / 2 + bulk[1] / 2, 1.1 * lengthOf(bulk));
}

/** The number with the fewest digits in an interval, and of those the nearest to its middle. */
function roundest(low: number, high: number): number {
  if (low <= 0 && high >= 0) return 0;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number((low / 2 + high / 2).toPrecision(digits));
    if (rounded >= low && rounded <= high) return rounded;
  }
  return low;
}

/**
 * asinh((value − centre)/spread) is linear among the typical values and logarithmic beyond. A field with much of both
 * signs gets a diverging scale about zero, and any other viridis about its median. A named map changes only the colours.
 */
export function colourScale(
  values: Float64Array,
  given: Interval | undefined,
  linear: boolean,
  mapName?: string,
): ColourScale {
  const quantile = quantilesOf(values);
  const [bulkLow, bulkHigh] = given ?? bulkOf(quantile, 0.001, 0.1);
  const largest = Math.max(-bulkLow, bulkHigh);
  const diverges = given ? bulkLow === -bulkHigh : Math.min(-bulkLow, bulkHigh) > 0.2 * largest;
  const [low, high] = diverges ? [-largest, largest] : [bulkLow, bulkHigh];
  const centre = diverges ? 0 : Math.min(Math.max(quantile(0.5), low), high);
  const typical = diverges ? Math.max(-quantile(0.25), quantile(0.75)) : quantile(0.75) - quantile(0.25);
  const spread = Math.max(typical, (high - low) / 200);

  const warp = (value: number) => (linear ? value - centre : Math.asinh((value - centre) / spread));
  const [start, length] = [warp(low), warp(high) - warp(low)];
  const valueAt = (position: number) =>
    centre + spread * Math.sinh(start + Math.min(Math.max(position, 0), 1) * length);
  const tickNear = (position: number) => roundest(valueAt(position - 0.03), valueAt(position + 0.03));
  const positionOf = (value: number) => (warp(value) - start) / length;
  const colourAt = colourMapOf(mapName ?? (diverges ? 'blue-red' : 'viridis'));
  return {
    positionOf,
    colourAt,
    isDark: mapName ? isDarkAt(colourAt, positionOf(quantile(0.5))) : !diverges,
    ticks: linear ? ticks(low, high, 6) : range(tickIntervals + 1).map((step) => tickNear(step / tickIntervals)),
    exceeded: [quantile(0) < low, quantile(1) > high],
  };
}
