// Sums and selections over many points, in steps.
import { allocate } from '../base/allocate.js';
import { inBlocks, type Steps } from '../base/steps.js';

export type Choice = (index: number) => boolean;

/** Σ term(index), by Kahan's rule, since the rounding errors of a million equal terms would add up. */
export function* sumOf(count: number, term: (index: number) => number): Steps<number> {
  const carried = { total: 0, lost: 0 };
  yield* inBlocks(count, (first, end) => {
    let { total, lost } = carried;
    for (let index = first; index < end; index++) {
      const step = term(index) - lost;
      lost = total + step - total - step;
      total += step;
    }
    Object.assign(carried, { total, lost });
  });
  return carried.total;
}

export function* tabulate(name: string, count: number, value: (index: number) => number): Steps<Float64Array> {
  const values = allocate(name, count);
  yield* inBlocks(count, (first, end) => {
    for (let index = first; index < end; index++) values[index] = value(index);
  });
  return values;
}

/** A copy of the chosen rows, each of `width` numbers. */
export function* select(name: string, values: Float64Array, width: number, chosen: Choice): Steps<Float64Array> {
  const count = values.length / width;
  const selected = allocate(name, width * (yield* sumOf(count, (index) => Number(chosen(index)))));
  let to = 0;
  yield* inBlocks(count, (first, end) => {
    for (let index = first; index < end; index++) {
      if (!chosen(index)) continue;
      for (let at = index * width; at < (index + 1) * width; at++) selected[to++] = values[at] as number;
    }
  });
  return selected;
}
