import { createPlan, createPlanSync, evaluate, evaluateSync } from 'fast-multipole';
import { describe, expect, test } from 'vitest';
import { addon } from '../../dist/addon.js';
import { evaluateAndCheck } from '../support/accuracy.mjs';
import { problem, widthsOf } from '../support/problems.mjs';

const setup = { kernel: 'coulomb', dim: 3, sources: [0, 0, 0, 0, 0, 1, 0, 2, 0] };
const charges = [1, 2, 3];
const cauchy = { kernel: 'cauchy', dim: 1, sources: [0, 1, 2] };
const softened = { type: 'coulomb', softening: 0.1 };
const rpy = { type: 'rpy', radius: 0.1 };
const faulty = (length, index, value, Kind = Float64Array) =>
  new Kind(length).map((_, at) => (at === index ? value : at));

function holed(values, index) {
  delete values[index];
  return values;
}

const classes = { INVALID_TYPE: TypeError, UNKNOWN_OPTION: TypeError };

/** Each row: the code, the change to valid options, and the three blanks of "Expected … to be …, but received …". */
const planFaults = [
  [
    'INVALID_TYPE',
    { kernel: undefined },
    'kernel',
    "'biot-savart', 'cauchy', 'christoffel-darboux', 'coulomb', 'custom', 'gaussian', 'helmholtz', 'kelvin', 'log', 'maxwell', 'radial', 'rpy', 'sinc', 'stokeslet', 'stresslet' or 'yukawa'",
    'undefined',
  ],
  ['UNSUPPORTED', { kernel: 'colomb' }, 'kernel', "'biot-savart'", "'colomb'. Did you mean 'coulomb'?"],
  ['UNSUPPORTED', { kernel: 'constructor' }, 'kernel', "'biot-savart'", "'constructor'"],
  ['UNSUPPORTED', { kernel: { type: 'Log' } }, 'kernel.type', "'biot-savart'", "'Log'. Did you mean 'log'?"],
  ['UNKNOWN_OPTION', { kernel: { type: 'coulomb', lambda: 1 } }, 'each key of kernel', 'type', "'lambda'"],
  ['INVALID_TYPE', { kernel: 'yukawa' }, 'kernel.lambda', 'a finite number of at least 0', 'undefined'],
  ['OUT_OF_RANGE', { kernel: { type: 'yukawa', lambda: -1 } }, 'kernel.lambda', 'a finite number of at least 0', '-1'],
  [
    'OUT_OF_RANGE',
    { kernel: { type: 'helmholtz', wavenumber: Infinity } },
    'kernel.wavenumber',
    'a finite number',
    'Infinity',
  ],
  ['OUT_OF_RANGE', { kernel: { type: 'gaussian', sigma: 0 } }, 'kernel.sigma', 'a finite number above 0', '0'],
  ['INVALID_TYPE', { kernel: { type: 'radial', fn: 'r' } }, 'kernel.fn', 'a function', "'r'"],
  ...['helmholtz', 'maxwell'].flatMap((type) =>
    [
      ['INVALID_TYPE', undefined, 'kernel.wavenumber', 'a finite number or { re, im }', 'undefined'],
      ['INVALID_TYPE', [1, 2], 'kernel.wavenumber', 'a finite number or { re, im }', 'an array'],
      ['INVALID_TYPE', { re: 1 }, 'kernel.wavenumber.im', 'a finite number of at least 0', 'undefined'],
      ['OUT_OF_RANGE', { re: 1, im: -1e-9 }, 'kernel.wavenumber.im', 'a finite number of at least 0', '-1e-9'],
      ['OUT_OF_RANGE', { re: Number.NaN, im: 1 }, 'kernel.wavenumber.re', 'a finite number', 'NaN'],
      ['UNKNOWN_OPTION', { re: 1, imag: 1 }, 'each key of kernel.wavenumber', 're', "'imag'"],
    ].map(([code, wavenumber, ...wording]) => [code, { kernel: { type, wavenumber } }, ...wording]),
  ),
  ['INVALID_TYPE', { kernel: 'kelvin' }, 'kernel.poisson', 'a number from -1 to 0.5', 'undefined'],
  ['OUT_OF_RANGE', { kernel: { type: 'kelvin', poisson: 0.51 } }, 'kernel.poisson', 'a number from -1 to 0.5', '0.51'],
  ['OUT_OF_RANGE', { kernel: { type: 'kelvin', poisson: -1.1 } }, 'kernel.poisson', 'a number from -1 to 0.5', '-1.1'],
  ['INVALID_TYPE', { kernel: 'rpy' }, 'kernel.radius', 'a finite number above 0', 'undefined'],
  ['OUT_OF_RANGE', { kernel: { ...rpy, radius: 0 } }, 'kernel.radius', 'a finite number above 0', '0'],
  ['OUT_OF_RANGE', { kernel: { ...rpy, radius: Infinity } }, 'kernel.radius', 'a finite number above 0', 'Infinity'],
  ['OUT_OF_RANGE', { kernel: { ...softened, softening: -1 } }, 'kernel.softening', 'a finite number of at least', '-1'],
  ['INVALID_TYPE', { kernel: { ...softened, softening: null } }, 'kernel.softening', 'a finite number', 'null'],
  ['UNSUPPORTED', { kernel: softened, dim: 2 }, 'dim', "3 with kernel 'coulomb' and kernel.softening", '2'],
  [
    'UNSUPPORTED',
    { kernel: softened, hessian: true },
    'hessian',
    "false with kernel 'coulomb' and kernel.soft",
    'true',
  ],
  ['UNSUPPORTED', { kernel: softened, method: 'treecode' }, 'method', "'auto', 'direct' or 'fmm'", "'treecode'"],
  ['UNSUPPORTED', { kernel: rpy, gradient: true }, 'gradient', "false with kernel 'rpy'", 'true'],
  ['UNSUPPORTED', { kernel: rpy, method: 'treecode' }, 'method', "'auto', 'direct' or 'fmm'", "'treecode'"],
  ['UNSUPPORTED', { kernel: 'stokeslet', hessian: true }, 'hessian', "false with kernel 'stokeslet'", 'true'],
  ['UNSUPPORTED', { kernel: 'stresslet', dim: 1 }, 'dim', "2 or 3 with kernel 'stresslet'", '1'],
  ...[rpy, { type: 'biot-savart' }, { type: 'kelvin', poisson: 0 }, { type: 'maxwell', wavenumber: 1 }].map(
    (kernel) => ['UNSUPPORTED', { kernel, dim: 2 }, 'dim', `3 with kernel '${kernel.type}'`, '2'],
  ),
  // The engine refuses these, some of them because it has seen the points.
  ...[
    [{ type: 'yukawa', lambda: 0 }, 2, 'lambda', 'above 0 in 2-D', '0'],
    [{ type: 'helmholtz', wavenumber: 0 }, 2, 'wavenumber', 'other than 0 in 2-D', '0'],
    [{ type: 'helmholtz', wavenumber: { re: -0, im: 0 } }, 2, 'wavenumber', 'other than 0 in 2-D', ''],
    [{ type: 'maxwell', wavenumber: 0 }, 3, 'wavenumber', 'at least 1e-100 over the width', '0'],
    [{ type: 'maxwell', wavenumber: 1e-110 }, 3, 'wavenumber', 'at least 1e-100 over the width', '1e-110'],
    [{ ...rpy, radius: 1e-110 }, 3, 'radius', 'from 1e-100 to 1e100 times', '1e-110'],
    [{ ...rpy, radius: 1e110 }, 3, 'radius', 'from 1e-100 to 1e100 times', '1e+110'],
    [{ ...softened, softening: 1e-305 }, 3, 'softening', '0, or from 1e-300 to 1e100 times', '1e-305'],
    [{ ...softened, softening: 1e110 }, 3, 'softening', '0, or from 1e-300 to 1e100 times', '1e+110'],
  ].map(([kernel, dim, name, ...wording]) => [
    'OUT_OF_RANGE',
    { kernel, dim, sources: setup.sources.slice(-3 * dim) },
    `kernel.${name}`,
    ...wording,
  ]),
  ['OUT_OF_RANGE', { dim: 4 }, 'dim', 'an integer from 1 to 3', '4'],
  ['INVALID_TYPE', { dim: '3' }, 'dim', 'an integer', "'3'"],
  ['UNSUPPORTED', { kernel: 'log' }, 'dim', "1 or 2 with kernel 'log'", '3'],
  ['INVALID_TYPE', { sources: undefined }, 'sources', 'a plain or typed array', 'undefined'],
  ['INVALID_TYPE', { sources: '012' }, 'sources', 'a plain or typed array', "'012'"],
  [
    'INVALID_TYPE',
    { sources: new BigInt64Array(9) },
    'sources',
    'a plain or typed array',
    'a BigInt64Array of length 9',
  ],
  ['INVALID_TYPE', { sources: new ArrayBuffer(72) }, 'sources', 'a plain or typed array', 'an ArrayBuffer'],
  ['INVALID_TYPE', { sources: new DataView(new ArrayBuffer(72)) }, 'sources', 'a plain or typed array', 'a DataView'],
  ['INVALID_LENGTH', { sources: new Float64Array(10) }, 'sources.length', 'a multiple of dim (3)', '10'],
  ['OUT_OF_RANGE', { ...cauchy, sources: new Array(2 ** 32 - 1) }, 'sources.length', 'at most', '4294967295'],
  ['NOT_FINITE', { sources: faulty(9, 7, Number.NaN) }, 'sources[7]', 'a finite number', 'NaN'],
  ['NOT_FINITE', { sources: faulty(9, 8, Infinity, Float32Array) }, 'sources[8]', 'a finite number', 'Infinity'],
  ['NOT_FINITE', { sources: [...faulty(9, 0, -Infinity)] }, 'sources[0]', 'a finite number', '-Infinity'],
  ['INVALID_TYPE', { sources: holed([...setup.sources], 4) }, 'sources[4]', 'a finite number', 'undefined'],
  ['INVALID_TYPE', { sources: setup.sources.with(5, '1') }, 'sources[5]', 'a finite number', "'1'"],
  ['INVALID_TYPE', { sources: setup.sources.with(0, null) }, 'sources[0]', 'a finite number', 'null'],
  [
    'NOT_FINITE',
    {
      sources: [
        [0, 0, 0],
        [0, 0, 1],
        [0, Number.NaN, 0],
      ],
    },
    'sources[2][1]',
    'a finite number',
    'NaN',
  ],
  [
    'INVALID_LENGTH',
    {
      sources: [
        [0, 0, 0],
        [0, 1],
        [0, 2, 0],
      ],
    },
    'sources[1].length',
    '3 (dim)',
    '2',
  ],
  ['INVALID_TYPE', { sources: [[0, 0, 0], 1, 2] }, 'sources[1]', 'an array of length 3', '1'],
  ['INVALID_TYPE', { sources: [{ x: 0, y: 0, z: 0 }] }, 'sources[0]', 'an array of length 3', 'an object'],
  ['INVALID_TYPE', { targets: null }, 'targets', 'a plain or typed array', 'null'],
  ['NOT_FINITE', { targets: faulty(6, 4, -Infinity) }, 'targets[4]', 'a finite number', '-Infinity'],
  ['OUT_OF_RANGE', { tolerance: 1e-15 }, 'tolerance', 'a number from 1e-14 to 0.1', '1e-15'],
  ['OUT_OF_RANGE', { tolerance: 0.2 }, 'tolerance', 'a number', '0.2'],
  ['OUT_OF_RANGE', { tolerance: Number.NaN }, 'tolerance', 'a number', 'NaN'],
  ['INVALID_TYPE', { tolerance: '1e-6' }, 'tolerance', 'a number', "'1e-6'"],
  ['INVALID_TYPE', { gradient: 1 }, 'gradient', 'true or false', '1'],
  ['UNSUPPORTED', { ...cauchy, gradient: true }, 'gradient', "false with kernel 'cauchy'", 'true'],
  ['UNSUPPORTED', { ...cauchy, hessian: true }, 'hessian', "false with kernel 'cauchy'", 'true'],
  [
    'UNSUPPORTED',
    { method: 'fft' },
    'method',
    "'auto', 'direct', 'fmm', 'treecode', 'single-level', 'skeleton', 'gauss' or 'sweep'",
    "'fft'",
  ],
  ['INVALID_TYPE', { kernel: 'sinc', dim: 1 }, 'kernel.a', 'a finite number', 'undefined'],
  ['OUT_OF_RANGE', { kernel: { type: 'sinc', a: Infinity } }, 'kernel.a', 'a finite number', 'Infinity'],
  ['OUT_OF_RANGE', { kernel: { type: 'christoffel-darboux', degree: 1.5 } }, 'kernel.degree', 'an integer', '1.5'],
  ['INVALID_TYPE', { kernel: { type: 'custom', fn: 'x * y' } }, 'kernel.fn', 'a function', "'x * y'"],
  [
    'UNSUPPORTED',
    { kernel: { type: 'custom', fn: Math.min }, method: 'fmm' },
    'method',
    "'auto', 'direct' or 'skeleton'",
    "'fmm'",
  ],
  ['UNSUPPORTED', { method: 'skeleton', gradient: true }, 'gradient', "false with method 'skeleton'", 'true'],
  ['UNSUPPORTED', { method: 'skeleton', tuning: { order: 4 } }, 'tuning.order', "absent with method 'skeleton'", '4'],
  ['UNSUPPORTED', { tuning: { rich: true } }, 'tuning.rich', "absent with method 'fmm'", 'true'],
  ['INVALID_TYPE', { tuning: 8 }, 'tuning', 'an object', '8'],
  [
    'UNKNOWN_OPTION',
    { tuning: { leafsize: 8 } },
    'each key of tuning',
    'order, leafSize',
    "'leafsize'. Did you mean 'leafSize'?",
  ],
  ['OUT_OF_RANGE', { tuning: { order: 0 } }, 'tuning.order', `an integer from 1 to ${addon.maxOrder}`, '0'],
  ['OUT_OF_RANGE', { tuning: { order: addon.maxOrder + 1 } }, 'tuning.order', 'an integer', `${addon.maxOrder + 1}`],
  ['OUT_OF_RANGE', { tuning: { leafSize: 1.5 } }, 'tuning.leafSize', 'an integer', '1.5'],
  ['UNSUPPORTED', { tuning: { separation: 3 } }, 'tuning.separation', '1 or 2', '3'],
  ['UNSUPPORTED', { tuning: { tree: 'ball' } }, 'tuning.tree', "'adaptive', 'uniform' or 'kd'", "'ball'"],
  ['UNSUPPORTED', { tuning: { tree: 'kd' } }, 'tuning.tree', "'adaptive' or 'uniform' with method 'fmm'", "'kd'"],
  [
    'UNSUPPORTED',
    { method: 'treecode', tuning: { tree: 'uniform' } },
    'tuning.tree',
    "'adaptive' or 'kd'",
    "'uniform'",
  ],
  ['UNSUPPORTED', { method: 'single-level', tuning: { tree: 'uniform' } }, 'tuning.tree', 'absent', "'uniform'"],
  ['UNSUPPORTED', { method: 'skeleton', tuning: { separation: 2 } }, 'tuning.separation', '1 with method', '2'],
  ['UNSUPPORTED', { kernel: 'stokeslet', tuning: { separation: 2 } }, 'tuning.separation', '1 with kernel', '2'],
  [
    'UNSUPPORTED',
    { kernel: 'stokeslet', method: 'single-level' },
    'method',
    "'auto', 'direct', 'fmm' or 'treecode' in 3-D",
    "'single-level'",
  ],
  [
    'UNSUPPORTED',
    { method: 'sweep' },
    'method',
    "'auto', 'direct', 'fmm', 'treecode', 'single-level' or 'skeleton' in 3-D",
    "'sweep'",
  ],
  [
    'UNSUPPORTED',
    { dim: 2, tuning: { tree: 'uniform' } },
    'tuning.tree',
    "absent in 2-D with kernel 'coulomb'",
    "'uniform'",
  ],
  ['UNSUPPORTED', { dim: 1, tuning: { separation: 2 } }, 'tuning.separation', 'absent in 1-D', '2'],
  [
    'UNSUPPORTED',
    { tuning: { separation: 2, translation: 'dense' } },
    'tuning.translation',
    "'rotation' with tuning.separation 2",
    "'dense'",
  ],
  [
    'UNSUPPORTED',
    { tuning: { translation: 'fft' } },
    'tuning.translation',
    "'dense', 'rotation' or 'plane-wave'",
    "'fft'",
  ],
  [
    'UNSUPPORTED',
    { ...cauchy, tuning: { translation: 'rotation' } },
    'tuning.translation',
    "absent in 1-D with kernel 'cauchy'",
    "'rotation'",
  ],
  ['UNSUPPORTED', { method: 'direct', tuning: { order: 4 } }, 'tuning.order', "absent with method 'direct'", '4'],
  ['OUT_OF_RANGE', { threads: 0 }, 'threads', 'a positive integer', '0'],
  ['INVALID_TYPE', { threads: 2n }, 'threads', 'a positive integer', '2n'],
  ['OUT_OF_RANGE', { maxMemory: 0 }, 'maxMemory', 'a number of bytes', '0'],
  ['INVALID_TYPE', { signal: new AbortController() }, 'signal', 'an AbortSignal', 'an AbortController'],
  ['INVALID_TYPE', { onProgress: true }, 'onProgress', 'a function', 'true'],
  [
    'UNKNOWN_OPTION',
    { tolerence: 1e-3 },
    'each key of options',
    'kernel, dim',
    "'tolerence'. Did you mean 'tolerance'?",
  ],
];

