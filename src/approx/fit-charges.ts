// Virtual charges at positions that were chosen in advance.
import { badArgument, describe } from '../base/errors.js';
import type { Numbers } from '../base/types.js';
import { addMultiple, copyOf, zeros } from '../base/vectors.js';
import { zeroMatrix } from '../linalg/matrix.js';
import { readChoice, readRecord } from '../validate/values.js';
import { readNumbers } from '../validate/vectors.js';
import type { Charges } from './charges.js';
import { lagrangeBasis } from './lagrange.js';
import { finite, leastSquares, type RealFunction } from './numerics.js';

/** Where to put virtual charges, and what they should match. */
export interface ChargeFit {
  /** Their p distinct positions, at most 500. */
  at: Numbers;
  /** At least p points, where the potential is fitted by least squares. Without them, p moments are matched. */
  targets?: Numbers | undefined;
  /** The potential at the `targets`: 1/(x − y), which is the default, 1/|x − y| or log |x − y|. */
  kernel?: 'cauchy' | 'coulomb' | 'log' | undefined;
}

const kernels = {
  cauchy: (difference: number) => 1 / difference,
  coulomb: (difference: number) => 1 / Math.abs(difference),
  log: (difference: number) => Math.log(Math.abs(difference)),
};
const fitKeys = new Set(['at', 'targets', 'kernel']);
const mostPositions = 500;
/** The call blocks, so it is limited to about a minute. */
const mostPairs = 1e10;

function readPositions(value: unknown): Float64Array {
  const at = copyOf(readNumbers('at', value, undefined));
  if (at.length < 1 || at.length > mostPositions) {
    throw badArgument('ERR_FMM_INVALID_LENGTH', 'at.length', `from 1 to ${mostPositions}`, String(at.length));
  }
  const repeat = at.findIndex((position, k) => at.indexOf(position) < k);
  if (repeat >= 0) throw badArgument('ERR_FMM_OUT_OF_RANGE', `at[${repeat}]`, 'a new position', describe(at[repeat]));
  return at;
}

/** Each charge is spread by the Lagrange polynomials, which reproduce the powers below p. */
function matchMoments({ positions, charges }: Charges, at: Float64Array): Float64Array {
  const basis = lagrangeBasis(at);
  const fitted = zeros(at.length);
  for (const [j, position] of positions.entries()) addMultiple(fitted, charges[j] as number, basis(position));
  return fitted;
}

function matchPotential(
  { positions, charges }: Charges,
  at: Float64Array,
  targets: Float64Array,
  kernel: RealFunction,
) {
  const matrix = zeroMatrix(targets.length, at.length);
  const potential = targets.map((target, i) => {
    const influence = (position: number) => {
      if (position !== target) return kernel(target - position);
      throw badArgument('ERR_FMM_OUT_OF_RANGE', `targets[${i}]`, 'apart from every charge', describe(target));
    };
    matrix.data.set(at.map(influence), i * at.length);
    return positions.reduce((sum, position, j) => sum + (charges[j] as number) * influence(position), 0);
  });
  finite('The kernel', matrix.data);
  return leastSquares(matrix, potential);
}

export function fitCharges(given: Charges, fit: unknown): Charges {
  const { at: chosen, targets: points, kernel } = readRecord('the fit', fit, fitKeys);
  const at = readPositions(chosen);
  if (points === undefined) {
    if (kernel !== undefined) throw badArgument('ERR_FMM_UNSUPPORTED', 'targets', 'given with a kernel', 'none');
    return { positions: at, charges: finite('A virtual charge', matchMoments(given, at)) };
  }
  const formula = kernels[readChoice('kernel', kernel ?? 'cauchy', ['cauchy', 'coulomb', 'log'] as const)];
  const targets = readNumbers('targets', points, undefined);
  const most = Math.floor(mostPairs / (given.positions.length + at.length ** 2));
  if (targets.length < at.length || targets.length > most) {
    const expected = `from ${at.length} (at.length) to ${most}`;
    throw badArgument('ERR_FMM_INVALID_LENGTH', 'targets.length', expected, String(targets.length));
  }
  return { positions: at, charges: finite('A virtual charge', matchPotential(given, at, targets, formula)) };
}
