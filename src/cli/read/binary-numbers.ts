// Numbers in bytes. A type is spelt as in NumPy: the byte order, the kind and the size, as in <f8.
import { InputError } from '../input-error.js';

type Getter = (view: DataView, offset: number, littleEndian: boolean) => number;

export const widestNumber = 8;

function halfToNumber(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  const sign = bits >> 15 ? -1 : 1;
  if (exponent === 31) return fraction ? Number.NaN : sign * Infinity;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

const getters: Record<string, Getter> = {
  b1: (view, offset) => Math.sign(view.getUint8(offset)),
  f2: (view, offset, little) => halfToNumber(view.getUint16(offset, little)),
  f4: (view, offset, little) => view.getFloat32(offset, little),
  f8: (view, offset, little) => view.getFloat64(offset, little),
  i1: (view, offset) => view.getInt8(offset),
  i2: (view, offset, little) => view.getInt16(offset, little),
  i4: (view, offset, little) => view.getInt32(offset, little),
  i8: (view, offset, little) => Number(view.getBigInt64(offset, little)),
  u1: (view, offset) => view.getUint8(offset),
  u2: (view, offset, little) => view.getUint16(offset, little),
  u4: (view, offset, little) => view.getUint32(offset, little),
  u8: (view, offset, little) => Number(view.getBigUint64(offset, little)),
};

export function unsupportedType(type: string): InputError {
  // astype(float) would drop the imaginary parts.
  const advice = type[1] === 'c' ? 'Save real and imaginary parts as columns of their own' : 'Use astype(float)';
  return new InputError(`expected integers or floats of up to 64 bits, but found the type '${type}'. ${advice}`);
}

export function readerFor(type: string): { size: number; read(view: DataView, offset: number): number } {
  const get = getters[type.slice(1)];
  if (!get) throw unsupportedType(type);
  const littleEndian = !type.startsWith('>');
  return { size: Number(type.slice(2)), read: (view, offset) => get(view, offset, littleEndian) };
}
