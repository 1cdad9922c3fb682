// Tests for Jest, which runs them in another realm than the addon's.
const sources = Float64Array.of(0, 2);
const setup = { kernel: 'coulomb', dim: 1, sources };
const charges = Float64Array.of(1, 4);
const sum = { ...setup, charges };
const matrix = { rows: 2, cols: 2, data: [2, 0, 0, 1] };
const many = new Float64Array(1e6).map((_, index) => index);
const endless = { ...setup, sources: many, charges: many, method: 'direct', threads: 1 };

/** The paths of all objects within a value that belong to another realm. */
function foreignParts(value, path = 'result') {
  if (typeof value !== 'object' || value === null) return [];
  const members = ArrayBuffer.isView(value) ? [] : Object.entries(value);
  const within = members.flatMap(([key, member]) => foreignParts(member, `${path}.${key}`));
  return value instanceof Object ? within : [path, ...within];
}

module.exports = function describeLibrary(fmm) {
  const plan = () => fmm.createPlanSync(setup);
  const model = () => fmm.fit({ dim: 1, points: sources, values: charges, kernel: { type: 'gaussian', sigma: 1 } });
  const calls = {
    evaluate: () => fmm.evaluate({ ...sum, gradient: true, verify: true }),
    evaluateSync: () => fmm.evaluateSync({ ...setup, charges: { re: charges, im: charges } }),
    'a custom kernel': () => fmm.evaluate({ ...sum, kernel: { type: 'custom', fn: (x, y) => x + y } }),
    createPlan: () => fmm.createPlan(setup),
    createPlanSync: plan,
    apply: () => plan().apply({ charges }),
    applySync: () => plan().applySync({ charges }),
    applyMany: () => plan().applyMany([{ charges }, { dipoles: charges }]),
    kde: () => fmm.kde({ dim: 1, sources, grid: { shape: 3 }, log: true }),
    kdeSync: () => fmm.kdeSync({ dim: 1, sources }),
    pivotedQr: () => fmm.pivotedQr(matrix),
    interpolativeDecomposition: () => fmm.interpolativeDecomposition(matrix, { rank: 1 }),
    compressMatrix: () => fmm.compressMatrix(matrix).then((compressed) => [compressed, compressed.apply(charges)]),
    gmres: () => fmm.gmres(plan(), charges),
    conjugateGradient: () => fmm.conjugateGradient(matrix, charges),
    tridiagonalEigen: () => fmm.tridiagonalEigen([1, 2], [1], { vectors: 'all' }),
    gaussQuadrature: () => fmm.gaussQuadrature('legendre', 3),
    scan: () => fmm.scan(charges),
    virtualCharges: () => fmm.virtualCharges([0, 1, 2], [1, 1, 1], 2),
    approximate: () => fmm.approximate(Math.exp, { interval: [0, 1], terms: 3, method: 'least-squares' }),
    principalValue: () => fmm.principalValue(Math.exp, { interval: [0, 1], targets: [0.5] }),
    ofCharges: () => fmm.MultipoleSeries.ofCharges(sources, charges, { terms: 2 }),
    fit: model,
    predict: async () => (await model()).predict({ grid: { shape: 3 }, gradient: true, deviation: true }),
    loadModel: async () => fmm.loadModel((await model()).save()),
  };

  afterEach(() => jest.useRealTimers());

  test.each(Object.keys(calls))('%s gives objects of this realm, also under fake timers', async (name) => {
    jest.useFakeTimers();
    const result = await calls[name]();
    expect(result).toBeInstanceOf(Object);
    expect(foreignParts(result)).toEqual([]);
    expect(jest.getTimerCount()).toBe(0);
  });

  test('results equal literals strictly', async () => {
    const { potential, info } = await fmm.evaluate({ ...setup, charges: [0, 0] });
    expect(potential).toBeInstanceOf(Float64Array);
    expect(potential.buffer).toBeInstanceOf(ArrayBuffer);
    expect(potential.map(Math.abs)).toStrictEqual(new Float64Array(2));
    expect(info.tree).toStrictEqual({ boxes: 0, leaves: 0, depth: 0, leafSize: 0 });
    expect(fmm.pivotedQr(matrix).permutation).toStrictEqual(Uint32Array.of(0, 1));
  });

  // Jest's node environment has the outer realm's Uint8Array, which is no Object here.
  test("a saved model is the environment's Uint8Array", async () => {
    expect((await model()).save()).toBeInstanceOf(Uint8Array);
  });

  function applyDisposed() {
    const disposed = plan();
    disposed[Symbol.dispose ?? Symbol.for('Symbol.dispose')]();
    return disposed.applySync({ charges });
  }

  test.each([
    ['a check in JavaScript', TypeError, 'INVALID_TYPE', () => fmm.evaluateSync(setup)],
    ['a blocking sum', RangeError, 'NOT_FINITE', () => fmm.evaluateSync({ ...sum, charges: Float64Array.of(1, NaN) })],
    ['the start of a job', RangeError, 'MEMORY_LIMIT', () => fmm.evaluate({ ...sum, maxMemory: 1 })],
    ['a running job', RangeError, 'KERNEL', () => fmm.evaluate({ ...sum, kernel: { type: 'custom', fn: () => NaN } })],
    ['a factorisation', RangeError, 'MEMORY_LIMIT', () => fmm.pivotedQr(matrix, { maxMemory: 1 })],
    ['a disposed plan', Error, 'DISPOSED', applyDisposed],
  ])('the error of %s is of this realm', async (_name, Kind, code, call) => {
    await expect(async () => call()).rejects.toThrow(Kind);
    await expect(async () => call()).rejects.toMatchObject({ code: `ERR_FMM_${code}`, constructor: Kind });
  });

  test('what a callback throws comes out as it went in', () => {
    class Stop extends RangeError {}
    function onProgress() {
      throw new Stop();
    }
    expect(() => fmm.evaluateSync({ ...endless, onProgress })).toThrow(Stop);
  });

  test.each([
    ['evaluate', (signal) => fmm.evaluate({ ...endless, signal })],
    ['gmres', (signal) => fmm.gmres(() => new Promise(() => {}), charges, { signal })],
  ])("the environment's signal aborts %s", async (_name, call) => {
    const controller = new AbortController();
    const pending = call(controller.signal);
    setTimeout(() => controller.abort('enough'));
    await expect(pending).rejects.toThrow(Error);
    await expect(pending).rejects.toMatchObject({ name: 'AbortError', cause: 'enough' });
  });

  test('a signal that never aborts loses its listener', async () => {
    const { signal } = new AbortController();
    const [added, removed] = ['addEventListener', 'removeEventListener'].map((name) => jest.spyOn(signal, name));
    expect((await fmm.evaluate({ ...sum, signal })).potential[0]).toBeCloseTo(2);
    expect(removed.mock.calls).toEqual([['abort', added.mock.calls[0][1]]]);
  });
};
