// Programs written against version 0.1.0 keep working. release/surface.mjs and release/types.ts record its names, and
// the other files pin their meaning with closed forms. All go through the package's public entry points.
import { expect, test } from 'vitest';
import { runNode, tsc } from './support/processes.mjs';
import './release/names.mjs';
import './release/sums.mjs';
import './release/toolkit.mjs';
import './release/command-line.mjs';

test('the released types still hold', () => {
  expect(runNode([tsc, '--project', 'test/release'])).toBe('');
});
