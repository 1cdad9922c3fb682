// Asks a model for values, and sees the answer as columns.
import type { Model, Prediction, PredictOptions } from '../../fit/index.js';
import type { Bodies } from '../bodies.js';
import { pick } from '../flags.js';
import { formatCount } from '../format.js';
import type { Interval } from '../plot/flags.js';
import { axes } from '../read/names.js';
import type { Reporter } from '../reporter.js';
import { type ResultColumn, type ResultTable, realColumns } from '../result-table.js';
import { inTermsOfFlags } from '../rewording.js';
import type { PredictFlags } from './flags.js';
import { rewordFit } from './rewording.js';

/** What is known of a model even before it is fitted. */
export interface Outline {
  dim: Bodies['dim'];
  kernel: string;
  /** By axis. */
  bounds: Interval[];
  /** A saved model comes without them. */
  data?: Bodies & { path: string };
}

/** An output that is checked and waits only for the model. It returns the number of places at which it predicted. */
export type Output = (model: Model) => Promise<number>;

export function describeFit({ kernel, dim, data }: Outline): string {
  return `${data ? `${formatCount(data.charges.length, 'point')}, ` : ''}${kernel} in ${dim}-D`;
}

export function tabulatePrediction({ values, gradient, deviation }: Prediction, dim: number): ResultTable {
  const derivatives = axes.slice(0, dim).map((axis) => `gradient_${axis}`);
  const columns: ResultColumn[] = [
    ...realColumns('value', ['value'], values),
    ...(gradient ? realColumns('gradient', derivatives, gradient) : []),
    ...(deviation ? realColumns('deviation', ['deviation'], deviation) : []),
  ];
  return { rows: values.length, columns };
}

export function predictWith(
  model: Model,
  request: PredictOptions,
  { kernel }: Outline,
  flags: PredictFlags,
  reporter: Reporter,
): Promise<Prediction> {
  const options = { ...request, ...pick(flags, ['threads', 'maxMemory']) };
  return reporter.step('Predicting', (onProgress) =>
    inTermsOfFlags(kernel, model.predict({ ...options, onProgress }), rewordFit),
  );
}
