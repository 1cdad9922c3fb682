import { alternatives } from '../../base/errors.js';
import { InputError } from '../input-error.js';
import type { Reporter } from '../reporter.js';
import { writeOutput } from '../write/output.js';
import type { Destination } from './destination.js';
import { covariances, type PredictFlags } from './flags.js';
import type { Outline, Output } from './prediction.js';
import { prepareValues } from './values.js';

function checkDeviation({ kernel }: Outline, { deviation, field }: PredictFlags): void {
  if (!(deviation || field === 'deviation') || covariances.some((name) => name === kernel)) return;
  const flag = deviation ? '--deviation' : '--field deviation';
  throw new InputError(`${flag} needs a fit with --kernel ${alternatives(covariances)}, and not ${kernel}.`);
}

/** Reads the targets and checks the flags against the outline, so that a long fit does not end in a refusal. */
export async function prepareOutput(
  destination: Destination,
  outline: Outline,
  flags: PredictFlags,
  reporter: Reporter,
): Promise<Output> {
  checkDeviation(outline, flags);
  if (destination.kind === 'table') return prepareValues(destination, outline, flags, reporter);
  if (destination.kind === 'picture')
    return (await import('./map.js')).prepareMap(destination, outline, flags, reporter);
  return async (model) => {
    await writeOutput(destination.path, [model.save()]);
    return 0;
  };
}
