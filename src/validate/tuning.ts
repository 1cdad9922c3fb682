import { addon } from '../addon.js';
import type { PlanRequest } from '../addon-types.js';
import { describe } from '../errors.js';
import type { Info } from '../info.js';
import { type KernelName, kernels } from '../kernels.js';
import { fastMethod, unsupportedByKernel, unsupportedByMethod } from './kernel.js';
import { readChoice, readFlag, readPositiveInteger, readRecord } from './values.js';

type TuningRequest = Pick<PlanRequest, 'order' | 'leafSize' | 'rich'>;

const keysByMethod: Record<Info['method'], readonly string[]> = {
  direct: [],
  fmm: ['order', 'leafSize', 'separation', 'tree', 'translation'],
  gauss: ['order'],
  skeleton: ['leafSize', 'separation', 'tree', 'rich'],
};
const tuningKeys = new Set(Object.values(keysByMethod).flat());
const untuned: TuningRequest = { order: 0, leafSize: 0, rich: undefined };

function checkTranslation(value: unknown, kernel: KernelName, dim: number): void {
  const { translations } = kernels[kernel];
  if (translations.length === 0 || dim !== 3)
    throw unsupportedByKernel('tuning.translation', 'absent', describe(value), kernel);
  readChoice('tuning.translation', value, translations);
}

export function readTuning(
  value: unknown,
  kernel: KernelName,
  dim: number,
  asked: PlanRequest['method'],
): TuningRequest {
  if (value === undefined) return untuned;
  const { order, leafSize, separation, tree, translation, rich } = readRecord('tuning', value, tuningKeys);
  const method = asked !== 'auto' ? asked : fastMethod(kernel, dim);
  for (const [key, given] of Object.entries({ order, leafSize, separation, tree, translation, rich })) {
    if (given === undefined || keysByMethod[method].includes(key)) continue;
    throw unsupportedByMethod(`tuning.${key}`, 'absent', describe(given), method);
  }
  if (separation !== undefined) readChoice('tuning.separation', separation, [1]);
  if (tree !== undefined) readChoice('tuning.tree', tree, ['adaptive']);
  if (translation !== undefined) checkTranslation(translation, kernel, dim);
  return {
    order: order === undefined ? 0 : readPositiveInteger('tuning.order', order, addon.maxOrder),
    leafSize: leafSize === undefined ? 0 : readPositiveInteger('tuning.leafSize', leafSize, addon.maxPoints),
    rich: rich === undefined ? undefined : readFlag('tuning.rich', rich),
  };
}
