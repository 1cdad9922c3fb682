import { onAbort } from './abort.js';
import { aborted } from './errors.js';
import { nextTurn, now } from './event-loop.js';

const turnMilliseconds = 10;

/** Lets long work on the JavaScript thread share it with the event loop, and ends that work on a signal. */
export class Pacer {
  readonly signal: AbortSignal | undefined;
  #turnStart = now();

  constructor(signal: AbortSignal | undefined) {
    this.signal = signal;
    this.throwIfAborted();
  }

  throwIfAborted(): void {
    if (this.signal?.aborted) throw aborted(this.signal);
  }

  /** To be awaited between steps. */
  async checkpoint(): Promise<void> {
    if (now() - this.#turnStart > turnMilliseconds) {
      await nextTurn();
      this.#turnStart = now();
    }
    this.throwIfAborted();
  }

  /** Waits for what the caller's code returned, but not beyond an abort: it may never settle. */
  async settled(value: unknown): Promise<unknown> {
    const { signal } = this;
    if (!signal) return value;
    let stopWatching = () => {};
    try {
      return await new Promise((resolve, reject) => {
        Promise.resolve(value).then(resolve, reject);
        this.throwIfAborted();
        stopWatching = onAbort(signal, () => reject(aborted(signal)));
      });
    } finally {
      stopWatching();
    }
  }
}
