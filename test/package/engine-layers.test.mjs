// The engine's folders keep to the order that docs/architecture.md gives them, and only a kernel's file knows it.
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { kernels } from '../../dist/sum/kernel-table.js';
import { root } from '../support/processes.mjs';

const page = readFileSync(join(root, 'docs/architecture.md'), 'utf8');
const folders = [...page.matchAll(/^\| `native\/(\w+)` \|/gm)].map((match) => match[1]);
const files = readdirSync(join(root, 'native'), { recursive: true })
  .filter((file) => /\.[ch]pp$/.test(file))
  .map((file) => ({ file: file.replaceAll(sep, '/'), text: readFileSync(join(root, 'native', file), 'utf8') }));

const rankOf = (file) => folders.indexOf(file.split('/')[0]);
const familyOf = (file) => file.match(/^methods\/(\w+)\//)?.[1];

function includesWhere(isWrong) {
  return files.flatMap(({ file, text }) =>
    [...text.matchAll(/#include "(.+\/.+)"/g)].flatMap(([, other]) =>
      isWrong(file, other) ? [`${file} → ${other}`] : [],
    ),
  );
}

test('a folder includes only those above it in the table', () => {
  expect(files.filter(({ file }) => rankOf(file) < 0)).toEqual([]);
  expect(includesWhere((file, other) => rankOf(other) > rankOf(file) || other.startsWith('kernels/'))).toEqual([]);
});

test('no family of methods includes another', () => {
  expect(
    includesWhere((file, other) => familyOf(file) && familyOf(other) && familyOf(file) !== familyOf(other)),
  ).toEqual([]);
});

test('no code outside kernels/ names a kernel', () => {
  // These are ordinary words too.
  const names = Object.keys(kernels).filter((name) => !['log', 'radial', 'custom', 'gaussian'].includes(name));
  const pattern = new RegExp(`\\b(${names.map((name) => name.split('-')[0]).join('|')})\\b`, 'i');
  const naming = files.filter(
    ({ file, text }) => !file.startsWith('kernels/') && pattern.test(text.replaceAll(/\/\/.*/g, '')),
  );
  expect(naming.map(({ file }) => file)).toEqual([]);
});
