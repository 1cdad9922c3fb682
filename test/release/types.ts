// The types that version 0.1.0 released. Compiled, never run.
// An argument is a literal with every key and every kind of value, so it fails if a key goes or a type narrows.
// A result must satisfy its released shape, so it fails if a key goes or a type widens. Additions pass both.
import * as fmm from 'fast-multipole';
import * as approx from 'fast-multipole/approx';
import * as linalg from 'fast-multipole/linalg';
import { type ScanOptions, scan } from 'fast-multipole/scan';

declare function some<Type>(): Type;
declare function optional<Type>(): Type | undefined;
/** Unlike `satisfies`, it refuses `any` and `never`, which would satisfy everything. */
declare function gives<Shape>(): <Actual extends Shape>(
  actual: Actual,
  ...refusal: 0 extends 1 & Actual ? [never] : [Actual] extends [never] ? [never] : []
) => void;

type Numbers = readonly number[] | (ArrayBufferView & ArrayLike<number>);
type Vectors = Numbers | readonly Numbers[];
type Parts<Part = Float64Array> = { re: Part; im: Part };
type Counts<Key extends string> = Record<Key, number>;

const [number, flag, numbers, vectors] = [optional<number>(), optional<boolean>(), some<Numbers>(), some<Vectors>()];
const signal = optional<AbortSignal>();
const control = { signal, onProgress: optional<(fraction: number) => void>() };
const limits = { tolerance: number, threads: number, maxMemory: number };

/** Spread members escape the check for excess keys, so this names them. */
declare function accepts<Allowed>(): <Given extends Allowed>(
  given: Given & Record<Exclude<keyof Given, Allowed extends unknown ? keyof Allowed : never>, never>,
) => void;

// fast-multipole

type PlainName = 'coulomb' | 'log' | 'cauchy' | 'stokeslet';
type BuiltIn =
  | PlainName
  | { type: PlainName }
  | { type: 'yukawa'; lambda: number }
  | { type: 'helmholtz'; wavenumber: number }
  | { type: 'gaussian'; sigma: number }
  | { type: 'radial'; fn(r: number): number }
  | { type: 'sinc'; a: number }
  | { type: 'christoffel-darboux'; degree: number };
type Method = 'direct' | 'fmm' | 'treecode' | 'single-level' | 'skeleton' | 'gauss' | 'sweep';

some<BuiltIn>() satisfies fmm.Kernel;
some<
  | 'stresslet'
  | 'biot-savart'
  | { type: 'stresslet' | 'biot-savart' }
  | { type: 'coulomb'; softening: number | undefined }
  | { type: 'helmholtz'; wavenumber: Parts<number> }
  | { type: 'maxwell'; wavenumber: number | Parts<number> }
  | { type: 'kelvin'; poisson: number }
  | { type: 'rpy'; radius: number }
>() satisfies fmm.Kernel;
({ type: 'custom', fn: (x, y) => x - y, symmetric: flag }) satisfies fmm.Kernel<1>;
({ type: 'custom', fn: (x, y) => x[1] - y[1] }) satisfies fmm.Kernel<2>;
({ type: 'custom', fn: (x, y) => x[2] - y[2] }) satisfies fmm.Kernel<3>;

const tuning = {
  order: number,
  leafSize: number,
  separation: optional<1 | 2>(),
  tree: optional<'adaptive' | 'uniform' | 'kd'>(),
  translation: optional<'dense' | 'rotation' | 'plane-wave'>(),
  rich: flag,
};
const points = { dim: some<1 | 2 | 3>(), sources: vectors, targets: optional<Vectors>(), ...limits, ...control };
const method = optional<'auto' | Method>();
const setup = { ...points, kernel: some<BuiltIn>(), gradient: flag, hessian: flag, method, tuning };
const strengths = some<Vectors | Parts<Vectors>>();
const input = { charges: strengths, dipoles: optional<typeof strengths>(), verify: flag };

accepts<fmm.JobControl>()(control);
accepts<NonNullable<fmm.PlanOptions['tuning']>>()(tuning);
accepts<fmm.PlanOptions>()(setup);
accepts<fmm.ApplyInput>()(input);
accepts<fmm.ApplyInput>()({ dipoles: strengths });
accepts<fmm.EvaluateOptions>()({ ...setup, ...input });

