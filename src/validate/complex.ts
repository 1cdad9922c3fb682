// The form { re, im }, whatever its parts are.
import type { Complex } from '../base/types.js';
import { isRecord, readRecord, type Unchecked } from './values.js';

const complexKeys = new Set(['re', 'im']);

export function isComplex(value: unknown): value is Unchecked {
  return isRecord(value) && ('re' in value || 'im' in value);
}

export function readParts(name: string, value: unknown): Complex<unknown> {
  const { re, im } = readRecord(name, value, complexKeys);
  return { re, im };
}
