import { readFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { megabytes } from './format.mjs';
import { runJob } from './isolate.mjs';

const LOAD_WINDOW_MS = 100;

/** Whether other processes use half a core or more while this one sleeps. */
export async function isBusy() {
  const busyMs = () => cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys, 0);
  const before = busyMs();
  await sleep(LOAD_WINDOW_MS);
  return busyMs() - before >= LOAD_WINDOW_MS / 2;
}

/** The hardware and versions of this run, as a Markdown list. */
export async function describeMachine({ threads, quick }) {
  const { name, version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  const model = cpus()[0]?.model.trim() ?? 'unknown processor';
  return [
    `- Hardware: ${model}, ${availableParallelism()} cores, ${megabytes(totalmem())} (1 MB is 2²⁰ bytes throughout)`,
    `- Software: ${name} ${version}, Node ${process.versions.node}, ${type()} ${process.arch}`,
    `- Engine: ${await runJob('instruction-set')}, ${threads} threads`,
    `- Date: ${new Date().toISOString().slice(0, 10)}`,
    ...(quick ? ['- Quick run: the sizes are tiny, and the figures only show that the suites work'] : []),
  ].join('\n');
}