interface Info extends Counts<'order' | 'threads' | 'memory'> {
  method: string;
  isa: string;
  tree: Counts<'boxes' | 'leaves' | 'depth' | 'leafSize'>;
  work: Counts<'pairs' | 'translations' | 'translationFlops'>;
  seconds: Counts<
    'copy' | 'tree' | 'lists' | 'operators' | 'permute' | 'near' | 'upward' | 'downward' | 'check' | 'total'
  >;
}
type Field = Float64Array | Parts;
type Sum<Values, Keys extends string = 'potential'> = Record<Keys, Values> & { info: Info };

gives<Info>()(some<fmm.Info>());
some<Method>() satisfies fmm.Info['method'];
some<'baseline' | 'avx2' | 'avx512' | 'neon'>() satisfies fmm.Info['isa'];
gives<Field>()(some<fmm.Field>());
some<Field>() satisfies fmm.Field;
gives<Parts<number>>()(some<fmm.Complex<number>>());
some<Parts>() satisfies fmm.Complex;
gives<Sum<Field>>()(some<fmm.Result>());
gives<Field | undefined>()(some<fmm.Result>().gradient ?? some<fmm.Result>().hessian);
gives<Sum<Float64Array>>()(some<fmm.Result<{ potential: Float64Array }, { charges: number[] }>>());
gives<Sum<Field>>()(await fmm.evaluate(some<fmm.EvaluateOptions>()));
gives<Sum<Field>>()(await some<fmm.Plan>().apply({ ...input, ...control }));

const real = { kernel: 'coulomb', dim: 3, sources: vectors, charges: numbers } as const;
const complex = some<Parts<Numbers>>();
type All = 'potential' | 'gradient' | 'hessian';
gives<Promise<Sum<Float64Array>>>()(fmm.evaluate(real));
gives<Sum<Float64Array, All> & { error: Counts<All> }>()(
  fmm.evaluateSync({ ...real, gradient: true, hessian: true, verify: true }),
);
gives<Sum<Parts>>()(fmm.evaluateSync({ ...real, charges: complex }));
gives<Sum<Parts>>()(fmm.evaluateSync({ ...real, kernel: { type: 'helmholtz', wavenumber: 1 } }));
gives<Sum<Parts>>()(fmm.evaluateSync({ ...real, kernel: { type: 'maxwell', wavenumber: 1 } }));
gives<Sum<Parts>>()(fmm.evaluateSync({ ...real, kernel: 'cauchy', dim: 2 }));
gives<Sum<Float64Array>>()(fmm.evaluateSync({ ...real, kernel: 'cauchy', dim: 1 }));
gives<Sum<Float64Array>>()(fmm.evaluateSync({ ...real, dim: 1, kernel: { type: 'custom', fn: (x, y) => x * y } }));

const plan = await fmm.createPlan({ kernel: 'log', dim: 2, sources: vectors, gradient: true });
gives<fmm.Plan<{ potential: Float64Array }>>()(fmm.createPlanSync({ kernel: 'log', dim: 2, sources: vectors }));
gives<fmm.Plan & Disposable & { info: Info; dispose(): void }>()(plan);
gives<Promise<Sum<Float64Array, 'gradient'>>>()(plan.apply({ charges: numbers }));
gives<Sum<Parts, 'gradient'>>()(plan.applySync({ dipoles: complex, ...control }));
gives<Promise<[Sum<Float64Array>, Sum<Parts>]>>()(
  plan.applyMany([{ charges: numbers }, { charges: complex }], control),
);

type Estimate = { density: Float64Array; bandwidth: number[]; info: Info };
const grid = { shape: some<number | Numbers>(), min: optional<number | Numbers>(), max: optional<number | Numbers>() };
const sample = { ...points, weights: optional<Numbers>(), bandwidth: optional<number | Numbers | 'scott'>(), grid };
accepts<fmm.KdeOptions>()(sample);
accepts<NonNullable<fmm.KdeOptions['grid']>>()(grid);
gives<Estimate>()(some<fmm.KdeResult>());
gives<Float64Array[] | undefined>()(some<fmm.KdeResult>().axes);
gives<Estimate & { axes: Float64Array[] }>()(some<fmm.KdeResult<typeof sample>>());
gives<Promise<Estimate & { axes: Float64Array[] }>>()(fmm.kde(sample));
gives<Estimate>()(fmm.kdeSync(points));

