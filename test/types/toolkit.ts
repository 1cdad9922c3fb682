// Compiled, never run.
import { approximate, MultipoleSeries, principalValue, type TaylorSeries, virtualCharges } from 'fast-multipole/approx';
import { gaussQuadrature, type Matrix, tridiagonalEigen } from 'fast-multipole/linalg';
import { scan } from 'fast-multipole/scan';

tridiagonalEigen([1], []).values satisfies Float64Array;
tridiagonalEigen([1], [], { vectors: 'first' }).first satisfies Float64Array;
tridiagonalEigen([1], [], { vectors: 'all' }).vectors satisfies Matrix;
gaussQuadrature({ type: 'jacobi', alpha: 1, beta: 0 }, 4).nodes satisfies Float64Array;
// @ts-expect-error: no vectors were asked for.
tridiagonalEigen([1], []).vectors;
// @ts-expect-error: Jacobi's weight needs its exponents.
gaussQuadrature('jacobi', 4);

scan([1, 2]) satisfies number[];
scan([1n, 2n]) satisfies bigint[];
scan(new Float32Array(4), { shape: [2, 2], add: Math.max, zero: -Infinity }) satisfies Float32Array;
scan(new BigInt64Array(4), { add: (a, b) => a * b }) satisfies BigInt64Array;
scan(['a', 'b'], { add: (a, b) => a + b, zero: '' }) satisfies string[];
scan([[1], [2]], { add: (a, b) => [...a, ...b], zero: [] }) satisfies number[][];
// @ts-expect-error: only numbers have a default operation.
scan(['a', 'b']);
// @ts-expect-error: the zero is of another type.
scan([1, 2], { add: Math.max, zero: '' });

const interval = [1, 2];
virtualCharges([0], [1], 2).positions satisfies Float64Array;
virtualCharges([0], [1], { at: [1], targets: [3], kernel: 'log' }).charges satisfies Float64Array;
approximate(Math.exp, { interval, terms: 3, method: 'taylor', complex: (z) => z }).toSeries() satisfies TaylorSeries;
approximate(Math.exp, { basis: 'multipole', outside: interval, terms: 3 }).toSeries().flip(9) satisfies TaylorSeries;
(await principalValue(Math.exp, { interval, targets: [1.5] })) satisfies Float64Array;
// @ts-expect-error: a Taylor series needs derivatives or complex values.
approximate(Math.exp, { interval, terms: 3, method: 'taylor' });
// @ts-expect-error: a multipole on an interval needs a centre.
approximate(Math.exp, { basis: 'multipole', interval, terms: 3 });
// @ts-expect-error: a multipole must be flipped first.
new MultipoleSeries([1]).flip(2).add(new MultipoleSeries([1]));
