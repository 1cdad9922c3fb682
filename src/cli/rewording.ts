// The library names its options in errors. A user of the command knows them as flags.
import { InputError, isLibraryError } from './input-error.js';

const option = /\b(?:kernel\.(\w+)|tuning\.(\w+)|(maxMemory))\b|(?<=^Expected )(tolerance|method|threads)\b/g;

/** A pattern in a message, and its replacement. */
export type Rewording = [RegExp, string];

const rewordings: Rewording[] = [
  [/^Expected each key of kernel .* received '(\w+)'.*/, '--$1 is not a parameter of the kernel {kernel}.'],
  [/ or \{ re, im \}(?=, but)/, ''],
  [/^Expected (kernel\.\w+)\.im to be/, 'Expected the imaginary part of $1 to be'],
  [
    /^Expected dim to be (.*) with kernel .* and (kernel\.\w+), but received (\d)\./,
    '$2 takes points of dimension $1, not $3.',
  ],
  [/^Expected (kernel\.\w+) to be (.*), but received undefined\./, 'The kernel {kernel} needs $1, $2.'],
  [
    /^Expected dim to be (.*) with kernel .* received (\d)\./,
    'The kernel {kernel} takes points of dimension $1, not $2.',
  ],
  [/^(Expected kernel to be one with a periodic sum .*), 'radial'/, '$1'],
  [
    /^Expected kernel to be one with a periodic sum .*, but received .*kernel\.(\w+).*/,
    '--periodic is not available with --$1.',
  ],
  [
    /^Expected kernel to be one with a periodic sum in (\d-D) \((.*)\), but received .*/,
    '--periodic is not available with --kernel {kernel} in $1. There it takes $2.',
  ],
  [
    /^Expected periodic to be a cell with no open direction .*/,
    'With --kernel {kernel}, --periodic must repeat in every direction.',
  ],
  [/^Expected periodic to span a cell, but the cell is flat/, 'The cell of --periodic is flat'],
  [/^Expected (gradient|hessian) to be false (.*), but .*/, '--$1 is not available $2.'],
  [/^Expected (tuning\.\w+) to be absent (.*), but .*/, '$1 is not available $2.'],
  [/^Expected dipoles to be absent (.*), but .*/, 'Dipoles are not available $1.'],
  [/with (kernel|method) '([\w-]+)'/g, 'with --$1 $2'],
  [/\bmethod:? '([\w-]+)'/g, '--method $1'],
];

export function applyRewordings(message: string, list: Rewording[]): string {
  return list.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), message);
}

function inFlags(message: string, kernel: string): string {
  return applyRewordings(message, rewordings)
    .replace('{kernel}', kernel)
    .replace(
      option,
      (name) =>
        `--${name
          .replace(/^\w+\./, '')
          .replace(/[A-Z]/g, '-$&')
          .toLowerCase()}`,
    );
}

/** Awaits a call to the library, and rewords its refusal. What only one command knows, it rewords `first`. */
export async function inTermsOfFlags<Value>(
  kernel: string,
  call: Promise<Value>,
  first = (message: string) => message,
): Promise<Value> {
  try {
    return await call;
  } catch (error) {
    throw isLibraryError(error) ? new InputError(inFlags(first(error.message), kernel), { cause: error }) : error;
  }
}
