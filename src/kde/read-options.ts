// The options of a density estimate. Its arrays are copied here, and scanned later, in steps.
import { badArgument } from '../base/errors.js';
import type { Dimension } from '../sum/kernels.js';
import { readTolerance } from '../sum/validate/setup.js';
import { readCopy } from '../validate/arrays.js';
import { controlKeys, limitKeys, readControl, readLimits } from '../validate/control.js';
import { readByAxis, readGrid, refuseTargetsWithGrid } from '../validate/grid.js';
import { readChoice, readFlag, readPositive, readPositiveInteger, readRecord } from '../validate/values.js';
import { readPeriods } from './periods.js';

const ownKeys = ['dim', 'sources', 'weights', 'bandwidth', 'periodic', 'targets', 'grid', 'log', 'tolerance'];
const optionKeys = new Set([...ownKeys, ...limitKeys, ...controlKeys]);

/** Nothing stands for Scott's rule. */
function readBandwidth(value: unknown, dim: number): number[] | undefined {
  if (typeof value === 'string') readChoice('bandwidth', value, ['scott']);
  return value === undefined || value === 'scott' ? undefined : readByAxis('bandwidth', value, dim, readPositive);
}

/** What it returns shares nothing that the caller could change. */
export function readKde(given: unknown) {
  const options = readRecord('options', given, optionKeys);
  const { targets, grid, weights } = options;
  refuseTargetsWithGrid(targets, grid);
  const dim = readPositiveInteger('dim', options.dim, 3) as Dimension;
  const { threads, maxMemory } = readLimits(options);
  const points = { width: dim, nestable: true, count: undefined };
  const sources = readCopy('sources', options.sources, points, maxMemory);
  if (sources.length === 0) throw badArgument('ERR_FMM_INVALID_LENGTH', 'sources', 'at least one point', 'none');
  const perSource = { width: 1, nestable: false, count: sources.length / dim };
  return {
    dim,
    sources,
    weights: weights === undefined ? undefined : readCopy('weights', weights, perSource, maxMemory),
    targets: targets === undefined ? undefined : readCopy('targets', targets, points, maxMemory),
    bandwidth: readBandwidth(options.bandwidth, dim),
    periods: readPeriods(options.periodic, dim),
    grid: grid === undefined ? undefined : readGrid(grid, dim, maxMemory),
    log: readFlag('log', options.log),
    settings: {
      tolerance: readTolerance(options.tolerance),
      threads: threads || undefined,
      maxMemory: maxMemory || undefined,
      ...readControl(options),
    },
  };
}

export type KdeRequest = ReturnType<typeof readKde>;
export type Settings = KdeRequest['settings'];
