// Times one `apply` against an `applyMany` of the same plan.
import { createPlan } from 'fast-multipole';
import { generate, sampleResult } from '../problem.mjs';
import { signedValues, uniformRandom } from '../random.mjs';
import { fastestOfEach } from '../timing.mjs';

export default async function applyMany({ problem, inputCount, effort }) {
  const { setup, charges } = generate(problem);
  const random = uniformRandom(inputCount);
  const others = Array.from({ length: inputCount - 1 }, () => ({ charges: signedValues(problem.count, random) }));
  const plan = await createPlan(setup);
  const { one, many } = await fastestOfEach(
    { one: () => plan.apply({ charges }), many: () => plan.applyMany([...others, { charges }]) },
    effort,
  );
  plan.dispose();
  return { one: one.seconds, many: many.seconds, sample: sampleResult(problem, many.value.at(-1)) };
}
