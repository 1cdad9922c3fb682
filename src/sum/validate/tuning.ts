import { addon } from '../../addon.js';
import { alternatives, badArgument, describe } from '../../base/errors.js';
import { readChoice, readFlag, readPositiveInteger, readRecord } from '../../validate/values.js';
import type { PlanRequest } from '../addon-types.js';
import type { Info } from '../info.js';

import { translations } from '../options.js';
import { fastMethod, type KernelChoice, offers, unsupportedByKernel, unsupportedByMethod } from './kernel.js';

type Method = Info['method'];
type TuningRequest = Pick<PlanRequest, 'order' | 'leafSize' | 'rich' | 'separation' | 'tree' | 'translation'>;

/** The sum that is tuned. */
interface Subject {
  kernel: KernelChoice;
  dim: number;
  method: Method;
}

const keysByMethod: Record<Method, readonly string[]> = {
  direct: [],
  fmm: ['order', 'leafSize', 'separation', 'tree', 'translation'],
  treecode: ['order', 'leafSize', 'tree'],
  'single-level': ['order', 'leafSize'],
  skeleton: ['leafSize', 'separation', 'tree', 'rich'],
  gauss: ['order'],
  sweep: ['order', 'leafSize'],
};
const treesByMethod: Partial<Record<Method, readonly PlanRequest['tree'][]>> = {
  fmm: ['adaptive', 'uniform'],
  treecode: ['adaptive', 'kd'],
};
const tuningKeys = new Set(Object.values(keysByMethod).flat());
const untuned: TuningRequest = {
  order: 0,
  leafSize: 0,
  rich: undefined,
  separation: 1,
  tree: 'adaptive',
  translation: 'auto',
};

/** The kernel-independent FMM has one tree, one separation and one kind of translation. */
function requireHarmonic(name: string, value: unknown, { kernel, dim, method }: Subject): void {
  if (method !== 'fmm' || offers(kernel, 'harmonic', dim)) return;
  throw unsupportedByKernel(name, `absent in ${dim}-D`, describe(value), kernel);
}

function readSeparation(value: unknown, subject: Subject): PlanRequest['separation'] {
  const name = 'tuning.separation';
  requireHarmonic(name, value, subject);
  const separation = readChoice(name, value, [1, 2] as const);
  if (separation === 1) return separation;
  if (subject.method !== 'fmm') throw unsupportedByMethod(name, '1', '2', subject.method);
  if (!offers(subject.kernel, 'oneHarmonicSum', subject.dim)) throw unsupportedByKernel(name, '1', '2', subject.kernel);
  return separation;
}

function readTree(value: unknown, subject: Subject): PlanRequest['tree'] {
  const name = 'tuning.tree';
  requireHarmonic(name, value, subject);
  const tree = readChoice(name, value, ['adaptive', 'uniform', 'kd'] as const);
  const offered = treesByMethod[subject.method] ?? ['adaptive'];
  if (offered.includes(tree)) return tree;
  throw unsupportedByMethod(name, alternatives(offered.map(describe)), describe(tree), subject.method);
}

function readTranslation(value: unknown, { kernel, dim }: Subject, separation: unknown): PlanRequest['translation'] {
  const name = 'tuning.translation';
  if (!offers(kernel, 'oneHarmonicSum', dim) || dim !== 3)
    throw unsupportedByKernel(name, `absent in ${dim}-D`, describe(value), kernel);
  const translation = readChoice(name, value, translations);
  if (translation === 'rotation' || separation !== 2) return translation;
  throw badArgument('ERR_FMM_UNSUPPORTED', name, "'rotation' with tuning.separation 2", describe(translation));
}

export function readTuning(
  value: unknown,
  kernel: KernelChoice,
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
  const subject = { kernel, dim, method };
  const tuning = { ...untuned };
  if (order !== undefined) tuning.order = readPositiveInteger('tuning.order', order, addon.maxOrder);
  if (leafSize !== undefined) tuning.leafSize = readPositiveInteger('tuning.leafSize', leafSize, addon.maxPoints);
  if (rich !== undefined) tuning.rich = readFlag('tuning.rich', rich);
  if (separation !== undefined) tuning.separation = readSeparation(separation, subject);
  if (tree !== undefined) tuning.tree = readTree(tree, subject);
  if (translation !== undefined) tuning.translation = readTranslation(translation, subject, separation);
  return tuning;
}
