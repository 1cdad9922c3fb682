// The names that version 0.1.0 released. Programs rely on each of them, so nothing may be taken from this record.
// Its types are in types.ts, and what the names mean is in the tests beside it.

const words = (text) => text.trim().split(/\s+/);

export const exported = {
  'fast-multipole': words('createPlan createPlanSync evaluate evaluateSync kde kdeSync'),
  'fast-multipole/linalg': words(`compressMatrix conjugateGradient gaussQuadrature gmres interpolativeDecomposition
    pivotedQr tridiagonalEigen`),
  'fast-multipole/scan': words('scan'),
  'fast-multipole/approx': words('MultipoleSeries TaylorSeries approximate principalValue virtualCharges'),
};

const control = 'signal onProgress';
const plan = `kernel dim sources targets tolerance gradient hessian method tuning threads maxMemory ${control}`;
const input = 'charges dipoles verify';
const estimate = `dim sources weights bandwidth targets grid tolerance threads maxMemory ${control}`;
const solver = 'tolerance maxIterations diagonal preconditioner initialGuess signal';

export const options = {
  evaluate: words(`${plan} ${input}`),
  evaluateSync: words(`${plan} ${input}`),
  createPlan: words(plan),
  createPlanSync: words(plan),
  tuning: words('order leafSize separation tree translation rich'),
  apply: words(`${input} ${control}`),
  applySync: words(`${input} ${control}`),
  'applyMany, each input': words(input),
  applyMany: words(control),
  kde: words(estimate),
  kdeSync: words(estimate),
  grid: words('shape min max'),
  pivotedQr: words('tolerance rank maxMemory'),
  interpolativeDecomposition: words('tolerance rank maxMemory'),
  tridiagonalEigen: words('vectors maxMemory'),
  compressMatrix: words(`tolerance points rowPoints colPoints dim leafSize threads maxMemory ${control}`),
  gmres: words(`${solver} restart`),
  conjugateGradient: words(solver),
  scan: words('direction exclude method shape add zero'),
  virtualCharges: words('at targets kernel'),
  approximate: words('terms basis interval outside center error method points derivatives complex'),
  principalValue: words('interval targets alpha beta tolerance signal'),
  TaylorSeries: words('center scale'),
  MultipoleSeries: words('center scale'),
  ofCharges: words('terms center scale'),
  shift: words('terms scale'),
  flip: words('terms scale'),
};

const sum = words('potential gradient hessian error.potential error.gradient error.hessian info');
const density = words('density bandwidth axes info');
const solution = words('solution converged residual iterations reason');
const series = 'kind coefficients center scale evaluate shift add';
const planMembers = words('info apply applySync applyMany dispose');

/** Those of a call that asks for everything. */
export const resultKeys = {
  evaluate: sum,
  evaluateSync: sum,
  apply: sum,
  applySync: sum,
  createPlan: planMembers,
  createPlanSync: planMembers,
  kde: density,
  kdeSync: density,
  pivotedQr: words('rank permutation q.rows q.cols q.data r.rows r.cols r.data residual'),
  interpolativeDecomposition: words('rank skeleton projection.rows projection.cols projection.data'),
  tridiagonalEigen: words('values vectors.rows vectors.cols vectors.data'),
  compressMatrix: words(`rows cols storage rowOrder colOrder apply
    blocks.0.row blocks.0.col blocks.0.rows blocks.0.cols blocks.0.rank`),
  gmres: solution,
  conjugateGradient: solution,
  virtualCharges: words('positions charges'),
  approximate: words('coefficients error points evaluate toSeries'),
  TaylorSeries: words(series),
  MultipoleSeries: words(`${series} flip`),
};

/** The numbers in `info`, which also has the names `method` and `isa`. */
export const infoNumbers = words(`order threads memory tree.boxes tree.leaves tree.depth tree.leafSize
  work.pairs work.translations work.translationFlops seconds.copy seconds.tree seconds.lists seconds.operators
  seconds.permute seconds.near seconds.upward seconds.downward seconds.check seconds.total`);