const inputFaults = [
  ['INVALID_LENGTH', { charges: [1, 2] }, 'charges.length', '3 (1 for each source)', '2'],
  ['INVALID_TYPE', { charges: 1 }, 'charges', 'a plain or typed array', '1'],
  ['INVALID_TYPE', { charges: { length: 3 } }, 'charges', 'a plain or typed array', 'an object'],
  ['INVALID_TYPE', { charges: [1, 2n, 3] }, 'charges[1]', 'a finite number', '2n'],
  ['INVALID_TYPE', { charges: [[1], [2], [3]] }, 'charges[0]', 'a finite number', 'an array of length 1'],
  ['NOT_FINITE', { charges: faulty(3, 2, Infinity) }, 'charges[2]', 'a finite number', 'Infinity'],
  ['INVALID_TYPE', { charges: { re: charges } }, 'charges.im', 'a plain or typed array', 'undefined'],
  ['NOT_FINITE', { charges: { re: charges, im: faulty(3, 1, Number.NaN) } }, 'charges.im[1]', 'a finite number', 'NaN'],
  ['INVALID_LENGTH', { dipoles: new Float64Array(3) }, 'dipoles.length', '9 (3 for each source)', '3'],
  ['INVALID_LENGTH', { dipoles: [[0, 0, 1]] }, 'dipoles.length', '3 (1 for each source)', '1'],
  ['NOT_FINITE', { dipoles: faulty(9, 5, Number.NaN) }, 'dipoles[5]', 'a finite number', 'NaN'],
  ['INVALID_TYPE', { verify: 'yes' }, 'verify', 'true or false', "'yes'"],
];

