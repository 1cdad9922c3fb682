// Version 1 of the format of a saved model, as docs/fit.md describes it. It shares no code with the library.
import { createHash } from 'node:crypto';
import { dot, formulaOf, monomialsAt, rowsOf, separation } from './dense-fit.mjs';

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest();

export function parseModel(saved) {
  const bytes = Buffer.from(saved);
  const start = 16 + bytes.readUInt32LE(12);
  const header = JSON.parse(bytes.toString('utf8', 16, start));
  const numbers = Array.from({ length: (bytes.length - 32 - start) / 8 }, (_, i) => bytes.readDoubleLE(start + 8 * i));
  const { dim, count } = header;
  return {
    signature: bytes.toString('latin1', 0, 8),
    version: bytes.readUInt32LE(8),
    header,
    points: numbers.slice(0, dim * count),
    weights: numbers.slice(dim * count, (dim + 1) * count),
    smoothing: numbers.slice((dim + 1) * count),
  };
}

/** The reverse, with a valid checksum whatever the parts are. */
export function assembleModel({ signature, version, header, points, weights, smoothing, ...overrides }) {
  const { text = JSON.stringify(header), padded = text.padEnd(8 * Math.ceil(text.length / 8)) } = overrides;
  const numbers = [...points, ...weights, ...smoothing];
  const body = Buffer.alloc(16 + padded.length + 8 * numbers.length);
  body.write(signature, 'latin1');
  body.writeUInt32LE(version, 8);
  body.writeUInt32LE(overrides.headerLength ?? padded.length, 12);
  body.write(padded, 16);
  for (const [i, number] of numbers.entries()) body.writeDoubleLE(number, 16 + padded.length + 8 * i);
  return Buffer.concat([body, sha256(body)]);
}

/** Two kernels are saved in a form that differs from the usual one by what the polynomial takes up. */
function savedProfile({ kernel, scale }, fn) {
  const [phi] = formulaOf(fn ? { type: 'radial', fn } : kernel);
  if (kernel === 'thin-plate') return (r) => phi(r) - r * r * Math.log(scale);
  return kernel.type === 'multiquadric' ? (r) => 1 + phi(r) : phi;
}

export function monomialsOfModel({ centre, radius, degree }, x) {
  const u = x.map((coordinate, axis) => (coordinate - centre[axis]) / radius);
  return monomialsAt(u, degree);
}

/** s(x) of a parsed model at each target, by a plain sum. */
export function evaluateModel({ header, points, weights }, targets, fn) {
  const phi = savedProfile(header, fn);
  const sites = rowsOf(points, header.dim);
  return Float64Array.from(rowsOf(targets, header.dim), (x) => {
    let sum = dot(header.coefficients, monomialsOfModel(header, x));
    for (let j = 0; j < sites.length; j++) sum += weights[j] * phi(separation(x, sites[j]));
    return sum;
  });
}
