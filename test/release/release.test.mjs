// Programs written against version 0.1.0 keep working. surface.mjs and types.ts record its names, and
// the other files pin their meaning with closed forms. All go through the package's public entry points.
import { expect, test } from 'vitest';
import { runNode, tsc } from '../support/processes.mjs';
import './names.mjs';
import './sums.mjs';
import './toolkit.mjs';
import './command-line.mjs';

test('the released types still hold', () => {
  expect(runNode([tsc, '--project', 'test/release'])).toBe('');
});