/** For each kernel, the dimensions in which it has each derivative and method. All have `'auto'` and `'direct'`. */
export const kernels = {
  coulomb: {
    dims: [1, 2, 3],
    fields: { gradient: [1, 2, 3], dipoles: [1, 2, 3], hessian: [3] },
    methods: { fmm: [1, 2, 3], skeleton: [1, 2, 3], treecode: [3], 'single-level': [3], sweep: [1] },
  },
  log: {
    dims: [1, 2],
    fields: { gradient: [1, 2], dipoles: [1, 2], hessian: [1, 2] },
    methods: { fmm: [1, 2], skeleton: [1, 2], treecode: [1, 2], 'single-level': [1, 2], sweep: [1] },
  },
  cauchy: {
    dims: [1, 2],
    methods: { fmm: [1, 2], skeleton: [1], treecode: [1, 2], 'single-level': [1, 2], sweep: [1] },
  },
  'coulomb, softened': { dims: [3], fields: { gradient: [3] }, methods: { fmm: [3] } },
  yukawa: { dims: [2, 3], fields: { gradient: [2, 3], dipoles: [2, 3], hessian: [2, 3] }, methods: { fmm: [2, 3] } },
  helmholtz: { dims: [2, 3], fields: { gradient: [2, 3], dipoles: [2, 3], hessian: [2, 3] }, methods: { fmm: [2, 3] } },
  'helmholtz, damped': {
    dims: [2, 3],
    fields: { gradient: [2, 3], dipoles: [2, 3], hessian: [2, 3] },
    methods: { fmm: [2, 3] },
  },
  maxwell: { dims: [3], fields: { gradient: [3] }, methods: { fmm: [3] } },
  stokeslet: { dims: [2, 3], fields: { gradient: [2, 3] }, methods: { fmm: [2, 3], treecode: [2, 3] } },
  stresslet: { dims: [2, 3], fields: { gradient: [2, 3] }, methods: { fmm: [2, 3], treecode: [2, 3] } },
  'biot-savart': { dims: [3], fields: { gradient: [3] }, methods: { fmm: [3], treecode: [3] } },
  kelvin: { dims: [3], fields: { gradient: [3] }, methods: { fmm: [3], treecode: [3] } },
  rpy: { dims: [3], methods: { fmm: [3] } },
  'rpy, overlapping': { dims: [3], methods: { fmm: [3] } },
  gaussian: { dims: [1, 2, 3], fields: { gradient: [1, 2, 3] }, methods: { fmm: [1, 2, 3], gauss: [1, 2, 3] } },
  radial: { dims: [1, 2, 3], fields: { gradient: [1, 2, 3] }, methods: { fmm: [1, 2, 3] } },
  sinc: { dims: [1], methods: { skeleton: [1] } },
  'christoffel-darboux': { dims: [1], methods: { skeleton: [1] } },
  custom: { dims: [1, 2, 3], methods: { skeleton: [1, 2, 3] } },
};

/** ERR_FMM_INTERNAL, an Error, is released too, but no call can bring it about. */
export const errors = {
  ERR_FMM_INVALID_TYPE: 'TypeError',
  ERR_FMM_UNKNOWN_OPTION: 'TypeError',
  ERR_FMM_DETACHED: 'TypeError',
  ERR_FMM_INVALID_LENGTH: 'RangeError',
  ERR_FMM_NOT_FINITE: 'RangeError',
  ERR_FMM_OUT_OF_RANGE: 'RangeError',
  ERR_FMM_UNSUPPORTED: 'RangeError',
  ERR_FMM_ACCURACY: 'RangeError',
  ERR_FMM_MEMORY_LIMIT: 'RangeError',
  ERR_FMM_OUT_OF_MEMORY: 'RangeError',
  ERR_FMM_KERNEL: 'Error',
  ERR_FMM_ABORTED: 'Error',
  ERR_FMM_DISPOSED: 'Error',
  ERR_FMM_LOAD: 'Error',
  ERR_FMM_ISA: 'Error',
};

/** Flags as the help spells them, with `=` after one that takes a value. Its choices follow. */
const shared = words(`-o,--output= -q,--quiet -h,--help
  -k,--kernel=coulomb|log|cauchy|yukawa|helmholtz|stokeslet|gaussian|sinc|christoffel-darboux
  --lambda= --wavenumber= --sigma= --a= --degree= --tolerance= --threads= --max-memory=
  --method=auto|direct|fmm|treecode|single-level|skeleton|gauss|sweep
  --coordinates= --charge= --charge-im= --dipoles= --unit-charges --decimal=point|comma --encoding= --skip=
  --order= --leaf-size= --separation= --tree= --translation= --rich --no-rich`);

export const commands = {
  sum: [
    ...shared,
    ...words('--format=csv|tsv|npy|json -t,--targets= --target-coordinates= -g,--gradient --hessian --verify'),
  ],
  plot: [
    ...shared,
    ...words('--format=png|svg --field= --slice= --range= --limits= --linear --boxes --points --width= --title='),
  ],
  demo: words('--bodies= -h,--help'),
  info: words('-h,--help'),
};
