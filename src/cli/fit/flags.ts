// The flags of `fmm fit` and `fmm predict`. Values are only parsed here: the library judges them.
import { type Command, InvalidArgumentError, Option } from 'commander';
import {
  addPointFileFlags,
  addQuietFlag,
  addResourceFlags,
  addTargetFlags,
  addTextFlags,
  type PointFlags,
  parseList,
  parseNumber,
  readingHeading,
  type TargetFlags,
} from '../flags.js';
import { addStyleFlags, type PictureFlags, parseIntervals, parseSlice, pictureFormats } from '../plot/flags.js';
import { parsePlain } from '../read/numbers.js';
import { outputFormats } from '../write/formats.js';

export const covariances = ['gaussian', 'matern', 'spherical'] as const;
/** The kernels that need no function. */
const kernelNames = ['thin-plate', 'linear', 'cubic', 'multiquadric', ...covariances] as const;
export const kernelParameters = ['length', 'sigma', 'order'] as const;

export const predictionFormats = [...outputFormats, ...pictureFormats] as const;
export const modelFormat = 'fmm';
export const fitFormats = [...predictionFormats, modelFormat] as const;
export type FitFormat = (typeof fitFormats)[number];

export interface PredictFlags extends TargetFlags, PictureFlags {
  output?: string;
  format?: FitFormat;
  grid?: number[];
  gradient?: boolean;
  deviation?: boolean;
  /** Only a fit has the points to mark. */
  points?: boolean;
  contours: boolean;
}

export interface FitFlags extends PredictFlags, PointFlags, Partial<Record<(typeof kernelParameters)[number], number>> {
  kernel: (typeof kernelNames)[number];
  degree?: number;
  smoothing?: number | 'auto';
  smoothingColumn?: string[];
  tolerance?: number;
  value?: string[];
  save?: string;
}

function parseSmoothing(text: string): number | 'auto' {
  const value = text.toLowerCase() === 'auto' ? 'auto' : parsePlain(text.trim());
  if (value === 'auto' || Number.isFinite(value)) return value;
  throw new InvalidArgumentError('Expected a number or auto. For a column, give --smoothing-column.');
}

function parseGrid(text: string): number[] {
  const sizes = text.split(/[,x×]/i).map((size) => (/^\s*\d+\s*$/.test(size) ? Number(size) : 0));
  if (sizes.every((size) => size > 0)) return sizes;
  throw new InvalidArgumentError('Expected a count of points from 1, or one for each axis, such as 200 or 300,200.');
}

function addOutputFlags(command: Command, formats: readonly FitFormat[]): Command {
  const model = formats.includes(modelFormat) ? `, or the model (.${modelFormat})` : '';
  command
    .option(
      '-o, --output <file>',
      `values (.csv, .tsv, .npy, .json) or a picture (.png, .svg)${model} (default: CSV on standard output)`,
    )
    .addOption(new Option('--format <name>', "default: the output's extension").choices(formats));
  return addTargetFlags(command, 'the points at which to predict (default: those of the fit)')
    .addOption(
      new Option('--grid <counts>', 'predict on a grid, such as 200 or 300,200')
        .argParser(parseGrid)
        .conflicts('targets'),
    )
    .option(
      '--range <low:high,...>',
      'for each axis of the grid or picture (default: that of the points)',
      parseIntervals,
    )
    .option('-g, --gradient', 'also write the gradient, or draw its magnitude')
    .option('--deviation', 'also write the kriging standard deviation, or draw it');
}

function addPictureFlags(command: Command): Command {
  command
    .optionsGroup('The picture:')
    .option('--field <name>', 'value, gradient, gradient_x, …, or deviation')
    .option('--slice <plane>', 'in 3-D, such as y=0 (default: z in the middle of the points)', parseSlice)
    .option('--no-contours', 'draw no contour lines');
  return addStyleFlags(command, 'a description of the fit');
}

export function addFitFlags(command: Command): Command {
  addOutputFlags(command, fitFormats)
    .option('--save <file>', 'write the model to this file, beside any other output')
    .optionsGroup('The fit:')
    .addOption(new Option('-k, --kernel <name>', 'the radial function').choices(kernelNames).default('thin-plate'))
    .option('--length <number>', 'the length scale of multiquadric and matern, or the range of spherical', parseNumber)
    .option('--sigma <number>', 'the width of gaussian', parseNumber)
    .option('--order <number>', 'the smoothness of matern: 0.5, 1.5 or 2.5', parseNumber)
    .option(
      '--degree <number>',
      'of the polynomial, -1 (none) to 2 (default: what the kernel needs, or 0)',
      parseNumber,
    )
    .option('--smoothing <number>', 'or auto, to choose it by cross-validation (default: 0)', parseSmoothing)
    .option('--tolerance <number>', 'the residual allowed, relative to the values (default: 1e-6)', parseNumber);
  addResourceFlags(command)
    .optionsGroup(readingHeading)
    .option('--coordinates <columns>', 'default: x,y,z, easting,northing or lon,lat, without the value', parseList)
    .option('--value <column>', 'default: value, or the only other column, or the last coordinate', parseList)
    .addOption(
      new Option('--smoothing-column <column>', 'a smoothing for each point')
        .argParser(parseList)
        .conflicts('smoothing'),
    );
  addPictureFlags(addPointFileFlags(command, 'points')).option('--points', 'mark the points (a curve always has them)');
  return addQuietFlag(command);
}

export function addPredictFlags(command: Command): Command {
  addTextFlags(addResourceFlags(addOutputFlags(command, predictionFormats)));
  return addQuietFlag(addPictureFlags(command));
}
