// Turns each kind of operator into a function on the solvers' own vectors.
import { badArgument, describe, invalidType } from '../base/errors.js';
import type { Pacer } from '../base/pacer.js';
import type { Complex, Numbers } from '../base/types.js';
import { copyOf, partsOf, zeros } from '../base/vectors.js';
import type { Plan } from '../sum/plan.js';
import { matrixShapeOf } from '../sum/plan.js';
import type { Field } from '../sum/result.js';
import { isComplex } from '../validate/complex.js';
import { isRecord } from '../validate/values.js';
import { readVector } from '../validate/vectors.js';
import { native } from './addon.js';
import { BlockMatrix, type CompressedMatrix, packBlocks } from './compressed-matrix.js';
import { type Matrix, readMatrix } from './matrix.js';
import { type Precision, productsOf } from './plan-products.js';

/** What may be given in place of a vector of this kind. */
export type Given<Vector extends Field> = Vector extends Complex ? Complex<Numbers> : Numbers;

/** The kind of vector in a system with this right-hand side. */
// `ReturnType` reads a solver's last overload with `object` for `Rhs`, and must find the complex result there.
export type VectorLike<Rhs> = Rhs extends Numbers ? Float64Array : Complex;

/**
 * A square linear map. A plan maps charges to potentials. A function may be async, and may keep or change its argument.
 * For a complex system, the type argument is `Complex`.
 */
export type Operator<Vector extends Field = Float64Array> =
  Plan | CompressedMatrix | Matrix<Numbers> | ((x: Vector) => Given<Vector> | PromiseLike<Given<Vector>>);

/** The vectors of one system. */
export interface Space {
  size: number;
  complex: boolean;
}

/** It leaves its argument alone, and returns a new vector. */
export type LinearMap = (x: Float64Array, pacer: Pacer) => Promise<Float64Array>;

/** A copy in the caller's form. */
export function toField(x: Float64Array, { complex }: Space): Field {
  if (!complex) return copyOf(x);
  const { re, im } = partsOf(x);
  return { re: copyOf(re), im: copyOf(im) };
}

export function complexInRealSystem(name: string): Error {
  return badArgument('ERR_FMM_UNSUPPORTED', name, 'real, unless rhs is given as { re, im }', 'complex values');
}

/** A real vector is welcome in a complex system. */
export function readMember(name: string, value: unknown, { size, complex }: Space): Float64Array {
  if (!complex && isComplex(value)) throw complexInRealSystem(name);
  const given = readVector(name, value, { count: size, reason: 'as rhs' });
  if (!complex || given.length === 2 * size) return given;
  const vector = zeros(2 * size);
  vector.set(given);
  return vector;
}

export function isPlan(value: unknown): value is Plan {
  return isRecord(value) && typeof value.apply === 'function' && typeof value.applyMany === 'function';
}

function checkSquarePlan(name: string, plan: object, size: number): void {
  const shape = matrixShapeOf(plan);
  if (!shape || (shape.rows === size && shape.cols === size)) return;
  const received = `a plan that maps ${shape.cols} numbers to ${shape.rows}`;
  const error = badArgument('ERR_FMM_INVALID_LENGTH', name, `${size} × ${size} (to fit rhs)`, received);
  error.message +=
    ' A plan is square if it has as many targets as sources, and as many numbers in a potential as in a charge.' +
    ' Wrap any other in a function.';
  throw error;
}

function checkSquare(name: string, { rows, cols }: { rows: number; cols: number }, size: number): void {
  if (rows === size && cols === size) return;
  throw badArgument('ERR_FMM_INVALID_LENGTH', name, `${size} × ${size} (to fit rhs)`, `${rows} × ${cols}`);
}

function denseMap(name: string, value: unknown, { size, complex }: Space): LinearMap {
  const matrix = readMatrix(name, value);
  checkSquare(name, matrix, size);
  const packed = packBlocks([{ row: 0, col: 0, rows: size, cols: size, rank: null, values: matrix.data }], 0);
  return async (x, pacer) => {
    await pacer.checkpoint();
    const y = zeros(x.length);
    native.addBlockProduct(packed, x, y.subarray(0, size));
    if (complex) native.addBlockProduct(packed, x.subarray(size), y.subarray(size));
    return y;
  };
}

export function readOperator(name: string, value: unknown, space: Space, precision: Precision): LinearMap {
  function checked(apply: (x: Field, pacer: Pacer) => unknown): LinearMap {
    return async (x, pacer) => {
      await pacer.checkpoint();
      const y = await apply(toField(x, space), pacer);
      if (space.complex && !isComplex(y)) throw invalidType(`${name}(x)`, '{ re, im }, as x is', y);
      return readMember(`${name}(x)`, y, space);
    };
  }
  if (typeof value === 'function') return checked((x, pacer) => pacer.settled(value(x)));
  if (isPlan(value)) {
    checkSquarePlan(name, value, space.size);
    const product = productsOf(value, precision);
    return checked((x, { signal }) => product(x, signal));
  }
  if (value instanceof BlockMatrix) {
    checkSquare(name, value, space.size);
    return checked((x) => value.apply(x));
  }
  if (isRecord(value) && 'data' in value) return denseMap(name, value, space);
  const expected = 'a plan, a compressed matrix, { rows, cols, data } or a function';
  throw badArgument('ERR_FMM_INVALID_TYPE', name, expected, describe(value));
}
