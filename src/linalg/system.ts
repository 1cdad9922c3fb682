// Reads the arguments that the solvers share.

import { Pacer } from '../base/pacer.js';
import type { Complex, Numbers } from '../base/types.js';
import { zeros } from '../base/vectors.js';
import type { Field } from '../sum/result.js';
import { isComplex, readParts } from '../validate/complex.js';
import { readControl } from '../validate/control.js';
import { readCount, readNumber, type Unchecked } from '../validate/values.js';
import { readVector } from '../validate/vectors.js';
import {
  complexInRealSystem,
  type Given,
  isPlan,
  type LinearMap,
  type Operator,
  readMember,
  readOperator,
  type Space,
} from './operator.js';

/** The options of `conjugateGradient` and `gmres`. For a complex system, the type argument is `Complex`. */
export interface SolveOptions<Vector extends Field = Float64Array> {
  /** The residual to reach, in the 2-norm and relative to the right-hand side: 0 to 1. Default: 1e-6. */
  tolerance?: number | undefined;
  /** The most iterations, over all restarts. Default: 1000. */
  maxIterations?: number | undefined;
  /** Added to the operator's diagonal: one number for all rows, or one for each. */
  diagonal?: number | Numbers | (Vector extends Complex ? Complex<number | Numbers> : never) | undefined;
  /** An approximation of the inverse of the operator with its diagonal term. */
  preconditioner?: Operator<Vector> | undefined;
  /** Where to start. Default: zero. */
  initialGuess?: Numbers | Given<Vector> | undefined;
  /** Aborting it fails the call with an `AbortError` whose `cause` is the signal's reason. */
  signal?: AbortSignal | undefined;
}

export const solveKeys = ['tolerance', 'maxIterations', 'diagonal', 'preconditioner', 'initialGuess', 'signal'];

export interface System extends Space {
  rhs: Float64Array;
  initialGuess: Float64Array | undefined;
  tolerance: number;
  maxIterations: number;
  pacer: Pacer;
  /** Whether only a product shows that the operator fits, as for a plan. */
  hidesShape: boolean;
  /** The operator with its diagonal term. */
  apply(x: Float64Array): Promise<Float64Array>;
  /** The same for a true residual. A plan checks this product, and may become more accurate for all later ones. */
  applyAudited(x: Float64Array): Promise<Float64Array>;
  /** How often that has happened. */
  refinements(): number;
  precondition: ((x: Float64Array) => Promise<Float64Array>) | undefined;
}

function readRealDiagonal(name: string, value: unknown, size: number): Float64Array {
  if (typeof value === 'object' && value !== null) return readMember(name, value, { size, complex: false });
  const most = Number.MAX_VALUE;
  return zeros(size).fill(readNumber(name, value, -most, most, 'a finite number or an array of them'));
}

function withDiagonal(map: LinearMap, value: unknown, { size, complex }: Space): LinearMap {
  if (value === undefined) return map;
  if (!complex && isComplex(value)) throw complexInRealSystem('diagonal');
  const parts = isComplex(value) ? readParts('diagonal', value) : undefined;
  const re = parts ? readRealDiagonal('diagonal.re', parts.re, size) : readRealDiagonal('diagonal', value, size);
  const im = parts && readRealDiagonal('diagonal.im', parts.im, size);

  return async (x, pacer) => {
    const y = await map(x, pacer);
    function add(to: number, sign: number, diagonal: Float64Array, from: number): void {
      for (let i = 0; i < size; i++) {
        y[to + i] = (y[to + i] as number) + sign * (diagonal[i] as number) * (x[from + i] as number);
      }
    }
    add(0, 1, re, 0);
    if (complex) add(size, 1, re, size);
    if (im) add(0, -1, im, size);
    if (im) add(size, 1, im, 0);
    return y;
  };
}

export function readSystem(operator: unknown, givenRhs: unknown, options: Unchecked): System {
  const { tolerance = 1e-6, maxIterations = 1000, diagonal, preconditioner, initialGuess, signal } = options;
  const complex = isComplex(givenRhs);
  const rhs = readVector('rhs', givenRhs, undefined);
  const space = { size: complex ? rhs.length / 2 : rhs.length, complex };
  const precision = { audited: false, refinements: 0 };
  const map = withDiagonal(readOperator('operator', operator, space, precision), diagonal, space);
  const inverse =
    preconditioner === undefined ? undefined : readOperator('preconditioner', preconditioner, space, precision);
  const system: System = {
    ...space,
    rhs,
    initialGuess: initialGuess === undefined ? undefined : readMember('initialGuess', initialGuess, space),
    tolerance: readNumber('tolerance', tolerance, 0, 1, 'a number from 0 to 1'),
    maxIterations: readCount('maxIterations', maxIterations, Number.MAX_SAFE_INTEGER),
    pacer: new Pacer(readControl({ signal }).signal),
    hidesShape: isPlan(operator),
    apply: (x) => map(x, system.pacer),
    async applyAudited(x) {
      precision.audited = true;
      const product = await map(x, system.pacer);
      precision.audited = false;
      return product;
    },
    refinements: () => precision.refinements,
    precondition: inverse && ((x) => inverse(x, system.pacer)),
  };
  return system;
}
