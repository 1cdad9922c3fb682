// A model as a picture: a curve through the points in 1-D, a map in 2-D, and a slice in 3-D.
import { extent } from 'd3-array';
import { InputError } from '../input-error.js';
import type { Interval } from '../plot/flags.js';
import { drawData, drawPoints } from '../plot/overlays.js';
import { checkLabels, gridFor, type Scene, writePicture } from '../plot/picture.js';
import { chooseQuantity } from '../plot/quantity.js';
import { around, lengthOf, samplePoints, type View, viewFrom } from '../plot/view.js';
import type { Reporter } from '../reporter.js';
import type { PredictFlags } from './flags.js';
import { describeFit, type Outline, type Output, predictWith, tabulatePrediction } from './prediction.js';

/** A fit says little beyond its points, so the margin is only wide enough for the dots at the edge. */
const margin = 0.015;

/** Values that differ by less than this part of their size show nothing but rounding. */
const flatness = 1e-10;

function spanOf(...lists: Iterable<number>[]): Interval {
  return extent(lists.flatMap((list) => extent(list) as Interval)) as Interval;
}

function widenedBy(share: number, [low, high]: Interval): Interval {
  return around(low / 2 + high / 2, (1 + 2 * share) * (high - low));
}

function viewOf({ dim, bounds }: Outline, flags: PredictFlags): View {
  const along = (axis: number) => bounds[axis] ?? [0, 0];
  const longest = Math.max(...bounds.map(lengthOf));
  return viewFrom(dim, flags, {
    rangesOf: (shown) =>
      shown.map(along).map((range) => (lengthOf(range) > 0 ? widenedBy(margin, range) : around(range[0], longest))),
    planeAcross: (normal) => along(normal)[0] / 2 + along(normal)[1] / 2,
  });
}

function fieldOf({ field, gradient, deviation }: PredictFlags): string {
  if (field === undefined && gradient && deviation) {
    throw new InputError('A picture shows one field. Give either --gradient or --deviation.');
  }
  return field ?? (gradient ? 'gradient' : deviation ? 'deviation' : 'value');
}

export function prepareMap(
  { path, isVector }: { path: string; isVector: boolean },
  outline: Outline,
  flags: PredictFlags,
  reporter: Reporter,
): Output {
  const { dim, data } = outline;
  const view = viewOf(outline, flags);
  const field = fieldOf(flags);
  checkLabels(flags, view, isVector, reporter);
  // A table without rows shows whether there is such a field.
  const none = new Float64Array();
  chooseQuantity(tabulatePrediction({ values: none, gradient: none, deviation: none }, dim), field);

  return async (model) => {
    const grid = gridFor(view, flags, isVector);
    const asked = { gradient: field.startsWith('gradient'), deviation: field === 'deviation' };
    const prediction = await predictWith(
      model,
      { targets: samplePoints(view, grid), ...asked },
      outline,
      flags,
      reporter,
    );
    const { label, values } = chooseQuantity(tabulatePrediction(prediction, dim), field);
    const dots = dim === 1 && field === 'value' ? data : undefined;
    const heights = spanOf(values, dots?.charges ?? []);
    const isFlat = lengthOf(heights) <= flatness * Math.abs(heights[0]);
    const scene: Scene = {
      view,
      grid,
      quantity: { label: (field === 'value' && data?.names?.[dim]) || label, values },
      subject: describeFit(outline),
      axisNames: data?.names,
      scale: flags.contours && !isFlat ? 'contoured' : 'linear',
      drawLines: (frame) => (dots ? drawData(frame, dots.sources, dots.charges) : ''),
      drawDots: (frame) => (data && !dots && (flags.points || dim === 1) ? drawPoints(frame, view, data.sources) : ''),
    };
    // A fit has no poles for a curve to leave out.
    const limits = isFlat ? around(heights[0], Math.abs(heights[0])) : dim === 1 && widenedBy(0.05, heights);
    await writePicture(path, scene, { ...(limits && { limits }), ...flags }, isVector);
    return values.length;
  };
}