// fast-multipole/linalg

type Matrix<Data = Float64Array> = { rows: number; cols: number; data: Data };
const matrix = some<Matrix<Numbers>>() satisfies linalg.Matrix<Numbers>;
gives<Matrix>()(some<linalg.Matrix>());

type Qr = { rank: number; permutation: Uint32Array; q: Matrix; r: Matrix; residual: number };
type Decomposition = { rank: number; skeleton: Uint32Array; projection: Matrix };
gives<Qr & linalg.PivotedQr>()(linalg.pivotedQr(matrix));
gives<Qr>()(linalg.pivotedQr(matrix, { tolerance: number, rank: number, maxMemory: number }));
gives<Decomposition>()(linalg.interpolativeDecomposition(matrix, { rank: 1, maxMemory: number }));
gives<linalg.InterpolativeDecomposition>()(linalg.interpolativeDecomposition(matrix, { tolerance: 0.1 }));

gives<linalg.TridiagonalEigen & { values: Float64Array }>()(linalg.tridiagonalEigen(numbers, numbers));
gives<{ first: Float64Array }>()(linalg.tridiagonalEigen(numbers, numbers, { vectors: 'first', maxMemory: number }));
gives<linalg.TridiagonalEigen<'all'> & { vectors: Matrix }>()(
  linalg.tridiagonalEigen(numbers, numbers, { vectors: 'all' }),
);

const weights = [
  some<'legendre' | 'laguerre' | 'hermite'>(),
  { type: 'legendre', interval: optional<Numbers>() },
  { type: 'jacobi', alpha: 0, beta: 0, interval: optional<Numbers>() },
  { type: 'laguerre', alpha: number },
  { type: 'hermite' },
  { type: 'recurrence', diagonal: numbers, offDiagonal: numbers, mass: number },
] as const satisfies linalg.Weight[];
gives<linalg.Quadrature & { nodes: Float64Array; weights: Float64Array }>()(linalg.gaussQuadrature(weights[0], 1));

interface Compressed extends Counts<'rows' | 'cols' | 'storage'> {
  blocks: readonly (Counts<'row' | 'col' | 'rows' | 'cols'> & { rank: number | null })[];
  rowOrder: Uint32Array;
  colOrder: Uint32Array;
}
const sides = { points: optional<Vectors>(), rowPoints: optional<Vectors>(), colPoints: optional<Vectors>() };
accepts<linalg.CompressOptions>()({ ...sides, dim: number, leafSize: number, ...limits, ...control });
const compressed = await linalg.compressMatrix(
  { rows: 1, cols: 1, entry: (i, j) => i + j },
  some<linalg.CompressOptions>(),
);
gives<Promise<Compressed & linalg.CompressedMatrix>>()(linalg.compressMatrix(matrix));
gives<[Float64Array, Parts]>()([compressed.apply(numbers), compressed.apply(complex)]);

type Operator<In, Out> = fmm.Plan | linalg.CompressedMatrix | Matrix<Numbers> | ((x: In) => Out | PromiseLike<Out>);
type Reason = 'converged' | 'maxIterations' | 'stagnation' | 'breakdown' | 'indefinite';
type Solved<Vector> = { solution: Vector; converged: boolean; residual: number; iterations: number; reason: string };
const operator = some<Operator<Float64Array, Numbers>>() satisfies linalg.Operator;
const complexOperator = some<Operator<Parts, Parts<Numbers>>>() satisfies linalg.Operator<fmm.Complex>;
const stopping = { tolerance: number, maxIterations: number, signal };
const solving = {
  ...stopping,
  diagonal: optional<number | Numbers>(),
  preconditioner: operator,
  initialGuess: numbers,
};
const diagonal = some<number | Numbers | Parts<number | Numbers>>();
const complexSolving = { ...stopping, diagonal, preconditioner: complexOperator, initialGuess: complex };
accepts<linalg.SolveOptions>()(solving);
accepts<linalg.SolveOptions<fmm.Complex>>()(complexSolving);
accepts<linalg.GmresOptions>()({ ...solving, restart: number });
accepts<linalg.GmresOptions<fmm.Complex>>()({ ...complexSolving, restart: number });
some<Reason>() satisfies linalg.SolveResult['reason'];
gives<Promise<Solved<Float64Array> & linalg.SolveResult>>()(linalg.gmres(operator, numbers));
gives<Promise<Solved<Float64Array>>>()(linalg.conjugateGradient(operator, numbers, solving));
gives<Promise<Solved<Parts> & linalg.SolveResult<fmm.Complex>>>()(
  linalg.gmres(complexOperator, complex, complexSolving),
);
gives<Promise<Solved<Parts>>>()(linalg.conjugateGradient(complexOperator, complex));

