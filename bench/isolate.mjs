import { fork } from 'node:child_process';
import { once } from 'node:events';

/**
 * Calls the default export of `jobs/NAME.mjs` in a new process, which has its own peak memory, caches and environment.
 * On Linux a child's peak memory starts at its parent's size, so all work on points belongs in a job.
 */
export async function runJob(name, request = {}, env = {}) {
  const child = fork(new URL('child.mjs', import.meta.url), [name], {
    env: { ...process.env, ...env },
    serialization: 'advanced',
    // Whatever a peer library prints must stay out of the report.
    stdio: ['ignore', process.stderr, process.stderr, 'ipc'],
  });
  let reply;
  child.on('message', (message) => {
    reply = message;
  });
  child.send(request);
  const [status, signal] = await once(child, 'close');
  const failure = reply ? reply.failure : { message: `the process ended with ${signal ?? `status ${status}`}` };
  if (!failure) return reply.value;
  throw Object.assign(new Error(`${name} ${JSON.stringify(request)}: ${failure.message}`), { code: failure.code });
}
