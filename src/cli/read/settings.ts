// What the user asked of one file, and the flags by which they can ask otherwise.
import type { DecimalMark } from './numbers.js';

/** What to take from a file. A column is given by its name, or by its number from 1. */
export interface Wanted {
  /** The numbers that a charge has: 0 if none is read, 1, or for a vector or a matrix its width by dimension. */
  chargeWidth: 0 | 1 | Readonly<Record<number, number>>;
  /** For targets, the dimension of the sources. */
  dim?: number | undefined;
  coordinates?: string[] | undefined;
  charge?: string[] | undefined;
  chargeIm?: string[] | undefined;
  dipoles?: string[] | undefined;
  normals?: string[] | undefined;
  /** The points or targets of a fit, whose columns go by rules of their own. The charge is then the value. */
  isFit?: boolean | undefined;
  smoothing?: string[] | undefined;
  /** For the targets of a fit, the names that the coordinates had in the file of points. */
  likeNames?: string[] | undefined;
}

/** Frames count from 1. */
export type FrameChoice = number | 'last';

/** How to read one file. */
export interface ReadSettings extends Wanted {
  encoding?: string | undefined;
  decimal?: DecimalMark | undefined;
  /** The lines to pass over at the top of a table. */
  skip?: number | undefined;
  frame?: FrameChoice | undefined;
  maxMemory?: number | undefined;
  /** The part of `maxMemory` that is already in use. */
  heldBytes?: number | undefined;
  /** Told of every guess, and of whatever is left unread but for blank lines, comments and extra columns. */
  note(text: string): void;
}

/** Undefined in a dimension that the kernel lacks. */
export function chargeWidthIn({ chargeWidth }: Wanted, dim: number): number | undefined {
  return typeof chargeWidth === 'number' ? chargeWidth : chargeWidth[dim];
}

export function widestCharge({ chargeWidth }: Wanted): number {
  return typeof chargeWidth === 'number' ? chargeWidth : Math.max(...Object.values(chargeWidth));
}

export function isMatrixIn(wanted: Wanted, dim: number): boolean {
  return dim > 1 && chargeWidthIn(wanted, dim) === dim * dim;
}

/** The file of targets has flags of its own. */
export function flagFor(setting: 'coordinates' | 'skip' | 'frame', { dim }: Wanted): string {
  return dim === undefined ? `--${setting}` : `--target-${setting}`;
}

/** What messages call the number at each point. Its flag has the same name. */
export function chargeWord({ isFit }: Wanted): string {
  return isFit ? 'value' : 'charge';
}

/** Whether `--unit-charges` could be added to the flags that were given. */
export function allowsUnitCharges({ chargeWidth, charge, chargeIm, dipoles, isFit }: Wanted): boolean {
  return chargeWidth === 1 && !isFit && !charge && !chargeIm && !dipoles;
}

export function isPosition(column: string): boolean {
  return /^\d+$/.test(column);
}

export function flaggedColumns({ coordinates, charge, chargeIm, dipoles, normals, smoothing }: Wanted): string[] {
  return [coordinates, charge, chargeIm, dipoles, normals, smoothing].flatMap((columns) => columns ?? []);
}
