import { createRequire } from 'node:module';
import * as main from 'fast-multipole';
import * as approx from 'fast-multipole/approx';
import * as fitting from 'fast-multipole/fit';
import * as linalg from 'fast-multipole/linalg';
import * as scans from 'fast-multipole/scan';
import describeLibrary from './library.cjs';

describeLibrary({ ...main, ...linalg, ...scans, ...approx, ...fitting });

test('a plan that was made through require works with a solver that was imported', async () => {
  const { createPlanSync } = createRequire(import.meta.url)('fast-multipole');
  expect(createPlanSync).toBe(main.createPlanSync);
  const plan = createPlanSync({ kernel: 'coulomb', dim: 1, sources: [0, 2] });
  const { solution } = await linalg.gmres(plan, [1, 2]);
  expect([...solution]).toEqual([expect.closeTo(4), expect.closeTo(2)]);
});
