// What the flags ask to be written, and where. All of it is checked before any work is done.
import { InputError } from '../input-error.js';
import { checkTargetFlags } from '../input-files.js';
import { pictureFormats } from '../plot/flags.js';
import type { OutputFormat } from '../write/formats.js';
import { checkOutput, formatOf } from '../write/output.js';
import { type FitFormat, modelFormat, type PredictFlags } from './flags.js';

export type Destination = { path: string } & (
  | { kind: 'table'; format: OutputFormat }
  | { kind: 'picture'; isVector: boolean }
  | { kind: 'model' }
);

const pictureKeys = [
  ...['field', 'slice', 'limits', 'width', 'title', 'xLabel', 'yLabel', 'barLabel'],
  ...['colourMap', 'points', 'contours'],
] as const;
const tableKeys = ['targets', 'grid'] as const;
export const predictionKeys = [...tableKeys, 'gradient', 'deviation', 'range', ...pictureKeys] as const;

/** The first of these that was given, as it is typed. */
export function firstGiven(flags: PredictFlags, keys: readonly (keyof PredictFlags)[]): string | undefined {
  const key = keys.find((one) => (one === 'contours' ? !flags.contours : flags[one] !== undefined));
  return key && `--${key === 'contours' ? 'no-contours' : key.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
}

/** A flag that would have no effect is refused, since the user expects something that they would not get. */
function refuseAny(flags: PredictFlags, keys: readonly (keyof PredictFlags)[], reason: string): void {
  const flag = firstGiven(flags, keys);
  if (flag) throw new InputError(`${flag} ${reason}`);
}

function destinationFor(path: string, format: FitFormat, flags: PredictFlags): Destination {
  if (format === modelFormat) {
    refuseAny(flags, predictionKeys, 'has no effect on a model. To write both, give the model to --save.');
    return { kind: 'model', path };
  }
  if (format === pictureFormats[0] || format === pictureFormats[1]) {
    refuseAny(flags, tableKeys, 'is for a table of values. A picture takes --range and --width.');
    return { kind: 'picture', path, isVector: format === 'svg' };
  }
  refuseAny(flags, pictureKeys, 'is for a picture. Give -o with a .png or .svg file.');
  if (!flags.grid) refuseAny(flags, ['range'], 'needs --grid or a picture.');
  return { kind: 'table', path, format };
}

/** `input` is the command's own file. */
export function chooseDestination(
  input: string,
  flags: PredictFlags,
  formats: readonly [FitFormat, ...FitFormat[]],
): Destination {
  const { output = '-' } = flags;
  checkTargetFlags(input, flags);
  const format = flags.format ?? formatOf(output, formats);
  const destination = destinationFor(output, format, flags);
  checkOutput(output, ['npy', 'png', modelFormat].includes(format), [input, flags.targets]);
  return destination;
}
