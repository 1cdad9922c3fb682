// Puts a wrong value anywhere in the arguments of every export. FUZZ_SEED draws other values.
import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { everyExport, validCalls } from '../support/valid-calls.mjs';

const seed = Number(process.env.FUZZ_SEED ?? 20260101);

const detached = new Float64Array(2);
structuredClone(detached.buffer, { transfer: [detached.buffer] });
const awkward = [
  ...[undefined, null, true, '', '1', 1n, Symbol('symbol'), Object.create(null), Promise.resolve(1)],
  ...[
    NaN,
    Infinity,
    -Infinity,
    0,
    -0,
    -1,
    0.5,
    2 ** 31,
    2 ** 53,
    Number.MAX_VALUE,
    -Number.MAX_VALUE,
    Number.MIN_VALUE,
  ],
  ...[[], [[]], Array(2), [NaN, NaN], { length: 2 }, { re: [1] }, detached, new BigInt64Array(2), new ArrayBuffer(16)],
  ...[() => {}, () => NaN, () => '1', () => [1], async () => 1],
];
const anything = fc.anything({
  maxDepth: 2,
  maxKeys: 3,
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withNullPrototype: true,
  withTypedArray: true,
});

const isPlain = (value) => Array.isArray(value) || value?.constructor === Object;

function pathsIn(value) {
  if (!isPlain(value)) return [];
  return Object.keys(value).flatMap((key) => [[key], ...pathsIn(value[key]).map((rest) => [key, ...rest])]);
}

function replaced(value, [key, ...rest], replacement) {
  if (key === undefined) return replacement;
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [key]: replaced(value[key], rest, replacement),
  });
}

function holdsNaN(value) {
  if (typeof value !== 'object' || value === null) return Number.isNaN(value);
  return Object.values(value).some(holdsNaN);
}

async function faultOf(name, call, list) {
  try {
    const result = await call(...list);
    // A scan adds whatever it is given, and a polynomial overflows as any formula does.
    return name !== 'scan' && typeof result !== 'number' && holdsNaN(result) ? 'a result with NaN' : undefined;
  } catch (error) {
    const isRefusal = (error instanceof TypeError || error instanceof RangeError) && /^ERR_FMM_/.test(error.code);
    // Bytes that are no model have the right type, and no range.
    return isRefusal || error?.code === 'ERR_FMM_FORMAT' ? undefined : `${error?.code} ${error}`;
  }
}

test('every export has valid calls', () => {
  expect(Object.keys(validCalls).sort()).toEqual(Object.keys(everyExport).sort());
});

test.each(Object.entries(validCalls))('%s gives a result or a coded refusal', async (name, calls) => {
  const faults = [];
  for (const [index, [call, ...valid]] of calls.entries()) {
    await call(...valid);
    for (const [place, path] of pathsIn(valid).entries()) {
      for (const value of [...awkward, ...fc.sample(anything, { seed: seed + place, numRuns: 10 })]) {
        const fault = await faultOf(name, call, replaced(valid, path, value));
        if (fault) faults.push(`call ${index} with ${path.join('.')} = ${inspect(value)}: ${fault}`);
      }
    }
  }
  expect(faults).toEqual([]);
});
