// Every kernel by every method that it has, against direct sums.
import assert from 'node:assert/strict';
import { evaluate } from 'fast-multipole';
import { generatePoints, problem, signedValues } from '../support/problems.mjs';
import { relativeErrors } from '../support/relative-errors.mjs';

// The library's own table, so that a new kernel or dimension cannot be left out.
const { kernels, variants } = await import(new URL('sum/kernel-table.js', import.meta.resolve('fast-multipole')).href);

const count = 601;
const methods = ['fmm', 'treecode', 'single-level', 'skeleton', 'gauss', 'sweep'];
/** One for each precision of the vector code. */
const tolerances = [1e-2, 1e-5, 1e-8, 1e-12];

const parameters = {
  yukawa: { lambda: 2 },
  helmholtz: { wavenumber: 3 },
  maxwell: { wavenumber: { re: 3, im: 0.5 } },
  kelvin: { poisson: 0.3 },
  rpy: { radius: 0.02 },
  gaussian: { sigma: 0.2 },
  radial: { fn: Object.assign((r) => 1 / (1 + r * r), { slope: (r) => (-2 * r) / (1 + r * r) ** 2 }) },
  sinc: { a: 40 },
  'christoffel-darboux': { degree: 2 },
  custom: { fn: (x, y) => 1 / (2 + (x[0] ?? x) - (y.at?.(-1) ?? y)) },
};

const variantParameters = { coulomb: { softening: 0.01 } };

/** The kernels that are given by their entries. */
const entries = {
  sinc: (x, y) => (x === y ? 40 : Math.sin(40 * (x - y)) / (x - y)),
  // The sum of (2n + 1)Pₙ(x)Pₙ(y) up to the degree k, over k + 1.
  'christoffel-darboux': (x, y) => (1 + 3 * x * y + 1.25 * (3 * x * x - 1) * (3 * y * y - 1)) / 3,
  custom: parameters.custom.fn,
};

function errorByEntries({ kernel, dim, sources, targets = sources, charges }, { potential }) {
  const at = (points, index) => (dim === 1 ? points[index] : points.subarray(dim * index, dim * (index + 1)));
  const exact = potential
    .slice(0, 100)
    .map((_, i) => charges.reduce((sum, q, j) => sum + q * entries[kernel.type](at(targets, i), at(sources, j)), 0));
  return Math.hypot(...exact.map((value, i) => potential[i] - value)) / Math.hypot(...exact);
}

/** The tunings that take other code than the default. */
function tuningsOf(traits, dim, method) {
  if (method === 'treecode') return [{ tree: 'kd' }];
  if (method !== 'fmm') return [];
  return [
    ...(traits.harmonic.includes(dim) ? [{ tree: 'uniform' }] : []),
    ...(traits.oneHarmonicSum.includes(dim) ? [{ separation: 2 }] : []),
    ...(dim === 3 && traits.oneHarmonicSum.includes(dim)
      ? ['dense', 'rotation', 'plane-wave'].map((translation) => ({ translation }))
      : []),
  ];
}

function* problemsOf(type, traits, dim) {
  const has = (feature) => traits[feature].includes(dim);
  const given = (traits === variants[type] ? variantParameters : parameters)[type];
  const kernel = given ? { type, ...given } : type;
  const plain = (rest) => problem({ kernel, dim, count, ...rest });
  const targets = generatePoints('cube', dim, 203, 7);
  const derivatives = { gradient: has('gradient'), hessian: has('hessian') };
  if (has('dipoles')) derivatives.dipoles = signedValues(dim * count, 3);

  for (const tolerance of tolerances) yield plain({ method: 'direct', tolerance, ...derivatives });
  for (const method of methods.filter(has)) {
    // Small leaves, so that most of each sum goes through the far field.
    const tuning = method === 'gauss' ? {} : { leafSize: 12 };
    const extras = method === 'skeleton' ? {} : derivatives;
    yield plain({ method, tuning, tolerance: 1e-3, targets, ...extras });
    // Many digits in 3-D would take minutes under an emulator.
    const tightIn3d = has('harmonic') ? 1e-7 : 1e-4;
    yield plain({ method, tuning, tolerance: dim === 3 ? tightIn3d : 1e-10 });
    // Only a wide Gaussian is worth a series at so few points.
    if (method === 'gauss') yield plain({ method, kernel: { type, sigma: 3 }, tolerance: 1e-5, ...derivatives });
    for (const other of tuningsOf(traits, dim, method))
      yield plain({ method, tuning: { ...tuning, ...other }, tolerance: 1e-4 });
  }
}

/** Returns how many sums there were, and the largest error as a fraction of its tolerance. */
export async function checkSums() {
  const fractions = [];
  for (const [type, traits] of [kernels, variants].flatMap(Object.entries)) {
    for (const options of traits.dims.flatMap((dim) => [...problemsOf(type, traits, dim)])) {
      const { dim, method, tolerance, tuning = {} } = options;
      const name = `${type} in ${dim}-D by ${method} ${JSON.stringify(tuning)} at ${tolerance}`;
      const result = await evaluate(options).catch((cause) => Promise.reject(new Error(name, { cause })));
      const error = entries[type]
        ? errorByEntries(options, result)
        : Math.max(...Object.values(relativeErrors(options, result)));
      assert.equal(result.info.method, method, name);
      assert.ok(error <= tolerance, `${name} has the error ${error}`);
      fractions.push(error / tolerance);
    }
  }
  return { count: fractions.length, worst: Math.max(...fractions) };
}
