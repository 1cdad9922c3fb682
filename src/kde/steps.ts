// Work over many points that is written once, and either blocks or shares its thread with the event loop.
import type { Pacer } from '../pacer.js';

/** Yields wherever the work may pause. */
export type Steps<Result = void> = Generator<void, Result>;

const blockSize = 1 << 15;

/** Calls `body` for consecutive stretches of 0..count. */
export function* inBlocks(count: number, body: (first: number, end: number) => void): Steps {
  for (let first = 0; first < count; first += blockSize) {
    body(first, Math.min(first + blockSize, count));
    yield;
  }
}

export function runAtOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

export async function runPaced<Result>(steps: Steps<Result>, pacer: Pacer): Promise<Result> {
  for (;;) {
    await pacer.checkpoint();
    const { done, value } = steps.next();
    if (done) return value;
  }
}
