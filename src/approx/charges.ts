import { readNumbers } from '../validate/vectors.js';

/** Point charges on a line. */
export interface Charges {
  positions: Float64Array;
  charges: Float64Array;
}

export function readCharges(positions: unknown, charges: unknown): Charges {
  const places = readNumbers('positions', positions, undefined);
  return {
    positions: places,
    charges: readNumbers('charges', charges, { count: places.length, reason: 'one for each position' }),
  };
}
