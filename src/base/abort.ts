// Jobs that share a signal share one listener, because Node prints a warning at the eleventh.
import { addAbortListener } from 'node:events';

interface Watch {
  cancels: Set<() => void>;
  listener: () => void;
}

const watches = new WeakMap<AbortSignal, Watch>();

function watch(signal: AbortSignal): Watch {
  const cancels = new Set<() => void>();
  const listener = () => {
    for (const cancel of cancels) cancel();
  };
  addAbortListener(signal, listener);
  watches.set(signal, { cancels, listener });
  return { cancels, listener };
}

/** Calls `cancel` when the signal aborts, unless the returned function has been called by then. */
export function onAbort(signal: AbortSignal, cancel: () => void): () => void {
  const { cancels, listener } = watches.get(signal) ?? watch(signal);
  cancels.add(cancel);
  return () => {
    cancels.delete(cancel);
    if (cancels.size > 0) return;
    watches.delete(signal);
    // Not through the Disposable that Node returns, since a sandbox may lack Symbol.dispose.
    signal.removeEventListener('abort', listener);
  };
}
