// The manual as it lies in node_modules.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packageIn } from '../platforms/package.mjs';
import { project } from './project.mjs';

function followLinks() {
  const folder = packageIn(project());
  const pages = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.md'));
  const targets = pages.flatMap((page) =>
    [...readFileSync(join(folder, page), 'utf8').matchAll(/(?:\]\(|src=")(?!\w+:)([^)"#\s]+)/g)].map(([, link]) =>
      join(dirname(page), link),
    ),
  );
  assert.notEqual(targets.length, 0);
  assert.deepEqual(
    targets.filter((target) => !existsSync(join(folder, target))),
    [],
  );
  return `${targets.length} links and pictures on ${pages.length} pages`;
}

export const manual = { links: followLinks };
