// The sources and their tree, drawn over the field.
import { type Frame, xOf, yOf } from './frame.js';
import { ink, short, stroke } from './svg.js';
import { regionOf, type View } from './view.js';

function clamp(position: number, length: number): number {
  return short(Math.min(Math.max(position, -1), length + 1));
}

/** `leaves` holds a centre and then a width, leaf by leaf. In 3-D, those that the slice cuts are drawn. */
export function drawBoxes(
  frame: Frame,
  { dim, across, up, slice }: View,
  leaves: Float64Array,
  colour: string,
): string {
  const outlines = new Set<string>();
  for (let start = 0; start < leaves.length; start += dim + 1) {
    const side = (axis: number, sign: number) => (leaves[start + axis] ?? 0) + (sign * (leaves[start + dim] ?? 0)) / 2;
    if (slice && !(side(slice.axis, -1) <= slice.at && slice.at < side(slice.axis, 1))) continue;
    const [left, right] = [-1, 1].map((sign) => clamp(xOf(frame, side(across.axis, sign)), frame.width));
    const [top, bottom] = [1, -1].map((sign) =>
      clamp(up ? yOf(frame, side(up.axis, sign)) : -sign * Infinity, frame.height),
    );
    outlines.add(`M${left} ${top}H${right}V${bottom}H${left}z`);
  }
  return stroke([...outlines].join(''), { stroke: colour, 'stroke-width': 0.7, opacity: 0.55 });
}

/** Half a unit is finer than a pixel. */
function snapped(position: number): number {
  return Math.round(2 * position) / 2;
}

function isInside({ width, height }: Frame, x: number, y: number): boolean {
  return x >= 0 && x <= width && y >= 0 && y <= height;
}

/** The values that a curve was fitted to. */
export function drawData(frame: Frame, points: Float64Array, values: Float64Array): string {
  const spots = new Set<string>();
  points.forEach((point, index) => {
    const [x, y] = [snapped(xOf(frame, point)), snapped(yOf(frame, values[index] ?? 0))];
    if (isInside(frame, x, y)) spots.add(`M${x} ${y}h0`);
  });
  const size = Math.min(Math.max(70 / Math.sqrt(spots.size), 1), 7);
  return stroke([...spots].join(''), { stroke: '#e08214', 'stroke-width': size, 'stroke-linecap': 'round' });
}

/** Dots, or in 1-D ticks along the axis. Sources that fall on one spot are drawn once. */
export function drawPoints(frame: Frame, view: View, sources: Float64Array): string {
  const { dim, across, up, slice } = view;
  const spots = new Set<string>();
  const [low, high] = (slice && regionOf(view)[slice.axis]) ?? [-Infinity, Infinity];
  for (let start = 0; start < sources.length; start += dim) {
    const depth = sources[start + (slice?.axis ?? 0)] ?? 0;
    if (depth < low || depth > high) continue;
    const x = snapped(xOf(frame, sources[start + across.axis] ?? 0));
    const y = up ? snapped(yOf(frame, sources[start + up.axis] ?? 0)) : frame.height;
    if (isInside(frame, x, y)) spots.add(`M${x} ${y}${up ? 'h0' : 'v-10'}`);
  }
  const size = up ? Math.min(Math.max(60 / Math.sqrt(spots.size), 0.8), 4) : 1;
  const dots = (colour: string, width: number) =>
    stroke([...spots].join(''), { stroke: colour, 'stroke-width': width, 'stroke-linecap': 'round' });
  // A rim shows a dot on dark colours, but among many dots the rims would hide the field.
  return (size >= 2 ? dots('#fff', 1.4 * size) : '') + dots(ink, size);
}
