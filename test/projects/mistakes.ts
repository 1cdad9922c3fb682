// Each mistake, below a part of the error that it must get. It is compiled, never run.
import { createPlan, createPlanSync, type EvaluateOptions, evaluate, evaluateSync, kde, kdeSync } from 'fast-multipole';
import { approximate, principalValue, TaylorSeries, virtualCharges } from 'fast-multipole/approx';
import { fit, loadModel } from 'fast-multipole/fit';
import * as linalg from 'fast-multipole/linalg';
import { scan } from 'fast-multipole/scan';

const [sources, charges] = [[0], [1]];
const matrix = { rows: 1, cols: 1, data: [1] };
const setup = { kernel: 'log', dim: 1, sources } as const;
const plan = createPlanSync(setup);
const misspelt = { ...setup, charges, tolerence: 1e-3 };
const misspeltInput = { dipoles: charges, verfy: true };

// → Did you mean to write 'tolerance'
evaluate({ kernel: 'log', dim: 1, sources, charges, tolerence: 1e-3 });
// → Did you mean to write 'gradient'
evaluateSync({ ...setup, charges, gradeint: true });
// → Did you mean to write 'charges'
evaluate({ ...setup, charge: charges });
// → Property '"unknown option tolerence"' is missing
evaluate(misspelt);
// → Did you mean to write 'targets'
createPlan({ ...setup, target: sources });
// → 'charges' does not exist
createPlanSync({ ...setup, charges });
// → Did you mean to write 'leafSize'
createPlan({ ...setup, tuning: { order: 3, leafsize: 3 } });
// → Did you mean to write 'lambda'
createPlan({ kernel: { type: 'yukawa', lamda: 1 }, dim: 3, sources });
// → Did you mean to write 'symmetric'
createPlan({ kernel: { type: 'custom', fn: (x, y) => x * y, symetric: true }, dim: 1, sources });
// → Did you mean to write 'verify'
plan.apply({ charges, verfy: true });
// → Property '"unknown option verfy"' is missing
plan.applySync(misspeltInput);
// → Did you mean to write 'verify'
plan.applyMany([{ charges }, { charges, verfy: true }]);
// → Did you mean to write 'onProgress'
plan.applyMany([{ charges }], { onprogress() {} });
// → Did you mean to write 'bandwidth'
kde({ dim: 1, sources, bandwith: 1 });
// → 'mim' does not exist
kdeSync({ dim: 1, sources, grid: { shape: 3, mim: 0 } });
// → Property 'charges' is missing
evaluate({ kernel: 'log', dim: 1, sources });
// → Property 'charges' is missing
evaluateSync(setup);
// → Property 'charges' is missing
export const declared: EvaluateOptions = { kernel: 'log', dim: 1, sources };
// → Property 'charges' is missing
plan.apply({});
// → Property 'charges' is missing
plan.applySync({ verify: true });
// → Property 'charges' is missing
plan.applyMany([{ charges }, { verify: true }]);
// → Property 'sources' is missing
evaluate({ kernel: 'log', dim: 1, charges });
// → Did you mean to write 'tolerance'
linalg.gmres(plan, charges, { tolerence: 1e-3 });
// → Did you mean to write 'restart'
linalg.gmres(plan, { re: charges, im: charges }, { restarts: 5 });
// → Did you mean to write 'maxIterations'
linalg.conjugateGradient(matrix, charges, { maxIteration: 5 });
// → Did you mean to write 'tolerance'
linalg.pivotedQr(matrix, { tolerence: 1e-3 });
// → Did you mean to write 'tolerance'
linalg.interpolativeDecomposition(matrix, { tolerence: 1e-3 });
// → Did you mean to write 'leafSize'
linalg.compressMatrix(matrix, { leafsize: 8 });
// → Did you mean to write 'vectors'
linalg.tridiagonalEigen([1], [], { vector: 'all' });
// → Did you mean to write 'alpha'
linalg.gaussQuadrature({ type: 'laguerre', alpah: 1 }, 3);
// → Did you mean to write 'direction'
scan(charges, { directon: 'both' });
// → Did you mean to write 'exclude'
scan(new Float64Array(1), { exlude: 'self' });
// → Did you mean to write 'method'
approximate(Math.exp, { interval: [0, 1], terms: 2, metod: 'remez' });
// → Did you mean to write 'targets'
virtualCharges(sources, charges, { at: [1], target: [2] });
// → Did you mean to write 'tolerance'
principalValue(Math.exp, { interval: [0, 1], targets: [2], tolerence: 1e-3 });
// → Did you mean to write 'center'
new TaylorSeries([1], { centre: 0 });
// → smothing
fit({ dim: 1, points: sources, values: charges, kernel: 'linear', smothing: 1 });
// → gradiant
loadModel(new Uint8Array(0)).predict({ targets: sources, gradiant: true });
