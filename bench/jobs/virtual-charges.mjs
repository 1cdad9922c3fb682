// Finds the fewest virtual charges with which a sweep meets each of some tolerances, loosest first.
import { createPlanSync, evaluateSync } from 'fast-multipole';
import { generate, sampledTargets } from '../problem.mjs';

export default function countVirtualCharges({ problem, tolerances }) {
  const { setup, charges } = generate(problem);
  const sample = sampledTargets(problem);
  const targets = sample.map((index) => setup.sources[index]);
  const exact = evaluateSync({ ...setup, charges, targets, method: 'direct', tuning: undefined }).potential;
  const errorWith = (order) => {
    const { potential } = evaluateSync({ ...setup, charges, tuning: { ...setup.tuning, order } });
    return Math.hypot(...sample.map((index, k) => potential[index] - exact[k])) / Math.hypot(...exact);
  };

  let fewest = 1;
  const counts = tolerances.map((tolerance) => {
    while (errorWith(fewest) > tolerance) fewest++;
    const plan = createPlanSync({ ...setup, tolerance });
    const { order, tree } = plan.info;
    plan.dispose();
    return { fewest, chosen: order, cells: tree.leaves };
  });
  return { cells: counts[0].cells, counts };
}
