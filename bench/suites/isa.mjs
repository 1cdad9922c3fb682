import { compareSettings } from '../comparison.mjs';
import { ratio } from '../format.mjs';
import { runJob } from '../isolate.mjs';
import { coulomb3d, log2d } from '../problem.mjs';
import { atMost, printText } from '../report.mjs';

export const summary = 'the AVX2 path against the AVX-512 path';

const avx2 = { name: 'AVX2', env: { FMM_ISA: 'avx2' } };
const avx512 = { name: 'AVX-512', env: { FMM_ISA: 'avx512' } };

export async function run(runner) {
  try {
    await runJob('instruction-set', {}, avx512.env);
  } catch (error) {
    if (error.code !== 'ERR_FMM_ISA') throw error;
    printText('Skipped: this machine has no AVX-512.');
    return [];
  }
  const ratios = await compareSettings(runner, [coulomb3d, { ...coulomb3d, tolerance: 1e-9 }, log2d], avx2, avx512);
  return ratios.map(({ name, value }) => atMost(name, value, 2.2, ratio));
}
