// Minimal residual smoothing: each new iterate is mixed into the last mixture so that the residual is least. That
// residual never rises and is at most that of every iterate so far, and finding it takes no product.
import { copyOf, norm, zeros } from '../base/vectors.js';
import type { Candidate } from './solve.js';

export class Smoothing {
  readonly #x: Float64Array;
  readonly #residual: Float64Array;
  #estimate = 1;
  #length = 0;
  /** The mixture that was best with its rounding counted. On a singular system, later ones can be huge and wrong. */
  readonly #safest: { x: Float64Array; estimate: number; length: number };
  #gain = 0;

  /** It starts at zero, where the residual has norm 1. */
  constructor(residual: Float64Array) {
    this.#x = zeros(residual.length);
    this.#residual = copyOf(residual);
    this.#safest = { x: zeros(residual.length), estimate: 1, length: 0 };
  }

  /** Mixes in an iterate with its residual. `gain` is a lower bound on the norm of the operator. */
  add(x: Float64Array, residual: Float64Array, gain: number): void {
    this.#gain = Math.max(this.#gain, gain);
    const share = this.#bestShareOf(residual);
    if (!Number.isFinite(share)) return;
    this.#estimate = moveTowards(this.#residual, residual, share);
    this.#length = moveTowards(this.#x, x, share);
    const safest = this.#safest;
    if (!(this.#estimate + this.#roundingOf(this.#length) < safest.estimate + this.#roundingOf(safest.length))) return;
    safest.x.set(this.#x);
    Object.assign(safest, { estimate: this.#estimate, length: this.#length });
  }

  /** The method's own last iterate, and the mixtures. */
  candidates(x: Float64Array, estimate: number): Candidate[] {
    const iterates = [{ x, estimate }, { x: this.#x, estimate: this.#estimate }, this.#safest];
    return iterates.map(({ x, estimate }) => ({
      estimate,
      form: () => ({ correction: x, rounding: this.#roundingOf(norm(x)) }),
    }));
  }

  /** The η that minimises ‖s + η·(r − s)‖. */
  #bestShareOf(residual: Float64Array): number {
    const smoothed = this.#residual;
    let [along, square] = [0, 0];
    for (let i = 0; i < smoothed.length; i++) {
      const step = (residual[i] as number) - (smoothed[i] as number);
      along -= (smoothed[i] as number) * step;
      square += step * step;
    }
    return along / square;
  }

  #roundingOf(length: number): number {
    return Number.EPSILON * this.#gain * length;
  }
}

/** y += share·(x − y). It returns the new norm. */
function moveTowards(y: Float64Array, x: Float64Array, share: number): number {
  for (let i = 0; i < y.length; i++) y[i] = (y[i] as number) + share * ((x[i] as number) - (y[i] as number));
  return norm(y);
}
