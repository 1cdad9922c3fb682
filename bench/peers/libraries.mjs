// The other libraries that the environment names, and how one of them is measured.
import { runJob } from '../isolate.mjs';
import { isBusy } from '../machine.mjs';

export const libraries = [
  { name: 'FMM3D', dim: 3, path: process.env.FMM3D_LIB },
  { name: 'fmm2d', dim: 2, path: process.env.FMM2D_LIB },
].filter(({ path }) => path);

/** `{ name, problem, once, peakBytes, disturbed, error }`, from a process of its own. */
export async function measurePeer(runner, { name, path }, problem) {
  const effort = { ...runner.settings.effort, runs: runner.settings.peerRuns };
  const env = { OMP_NUM_THREADS: String(problem.threads) };
  // OpenMP spins at its barriers, so another busy process slows a peer beyond its share and inflates the speed-up.
  const busyBefore = await isBusy();
  const { sample, ...measured } = await runJob('peer', { path, problem, effort }, env);
  const disturbed = busyBefore || (await isBusy());
  return { name, problem, ...measured, disturbed, error: await runner.error(problem, sample) };
}
