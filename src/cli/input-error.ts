import { getSystemErrorMap } from 'node:util';

/** A fault in what the user gave. Its message is all that they need to see. */
export class InputError extends Error {}

/** Says where an `InputError` happened, and makes it a sentence. Sentences and other errors pass unchanged. */
export function located(place: string, error: unknown): unknown {
  if (!(error instanceof InputError) || error.message.endsWith('.')) return error;
  return new InputError(`${place}: ${error.message}.`);
}

/** Runs `step`, and says where it failed if it does. */
export function at<Value>(place: string, step: () => Value): Value {
  try {
    return step();
  } catch (error) {
    throw located(place, error);
  }
}

/** Rewords a failure of the operating system, such as a missing file. Other errors pass unchanged. */
export function systemFailure(path: string, error: unknown): unknown {
  if (!(error instanceof Error && 'syscall' in error && 'errno' in error)) return error;
  return new InputError(`${path}: ${getSystemErrorMap().get(Number(error.errno))?.[1] ?? error.message}.`);
}

/** Whether the library raised it, with a message that is meant for the user. */
export function isLibraryError(error: unknown): error is Error {
  return error instanceof Error && 'code' in error && String(error.code).startsWith('ERR_FMM_');
}

/** Whether the system refused memory below any limit that the command knows of, as it does under `ulimit`. */
export function isOutOfMemory(error: unknown): boolean {
  return (
    error instanceof Error && /allocation failed|Failed to allocate|Invalid typed array length/.test(error.message)
  );
}
