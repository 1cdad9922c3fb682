// Evaluates a kernel written in JavaScript for the engine, which asks for whole blocks of entries at a time.
import { kernelFailed, kernelReturned } from '../base/errors.js';
import { now } from '../base/event-loop.js';

type Point = number | number[];

/** The caller's function, and the dimension of its points. */
export interface Script {
  fn: (x: Point, y?: Point) => unknown;
  dim: number;
  /** A function of the distance is asked for as one on a line, with its source at 0. */
  radial: boolean;
}

/**
 * For an apply, which asks only to refine a result. A function that has stopped working since the plan was made gives
 * NaN, and the engine then keeps the result that it has.
 */
export function withoutFailures(script: Script): Script {
  const { fn } = script;
  function forgiving(x: Point, y?: Point): number {
    try {
      const value = fn(x, y);
      return typeof value === 'number' ? value : Number.NaN;
    } catch {
      return Number.NaN;
    }
  }
  return { ...script, fn: forgiving };
}

const sliceMilliseconds = 4;
const longestRun = 256;

/** One request of the engine, which can be answered a slice at a time. */
export class Entries {
  readonly #script: Script;
  readonly #request: Float64Array;
  readonly #reply: Float64Array;
  #blocksLeft: number;
  /** Where the current block starts in the request and in the reply, and how many of its entries are done. */
  #block = 0;
  #blockValues = 0;
  #done = 0;

  /** For each block, `request` has its numbers of targets and of sources, then the coordinates of both. */
  constructor(script: Script, request: Float64Array, blocks: number, reply: Float64Array) {
    this.#script = script;
    this.#request = request;
    this.#blocksLeft = blocks;
    this.#reply = reply;
  }

  /** Works for a few milliseconds, and tells whether the request is answered. */
  computeSlice(): boolean {
    const deadline = now() + sliceMilliseconds;
    // Reading the clock costs as much as a cheap entry, and a costly one can take a millisecond.
    for (let run = 1; this.#blocksLeft > 0 && now() < deadline; run = Math.min(2 * run, longestRun)) {
      this.#compute(run);
    }
    return this.#blocksLeft === 0;
  }

  #compute(allowance: number): void {
    const { dim } = this.#script;
    for (let left = allowance; left > 0 && this.#blocksLeft > 0; ) {
      const rows = (this.#request[this.#block] as number) | 0;
      const columns = (this.#request[this.#block + 1] as number) | 0;
      const targets = this.#block + 2;
      const sources = targets + dim * rows;
      const column = (this.#done / rows) | 0;
      const row = this.#done - column * rows;
      const count = Math.min(left, rows * columns - this.#done);
      const run = { first: targets, end: sources, target: targets + dim * row, source: sources + dim * column };
      const start = this.#blockValues + this.#done;
      fill(this.#script, this.#request, run, this.#reply, start, start + count);
      left -= count;
      this.#done += count;
      if (this.#done < rows * columns) return;
      this.#block = sources + dim * columns;
      this.#blockValues += this.#done;
      this.#done = 0;
      this.#blocksLeft--;
    }
  }
}

/** Places in the request: the block's targets lie from `first` to `end`, and the run starts at `target` and `source`. */
interface Run {
  first: number;
  end: number;
  target: number;
  source: number;
}

/** As in "x = [0, 1] and y = [2, 3]". */
function describeArguments({ dim, radial }: Script, points: Float64Array, target: number, source: number): string {
  const spell = (place: number) => (dim === 1 ? points[place] : `[${points.subarray(place, place + dim).join(', ')}]`);
  return radial ? `r = ${spell(target)}` : `x = ${spell(target)} and y = ${spell(source)}`;
}

/** Fills `values` from `start` to `stop`, source by source. */
function fill(script: Script, points: Float64Array, run: Run, values: Float64Array, start: number, stop: number): void {
  const { fn, dim } = script;
  const { first, end } = run;
  let { target, source } = run;
  const x: number[] = [];
  const y: number[] = [];
  let stray: { value: unknown } | undefined;
  try {
    for (let index = start; index < stop; index++) {
      for (let axis = 0; dim > 1 && axis < dim; axis++) {
        x[axis] = points[target + axis] as number;
        y[axis] = points[source + axis] as number;
      }
      const value = dim === 1 ? fn(points[target] as number, points[source] as number) : fn(x, y);
      if (typeof value !== 'number') {
        stray = { value };
        break;
      }
      values[index] = value;
      target += dim;
      if (target < end) continue;
      target = first;
      source += dim;
    }
  } catch (thrown) {
    throw kernelFailed(describeArguments(script, points, target, source), thrown);
  }
  if (stray) throw kernelReturned(describeArguments(script, points, target, source), stray.value);
}
