// Failures that no single argument is to blame for, in the addon's wording.

export function overflow(what: string): Error {
  return Object.assign(new RangeError(`${what} overflows.`), { code: 'ERR_FMM_OUT_OF_RANGE' });
}

export function memoryLimit(needed: number, limit: number): Error {
  const error = new RangeError(`The job needs at least ${needed} bytes, but maxMemory is ${limit}.`);
  return Object.assign(error, { code: 'ERR_FMM_MEMORY_LIMIT' });
}

/** A typed array of zeros. */
export function allocate<Values>(Kind: new (length: number) => Values, length: number): Values {
  try {
    return new Kind(length);
  } catch (cause) {
    const error = new RangeError('The system has too little memory for this job.', { cause });
    throw Object.assign(error, { code: 'ERR_FMM_OUT_OF_MEMORY' });
  }
}
