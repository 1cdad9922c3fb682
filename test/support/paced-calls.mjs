// Every kind of async call that works on the JavaScript thread. It imports the library late, and takes what it needs
// of the real timers early.
const { setImmediate } = globalThis;
const nanoseconds = process.hrtime.bigint;
const SLOW_CALLS = 60;

const spread = (count) => Float64Array.from({ length: count }, (_, i) => i / count);
const line = { dim: 1, sources: spread(200), charges: spread(200) };
const laplacian = (x) => x.map((value, i) => 2 * value - (x[i - 1] ?? 0) - (x[i + 1] ?? 0));

/** Each takes a wrapper for its callback, and gives a number. */
export async function pacedCalls() {
  const { createPlan, evaluate, kde } = await import('fast-multipole');
  const { compressMatrix, conjugateGradient, gmres } = await import('fast-multipole/linalg');
  const { principalValue } = await import('fast-multipole/approx');
  const { scan } = await import('fast-multipole/scan');
  const { charges, ...points } = line;
  return {
    async radial(slow) {
      return (await evaluate({ ...line, kernel: { type: 'radial', fn: slow((r) => 1 / (1 + r)) } })).potential[7];
    },
    async custom(slow) {
      const plan = await createPlan({ ...points, kernel: { type: 'custom', fn: slow((x, y) => Math.exp(x * y)) } });
      return (await plan.apply({ charges, verify: true, onProgress() {} })).potential[7];
    },
    gmres: async (slow) => (await gmres(slow(laplacian), charges, { maxIterations: 80 })).residual,
    conjugateGradient: async (slow) =>
      (await conjugateGradient(slow(laplacian), charges, { maxIterations: 80 })).residual,
    async compressMatrix(slow) {
      const first = slow(() => 1);
      const entry = (i, j) => (i === j ? first() : 1 / (i - j));
      return (await compressMatrix({ rows: 200, cols: 200, entry }, { leafSize: 8, onProgress() {} })).apply(
        charges,
      )[7];
    },
    async principalValue(slow) {
      const wave = slow((x) => Math.cos(300 * x));
      return (await principalValue(wave, { interval: [-1, 1], targets: [0.3] }))[0];
    },
    kde: async () => (await kde({ dim: 1, sources: spread(1_000_000), targets: [0.5] })).density[0],
    scan: async () => scan(charges)[7],
  };
}

/** The value of each call, and the names of those whose slow callbacks let the event loop turn between them. */
export async function runEach(calls) {
  let [turn, running] = [0, true];
  const countTurn = () => running && setImmediate(countTurn) && turn++;
  countTurn();
  const [values, yielding] = [{}, []];
  for (const [name, call] of Object.entries(calls)) {
    const turns = [];
    values[name] = await call((fn) => (...given) => {
      if (turns.length < SLOW_CALLS) {
        turns.push(turn);
        for (const end = nanoseconds() + 1_000_000n; nanoseconds() < end; );
      }
      return fn(...given);
    });
    if (new Set(turns).size > 1) yielding.push(name);
  }
  running = false;
  return { values, yielding };
}
