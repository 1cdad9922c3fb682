// Rewrites a periodic sum as one in open space, over the images of the sources that can matter.
//
// A wrapped Gaussian is a product over the axes. Each factor is kept to a relative error for every pair of points, and
// all terms are positive, so every sum keeps that error, whatever the weights and however far out its target is.
import { allocate } from '../base/allocate.js';
import { boundsOf, type Interval } from '../base/bounds.js';
import { requireRoom } from '../base/room.js';
import { inBlocks, type Steps } from '../base/steps.js';
import { sumOf, tabulate } from './columns.js';
import { isPeriodic } from './periods.js';
import type { Settings } from './read-options.js';
import type { Estimate } from './transform.js';

/** Its logarithm plus `shift` is that of the estimate's sum. */
export interface OpenSum {
  sources: Float64Array;
  charges: Float64Array;
  targets: Float64Array;
  shift: number;
  /** What the missing images have left of the relative error allowed. */
  tolerance: number;
}

/** Of the tolerance. The number of images grows only with its logarithm. */
const shareOfImages = 0.1;

/** The images of a source along an axis: those that lie from `low` to `high`. */
interface Repeat extends Interval {
  axis: number;
  period: number;
}

const firstTurn = (x: number, { low, period }: Repeat) => Math.ceil((low - x) / period);
const turnCount = (x: number, repeat: Repeat) =>
  Math.floor((repeat.high - x) / repeat.period) - firstTurn(x, repeat) + 1;

/**
 * The nearest image is at most half a period away, and those beyond the reach are e^−exponent of it or less. The margin
 * keeps rounding from dropping the nearest one.
 */
function reachOf(period: number, width: number, exponent: number): number {
  return Math.hypot(period / 2, width * Math.sqrt(2 * exponent)) * (1 + 1e-9);
}

/** Whether the first wave in the wrapped Gaussian's Fourier series is negligible. */
function isFlat(period: number, width: number, exponent: number): boolean {
  return 2 * (Math.PI * (width / period)) ** 2 >= exponent;
}

function* repeated(sum: OpenSum, dim: number, repeats: Repeat[], { maxMemory }: Settings): Steps<OpenSum> {
  const imagesOf = (source: number) =>
    repeats.reduce((count, repeat) => count * turnCount(sum.sources[source * dim + repeat.axis] as number, repeat), 1);
  const total = yield* sumOf(sum.charges.length, imagesOf);
  requireRoom(`With log, the job with ${total} periodic images of the sources`, (dim + 1) * total, maxMemory);
  const [sources, charges] = [allocate('sources', dim * total), allocate('weights', total)];
  let [source, image, count] = [-1, 0, 0];
  yield* inBlocks(total, (first, end) => {
    for (let index = first; index < end; index++, image++) {
      if (image === count) [image, count] = [0, imagesOf(++source)];
      charges[index] = sum.charges[source] as number;
      for (let axis = 0; axis < dim; axis++) sources[index * dim + axis] = sum.sources[source * dim + axis] as number;
      // The digits of the image's number are its turns along the axes.
      let digits = image;
      for (const repeat of repeats) {
        const x = sum.sources[source * dim + repeat.axis] as number;
        const base = turnCount(x, repeat);
        sources[index * dim + repeat.axis] = x + (firstTurn(x, repeat) + (digits % base)) * repeat.period;
        digits = Math.floor(digits / base);
      }
    }
  });
  return { ...sum, sources, charges };
}

/** Along a flat axis, all points can lie at 0, and a constant factor stands for all images. */
function* collapsed(sum: OpenSum, dim: number, axis: number, factor: number): Steps<OpenSum> {
  const onPlane = (name: string, points: Float64Array) =>
    tabulate(name, points.length, (at) => (at % dim === axis ? 0 : (points[at] as number)));
  const sources = yield* onPlane('sources', sum.sources);
  return { ...sum, sources, targets: yield* onPlane('targets', sum.targets), shift: sum.shift + Math.log(factor) };
}

export function* openSumOf(
  { sample, targets = sample.points, bandwidth }: Estimate,
  settings: Settings,
): Steps<OpenSum> {
  const { dim, periods, points: sources, weights: charges, logTotal } = sample;
  const { tolerance } = settings;
  let sum: OpenSum = { sources, charges, targets, shift: -logTotal, tolerance };
  if (!isPeriodic(periods) || targets.length === 0) return sum;

  // What is left out along an axis, images or waves, adds up to less than three times its largest term.
  const exponent = Math.log((3 * dim) / (shareOfImages * tolerance));
  const repeats: Repeat[] = [];
  for (const [axis, { low, high }] of (yield* boundsOf('targets', targets, dim)).entries()) {
    const [period, width] = [periods[axis], bandwidth[axis] as number];
    if (!period) continue;
    if (isFlat(period, width, exponent)) {
      sum = yield* collapsed(sum, dim, axis, Math.sqrt(2 * Math.PI) * (width / period));
    } else {
      const reach = reachOf(period, width, exponent);
      repeats.push({ axis, period, low: low - reach, high: high + reach });
    }
  }
  return { ...(yield* repeated(sum, dim, repeats, settings)), tolerance: (1 - shareOfImages) * tolerance };
}
