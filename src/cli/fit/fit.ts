import { extent } from 'd3-array';
import { type FitKernel, fit as fitPoints, type Model } from '../../fit/index.js';
import type { Bodies } from '../bodies.js';
import { pick } from '../flags.js';
import { formatCount, formatSeconds } from '../format.js';
import { InputError } from '../input-error.js';
import { commonSettings } from '../input-files.js';
import type { Interval } from '../plot/flags.js';
import { coordinates } from '../plot/view.js';
import { readBodies } from '../read/index.js';
import { nameOf } from '../read/source.js';
import { Reporter } from '../reporter.js';
import { inTermsOfFlags } from '../rewording.js';
import { checkOutput, isSameOutput } from '../write/output.js';
import { chooseDestination, type Destination, firstGiven, predictionKeys } from './destination.js';
import { type FitFlags, fitFormats, kernelParameters } from './flags.js';
import { prepareOutput } from './output.js';
import { describeFit, type Outline, type Output } from './prediction.js';
import { rewordFit, withRows } from './rewording.js';

/** The model comes first, so that it is kept even if the prediction fails or is interrupted. */
function destinationsOf(path: string, flags: FitFlags): Destination[] {
  const { save, output, format } = flags;
  const asked = chooseDestination(path, flags, fitFormats);
  if (save === undefined) return [asked];
  checkOutput(save, true, [path, flags.targets]);
  const saved: Destination = { kind: 'model', path: save };
  if ((output ?? format ?? firstGiven(flags, predictionKeys)) === undefined) return [saved];
  if (isSameOutput(save, asked.path)) throw new InputError('--save and the output need different files.');
  return [saved, asked];
}

function readData(path: string, flags: FitFlags, reporter: Reporter): Promise<Bodies> {
  const settings = {
    ...commonSettings(flags, reporter),
    ...pick(flags, ['coordinates', 'skip', 'frame']),
    isFit: true,
    chargeWidth: 1 as const,
    charge: flags.value,
    smoothing: flags.smoothingColumn,
  };
  return reporter.step('Reading', (onProgress) => readBodies(path, settings, onProgress));
}

function fitTo(data: Bodies, name: string, flags: FitFlags, reporter: Reporter): Promise<Model> {
  const options = {
    ...pick(flags, ['degree', 'tolerance', 'threads', 'maxMemory']),
    dim: data.dim,
    points: data.sources,
    values: data.charges,
    // The library checks at run time what the types cannot know here.
    kernel: { type: flags.kernel, ...pick(flags, kernelParameters) } as FitKernel,
    smoothing: data.smoothing ?? flags.smoothing,
  };
  const reword = (message: string) => withRows(rewordFit(message), name, data);
  return reporter.step('Fitting', (onProgress) =>
    inTermsOfFlags(flags.kernel, fitPoints({ ...options, onProgress }), reword),
  );
}

export async function fit(path: string, flags: FitFlags): Promise<void> {
  const destinations = destinationsOf(path, flags);
  const reporter = new Reporter(flags.quiet);
  const data = await readData(path, flags, reporter);
  const { dim, sources } = data;
  const bounds = Array.from({ length: dim }, (_, axis) => extent(coordinates(sources, dim, axis)) as Interval);
  const outline: Outline = { dim, kernel: flags.kernel, bounds, data: { ...data, path } };
  const outputs: Output[] = [];
  for (const destination of destinations) outputs.push(await prepareOutput(destination, outline, flags, reporter));

  const start = process.uptime();
  const model = await fitTo(data, nameOf(path), flags, reporter);
  const seconds = process.uptime() - start;
  if (flags.smoothing === 'auto') {
    reporter.note(`Cross-validation chose --smoothing ${Number(Number(model.smoothing).toPrecision(3))}.`);
  }
  for (const output of outputs) await output(model);
  const solved = `${formatCount(model.iterations, 'iteration')}, residual ${model.residual.toExponential(1)}`;
  reporter.summary(
    `${describeFit(outline)}: fitted in ${formatSeconds(seconds)} (${solved}), ${formatSeconds(process.uptime())} in all`,
  );
}