gives<Promise<linalg.SolveResult<fmm.Complex>>>()(some<ReturnType<typeof linalg.gmres>>());
gives<Promise<linalg.SolveResult<fmm.Complex>>>()(some<ReturnType<typeof linalg.conjugateGradient>>());

// fast-multipole/scan

accepts<ScanOptions>()({
  direction: optional<'prefix' | 'suffix' | 'both'>(),
  exclude: optional<'none' | 'self' | 'neighbors'>(),
  method: optional<'direct' | 'tree'>(),
  shape: optional<readonly number[]>(),
  add: optional<(left: number, right: number) => number>(),
  zero: number,
});
gives<number[]>()(scan(some<readonly number[]>(), some<ScanOptions>()));
gives<bigint[]>()(scan([1n], some<ScanOptions<bigint>>()));
gives<unknown[]>()(some<ReturnType<typeof scan>>());
gives<Float32Array>()(scan(some<Float32Array>()));
gives<string[]>()(scan(['a'], { add: (left, right) => left + right, zero: '' }));

// fast-multipole/approx

const fit = { at: numbers, targets: optional<Numbers>(), kernel: optional<'cauchy' | 'coulomb' | 'log'>() };
accepts<approx.ChargeFit>()(fit);
type Charges = { positions: Float64Array; charges: Float64Array };
gives<Charges & approx.Charges>()(approx.virtualCharges(numbers, numbers, some<number | approx.ChargeFit>()));

const common = { terms: 2, error: optional<'absolute' | 'relative'>(), center: number };
const polynomial = { ...common, basis: optional<'polynomial'>(), interval: numbers };
const multipole = { ...common, basis: 'multipole', outside: numbers } as const;
const nodes = optional<'chebyshev' | 'equispaced' | 'adaptive' | Numbers>();
const acceptsRounding = accepts<approx.ApproximateOptions>();
acceptsRounding({ ...polynomial, method: optional<'interpolation'>(), points: nodes });
acceptsRounding({ ...multipole, method: some<'least-squares' | 'remez'>() });
acceptsRounding({ terms: 2, basis: 'multipole', interval: numbers, center: 0 });
acceptsRounding({ ...polynomial, method: 'taylor', derivatives: some<Numbers | ((order: number) => number)>() });
acceptsRounding({ ...polynomial, method: 'taylor', complex: some<(z: Parts<number>) => Parts<number>>() });

type Curve = { coefficients: Float64Array; evaluate: (x: number) => number };
type Rounded<Series> = Curve & { error: number; points: Float64Array; toSeries(): Series };
gives<Rounded<approx.TaylorSeries>>()(approx.approximate(Math.exp, polynomial));
gives<approx.Approximation<approx.MultipoleSeries>>()(approx.approximate(Math.exp, multipole));
gives<Rounded<approx.TaylorSeries | approx.MultipoleSeries>>()(some<approx.Approximation>());

const place = () => ({ center: number, scale: number });
const resizing = { terms: number, scale: number };
const [taylor, poles] = [new approx.TaylorSeries(numbers, place()), new approx.MultipoleSeries(numbers, place())];
accepts<approx.SeriesOptions>()(resizing);
gives<Curve & Counts<'center' | 'scale'> & { kind: 'taylor' }>()(taylor);
gives<Curve & Counts<'center' | 'scale'> & { kind: 'multipole' }>()(poles);
gives<approx.TaylorSeries>()(taylor.shift(0, resizing).add(poles.flip(1, resizing)));
gives<approx.MultipoleSeries>()(
  poles
    .shift(0, resizing)
    .add(approx.MultipoleSeries.ofCharges(numbers, numbers, { terms: 1, center: number, scale: number })),
);

const integral = { interval: numbers, targets: numbers, alpha: number, beta: number, tolerance: number, signal };
accepts<approx.PrincipalValueOptions>()(integral);
gives<Promise<Float64Array>>()(approx.principalValue(Math.exp, integral));
