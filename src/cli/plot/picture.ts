// From samples of a field to the file of its picture.
import { quote } from '../format.js';
import { InputError } from '../input-error.js';
import { axes } from '../read/names.js';
import type { Reporter } from '../reporter.js';
import { writeOutput } from '../write/output.js';
import { defaultWidth, type PictureFlags } from './flags.js';
import { colourBar, curveFrame, drawFigure, type Frame, mapFrame, pictureWidth } from './frame.js';
import { drawBands, drawContours, drawCurve, drawRaster } from './marks.js';
import { mayLackLetters, renderPng } from './png.js';
import type { Quantity } from './quantity.js';
import { type ColourScale, colourScale, curveLimits } from './scale.js';
import { formatNumber } from './svg.js';
import { type Grid, lengthOf, type Span, type View } from './view.js';

/** All that a picture shows. */
export interface Scene {
  view: View;
  grid: Grid;
  quantity: Quantity;
  /** For the default title. */
  subject: string;
  /** By axis of space, where they are not x, y and z. */
  axisNames?: string[] | undefined;
  /** Contour lines need a linear scale. */
  scale: 'compressed' | 'linear' | 'contoured';
  /** Over a map, or under a curve, which has no colour scale. */
  drawLines(frame: Frame, scale: ColourScale | undefined): string;
  drawDots(frame: Frame): string;
}

/** A sample for each pixel. Contours run between samples and need fewer, and a curve gets more. */
export function gridFor({ across, up }: View, { width: pixels = defaultWidth }: PictureFlags, isVector: boolean): Grid {
  if (!up) return { columns: 2 * pixels, rows: 1 };
  const { width, height } = mapFrame(across.range, up.range);
  const density = isVector ? 0.4 : pixels / pictureWidth;
  return { columns: Math.round(density * width), rows: Math.round(density * height) };
}

function nameOfAxis({ axisNames }: Scene, { axis }: Pick<Span, 'axis'>): string {
  return axisNames?.[axis] || `${axes[axis]}`;
}

function defaultTitle(scene: Scene): string {
  const { slice, across } = scene.view;
  if (!slice) return scene.subject;
  // To a ten-thousandth of the picture's width.
  const digits = Math.ceil(Math.log10(Math.abs(slice.at) / lengthOf(across.range))) + 4;
  const at = digits < 1 ? 0 : Number(slice.at.toPrecision(Math.min(digits, 17)));
  return `${scene.subject}, at ${nameOfAxis(scene, slice)} = ${formatNumber(at)}`;
}

function drawMap(scene: Scene, frame: Frame, scale: ColourScale, isVector: boolean): string {
  const field = [frame, scene.grid, scene.quantity.values, scale] as const;
  const isLined = scene.scale === 'contoured';
  return (isVector ? drawBands(...field, isLined) : drawRaster(...field)) + (isLined ? drawContours(...field) : '');
}

function draw(scene: Scene, flags: PictureFlags, isVector: boolean): string {
  const { view, quantity } = scene;
  const { across, up } = view;
  const { label, values } = quantity;
  const scale = up && colourScale(values, flags.limits, scene.scale !== 'compressed', flags.colourMap);
  const frame = up ? mapFrame(across.range, up.range) : curveFrame(across.range, flags.limits ?? curveLimits(values));
  const lines = scene.drawLines(frame, scale);
  const data = scale ? drawMap(scene, frame, scale, isVector) + lines : lines + drawCurve(frame, values);
  const labels = {
    title: flags.title ?? defaultTitle(scene),
    across: flags.xLabel ?? nameOfAxis(scene, across),
    up: flags.yLabel ?? (up ? nameOfAxis(scene, up) : label),
  };
  const bar = scale && colourBar(frame, scale, flags.barLabel ?? label);
  return drawFigure(frame, data + scene.drawDots(frame), labels, bar, flags.width ?? defaultWidth);
}

export function checkLabels(flags: PictureFlags, { up }: View, isVector: boolean, reporter: Reporter): void {
  if (!up && flags.colourMap) throw new InputError('--colour-map is for points in 2-D or 3-D. A curve has no colours.');
  if (!up && flags.barLabel !== undefined) throw new InputError('A curve has no colour bar. Label it with --y-label.');
  const doubtful = [flags.title, flags.xLabel, flags.yLabel, flags.barLabel].find(
    (text) => text && mayLackLetters(text),
  );
  if (doubtful && !isVector) {
    reporter.note(`A PNG has Latin, Greek and Cyrillic letters, and may lack those of ${quote(doubtful)}. Use SVG.`);
  }
}

export async function writePicture(path: string, scene: Scene, flags: PictureFlags, isVector: boolean): Promise<void> {
  const svg = draw(scene, flags, isVector);
  await writeOutput(path, [isVector ? svg : await renderPng(svg)]);
}
