import { type Command, InvalidArgumentError, Option } from 'commander';
import { alternatives } from '../../base/errors.js';
import { parseList, parseNumber, type SumFlags } from '../flags.js';
import { axes } from '../read/names.js';

export const pictureFormats = ['png', 'svg'] as const;

const colourMapNames = [
  'viridis',
  'inferno',
  'magma',
  'plasma',
  'cividis',
  'turbo',
  'grey',
  'blue-red',
  'purple-orange',
  'brown-green',
] as const;
export type ColourMapName = (typeof colourMapNames)[number];
export const reversedMark = /-reversed$/;

export const defaultWidth = 1000;

export type Interval = [number, number];

/** What the pictures of sums and of fits have in common. */
export interface PictureFlags {
  field?: string;
  slice?: { axis: number; at: number | undefined };
  range?: Interval[];
  limits?: Interval;
  width?: number;
  title?: string;
  xLabel?: string;
  yLabel?: string;
  barLabel?: string;
  colourMap?: string;
}

export interface PlotFlags extends SumFlags, PictureFlags {
  output: string;
  format?: (typeof pictureFormats)[number];
  linear?: boolean;
  boxes?: boolean;
  points?: boolean;
}

function parseInterval(text: string): Interval {
  const [low = 0, high = 0, ...surplus] = text.split(':').map(parseNumber);
  if (text.includes(':') && low < high && Number.isFinite(high - low) && surplus.length === 0) return [low, high];
  throw new InvalidArgumentError('Expected LOW:HIGH, with LOW below HIGH.');
}

export function parseIntervals(text: string): Interval[] {
  return parseList(text).map(parseInterval);
}

export function parseSlice(text: string): PictureFlags['slice'] {
  const [, axis, at] = text.toLowerCase().match(/^([xyz])(?:=(.*))?$/) ?? [];
  if (axis === undefined) throw new InvalidArgumentError('Expected an axis or a plane, such as y or z=0.5.');
  return { axis: axes.indexOf(axis), at: at === undefined ? undefined : parseNumber(at) };
}

function parseWidth(text: string): number {
  const width = parseNumber(text);
  if (Number.isInteger(width) && width >= 200 && width <= 4000) return width;
  throw new InvalidArgumentError('Expected an integer from 200 to 4000.');
}

const colourMapChoice = `${alternatives(colourMapNames)}, perhaps followed by -reversed`;

function parseColourMap(text: string): string {
  const name = text.toLowerCase();
  if (colourMapNames.some((known) => known === name.replace(reversedMark, ''))) return name;
  throw new InvalidArgumentError(`Expected ${colourMapChoice}.`);
}

/** `title` says what the default title holds. */
export function addStyleFlags(command: Command, title: string): Command {
  return command
    .option('--limits <low:high>', 'the values at the ends of the scale', parseInterval)
    .option('--width <pixels>', `of the picture (default: ${defaultWidth})`, parseWidth)
    .option('--title <text>', `default: ${title}`)
    .option('--x-label <text>', 'the label of the horizontal axis (default: its name)')
    .option('--y-label <text>', 'the label of the vertical axis (default: its name)')
    .option('--bar-label <text>', 'the label of the colour bar (default: the field)')
    .option('--colour-map <name>', `${colourMapChoice} (default: viridis or blue-red)`, parseColourMap);
}

export function addPlotFlags(command: Command): Command {
  command
    .requiredOption('-o, --output <file>', 'a .png or .svg file')
    .addOption(new Option('--format <name>', "default: the output's extension").choices(pictureFormats))
    .option('--field <name>', 'a column of fmm sum, such as gradient_x, or a field for its magnitude')
    .option('--slice <plane>', 'in 3-D, such as y=0 (default: z at the median of the sources)', parseSlice)
    .option('--range <low:high,...>', 'for each axis of the picture', parseIntervals)
    .option('--linear', 'a linear colour scale')
    .option('--boxes', "outline the leaves of the sources' tree")
    .option('--points', 'mark the sources');
  return addStyleFlags(command, 'the kernel and the number of sources');
}
