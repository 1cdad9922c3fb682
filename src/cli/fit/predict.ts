import { loadModel, type Model } from '../../fit/index.js';
import { formatCount, formatSeconds } from '../format.js';
import { at, InputError, isLibraryError } from '../input-error.js';
import { commonSettings } from '../input-files.js';
import type { Interval } from '../plot/flags.js';
import { requireRoom } from '../read/limits.js';
import type { ReadSettings } from '../read/settings.js';
import { type Source, withSource } from '../read/source.js';
import { Reporter } from '../reporter.js';
import { chooseDestination } from './destination.js';
import { type PredictFlags, predictionFormats } from './flags.js';
import { prepareOutput } from './output.js';
import { describeFit, type Outline } from './prediction.js';
import { rewordFit } from './rewording.js';

async function readModel({ name, chunks }: Source, settings: ReadSettings): Promise<Model> {
  const pieces: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    at(name, () => requireRoom(length, settings));
    pieces.push(chunk);
  }
  try {
    return loadModel(Buffer.concat(pieces.splice(0)));
  } catch (error) {
    throw isLibraryError(error) ? new InputError(`${name}: ${rewordFit(error.message)}`, { cause: error }) : error;
  }
}

function outlineOf({ dim, kernel, bounds: { min, max } }: Model): Outline {
  const bounds = min.map((low, axis): Interval => [low, max[axis] ?? low]);
  return { dim, kernel: typeof kernel === 'string' ? kernel : kernel.type, bounds };
}

export async function predict(path: string, flags: PredictFlags): Promise<void> {
  const destination = chooseDestination(path, flags, predictionFormats);
  const reporter = new Reporter(flags.quiet);
  const model = await reporter.step('Reading', (onProgress) =>
    withSource(path, onProgress, (source) => readModel(source, commonSettings(flags, reporter))),
  );
  const outline = outlineOf(model);
  const output = await prepareOutput(destination, outline, flags, reporter);
  const count = formatCount(await output(model), 'value');
  reporter.summary(`${describeFit(outline)}: ${count} in ${formatSeconds(process.uptime())}`);
}
