import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readBodies } from '../../dist/cli/read/index.js';
import { root, run } from './processes.mjs';

export const main = join(root, 'dist/cli/main.js');

export function fmm(args, options) {
  return run(process.execPath, [main, ...args], options);
}

export function save(folder, name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export function labelsOf(svg) {
  return [...svg.matchAll(/>([^<>]+)<\/text>/g)].map((match) => match[1]);
}

/** A file's points as rows: coordinates, charge, its imaginary part and the dipole. */
export async function readRows(path, settings) {
  const all = { chargeWidth: 1, note() {}, ...settings };
  const { dim, sources, charges, imaginary = [], dipoles = [] } = await readBodies(path, all, () => {});
  const count = sources.length / dim;
  const share = (values, row) => [...values.slice((row * values.length) / count, ((row + 1) * values.length) / count)];
  return Array.from({ length: count }, (_, row) =>
    [sources, charges, imaginary, dipoles].flatMap((values) => share(values, row)),
  );
}

/** The rows, and all notes as one text. */
export async function readNoted(path, settings) {
  const notes = [];
  const rows = await readRows(path, { ...settings, note: (text) => notes.push(text) });
  return { rows, notes: notes.join('\n') };
}
