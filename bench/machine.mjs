import { readFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { megabytes } from './format.mjs';
import { runJob } from './isolate.mjs';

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
