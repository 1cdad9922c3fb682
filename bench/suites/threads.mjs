import { compareSettings } from '../comparison.mjs';
import { ratio } from '../format.mjs';
import { coulomb3d, log2d } from '../problem.mjs';
import { atLeast } from '../report.mjs';

export const summary = 'one thread against two';

export async function run(runner) {
  const ratios = await compareSettings(
    runner,
    [coulomb3d, { ...coulomb3d, shape: 'Plummer' }, log2d],
    { name: '1 thread', options: { threads: 1 } },
    { name: '2 threads', options: { threads: 2 } },
  );
  return ratios.map(({ name, value }) => atLeast(name, value, 1.8, ratio));
}
