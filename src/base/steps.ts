// Work over many points that is written once, and either blocks or shares its thread with the event loop.
import type { Pacer } from './pacer.js';

/** Work for the engine's threads, in its blocking and its async form. */
interface Errand<Result = void> {
  run(): Result;
  start(): Promise<Result>;
}

/** Yields wherever the work may pause, and each errand that must be done before it goes on. */
export type Steps<Result = void> = Generator<Errand | undefined, Result>;

const blockSize = 1 << 15;

/** Calls `body` for consecutive stretches of 0..count. */
export function* inBlocks(count: number, body: (first: number, end: number) => void): Steps {
  for (let first = 0; first < count; first += blockSize) {
    body(first, Math.min(first + blockSize, count));
    yield;
  }
}

export function* resultOf<Result>({ run, start }: Errand<Result>): Steps<Result> {
  let result: Result | undefined;
  const keep = (value: Result) => {
    result = value;
  };
  yield { run: () => keep(run()), start: () => start().then(keep) };
  return result as Result;
}

export function runAtOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
    value?.run();
  }
}

export async function runPaced<Result>(steps: Steps<Result>, pacer: Pacer): Promise<Result> {
  for (;;) {
    await pacer.checkpoint();
    const { done, value } = steps.next();
    if (done) return value;
    if (value) await value.start();
  }
}
