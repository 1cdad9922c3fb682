// The small problem inside GMRES: minimise ‖e₁ − H·y‖ for a Hessenberg matrix H that grows by a column at a time.
import type { Complex } from '../base/types.js';

export type Scalar = Complex<number>;

export const real = (re: number): Scalar => ({ re, im: 0 });
export const negated = ({ re, im }: Scalar): Scalar => ({ re: -re, im: -im });
export const plus = (a: Scalar, b: Scalar): Scalar => ({ re: a.re + b.re, im: a.im + b.im });
const times = (a: Scalar, b: Scalar): Scalar => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });
const over = ({ re, im }: Scalar, divisor: number): Scalar => ({ re: re / divisor, im: im / divisor });
const conjugate = ({ re, im }: Scalar): Scalar => ({ re, im: -im });

/** The unitary matrix [c̄ s; −s c], with s real. */
interface Rotation {
  cosine: Scalar;
  sine: number;
}

function rotate({ cosine, sine }: Rotation, upper: Scalar, lower: Scalar): [Scalar, Scalar] {
  return [
    plus(times(conjugate(cosine), upper), times(real(sine), lower)),
    plus(times(real(-sine), upper), times(cosine, lower)),
  ];
}

/** A column of the triangular factor, with the rotation that finished it and its entry of the rotated e₁. */
interface Column extends Rotation {
  above: Scalar[];
  diagonal: number;
  rhs: Scalar;
}

export class HessenbergLeastSquares {
  readonly #columns: Column[] = [];
  #left = real(1);
  /** The minimum with the first k columns, for each k from 0. */
  readonly minima = [1];

  /** The minimum. */
  get residual(): number {
    return Math.hypot(this.#left.re, this.#left.im);
  }

  /**
   * Adds a column: its entries down to the diagonal, and the real one below. It refuses one that is within
   * `negligible` of the span of the others.
   */
  append(entries: readonly Scalar[], below: number, negligible: number): boolean {
    let pivot = entries[0] as Scalar;
    const above = this.#columns.map((rotation, row) => {
      const [upper, lower] = rotate(rotation, pivot, entries[row + 1] as Scalar);
      pivot = lower;
      return upper;
    });
    const diagonal = Math.hypot(pivot.re, pivot.im, below);
    if (!(diagonal > negligible)) return false;
    const rotation = { cosine: over(pivot, diagonal), sine: below / diagonal };
    const [rhs, left] = rotate(rotation, this.#left, real(0));
    this.#columns.push({ ...rotation, above, diagonal, rhs });
    this.#left = left;
    this.minima.push(this.residual);
    return true;
  }

  /** The y that gives the minimum with the first `count` columns, by back substitution. */
  solve(count: number): Scalar[] {
    const columns = this.#columns.slice(0, count);
    const y = columns.map((column) => column.rhs);
    for (const [j, { above, diagonal }] of [...columns.entries()].reverse()) {
      const solved = over(y[j] as Scalar, diagonal);
      y[j] = solved;
      for (const [i, entry] of above.entries()) y[i] = plus(y[i] as Scalar, negated(times(entry, solved)));
    }
    return y;
  }
}
