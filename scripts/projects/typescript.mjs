// What the compiler tells a user. In mistakes.ts, a comment `// → text` states a part of the next line's error.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../platforms/shell.mjs';
import { project, tool } from './project.mjs';

function checkMistakesAs(file) {
  const cwd = project();
  cpSync(join(cwd, 'mistakes.ts'), join(cwd, file));
  // With node16, CommonJS cannot take its types from an ES module.
  const flags = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'node16', '--target', 'es2022'];
  const { output } = attempt(process.execPath, [tool('typescript/bin/tsc'), ...flags, file], { cwd });
  const errors = output.split(/^(?=\S)/m);
  const stated = readFileSync(join(cwd, file), 'utf8')
    .split('\n')
    .flatMap((line, index) =>
      line.startsWith('// → ') ? [{ line: index + 2, text: line.slice('// → '.length) }] : [],
    );
  assert.equal(errors.length, stated.length, output);
  for (const [index, { line, text }] of stated.entries()) {
    const error = errors[index];
    assert.ok(
      error.startsWith(`${file}(${line},`) && error.includes(text),
      `Line ${line} should say ${text}:\n${error}`,
    );
  }
  return `${stated.length} mistakes are named`;
}

export const typescript = {
  CommonJS: () => checkMistakesAs('mistakes.cts'),
  'ES modules': () => checkMistakesAs('mistakes.mts'),
};
