// Arithmetic on vectors. A complex one is kept as its real parts followed by its imaginary parts.

import { allocateAs } from './allocate.js';
import type { Complex } from './types.js';

export function zeros(length: number): Float64Array {
  return allocateAs(Float64Array, length);
}

export function copyOf(x: Float64Array): Float64Array {
  const copy = zeros(x.length);
  copy.set(x);
  return copy;
}

/** Views of the two halves of a complex vector. */
export function partsOf(x: Float64Array): Complex {
  return { re: x.subarray(0, x.length / 2), im: x.subarray(x.length / 2) };
}

/** For complex vectors, this is the real part of xᴴ·y. */
export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += (x[i] as number) * (y[i] as number);
  return sum;
}

/** The 2-norm, also where squares would overflow or underflow. */
export function norm(x: Float64Array): number {
  const square = dot(x, x);
  if (square > 1e-280 && square < Infinity) return Math.sqrt(square);
  let largest = 0;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i] as number));
  if (!(largest > 0 && largest < Infinity)) return largest;
  const scaled = divided(x, largest);
  return largest * Math.sqrt(dot(scaled, scaled));
}

export function divided(x: Float64Array, divisor: number): Float64Array {
  const quotient = zeros(x.length);
  for (let i = 0; i < x.length; i++) quotient[i] = (x[i] as number) / divisor;
  return quotient;
}

/** y += factor·x. */
export function addMultiple(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] = (y[i] as number) + factor * (x[i] as number);
}

/** The index of the first NaN or infinity, or -1. */
export function firstNotFinite(x: Float64Array): number {
  for (let i = 0; i < x.length; i++) if (!Number.isFinite(x[i])) return i;
  return -1;
}
