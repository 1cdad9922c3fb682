// From the caller's array to cells that the algorithms may reorder, and back to an array of the same kind.
import { badArgument, describe, invalidType } from '../base/errors.js';
import { isTypedArray } from '../base/kinds.js';
import { attachedLength, isNumberArray, type NumberArray } from '../validate/typed-arrays.js';
import { type Cells, type Monoid, numberMonoid, withZero } from './monoid.js';

type Values = readonly unknown[] | NodeJS.TypedArray;
type Operation<T = unknown> = (left: T, right: T) => T;

/** Plain arrays live on JavaScript's heap, and the process ends when that is full. */
const mostPlainValues = 2 ** 24;

export interface Operands {
  cells: Cells<unknown>;
  monoid: Monoid<unknown>;
  /** The caller's kind of array, with these sums. */
  finish(sums: Cells<unknown>): unknown;
}

function readValues(values: unknown): { list: Values; length: number } {
  if (Array.isArray(values)) return { list: values, length: values.length };
  if (!isTypedArray(values)) throw invalidType('values', 'a plain or typed array', values);
  return { list: values, length: attachedLength('values', values as NumberArray) };
}

const plus: Operation<number> = (left, right) => left + right;

/** A typed array would turn anything else into a number without a word. */
function keepingType(add: Operation, type: string): Operation {
  return (left, right) => {
    const sum = add(left, right);
    if (typeof sum !== type) throw invalidType('the result of add', `a ${type}, as the values are`, sum);
    return sum;
  };
}

function sameKind(values: Values, length: number, sumAt: (index: number) => unknown): unknown {
  if (!isTypedArray(values)) return Array.from({ length }, (_, index) => sumAt(index));
  // Unlike a Buffer's own slice, this one copies.
  const result: Cells<unknown> = Reflect.apply(Uint8Array.prototype.slice, values, [0, length]);
  const rounds = values[Symbol.toStringTag].startsWith('Float');
  for (let index = 0; index < length; index++) {
    const sum = sumAt(index);
    result[index] = sum;
    if (rounds || result[index] === sum) continue;
    throw badArgument('ERR_FMM_OUT_OF_RANGE', `sum ${index}`, `one that fits ${describe(values)}`, describe(sum));
  }
  return result;
}

/** `needsZero` tells whether some sums are empty. */
export function readOperands(values: unknown, add: unknown, givenZero: unknown, needsZero: boolean): Operands {
  const { list, length } = readValues(values);
  if (add !== undefined && typeof add !== 'function') throw invalidType('add', 'a function', add);
  if (add && needsZero && givenZero === undefined) throw invalidType('zero', 'given with add and exclude', givenZero);

  const bigints = Array.isArray(list) ? typeof list[0] === 'bigint' : !isNumberArray(list);
  const type = bigints ? 'bigint' : 'number';
  const anyType = add !== undefined && Array.isArray(list);
  const zero = givenZero !== undefined || add ? givenZero : bigints ? 0n : 0;
  if (!anyType && zero !== undefined && typeof zero !== type) throw invalidType('zero', `a ${type}`, zero);
  if (!add && Number(zero) !== 0) throw badArgument('ERR_FMM_OUT_OF_RANGE', 'zero', '0 without add', describe(zero));

  const operation = (add === undefined ? plus : anyType ? add : keepingType(add as Operation, type)) as Operation;
  const unboxed = !anyType && typeof zero === 'number';
  if (!unboxed && length > mostPlainValues) {
    throw badArgument('ERR_FMM_OUT_OF_RANGE', 'values.length', `at most ${mostPlainValues}`, String(length));
  }
  const monoid: Monoid<unknown> = unboxed ? numberMonoid(operation as Operation<number>, zero) : withZero(operation);
  const cells = monoid.cells(length);
  for (let index = 0; index < length; index++) {
    const value = list[index];
    if (!anyType && typeof value !== type)
      throw invalidType(`values[${index}]`, `a ${type}, or add to be given`, value);
    cells[index] = value;
  }
  const finish = (sums: Cells<unknown>) =>
    sameKind(list, length, (index) => (!unboxed && sums[index] === monoid.zero ? zero : sums[index]));
  return { cells, monoid, finish };
}
