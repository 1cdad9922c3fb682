// Runs the examples of the manual as a user's project would. A comment `// → text` states a line of their output.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { root, runNode, scratchFolder, tsc } from '../support/processes.mjs';
import { underWine } from '../support/system.mjs';

function linkedProject() {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/fast-multipole'), 'junction');
  symlinkSync(join(root, 'node_modules/@types'), join(folder, 'node_modules/@types'), 'junction');
  return folder;
}

// Wine makes no links, but a folder inside the package also finds it by name.
const project = underWine ? scratchFolder(join(root, 'build')) : linkedProject();

const { scripts } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

function runExample(language, code) {
  writeFileSync(join(project, language === 'ts' ? 'example.mts' : 'example.mjs'), code);
  if (language === 'ts') {
    runNode(
      [
        tsc,
        '--ignoreConfig',
        '--strict',
        '--skipLibCheck',
        '--target',
        'es2022',
        '--module',
        'nodenext',
        '--types',
        'node',
        'example.mts',
      ],
      { cwd: project },
    );
  }
  return runNode(['example.mjs'], { cwd: project });
}

describe.each(pages)('%s', (page) => {
  const text = readFileSync(join(root, page), 'utf8');
  const examples = [...text.matchAll(/^```(js|ts)\n(.*?)^```/gms)].map(({ 1: language, 2: code, index }) => ({
    line: text.slice(0, index).split('\n').length,
    language,
    code,
  }));

  test.each(examples)('the example at line $line runs and prints what it says', ({ language, code }) => {
    const stated = [...code.matchAll(/\/\/ → (.*)/g)].map((match) => match[1]);
    expect(runExample(language, code).split('\n')).toEqual(expect.arrayContaining(stated));
  });

  // Shell commands install, build or test, so they cannot run from within a test.
  test('names only scripts and pages that exist', () => {
    const named = [...text.matchAll(/npm run (?:-s )?([\w:-]+)/g)].map((match) => match[1]);
    expect(Object.keys(scripts)).toEqual(expect.arrayContaining(named));
    const links = [...text.matchAll(/\]\((?!\w+:)([^)#\s]+)[^)]*\)/g)].map((match) => match[1]);
    expect(links.filter((link) => !existsSync(join(root, dirname(page), link)))).toEqual([]);
  });
});
