// All that surrounds the data: title, axes and colour bar. Lengths are in units of which a picture is 800 wide.
import { range, ticks } from 'd3-array';
import type { Interval } from './flags.js';
import type { ColourScale } from './scale.js';
import { element, fontSize, formatNumber, formatTicks, ink, label, short, stroke, text, uprightLabel } from './svg.js';
import { lengthOf } from './view.js';

export const pictureWidth = 800;

/** The rectangle that holds the data. What is drawn in it has its origin at the top left corner. */
export interface Frame {
  width: number;
  height: number;
  across: Interval;
  up: Interval;
}

export interface Labels {
  title: string;
  across: string;
  up: string;
}

const [top, bottom] = [44, 56];
const digitWidth = 9;
const barWidth = 18;
/** How much longer than its side of the frame a label may be. */
const overhang = 70;

/** Both axes have one scale, unless that would leave only a strip. */
export function mapFrame(across: Interval, up: Interval): Frame {
  const width = 590;
  return { width, height: width * Math.min(Math.max(lengthOf(up) / lengthOf(across), 0.25), 2), across, up };
}

export function curveFrame(across: Interval, up: Interval): Frame {
  return { width: 690, height: 400, across, up };
}

export function xOf({ across, width }: Frame, value: number): number {
  return ((value - across[0]) / lengthOf(across)) * width;
}

export function yOf({ up, height }: Frame, value: number): number {
  return ((up[1] - value) / lengthOf(up)) * height;
}

function labelWidth(labels: string[]): number {
  return digitWidth * Math.max(2, ...labels.map(({ length }) => length));
}

function upTicks({ up, height }: Frame): number[] {
  return ticks(...up, height / 80);
}

function drawAxes(frame: Frame, labels: Labels): string {
  const { width, height } = frame;
  const spacing = Math.max(80, 1.6 * labelWidth(formatTicks(ticks(...frame.across, 8))));
  const acrossTicks = ticks(...frame.across, width / spacing);
  const [acrossLabels, upLabels] = [formatTicks(acrossTicks), formatTicks(upTicks(frame))];
  const centred = { 'text-anchor': 'middle' };
  return [
    stroke(`M0 0H${short(width)}V${short(height)}H0Z`),
    stroke(acrossTicks.map((value) => `M${short(xOf(frame, value))} ${short(height)}v5`).join('')),
    stroke(
      upTicks(frame)
        .map((value) => `M0 ${short(yOf(frame, value))}h-5`)
        .join(''),
    ),
    ...acrossTicks.map((value, tick) => text(acrossLabels[tick] ?? '', xOf(frame, value), height + 21, centred)),
    ...upTicks(frame).map((value, tick) =>
      text(upLabels[tick] ?? '', -9, yOf(frame, value) + 5, { 'text-anchor': 'end' }),
    ),
    label(labels.across, width / 2, height + 44, width + overhang),
    uprightLabel(labels.up, -22 - labelWidth(upLabels), height / 2, height + overhang),
    label(labels.title, width / 2, -15, width + overhang, { 'font-size': 17 }),
  ].join('');
}

/** Something beside the frame, and how far it reaches. */
export interface Legend {
  drawing: string;
  width: number;
}

/** An end is pointed if values go beyond it. */
export function colourBar({ width, height }: Frame, scale: ColourScale, title: string): Legend {
  const left = width + 18;
  const [below, above] = scale.exceeded.map((exceeded) => (exceeded ? 12 : 0)) as Interval;
  const [start, end] = [height - below, above];
  const stops = range(33).map((step) =>
    element('stop', { offset: String(step / 32), 'stop-color': scale.colourAt(step / 32) }),
  );
  const half = barWidth / 2;
  const outline =
    `M${left} ${short(start)}l${half} ${below} ${half} ${-below}` + `V${end}l${-half} ${-above}L${left} ${end}Z`;
  const marks = scale.ticks
    .filter((_, index) => height > 200 || index % 2 === 0)
    .map((value) => ({ value, y: start + scale.positionOf(value) * (end - start) }));
  const labelX = left + barWidth + 28 + labelWidth(scale.ticks.map((value) => formatNumber(value)));
  const drawing = [
    element(
      'linearGradient',
      { id: 'bar', gradientUnits: 'userSpaceOnUse', x2: 0, y1: start, y2: end },
      stops.join(''),
    ),
    stroke(outline, { fill: 'url(#bar)' }),
    stroke(marks.map(({ y }) => `M${left + barWidth} ${short(y)}h5`).join('')),
    ...marks.map(({ value, y }) => text(formatNumber(value), left + barWidth + 9, y + 5)),
    uprightLabel(title, labelX, height / 2, height + overhang),
  ].join('');
  return { drawing, width: labelX - width };
}

/** The whole picture, `pixels` wide. Long labels shrink it rather than being cut off. */
export function drawFigure(frame: Frame, data: string, labels: Labels, legend: Legend | undefined, pixels: number) {
  const left = 46 + labelWidth(formatTicks(upTicks(frame)));
  const needed = left + frame.width + (legend?.width ?? 8) + 16;
  const width = Math.max(pictureWidth, needed);
  const height = Math.round(top + frame.height + bottom);
  const content = [
    element('clipPath', { id: 'frame' }, element('rect', { width: frame.width, height: frame.height })),
    element('g', { 'clip-path': 'url(#frame)' }, data),
    drawAxes(frame, labels),
    legend?.drawing ?? '',
  ].join('');
  return element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      width: pixels,
      height: Math.round((pixels * height) / width),
      viewBox: `0 0 ${width} ${height}`,
      'font-family': 'PT Sans, Helvetica, Arial, sans-serif',
      'font-size': fontSize,
      fill: ink,
    },
    element('rect', { x: -1, y: -1, width: width + 2, height: height + 2, fill: '#fff' }) +
      element('g', { transform: `translate(${Math.round(left + (width - needed) / 2)} ${top})` }, content),
  );
}
