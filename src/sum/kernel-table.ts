// Written by scripts/kernel-table.mjs from the files in native/kernels. Change those, and run `npm run compile`.
import { type Dimension, type KernelTraits, nothing, type PointIn } from './kernels.js';

export const kernels = {
  cauchy: {
    ...nothing,
    formula: '1/(x-y), with points in 2-D read as complex numbers',
    dims: [1, 2],
    chargeWidths: { 1: 1, 2: 1 },
    complex: [2],
    harmonic: [1, 2],
    oneHarmonicSum: [1, 2],
    fmm: [1, 2],
    skeleton: [1],
    treecode: [1, 2],
    'single-level': [1, 2],
    sweep: [1],
  },
  'christoffel-darboux': {
    ...nothing,
    formula: '(Pₖ₊₁(x)Pₖ(y) - Pₖ(x)Pₖ₊₁(y))/(x-y)',
    parameters: [{ name: 'degree', kind: 'count', symbol: 'k', most: 1000000 }],
    dims: [1],
    chargeWidths: { 1: 1 },
    skeleton: [1],
  },
  coulomb: {
    ...nothing,
    formula: '1/r',
    dims: [1, 2, 3],
    chargeWidths: { 1: 1, 2: 1, 3: 1 },
    gradient: [1, 2, 3],
    hessian: [3],
    dipoles: [1, 2, 3],
    harmonic: [3],
    oneHarmonicSum: [3],
    fmm: [1, 2, 3],
    skeleton: [1, 2, 3],
    treecode: [3],
    'single-level': [3],
    sweep: [1],
  },
  custom: {
    ...nothing,
    formula: 'fn(x, y)',
    parameters: [{ name: 'fn', kind: 'functionOfPoints', symbol: 'fn' }, { name: 'symmetric', kind: 'flag', symbol: 'fn(x, y) = fn(y, x), which halves time and memory' }],
    dims: [1, 2, 3],
    chargeWidths: { 1: 1, 2: 1, 3: 1 },
    skeleton: [1, 2, 3],
  },
  gaussian: {
    ...nothing,
    formula: 'exp(-r²/2σ²)',
    parameters: [{ name: 'sigma', kind: 'positive', symbol: 'σ' }],
    dims: [1, 2, 3],
    chargeWidths: { 1: 1, 2: 1, 3: 1 },
    gradient: [1, 2, 3],
    gauss: [1, 2, 3],
    fmm: [1, 2, 3],
  },
  helmholtz: {
    ...nothing,
    formula: 'exp(ikr)/r',
    parameters: [{ name: 'wavenumber', kind: 'finite', symbol: 'k' }],
    dims: [3],
    chargeWidths: { 3: 1 },
    gradient: [3],
    dipoles: [3],
    complex: [3],
    fmm: [3],
  },
  log: {
    ...nothing,
    formula: 'log r',
    dims: [1, 2],
    chargeWidths: { 1: 1, 2: 1 },
    gradient: [1, 2],
    hessian: [1, 2],
    dipoles: [1, 2],
    harmonic: [1, 2],
    oneHarmonicSum: [1, 2],
    fmm: [1, 2],
    skeleton: [1, 2],
    treecode: [1, 2],
    'single-level': [1, 2],
    sweep: [1],
  },
  radial: {
    ...nothing,
    formula: 'fn(r)',
    parameters: [{ name: 'fn', kind: 'functionOfDistance', symbol: 'fn' }],
    dims: [1, 2, 3],
    chargeWidths: { 1: 1, 2: 1, 3: 1 },
    gradient: [1, 2, 3],
    fmm: [1, 2, 3],
  },
  sinc: {
    ...nothing,
    formula: 'sin(a(x-y))/(x-y)',
    parameters: [{ name: 'a', kind: 'finite', symbol: 'a' }],
    dims: [1],
    chargeWidths: { 1: 1 },
    skeleton: [1],
  },
  stokeslet: {
    ...nothing,
    formula: 'I/r + (x-y)(x-y)ᵀ/r³',
    dims: [3],
    chargeWidths: { 3: 3 },
    harmonic: [3],
    fmm: [3],
    treecode: [3],
  },
  yukawa: {
    ...nothing,
    formula: 'exp(-λr)/r',
    parameters: [{ name: 'lambda', kind: 'nonNegative', symbol: 'λ' }],
    dims: [3],
    chargeWidths: { 3: 1 },
    gradient: [3],
    dipoles: [3],
    fmm: [3],
  },
} as const satisfies Record<string, KernelTraits>;

export type KernelName = keyof typeof kernels;

type PlainName = 'cauchy' | 'coulomb' | 'log' | 'stokeslet';

/**
 * The function K(x, y) to sum, for a target x and a source y. With r = |x − y|:
 *
 * - `'cauchy'`: 1/(x-y), with points in 2-D read as complex numbers, in 1-D and 2-D.
 * - `{ type: 'christoffel-darboux', degree }`: (Pₖ₊₁(x)Pₖ(y) - Pₖ(x)Pₖ₊₁(y))/(x-y), in 1-D.
 * - `'coulomb'`: 1/r.
 * - `{ type: 'custom', fn }`: fn(x, y). Set `symmetric` if fn(x, y) = fn(y, x), which halves time and memory.
 * - `{ type: 'gaussian', sigma }`: exp(-r²/2σ²).
 * - `{ type: 'helmholtz', wavenumber }`: exp(ikr)/r, in 3-D.
 * - `'log'`: log r, in 1-D and 2-D.
 * - `{ type: 'radial', fn }`: fn(r).
 * - `{ type: 'sinc', a }`: sin(a(x-y))/(x-y), in 1-D.
 * - `'stokeslet'`: I/r + (x-y)(x-y)ᵀ/r³, in 3-D. In 3-D a charge has 3 numbers, and a potential 3.
 * - `{ type: 'yukawa', lambda }`: exp(-λr)/r, in 3-D.
 */
export type Kernel<Dim extends Dimension = Dimension> =
  | PlainName
  | { readonly type: PlainName }
  | { readonly type: 'christoffel-darboux'; readonly degree: number }
  | { readonly type: 'custom'; fn(x: PointIn<Dim>, y: PointIn<Dim>): number; readonly symmetric?: boolean | undefined }
  | { readonly type: 'gaussian'; readonly sigma: number }
  | { readonly type: 'helmholtz'; readonly wavenumber: number }
  | { readonly type: 'radial'; fn(r: number): number }
  | { readonly type: 'sinc'; readonly a: number }
  | { readonly type: 'yukawa'; readonly lambda: number };
