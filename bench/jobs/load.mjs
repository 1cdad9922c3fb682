// Watches the event loop and small jobs beside one large job, and then aborts that job at several moments.
import { setTimeout as sleep } from 'node:timers/promises';
import { evaluate, kde } from 'fast-multipole';
import { coulomb3d, generate } from '../problem.mjs';
import { timed } from '../timing.mjs';

function starterOf({ isKde, ...problem }) {
  const { setup, charges } = generate(problem);
  const { kernel, ...sample } = setup;
  if (isKde) return (control) => kde({ ...sample, ...control });
  if (kernel === 'custom') setup.kernel = { type: 'custom', fn: (x, y) => Math.log(Math.abs(x - y)) };
  return (control) => evaluate({ ...setup, charges, ...control });
}

/** The longest waits of a job that is aborted after `seconds`, unless it ends before. */
async function watch(start, startSmall, seconds) {
  const controller = new AbortController();
  const waits = { stall: 0, small: 0, silence: 0, abort: 0 };
  const last = { stall: performance.now(), silence: performance.now() };
  const mark = (name) => {
    waits[name] = Math.max(waits[name], (performance.now() - last[name]) / 1000);
    last[name] = performance.now();
  };
  const ticker = setInterval(mark, 1, 'stall');
  const aborter = setTimeout(() => {
    last.abort = performance.now();
    controller.abort();
  }, 1000 * seconds);
  let running = true;
  const ended = start({ signal: controller.signal, onProgress: () => mark('silence') })
    .catch((error) => (error.name === 'AbortError' ? mark('abort') : Promise.reject(error)))
    .finally(() => {
      running = false;
      clearInterval(ticker);
      clearTimeout(aborter);
      for (const name of ['stall', 'silence']) mark(name);
    });
  async function sendSmallJobs() {
    while (running) waits.small = Math.max(waits.small, (await sleep(20).then(() => timed(startSmall))).seconds);
  }
  await Promise.all([ended, sendSmallJobs()]);
  return waits;
}

export default async function load({ problem, abortsAfter }) {
  const [start, startSmall] = [starterOf(problem), starterOf({ ...coulomb3d, count: 1000 })];
  await startSmall();
  const rounds = [];
  for (const seconds of abortsAfter) rounds.push(await watch(start, startSmall, seconds));
  return Object.fromEntries(
    Object.keys(rounds[0]).map((name) => [name, Math.max(...rounds.map((waits) => waits[name]))]),
  );
}
