// Compiled, never run.
import { type Complex, createPlan } from 'fast-multipole';
import { compressMatrix, conjugateGradient, gmres, interpolativeDecomposition } from 'fast-multipole/linalg';

const matrix = { rows: 1, cols: 1, data: [1] };
const complex = { re: [1], im: [0] };
const plan = await createPlan({ kernel: 'log', dim: 1, sources: [0], gradient: true });
const compressed = await compressMatrix({ rows: 1, cols: 1, entry: (row, col) => row + col });

compressed.apply([1]) satisfies Float64Array;
compressed.apply(complex) satisfies Complex;
(await gmres(plan, [1], { diagonal: 1, preconditioner: compressed })).solution satisfies Float64Array;
(await gmres((x) => ({ re: x.im, im: x.re }), complex, { diagonal: { re: 0, im: [1] } })).solution satisfies Complex;
(await conjugateGradient(matrix, [1], { preconditioner: async (x) => x.map(Math.abs) }))
  .solution satisfies Float64Array;

// @ts-expect-error: it needs a tolerance or a rank.
interpolativeDecomposition(matrix, {});
// @ts-expect-error: a complex term needs a complex right-hand side.
gmres(matrix, [1], { diagonal: complex });
// @ts-expect-error: only gmres restarts.
conjugateGradient(matrix, [1], { restart: 5 });
