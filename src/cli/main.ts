#!/usr/bin/env node
import { InputError, isLibraryError, isOutOfMemory, systemFailure } from './input-error.js';
import { program } from './program.js';
import { readerHasLeft } from './write/output.js';

/** Any error that is not for the user is a bug, and keeps its stack trace. */
function fail(error: unknown): never {
  if (error instanceof InputError || isLibraryError(error)) console.error(error.message);
  else if (isOutOfMemory(error)) console.error('The system has too little memory for this input. Use fewer points.');
  else throw error;
  // At once, because whatever feeds standard input may go on for long.
  process.exit(1);
}

process.stdout.on('error', (error: Error) =>
  readerHasLeft(error) ? process.exit(0) : fail(systemFailure('standard output', error)),
);

await program().parseAsync().catch(fail);
