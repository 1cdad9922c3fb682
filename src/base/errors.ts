// Every error that the TypeScript side raises. The addon words its own in the same way.
import { isError, isTypedArray, kindOf } from './kinds.js';

const errorClasses = {
  ERR_FMM_INVALID_TYPE: TypeError,
  ERR_FMM_UNKNOWN_OPTION: TypeError,
  ERR_FMM_DETACHED: TypeError,
  ERR_FMM_INVALID_LENGTH: RangeError,
  ERR_FMM_NOT_FINITE: RangeError,
  ERR_FMM_OUT_OF_RANGE: RangeError,
  ERR_FMM_UNSUPPORTED: RangeError,
} as const;

const longestQuote = 40;

/** A short account of any value, which never spells out a large one. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value.slice(0, longestQuote)}${value.length > longestQuote ? '…' : ''}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return `an array of length ${value.length}`;
  const kind = kindOf(value);
  if (kind === 'Object') return 'an object';
  const article = /^[AEIO]/.test(kind) ? 'an' : 'a';
  return isTypedArray(value) ? `${article} ${kind} of length ${value.length}` : `${article} ${kind}`;
}

/** Joins words as in "a, b or c". */
export function alternatives(words: readonly (string | number)[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words.join('');
}

/** The one wording for every bad argument. */
export function badArgument(
  code: keyof typeof errorClasses,
  name: string,
  expected: string,
  received: string,
  suggestion?: string,
): Error {
  const hint = suggestion === undefined ? '' : ` Did you mean '${suggestion}'?`;
  const message = `Expected ${name} to be ${expected}, but received ${received}.${hint}`;
  return Object.assign(new errorClasses[code](message), { code });
}

export function invalidType(name: string, expected: string, value: unknown): Error {
  return badArgument('ERR_FMM_INVALID_TYPE', name, expected, describe(value));
}

export function notFinite(name: string, value: unknown): Error {
  const code = typeof value === 'number' ? 'ERR_FMM_NOT_FINITE' : 'ERR_FMM_INVALID_TYPE';
  return badArgument(code, name, 'a finite number', describe(value));
}

export function kernelFailed(where: string, cause: unknown): Error {
  const reason = isError(cause) ? cause.message : describe(cause);
  return Object.assign(new Error(`kernel.fn threw at ${where}: ${reason}`, { cause }), { code: 'ERR_FMM_KERNEL' });
}

export function kernelReturned(where: string, value: unknown): Error {
  return invalidType(`the value of kernel.fn at ${where}`, 'a number', value);
}

/** `name` is that of the argument that was being converted, if any. */
export function outOfMemory(name: string | undefined, cause: unknown): Error {
  const message =
    name === undefined
      ? 'The system has too little memory for this job.'
      : `There is not enough memory to convert ${name} to a Float64Array.`;
  return Object.assign(new RangeError(message, { cause }), { code: 'ERR_FMM_OUT_OF_MEMORY' });
}

export function overflow(what: string): Error {
  return Object.assign(new RangeError(`${what} overflows.`), { code: 'ERR_FMM_OUT_OF_RANGE' });
}

export function inaccurate(message: string): Error {
  return Object.assign(new RangeError(message), { code: 'ERR_FMM_ACCURACY' });
}

export function badFormat(message: string, cause?: unknown): Error {
  return Object.assign(new Error(message, cause === undefined ? {} : { cause }), { code: 'ERR_FMM_FORMAT' });
}

export function tooLarge(what: string, bytes: number, limit: number): Error {
  const error = new RangeError(`${what} needs at least ${bytes} bytes, but maxMemory is ${limit}.`);
  return Object.assign(error, { code: 'ERR_FMM_MEMORY_LIMIT' });
}

export function aborted(signal?: AbortSignal): Error {
  const error = new Error('The job was aborted.', { cause: signal?.reason });
  return Object.assign(error, { name: 'AbortError', code: 'ERR_FMM_ABORTED' });
}

function loadFailed(cause: unknown, advice: string): Error {
  const reason = isError(cause) ? cause.message.trim().split('\n')[0] : describe(cause);
  const message = `No binary of fast-multipole could be loaded for ${process.platform}-${process.arch} (${reason}). ${advice}`;
  return Object.assign(new Error(message, { cause }), { code: 'ERR_FMM_LOAD' });
}

export function notBuilt(packageRoot: string, cause: unknown): Error {
  const advice = 'To build one, install CMake and GCC 11 or Clang 14 or later, and run `npm run build:native` in';
  return loadFailed(cause, `${advice} ${packageRoot}`);
}

export function bundled(cause: unknown): Error {
  const advice =
    'The package seems to be in a bundle, away from its binary. Mark fast-multipole as external ' +
    '(--external:fast-multipole for esbuild, serverExternalPackages for Next.js), and install it beside the bundle.';
  return loadFailed(cause, advice);
}
