// Compiled against the built declarations by types.test.mjs, and never run.
import {
  type ApplyInput,
  type Complex,
  createPlan,
  createPlanSync,
  type EvaluateOptions,
  evaluate,
  evaluateSync,
  type Field,
  type Info,
  kde,
  kdeSync,
  type Plan,
  type PlanOptions,
  type Result,
} from 'fast-multipole';
import { expectTypeOf } from 'vitest';

declare const sources: Float64Array;
declare const charges: Float32Array;
declare const complex: { re: number[]; im: Float64Array };
declare const maybe: boolean;
declare const signal: AbortSignal;

// Only what was asked for is there.
const plain = await evaluate({ kernel: 'coulomb', dim: 3, sources, charges });
expectTypeOf(plain.potential).toEqualTypeOf<Float64Array>();
expectTypeOf(plain.info).toEqualTypeOf<Info>();
expectTypeOf<keyof typeof plain>().toEqualTypeOf<'potential' | 'info'>();

const full = evaluateSync({ kernel: 'log', dim: 2, sources, charges, gradient: true, hessian: true, verify: true });
expectTypeOf(full.gradient).toEqualTypeOf<Float64Array>();
expectTypeOf(full.hessian).toEqualTypeOf<Float64Array>();
expectTypeOf(full.error.hessian).toEqualTypeOf<number>();

const open = evaluateSync({ kernel: 'log', dim: 1, sources, charges, gradient: maybe, hessian: false, verify: maybe });
expectTypeOf(open.gradient).toEqualTypeOf<Float64Array | undefined>();
expectTypeOf(open.error?.potential).toEqualTypeOf<number | undefined>();
expectTypeOf(open).not.toHaveProperty('hessian');

// A field is complex when the kernel or the input is.
const wave = evaluateSync({ kernel: { type: 'helmholtz', wavenumber: 2 }, dim: 3, sources, charges, gradient: true });
expectTypeOf(wave.gradient).toEqualTypeOf<Complex>();
const soft = evaluateSync({ kernel: { type: 'radial', fn: (r) => 1 / Math.hypot(r, 1) }, dim: 3, sources, charges });
expectTypeOf(soft.potential).toEqualTypeOf<Float64Array>();
expectTypeOf(evaluateSync({ kernel: 'cauchy', dim: 1, sources, charges }).potential).toEqualTypeOf<Float64Array>();
expectTypeOf(evaluateSync({ kernel: 'cauchy', dim: 2, sources, charges }).potential).toEqualTypeOf<Complex>();
expectTypeOf(evaluateSync({ kernel: { type: 'cauchy' }, dim: 2, sources, charges }).potential).toEqualTypeOf<Complex>();
expectTypeOf(evaluateSync({ kernel: 'log', dim: 2, sources, charges: complex }).potential).toEqualTypeOf<Complex>();
expectTypeOf(
  evaluateSync({ kernel: 'log', dim: 2, sources, charges, dipoles: complex }).potential,
).toEqualTypeOf<Complex>();
expectTypeOf(evaluateSync({ kernel: 'cauchy', dim: maybe ? 1 : 2, sources, charges }).potential).toEqualTypeOf<Field>();
expectTypeOf(
  evaluateSync({ kernel: 'log', dim: 1, sources, charges: maybe ? charges : complex }).potential,
).toEqualTypeOf<Field>();

const lossy = { re: 2, im: 0.1 };
const space = { dim: 3, sources, charges } as const;
expectTypeOf(
  evaluateSync({ ...space, kernel: { type: 'maxwell', wavenumber: lossy }, gradient: true }).gradient,
).toEqualTypeOf<Complex>();
expectTypeOf(
  evaluateSync({ ...space, kernel: { type: 'helmholtz', wavenumber: lossy }, dim: 2, hessian: true }).hessian,
).toEqualTypeOf<Complex>();
expectTypeOf(
  evaluateSync({ ...space, kernel: { type: 'yukawa', lambda: 1 }, dim: 2 }).potential,
).toEqualTypeOf<Float64Array>();
expectTypeOf(
  evaluateSync({ ...space, kernel: { type: 'coulomb', softening: 1 } }).potential,
).toEqualTypeOf<Float64Array>();
expectTypeOf(evaluateSync({ ...space, kernel: 'biot-savart', gradient: true }).gradient).toEqualTypeOf<Float64Array>();
expectTypeOf(evaluateSync({ ...space, kernel: 'stresslet', charges: complex }).potential).toEqualTypeOf<Complex>();
// @ts-expect-error: kelvin needs Poisson's ratio
evaluateSync({ ...space, kernel: 'kelvin' });
// @ts-expect-error: rpy needs its radius
evaluateSync({ ...space, kernel: { type: 'rpy' } });
// @ts-expect-error: a complex wavenumber has both parts
evaluateSync({ ...space, kernel: { type: 'maxwell', wavenumber: { re: 1 } } });
// @ts-expect-error: screening is real
evaluateSync({ ...space, kernel: { type: 'yukawa', lambda: lossy } });

