// The data inside the frame.
import { bisectRight, range, sum } from 'd3-array';
import { rgb } from 'd3-color';
import { contours } from 'd3-contour';
import { PNG } from 'pngjs';
import { isDarkAt } from './colour-maps.js';
import { type Frame, yOf } from './frame.js';
import type { ColourScale } from './scale.js';
import { element, ink, short, stroke } from './svg.js';
import type { Grid } from './view.js';

const bands = 25;
const leastLineSpacing = 6;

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
    if (twiceArea < 6 * toX && index < points.length - 1) return;
    path += `${x - lastX} ${y - lastY} `;
    [lastX, lastY] = [x, y];
  });
  return `${path.replaceAll(' -', '-').trim()}z`;
}

/** For each level, the outline of all that lies above it, in tenths of a unit. */
function outlinesOf({ width, height }: Frame, { columns, rows }: Grid, values: number[], levels: number[]) {
  const found = contours().size([columns, rows]).thresholds(levels)(values);
  return found.map(({ value, coordinates }) => {
    const rings = coordinates.flat().map((ring) => ringPath(ring, (10 * width) / columns, (10 * height) / rows));
    return { level: value, d: rings.join('') };
  });
}

/** Values that divide each step between the ticks of a linear scale into equal parts, from end to end. */
function levelsOf({ ticks: [first = 0, second = 0], ticks, positionOf }: ColourScale, parts: number): number[] {
  const step = (second - first) / parts;
  const levels = range(-parts, parts * ticks.length).map((index) => (Math.round(first / step) + index) * step);
  return levels.filter((level) => positionOf(level) > 0 && positionOf(level) < 1);
}

/** Filled contours, each painted over the one below. Under contour lines, their edges fall on the lines. */
export function drawBands(
  frame: Frame,
  grid: Grid,
  values: Float64Array,
  scale: ColourScale,
  isLined: boolean,
): string {
  const edges = isLined ? levelsOf(scale, 4).map(scale.positionOf) : range(1, bands).map((band) => band / bands);
  const colourOf = (band: number) => scale.colourAt(((edges[band - 1] ?? 0) + (edges[band] ?? 1)) / 2);
  const paths = outlinesOf(frame, grid, Array.from(values, scale.positionOf), edges).map(({ d }, edge) =>
    element('path', { fill: colourOf(edge + 1), d }),
  );
  return (
    element('rect', { width: frame.width, height: frame.height, fill: colourOf(0) }) +
    element('g', { transform: 'scale(.1)', 'fill-rule': 'evenodd' }, paths.join(''))
  );
}

/** Whether the lines would lie so close together, on average, that they would hide the colours. */
function isCrowded({ width }: Frame, { columns, rows }: Grid, values: Float64Array, levels: number[]): boolean {
  const steps = values.map((value) => bisectRight(levels, value));
  const crossingsOver = (stride: number) =>
    sum(steps, (step, index) => Math.abs(step - (steps[index - stride] ?? step)));
  const crossings = Math.max(crossingsOver(1), crossingsOver(columns));
  return crossings * leastLineSpacing > width * rows;
}

/** Lines at the ticks of a linear scale and halfway between. That of zero, such as a coast or a surface, is heavier. */
export function drawContours(frame: Frame, grid: Grid, values: Float64Array, scale: ColourScale): string {
  const levels = levelsOf(scale, 2);
  if (isCrowded(frame, grid, values, levels)) return '';
  const paths = outlinesOf(frame, grid, Array.from(values), levels).map(({ level, d }) =>
    stroke(d, {
      stroke: isDarkAt(scale.colourAt, scale.positionOf(level)) ? '#fff' : ink,
      'stroke-width': level === 0 ? 12 : 6,
      'stroke-opacity': level === 0 ? 0.9 : 0.5,
    }),
  );
  // An outline closes along the frame, where it is no contour.
  const inside = element('rect', { x: 7, y: 7, width: 10 * frame.width - 14, height: 10 * frame.height - 14 });
  const style = { transform: 'scale(.1)', 'clip-path': 'url(#inside)', 'stroke-linejoin': 'round' };
  return element('clipPath', { id: 'inside' }, inside) + element('g', style, paths.join(''));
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