function thrownBy(action) {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

/** A synchronous throw from an async function escapes this, and so fails the test. */
const rejectionOf = (promise) => promise.catch((error) => error);

function expectRefusal(error, code, name, expected, received) {
  expect(error).toBeInstanceOf(classes[code] ?? RangeError);
  expect(error.code).toBe(`ERR_FMM_${code}`);
  expect(error.message).toContain(`Expected ${name} to be ${expected}`);
  expect(error.message).toContain(`, but received ${received}`);
}

const titled = (faults) => faults.map(([code, fault, ...wording]) => [wording[0], wording[2], code, fault, wording]);

test.each(titled(planFaults))('%s is refused as %s', async (_name, _received, code, fault, wording) => {
  const options = { ...setup, ...fault };
  const charges = new Float64Array(3 * widthsOf(options.kernel ?? 'coulomb', 3).charges);
  expectRefusal(await rejectionOf(createPlan(options)), code, ...wording);
  expectRefusal(
    thrownBy(() => createPlanSync(options)),
    code,
    ...wording,
  );
  expectRefusal(await rejectionOf(evaluate({ ...options, charges })), code, ...wording);
  expectRefusal(
    thrownBy(() => evaluateSync({ ...options, charges })),
    code,
    ...wording,
  );
});

test.each(titled(inputFaults))('%s is refused as %s', async (name, _received, code, fault, wording) => {
  const input = { charges, ...fault };
  const plan = createPlanSync(setup);
  expectRefusal(await rejectionOf(evaluate({ ...setup, ...input })), code, ...wording);
  expectRefusal(await rejectionOf(plan.apply(input)), code, ...wording);
  expectRefusal(
    thrownBy(() => plan.applySync(input)),
    code,
    ...wording,
  );
  expectRefusal(await rejectionOf(plan.applyMany([{ charges }, input])), code, ...wording.with(0, `inputs[1].${name}`));
});

describe('the shape of the arguments', () => {
  test.each([
    [undefined, 'undefined'],
    [null, 'null'],
    [[], 'an array of length 0'],
    ['x', "'x'"],
  ])('%j is not an object', async (value, received) => {
    expectRefusal(await rejectionOf(evaluate(value)), 'INVALID_TYPE', 'options', 'an object', received);
    expectRefusal(await rejectionOf(createPlan(value)), 'INVALID_TYPE', 'options', 'an object', received);
    const plan = createPlanSync(setup);
    expectRefusal(await rejectionOf(plan.apply(value)), 'INVALID_TYPE', 'input', 'an object', received);
    expectRefusal(await rejectionOf(plan.applyMany([value])), 'INVALID_TYPE', 'inputs[0]', 'an object', received);
  });

  test('applyMany takes an array', async () => {
    const error = await rejectionOf(createPlanSync(setup).applyMany({ charges }));
    expectRefusal(error, 'INVALID_TYPE', 'inputs', 'an array', 'an object');
  });

  test('an input needs charges or dipoles, and dipoles need a kernel that has them', async () => {
    expectRefusal(await rejectionOf(evaluate(setup)), 'INVALID_TYPE', 'charges or dipoles', 'given', 'neither');
    const error = await rejectionOf(evaluate({ ...cauchy, dipoles: charges }));
    expectRefusal(error, 'UNSUPPORTED', 'dipoles', "absent with kernel 'cauchy'", 'an array');
  });

  test.each([softened, rpy, { type: 'stresslet' }, { type: 'maxwell', wavenumber: 1 }])(
    '%j has no dipoles',
    async (kernel) => {
      const error = await rejectionOf(evaluate({ ...setup, kernel, dipoles: setup.sources }));
      expectRefusal(error, 'UNSUPPORTED', 'dipoles', `absent with kernel '${kernel.type}'`, 'an array');
    },
  );

  test.each([
    ['stokeslet', 2, 2],
    ['stresslet', 2, 4],
    ['stresslet', 3, 9],
    ['biot-savart', 3, 3],
  ])('a charge of %s in %i-D has %i numbers', async (kernel, dim, width) => {
    const error = await rejectionOf(evaluate(problem({ kernel, dim, count: 3, charges })));
    expectRefusal(error, 'INVALID_LENGTH', 'charges.length', `${3 * width} (${width} for each source)`, '3');
  });

  test('an option is refused where it does not belong', async () => {
    const plan = createPlanSync(setup);
    const { signal } = new AbortController();
    for (const [call, owner, key] of [
      [() => createPlan({ ...setup, charges }), 'options', 'charges'],
      [() => plan.apply({ charges, threads: 1 }), 'input', 'threads'],
      [() => plan.apply({ charges: { re: charges, im: charges, abs: charges } }), 'charges', 'abs'],
      [() => plan.applyMany([{ charges, signal }]), 'inputs[0]', 'signal'],
      [() => plan.applyMany([{ charges }], { verify: true }), 'control', 'verify'],
    ]) {
      expectRefusal(await rejectionOf(call()), 'UNKNOWN_OPTION', `each key of ${owner}`, '', `'${key}'`);
    }
  });
});

test('a name far from every known one gets no suggestion, and a long one is cut short', () => {
  const { message } = thrownBy(() => createPlanSync({ ...setup, kernel: 'x'.repeat(1e6) }));
  expect(message).not.toContain('Did you mean');
  expect(message.length).toBeLessThan(300);
});

test.each([
  { tolerance: undefined, targets: undefined, tuning: undefined, signal: undefined, dipoles: undefined },
  { method: 'fmm', tuning: { separation: 1, tree: 'adaptive', translation: 'rotation', leafSize: 8 } },
  { method: 'fmm', tuning: { order: addon.maxOrder, leafSize: 8 } },
  { method: 'fmm', tuning: { leafSize: addon.maxPoints } },
  { threads: 1e12, maxMemory: Infinity },
])('%j is accepted', (options) => evaluateAndCheck(problem({ count: 200, ...options })));
