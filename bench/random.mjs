/** Seeded uniform doubles in [0, 1) with 53 random bits, from Doty-Humphrey's sfc32 generator. */
export function uniformRandom(seed) {
  // A typed array keeps the state in 32-bit integers, where closure variables would be boxed.
  const state = Int32Array.of(0, seed, 0, 1);
  const word = () => {
    const output = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + output;
    return output;
  };
  // Nearby seeds give nearby states until they have been mixed.
  for (let round = 0; round < 16; round++) word();
  return () => ((word() >>> 5) * 2 ** 26 + (word() >>> 6)) / 2 ** 53;
}

/** Numbers uniform in [-1, 1). */
export function signedValues(count, random) {
  const values = new Float64Array(count);
  for (let index = 0; index < count; index++) values[index] = 2 * random() - 1;
  return values;
}
