// What a saved model holds, in version 1 of the format that docs/fit.md describes. Every later release must read it.
import { boundsOf } from '../base/bounds.js';
import { badArgument, describe, invalidType, kernelFailed } from '../base/errors.js';
import { kindOf, typedArrayKind } from '../base/kinds.js';
import { runAtOnce } from '../base/steps.js';
import type { Dimension } from '../sum/kernels.js';
import { readArray } from '../validate/arrays.js';
import {
  isRecord,
  readChoice,
  readCount,
  readFlag,
  readNonNegative,
  readPositive,
  readPositiveInteger,
  readRecord,
  type Unchecked,
} from '../validate/values.js';
import type { Summary } from './addon-types.js';
import { asArray, type Contents } from './contents.js';
import { damaged, unwrap, wrap } from './envelope.js';
import { type CheckedKernel, type Profile, readFitKernel, readProfile } from './kernels.js';
import { checkSmoothing, degrees } from './read-options.js';

const loadKeys = new Set(['fn']);

/** The distances, over the size of the data, at which a model remembers the caller's function. */
const checkedDistances = [0, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 0.9];

function samplesOf(fn: Profile, scale: number): number[] {
  return checkedDistances.map((share) => {
    try {
      const value = fn(share * scale);
      return Number.isFinite(value) ? value : 0;
    } catch (thrown) {
      throw kernelFailed(`r = ${share * scale}`, thrown);
    }
  });
}

/** The last bits of a function may differ between runtimes. */
function requireSameFunction(fn: Profile, scale: number, saved: readonly number[]): void {
  const slack = 1e-12 * Math.max(...saved.map(Math.abs));
  for (const [index, value] of samplesOf(fn, scale).entries()) {
    if (Math.abs(value - (saved[index] as number)) <= slack) continue;
    const expected = `the function of the fit, which gave ${saved[index]} at r = ${(checkedDistances[index] as number) * scale}`;
    throw badArgument('ERR_FMM_OUT_OF_RANGE', 'fn', expected, `one that gives ${value}`);
  }
}

export function encode({ dim, kernel, scale, summary, points, weights, smoothing }: Contents): Uint8Array {
  const header = {
    dim,
    count: weights.length,
    kernel:
      kernel.type === 'radial'
        ? { type: 'radial', samples: samplesOf(kernel.profileFor(scale), scale) }
        : kernel.option,
    scale,
    smoothingByPoint: typeof smoothing !== 'number',
    ...summary,
  };
  return wrap(header, [points, weights, asArray(smoothing)]);
}

function readList(name: string, value: unknown, count: number): number[] {
  return [...readArray(name, value, { width: 1, nestable: false, count, noun: 'term' })];
}

function readSummary(header: Unchecked, dim: number, kernel: CheckedKernel): Summary {
  const kernelDegree = readChoice(
    'kernelDegree',
    header.kernelDegree,
    kernel.degree === undefined ? degrees : [kernel.degree],
  );
  const degree = readChoice('degree', header.degree, degrees.slice(kernelDegree + 1));
  const terms = [0, 1, dim + 1, ((dim + 1) * (dim + 2)) / 2][degree + 1] as number;
  return {
    degree,
    centre: readList('centre', header.centre, dim),
    radius: readPositive('radius', header.radius),
    coefficients: readList('coefficients', header.coefficients, terms),
    allowedError: readNonNegative('allowedError', header.allowedError),
    sizeOfSum: readNonNegative('sizeOfSum', header.sizeOfSum),
    kernelDegree,
    iterations: readCount('iterations', header.iterations, Number.MAX_SAFE_INTEGER),
    residual: readNonNegative('residual', header.residual),
  };
}

/** A checksum shows only that nothing was changed by accident, so all is checked that the addon will trust. */
function readParcel(header: unknown, numbers: Float64Array, fn: Profile | undefined) {
  if (!isRecord(header)) throw invalidType('the header', 'an object', header);
  const dim = readPositiveInteger('dim', header.dim, 3) as Dimension;
  const count = readPositiveInteger('count', header.count);
  const byPoint = readFlag('smoothingByPoint', header.smoothingByPoint);
  const length = (dim + 1) * count + (byPoint ? count : 1);
  if (numbers.length !== length)
    throw badArgument('ERR_FMM_INVALID_LENGTH', 'the data', `${length} numbers`, `${numbers.length}`);
  const points = numbers.subarray(0, dim * count);
  const weights = numbers.subarray(dim * count, (dim + 1) * count);
  const smoothing = numbers.subarray((dim + 1) * count);
  runAtOnce(boundsOf('weights', weights, 1));
  runAtOnce(checkSmoothing(smoothing));
  const own = isRecord(header.kernel) && header.kernel.type === 'radial' ? header.kernel : undefined;
  const kernel = readFitKernel(own ? { type: 'radial', fn: fn ?? Number } : header.kernel);
  const contents: Contents = {
    dim,
    kernel,
    scale: readPositive('scale', header.scale),
    bounds: runAtOnce(boundsOf('points', points, dim)),
    summary: readSummary(header, dim, kernel),
    points,
    weights,
    smoothing: byPoint ? smoothing : (smoothing[0] as number),
  };
  return { contents, samples: own && readList('samples', own.samples, checkedDistances.length) };
}

function readBytes(value: unknown): Uint8Array {
  if (typedArrayKind(value) === 'Uint8Array') return value as Uint8Array;
  if (kindOf(value) === 'ArrayBuffer') return new Uint8Array(value as ArrayBuffer);
  throw invalidType('bytes', 'a Uint8Array, a Buffer or an ArrayBuffer', value);
}

export function decode(bytes: unknown, options: unknown): Contents {
  const { fn: given } = readRecord('options', options, loadKeys);
  const fn = given === undefined ? undefined : readProfile('fn', given);
  const { header, numbers } = unwrap(readBytes(bytes));
  let parcel: ReturnType<typeof readParcel>;
  try {
    parcel = readParcel(header, numbers, fn);
  } catch (cause) {
    throw damaged((cause as Error).message, cause);
  }
  const { contents, samples } = parcel;
  if (samples && !fn)
    throw invalidType('fn', "the function of the model's radial kernel, as in loadModel(bytes, { fn })", fn);
  if (fn && !samples)
    throw badArgument('ERR_FMM_UNSUPPORTED', 'fn', `absent with kernel '${contents.kernel.type}'`, describe(fn));
  if (fn && samples) requireSameFunction(fn, contents.scale, samples);
  return contents;
}
