import { allocateAs } from '../base/allocate.js';
import { overflow } from '../base/errors.js';
import type { Complex, Numbers } from '../base/types.js';
import { firstNotFinite, partsOf, zeros } from '../base/vectors.js';
import type { Field } from '../sum/result.js';
import { isComplex } from '../validate/complex.js';
import { readVector } from '../validate/vectors.js';
import { denseMark, native, type PackedBlocks } from './addon.js';
import type { StoredBlock } from './tiling.js';

/** A rectangle of the reordered matrix. */
interface Block {
  /** Its first position in `rowOrder`. */
  readonly row: number;
  /** Its first position in `colOrder`. */
  readonly col: number;
  readonly rows: number;
  readonly cols: number;
  /** `null` for a block that keeps all its entries. */
  readonly rank: number | null;
}

/** A matrix stored as blocks of low rank, for fast products. It comes from `compressMatrix`. */
export interface CompressedMatrix {
  readonly rows: number;
  readonly cols: number;
  /** They cover the reordered matrix exactly once. */
  readonly blocks: readonly Block[];
  /** For each row of the reordered matrix, its index in the given one. */
  readonly rowOrder: Uint32Array;
  /** The same for the columns. */
  readonly colOrder: Uint32Array;
  /** How many numbers it stores. A product takes one multiplication for each. */
  readonly storage: number;
  /** The product with a vector of `cols` numbers. Both vectors are in the given order. It blocks. */
  apply(x: Numbers): Float64Array;
  apply(x: Complex<Numbers>): Complex;
  apply(x: Numbers | Complex<Numbers>): Field;
}

/** Waking threads costs more than a smaller product. */
const leastSharedStorage = 2 ** 17;

export function packBlocks(blocks: readonly StoredBlock[], threads: number): PackedBlocks {
  const table = allocateAs(Uint32Array, 5 * blocks.length);
  const values = zeros(blocks.reduce((sum, block) => sum + block.values.length, 0));
  let offset = 0;
  for (const [index, block] of blocks.entries()) {
    table.set([block.row, block.col, block.rows, block.cols, block.rank ?? denseMark], 5 * index);
    values.set(block.values, offset);
    offset += block.values.length;
  }
  return { table, values, threads: values.length < leastSharedStorage ? 1 : threads };
}

export class BlockMatrix implements CompressedMatrix {
  readonly rows: number;
  readonly cols: number;
  readonly blocks: readonly Block[];
  readonly rowOrder: Uint32Array;
  readonly colOrder: Uint32Array;
  readonly storage: number;
  // The addon trusts these, so the caller gets copies.
  readonly #packed: PackedBlocks;
  readonly #rowOrder: Uint32Array;
  readonly #colOrder: Uint32Array;

  constructor(blocks: readonly StoredBlock[], rowOrder: Uint32Array, colOrder: Uint32Array, threads: number) {
    this.#packed = packBlocks(blocks, threads);
    this.#rowOrder = rowOrder;
    this.#colOrder = colOrder;
    this.rows = rowOrder.length;
    this.cols = colOrder.length;
    this.blocks = blocks.map(({ row, col, rows, cols, rank }) => ({ row, col, rows, cols, rank }));
    this.rowOrder = rowOrder.slice();
    this.colOrder = colOrder.slice();
    this.storage = this.#packed.values.length;
  }

  apply(x: Numbers): Float64Array;
  apply(x: Complex<Numbers>): Complex;
  apply(x: unknown): Field;
  apply(x: unknown): Field {
    const complex = isComplex(x);
    const vector = readVector('x', x, { count: this.#colOrder.length, reason: '1 for each column' });
    if (!complex) return this.#times(vector);
    const { re, im } = partsOf(vector);
    return { re: this.#times(re), im: this.#times(im) };
  }

  #times(x: Float64Array): Float64Array {
    const [rowOrder, colOrder] = [this.#rowOrder, this.#colOrder];
    const [sortedX, sortedY, y] = [zeros(colOrder.length), zeros(rowOrder.length), zeros(rowOrder.length)];
    for (let j = 0; j < colOrder.length; j++) sortedX[j] = x[colOrder[j] as number] as number;
    native.addBlockProduct(this.#packed, sortedX, sortedY);
    for (let i = 0; i < rowOrder.length; i++) y[rowOrder[i] as number] = sortedY[i] as number;
    if (firstNotFinite(y) >= 0) throw overflow('The product');
    return y;
  }
}
