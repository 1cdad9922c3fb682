// Times the import, the first `evaluateSync` of a process, and the calls after it.
import { generate } from '../problem.mjs';
import { median, timed } from '../timing.mjs';

export default async function latency({ problem, calls }) {
  const { setup, charges } = generate(problem);
  const options = { ...setup, charges };
  const loading = await timed(() => import('fast-multipole'));
  const call = () => loading.value.evaluateSync(options);
  const first = await timed(call);
  const later = [];
  while (later.length < calls) later.push((await timed(call)).seconds);
  return { loading: loading.seconds, first: first.seconds, typical: median(later) };
}
