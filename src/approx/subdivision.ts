// Cuts an interval into panels, until each is accurate enough for the targets around it.
import { inaccurate, overflow } from '../base/errors.js';
import type { Pacer } from '../base/pacer.js';
import { type Integrand, Panel } from './panel.js';

const firstPanels = 32;
const mostPanels = 100_000;

/** How many of the ascending values are below x. */
export function countBelow(values: Float64Array, x: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if ((values[middle] as number) < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** From [low, high] to the nearest of the ascending values. */
export function distanceTo(values: Float64Array, low: number, high = low): number {
  const next = countBelow(values, low);
  return Math.max(0, Math.min(low - (values[next - 1] ?? -Infinity), (values[next] ?? Infinity) - high));
}

/** An estimate of the most that a panel adds to the error at one of the ascending targets. */
function errorOf({ singular, nearZone, low, high, defect }: Panel, targets: Float64Array): number {
  if (distanceTo(targets, ...nearZone) > 0) return defect.integral / distanceTo(targets, low, high);
  return singular ? Infinity : defect.largest;
}

/** The panels, in ascending order. */
export async function subdivide(
  integrand: Integrand,
  targets: Float64Array,
  tolerance: number,
  pacer: Pacer,
): Promise<Panel[]> {
  const { a, b } = integrand;
  // Logarithms at the borders magnify a defect, and several panels add up. Rounding sets the floor.
  const allowed = Math.max(tolerance / 32, 2e-14);
  const border = (k: number) => (k === firstPanels ? b : a + ((b - a) * k) / firstPanels);
  let pieces = Array.from({ length: firstPanels }, (_, k): [number, number] => [border(k), border(k + 1)]);
  const done: Panel[] = [];
  while (pieces.length > 0) {
    const fresh: Panel[] = [];
    for (const [low, high] of pieces) {
      await pacer.checkpoint();
      fresh.push(new Panel(integrand, low, high));
    }
    const mean = [...done, ...fresh].reduce((sum, { mass }) => sum + mass, 0) / (b - a);
    if (!Number.isFinite(mean)) throw overflow('The integral');
    pieces = [];
    for (const panel of fresh) {
      const { low, high, nearZone, height, divisible } = panel;
      const size = distanceTo(targets, ...nearZone) > 0 ? mean : Math.max(mean, height);
      const middle = low / 2 + high / 2;
      if (errorOf(panel, targets) <= allowed * size) done.push(panel);
      else if (divisible && done.length + pieces.length < mostPanels) pieces.push([low, middle], [middle, high]);
      else
        throw inaccurate(
          `fn is too rough near ${middle}, or a target too close to that, for a tolerance of ${tolerance}.`,
        );
    }
  }
  return done.sort((left, right) => left.low - right.low);
}