// A plan remembers its options, and each input adds its own.
using plan = await createPlan({
  kernel: 'coulomb',
  dim: 3,
  sources: [[0, 0, 0]],
  gradient: true,
  onProgress: (fraction) => expectTypeOf(fraction).toBeNumber(),
});
expectTypeOf((await plan.apply({ charges, signal })).gradient).toEqualTypeOf<Float64Array>();
expectTypeOf(plan.applySync({ dipoles: complex, verify: true }).error.gradient).toEqualTypeOf<number>();
expectTypeOf(plan.applySync({ charges })).not.toHaveProperty('error');

const [first, second] = await plan.applyMany([{ charges }, { charges: complex, verify: true }], { signal });
expectTypeOf(first.gradient).toEqualTypeOf<Float64Array>();
expectTypeOf(second.gradient).toEqualTypeOf<Complex>();
expectTypeOf(second.error.potential).toEqualTypeOf<number>();
for (const result of await plan.applyMany([charges].map((each) => ({ charges: each })))) {
  expectTypeOf(result.potential).toEqualTypeOf<Float64Array>();
}

// The general types hold every case.
declare const anyOptions: EvaluateOptions;
declare const anyPlanOptions: PlanOptions;
declare const anyInput: ApplyInput;
expectTypeOf(evaluateSync(anyOptions).potential).toEqualTypeOf<Field>();
expectTypeOf(createPlanSync(anyPlanOptions).applySync(anyInput).gradient).toEqualTypeOf<Field | undefined>();
export const results: Result[] = [plain, full, open, first, second];
export const plans: Plan[] = [plan, createPlanSync({ kernel: 'cauchy', dim: 2, sources })];
export const withForces: Plan<{ potential: Float64Array; gradient: Float64Array }> = plan;
// @ts-expect-error: this plan computes no Hessian
export const withHessian: Plan<{ potential: Float64Array; hessian: Float64Array }> = plan;

// @ts-expect-error: a misspelt option
evaluateSync({ kernel: 'log', dim: 2, sources, charges, tolerence: 1e-3 });
// @ts-expect-error: a misspelt kernel
evaluateSync({ kernel: 'colomb', dim: 3, sources, charges });
// @ts-expect-error: neither charges nor dipoles
evaluateSync({ kernel: 'log', dim: 2, sources });
// @ts-expect-error: BigInts are not numbers
evaluateSync({ kernel: 'log', dim: 2, sources, charges: new BigInt64Array(1) });
// @ts-expect-error: charges belong to an apply
createPlanSync({ kernel: 'log', dim: 2, sources, charges });
// @ts-expect-error: the gradient belongs to the plan
plan.applySync({ charges, gradient: true });

// A custom kernel's points are numbers in 1-D, and arrays above.
const onLine = evaluateSync({ kernel: { type: 'custom', fn: (x, y) => Math.abs(x - y) }, dim: 1, sources, charges });
expectTypeOf(onLine.potential).toEqualTypeOf<Float64Array>();
createPlanSync({ kernel: { type: 'custom', fn: (x, y) => x[0] * y[2], symmetric: false }, dim: 3, sources });
createPlanSync({ kernel: { type: 'sinc', a: 3 }, dim: 1, sources, method: 'skeleton', tuning: { rich: true } });
// @ts-expect-error: sinc needs its parameter
createPlanSync({ kernel: 'sinc', dim: 1, sources });

// A density has axes only on a grid.
expectTypeOf((await kde({ dim: 2, sources, grid: { shape: [4, 3] } })).axes).toEqualTypeOf<Float64Array[]>();
expectTypeOf(kdeSync({ dim: 1, sources, bandwidth: 'scott' })).not.toHaveProperty('axes');
expectTypeOf((await kde({ dim: 1, sources, log: true })).logDensity).toEqualTypeOf<Float64Array>();
expectTypeOf(kdeSync({ dim: 1, sources, log: maybe }).logDensity).toEqualTypeOf<Float64Array | undefined>();
expectTypeOf(kdeSync({ dim: 1, sources, log: false })).not.toHaveProperty('logDensity');
expectTypeOf(kdeSync({ dim: 1, sources })).not.toHaveProperty('logDensity');
// @ts-expect-error A misspelt option.
kdeSync({ dim: 1, sources, bandwith: 1 });

// A caller's own generic code passes its arguments on.
export function passOn<Values extends Float64Array, Inputs extends readonly ApplyInput[]>(
  values: Values,
  either: { charges: Values } | { dipoles: Values },
  inputs: Inputs,
) {
  plan.applySync({ dipoles: values });
  evaluateSync({ kernel: 'log', dim: 1, sources: values, ...either });
  return plan.applyMany(inputs);
}
