// Looks a column up by its names.
import { alternatives } from '../../base/errors.js';
import { quote } from '../format.js';
import { InputError } from '../input-error.js';
import { describeColumn, keyOf } from './names.js';

export function listNames(names: string[]): string {
  return `${names.slice(0, 12).map(quote).join(', ')}${names.length > 12 ? ', …' : ''}`;
}

export function notFound(what: string, names: string[], flag: string): InputError {
  return new InputError(`no column is named ${what}, among ${listNames(names)}. Choose by name or number with ${flag}`);
}

/** The one column that has any of these names, as a list that is empty if there is none. */
export function find(names: string[], keys: string[], flag: string): number[] {
  const found = names.flatMap((name, index) => (keys.includes(keyOf(name)) ? [index] : []));
  if (found.length <= 1) return found;
  const rivals = alternatives(found.slice(0, 6).map((index) => describeColumn(index, names)));
  throw new InputError(`${rivals} could be meant. Choose one by name or number with ${flag}`);
}
