import { expect } from 'vitest';

/** Nested and typed arrays count as flat lists, and `{ re, im }` as its real and then its imaginary parts. */
export function flat(value) {
  if (typeof value === 'number') return [value];
  return value.re === undefined ? [...value].flatMap(flat) : flat([value.re, value.im]);
}

export function expectNear(actual, expected, digits = 5) {
  expect(flat(actual)).toEqual(flat(expected).map((value) => expect.closeTo(value, digits)));
}

export const memberAt = (object, path) => path.split('.').reduce((member, key) => member?.[key], object);

/** What a call throws or rejects with. */
export async function failureOf(call) {
  try {
    await call();
  } catch (error) {
    return error;
  }
  return expect.unreachable('The call succeeded.');
}
