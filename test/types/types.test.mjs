import { expect, test } from 'vitest';
import { runNode, tsc } from '../support/processes.mjs';

test('the declarations give each result its exact type, and refuse misuse', () => {
  expect(runNode([tsc, '--project', 'test/types'])).toBe('');
});
