// Tiles a matrix with blocks from the bottom up, and merges neighbours while that makes the product cheaper
// (Ihler, "An Overview of Fast Multipole Methods", §3.2). The cost of a block is the count of numbers that it stores.
import { overflow, tooLarge } from '../base/errors.js';
import { norm } from '../base/vectors.js';
import { factor, type LowRank, mergeAcross, mergeDown, pack, rankWithin, truncate } from './low-rank.js';
import type { Matrix } from './matrix.js';
import { firstHalf } from './ordering.js';

export interface Region {
  row: number;
  col: number;
  rows: number;
  cols: number;
}

export interface StoredBlock extends Region {
  rank: number | null;
  values: Float64Array;
}

export interface TilingTask {
  rows: number;
  cols: number;
  tolerance: number;
  leafSize: number;
  maxMemory: number;
  /** The bytes of `maxMemory` that are already in use. */
  held: number;
  /** Each entry is asked for once. */
  read(region: Region): Matrix;
  /** Awaited between steps, with the fraction of the entries that has been read. */
  checkpoint(fraction: number): Promise<void>;
}

/** The cheapest blocks found for a region. */
interface Tiling {
  blocks: StoredBlock[];
  cost: number;
  norm: number;
  /** The region in one piece, while a larger block may still come of it. */
  whole: LowRank | undefined;
}

/** A long side is halved, unless the other is at least twice as long. */
function cut(first: number, count: number, other: number, leafSize: number): [first: number, count: number][] {
  if (count <= leafSize || 2 * count <= other) return [[first, count]];
  const half = firstHalf(count);
  return [
    [first, half],
    [first + half, count - half],
  ];
}

/** Small blocks can be too small to show a gain that larger ones have, so a merge that does not pay may yet go on. */
function mayPayLater({ rows, cols }: Region, rank: number, cost: number): boolean {
  const side = Math.min(rows, cols);
  const deficient = side <= 128 ? rank < side : side <= 512 && rank <= 0.8 * side;
  return Math.max(rows, cols) <= 64 || (deficient && cost >= 0.8 * rows * cols);
}

class Tiler {
  readonly #task: TilingTask;
  /** The part of a block's allowance that one factorisation may spend. All levels together spend a quarter. */
  readonly #share: number;
  #normRead = 0;
  #entriesRead = 0;
  #stored = 0;

  constructor(task: TilingTask) {
    this.#task = task;
    this.#share = 0.25 / (1 + Math.max(0, Math.ceil(Math.log2(Math.max(task.rows, task.cols) / task.leafSize))));
  }

  async tile(region: Region): Promise<Tiling> {
    const rowRuns = cut(region.row, region.rows, region.cols, this.#task.leafSize);
    const colRuns = cut(region.col, region.cols, region.rows, this.#task.leafSize);
    if (rowRuns.length * colRuns.length === 1) {
      await this.#checkpoint();
      return this.#leaf(region);
    }
    // The diagonal goes first: it tends to hold most of the norm, and knowing that lets the rest be cut harder.
    const grid: Tiling[][] = rowRuns.map(() => []);
    for (const onDiagonal of [true, false]) {
      for (const [i, [row, rows]] of rowRuns.entries()) {
        for (const [j, [col, cols]] of colRuns.entries()) {
          if ((i === j) === onDiagonal) (grid[i] as Tiling[])[j] = await this.tile({ row, col, rows, cols });
        }
      }
    }
    return this.#join(region, grid);
  }

  #checkpoint(): Promise<void> {
    return this.#task.checkpoint(this.#entriesRead / (this.#task.rows * this.#task.cols));
  }

  /**
   * The error allowed in a block: in part by its own norm, and in part by its area, so that a negligible block costs
   * nothing. Over any tiling the squares add up to at most (tolerance·‖A‖)²/8. The margin is for single products,
   * whose errors scatter around the norm's.
   */
  #allowance({ rows, cols }: Region, blockNorm: number): number {
    const task = this.#task;
    const byArea = this.#normRead * Math.sqrt((rows * cols) / (task.rows * task.cols));
    return task.tolerance * Math.hypot(blockNorm / 4, byArea / 4);
  }

  #leaf(region: Region): Tiling {
    const entries = this.#task.read(region);
    const blockNorm = norm(entries.data);
    this.#entriesRead += entries.data.length;
    this.#normRead = Math.hypot(this.#normRead, blockNorm);
    if (this.#normRead === Infinity) throw overflow('The norm of the matrix');
    const allowed = this.#allowance(region, blockNorm);
    const dense = { ...region, rank: null, values: entries.data };
    this.#store(entries.data.length);
    const tiling = { blocks: [dense], cost: entries.data.length, norm: blockNorm, whole: undefined };
    return this.#cheaper(region, tiling, factor(entries, this.#share * allowed), true);
  }

  async #join(region: Region, grid: Tiling[][]): Promise<Tiling> {
    const parts = grid.flat();
    const tiling = {
      blocks: parts.flatMap((part) => part.blocks),
      cost: parts.reduce((sum, part) => sum + part.cost, 0),
      norm: Math.hypot(...parts.map((part) => part.norm)),
      whole: undefined,
    };
    if (parts.some((part) => !part.whole)) return tiling;
    const strips: LowRank[] = [];
    for (const line of grid) {
      const forms = line.map((part) => part.whole) as [LowRank, ...LowRank[]];
      strips.push(forms.length === 1 ? forms[0] : mergeAcross(forms, forms[0].basis.rows));
      await this.#checkpoint();
    }
    const whole = mergeDown(strips, region.cols, this.#share * this.#allowance(region, tiling.norm));
    return this.#cheaper(region, tiling, whole, false);
  }

  /** The tiling as it is, or a single block of low rank. */
  #cheaper(region: Region, tiling: Tiling, form: LowRank, isLeaf: boolean): Tiling {
    const rank = rankWithin(form, this.#allowance(region, tiling.norm));
    const cost = rank * (region.rows + region.cols);
    // Spare rank keeps later merges accurate. But noise in the entries must not make it grow without end.
    const whole = truncate(form, 2 * rank + 8);
    if (cost > tiling.cost) return isLeaf || mayPayLater(region, rank, tiling.cost) ? { ...tiling, whole } : tiling;
    this.#store(cost - tiling.cost);
    return { blocks: [{ ...region, rank, values: pack(form, rank) }], cost, norm: tiling.norm, whole };
  }

  /** At the end the numbers are copied into one array, so each is held twice. */
  #store(count: number): void {
    this.#stored += count;
    const needed = this.#task.held + 2 * Float64Array.BYTES_PER_ELEMENT * this.#stored;
    if (needed > this.#task.maxMemory) throw tooLarge('The job', needed, this.#task.maxMemory);
  }
}

/** Blocks that cover the matrix once, with ‖error‖ ≤ tolerance·‖A‖ in the Frobenius norm. */
export async function tileMatrix(task: TilingTask): Promise<StoredBlock[]> {
  const { rows, cols } = task;
  return rows * cols === 0 ? [] : (await new Tiler(task).tile({ row: 0, col: 0, rows, cols })).blocks;
}
