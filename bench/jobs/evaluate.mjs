// Times `evaluate` (once) and, if asked, `plan.apply` (again) on one problem.
import { createPlan, evaluate } from 'fast-multipole';
import { generate, sampleResult } from '../problem.mjs';
import { fastest, peakBytes, timed } from '../timing.mjs';

export default async function timeProblem({ problem, effort, again }) {
  const { setup, charges } = generate(problem);
  const evaluateOnce = () => evaluate({ ...setup, charges });
  const first = await timed(evaluateOnce);
  // Read now, before the results of later runs pile up as garbage.
  const peak = peakBytes();
  const later = await fastest(evaluateOnce, { ...effort, runs: effort.runs - 1 });
  const best = later.seconds < first.seconds ? later : first;
  const measured = {
    first: first.seconds,
    once: best.seconds,
    peakBytes: peak,
    info: best.value.info,
    sample: sampleResult(problem, best.value),
  };
  if (again) {
    const plan = await createPlan(setup);
    measured.again = (await fastest(() => plan.apply({ charges }), effort)).seconds;
    plan.dispose();
  }
  return measured;
}
