// The imports between the files of src, type-only and dynamic ones included.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../support/processes.mjs';

/** A folder, with its subfolders, imports only those before it. `.` is the main entry point. */
const order = ['base', 'validate', 'sum', 'kde', '.', 'linalg', 'scan', 'approx', 'fit', 'cli'];

function rankOf(file) {
  // The loader is part of base. It lies at the top because it finds the binary from its own place.
  if (file === 'addon.ts') return order.indexOf('base');
  return order.indexOf(file.includes('/') ? file.split('/')[0] : '.');
}

function importsOf(file) {
  const matches = readFileSync(join(root, 'src', file), 'utf8').matchAll(/\b(?:from |import[ (])'(\.[^']*)\.js'/g);
  return [...matches].map(([, path]) => posix.join(posix.dirname(file), `${path}.ts`));
}

const files = readdirSync(join(root, 'src'), { recursive: true })
  .filter((file) => /\.m?ts$/.test(file))
  .map((file) => file.replaceAll(sep, '/'));
const imports = new Map(files.map((file) => [file, importsOf(file)]));

test('no file imports itself by way of others', () => {
  const circles = [];
  const seen = new Set();
  function visit(file, path) {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    if (seen.has(file)) return;
    seen.add(file);
    for (const imported of imports.get(file)) visit(imported, [...path, file]);
  }
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});

test('the folders import each other one way only', () => {
  expect(files.filter((file) => rankOf(file) < 0)).toEqual([]);
  const backward = files.flatMap((file) =>
    imports.get(file).flatMap((imported) => (rankOf(imported) > rankOf(file) ? [`${file} → ${imported}`] : [])),
  );
  // The loader gives the binary its type, which names the kernels. No code is imported.
  expect(backward).toEqual(['addon.ts → sum/addon-types.ts']);
});
