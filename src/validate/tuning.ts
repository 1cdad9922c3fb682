import { addon } from '../addon.js';
import type { PlanRequest } from '../addon-types.js';
import { badArgument, describe } from '../errors.js';
import { type KernelName, kernels } from '../kernels.js';
import { unsupportedByKernel } from './kernel.js';
import { readChoice, readPositiveInteger, readRecord } from './values.js';

type TuningRequest = Pick<PlanRequest, 'order' | 'leafSize'>;

const tuningKeys = new Set(['order', 'leafSize', 'separation', 'tree', 'translation']);
const untuned: TuningRequest = { order: 0, leafSize: 0 };

function checkTranslation(value: unknown, kernel: KernelName): void {
  const { translations } = kernels[kernel];
  if (translations.length === 0) throw unsupportedByKernel('tuning.translation', 'absent', describe(value), kernel);
  readChoice('tuning.translation', value, translations);
}

export function readTuning(value: unknown, kernel: KernelName, method: PlanRequest['method']): TuningRequest {
  if (value === undefined) return untuned;
  const { order, leafSize, separation, tree, translation } = readRecord('tuning', value, tuningKeys);
  if (method === 'direct') {
    const given = Object.entries({ order, leafSize, separation, tree, translation }).find(([, v]) => v !== undefined);
    if (given)
      throw badArgument('ERR_FMM_UNSUPPORTED', `tuning.${given[0]}`, "absent with method 'direct'", describe(given[1]));
  }
  if (separation !== undefined) readChoice('tuning.separation', separation, [1]);
  if (tree !== undefined) readChoice('tuning.tree', tree, ['adaptive']);
  if (translation !== undefined) checkTranslation(translation, kernel);
  return {
    order: order === undefined ? 0 : readPositiveInteger('tuning.order', order, addon.maxOrder),
    leafSize: leafSize === undefined ? 0 : readPositiveInteger('tuning.leafSize', leafSize, addon.maxPoints),
  };
}
