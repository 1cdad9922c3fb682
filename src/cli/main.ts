#!/usr/bin/env node
import { InputError, isLibraryError, isOutOfMemory, systemFailure } from './input-error.js';
import { program } from './program.js';

/** Any error that is not for the user is a bug, and keeps its stack trace. */
function fail(error: unknown): never {
  if (error instanceof InputError || isLibraryError(error)) console.error(error.message);
  else if (isOutOfMemory(error)) console.error('The system has too little memory for this input. Use fewer points.');
  else throw error;
  // At once, because whatever feeds standard input may go on for long.
  process.exit(1);
}

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  error.code === 'EPIPE' ? process.exit(0) : fail(systemFailure('standard output', error)),
);

await program().parseAsync().catch(fail);
