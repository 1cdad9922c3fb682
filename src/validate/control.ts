// The options that govern how a job runs, and not what it computes.
import { addon } from '../addon.js';
import { invalidType } from '../base/errors.js';
import type { JobControl } from '../base/types.js';
import { isRecord, readNumber, readPositiveInteger, type Unchecked } from './values.js';

export const limitKeys = ['threads', 'maxMemory'];
export const controlKeys = ['signal', 'onProgress'];

/** As the addon takes them, where 0 stands for the default. */
export interface Limits {
  threads: number;
  maxMemory: number;
}

function readMaxMemory(value: unknown): number {
  const bytes = readNumber('maxMemory', value, 1, Infinity, 'a number of bytes, 1 or more');
  return Math.min(Math.floor(bytes), Number.MAX_SAFE_INTEGER);
}

export function readLimits({ threads, maxMemory }: Unchecked): Limits {
  return {
    threads: threads === undefined ? 0 : Math.min(readPositiveInteger('threads', threads), addon.cores),
    maxMemory: maxMemory === undefined ? 0 : readMaxMemory(maxMemory),
  };
}

/** Judged by its members, so that a signal from another realm passes. */
function isSignal(value: unknown): value is AbortSignal {
  return (
    isRecord(value) &&
    typeof value.aborted === 'boolean' &&
    typeof value.addEventListener === 'function' &&
    typeof value.removeEventListener === 'function'
  );
}

function isCallback(value: unknown): value is (fraction: number) => void {
  return typeof value === 'function';
}

export function readControl({ signal, onProgress }: Unchecked): JobControl {
  if (signal !== undefined && !isSignal(signal)) throw invalidType('signal', 'an AbortSignal', signal);
  if (onProgress !== undefined && !isCallback(onProgress)) throw invalidType('onProgress', 'a function', onProgress);
  return { signal, onProgress };
}
