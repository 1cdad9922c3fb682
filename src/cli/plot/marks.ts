// The data inside the frame.
import { range } from 'd3-array';
import { rgb } from 'd3-color';
import { contours } from 'd3-contour';
import { PNG } from 'pngjs';
import { type Frame, yOf } from './frame.js';
import type { ColourScale } from './scale.js';
import { element, short, stroke } from './svg.js';
import type { Grid } from './view.js';

const bands = 25;

/** A pixel for each sample. */
export function drawRaster({ width, height }: Frame, grid: Grid, values: Float64Array, scale: ColourScale): string {
  const palette = range(256).map((step) => rgb(scale.colourAt(step / 255)));
  const image = new PNG({ width: grid.columns, height: grid.rows });
  values.forEach((value, index) => {
    const { r, g, b } = palette[Math.min(Math.max(Math.round(255 * scale.positionOf(value)), 0), 255)] ?? rgb(0, 0, 0);
    image.data.set([r, g, b, 255], 4 * index);
  });
  const href = `data:image/png;base64,${PNG.sync.write(image, { deflateLevel: 1 }).toString('base64')}`;
  return element('image', { width, height, preserveAspectRatio: 'none', href });
}

/** In whole steps from point to point, which keeps the text short. Points that barely bend the line are left out. */
function ringPath(ring: number[][], toX: number, toY: number): string {
  const points = ring.map(([x = 0, y = 0]) => [Math.round(x * toX), Math.round(y * toY)] as const);
  let [lastX, lastY] = points[0] ?? [0, 0];
  let path = `M${lastX} ${lastY}l`;
  points.forEach(([x, y], index) => {
    const [nextX, nextY] = points[index + 1] ?? [x, y];
    const twiceArea = Math.abs((x - lastX) * (nextY - lastY) - (y - lastY) * (nextX - lastX));
    if (twiceArea < 150 && index < points.length - 1) return;
    path += `${x - lastX} ${y - lastY} `;
    [lastX, lastY] = [x, y];
  });
  return `${path.replaceAll(' -', '-').trim()}z`;
}

/** Filled contours, each painted over the one below, in tenths of a unit. */
export function drawBands({ width, height }: Frame, grid: Grid, values: Float64Array, scale: ColourScale): string {
  const { columns, rows } = grid;
  const levels = contours()
    .size([columns, rows])
    .thresholds(range(1, bands).map((band) => band / bands))(Array.from(values, scale.positionOf));
  const paths = levels.map(({ value, coordinates }) => {
    const rings = coordinates.flat().map((ring) => ringPath(ring, (10 * width) / columns, (10 * height) / rows));
    return element('path', { fill: scale.colourAt(value + 0.5 / bands), d: rings.join('') });
  });
  return (
    element('rect', { width, height, fill: scale.colourAt(0.5 / bands) }) +
    element('g', { transform: 'scale(.1)', 'fill-rule': 'evenodd' }, paths.join(''))
  );
}

export function drawCurve(frame: Frame, values: Float64Array): string {
  const { width, height } = frame;
  const points = Array.from(values, (value, index) => {
    const y = Math.min(Math.max(yOf(frame, value), -height), 2 * height);
    return `${short(((index + 0.5) / values.length) * width)} ${short(y)}`;
  });
  const zero = Math.min(Math.max(yOf(frame, 0), -1), height + 1);
  return (
    stroke(`M0 ${short(zero)}H${width}`, { stroke: '#bbb' }) +
    stroke(`M${points.join(' ')}`, { stroke: '#2166ac', 'stroke-width': 1.5, 'stroke-linejoin': 'round' })
  );
}
