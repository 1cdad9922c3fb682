// The other entry points and their native code, against closed forms.
import assert from 'node:assert/strict';
import { virtualCharges } from 'fast-multipole/approx';
import { gaussQuadrature, interpolativeDecomposition, pivotedQr, tridiagonalEigen } from 'fast-multipole/linalg';
import { scan } from 'fast-multipole/scan';

const assertClose = (value, exact) => assert.ok(Math.abs(value - exact) < 1e-12, `${value} should be ${exact}`);
const moment = (nodes, weights, power) => weights.reduce((sum, weight, i) => sum + weight * nodes[i] ** power, 0);

export function checkToolkit() {
  assert.deepEqual(scan([1, 2, 3]), [1, 3, 6]);

  const { nodes, weights } = gaussQuadrature('legendre', 20);
  assertClose(moment(nodes, weights, 10), 2 / 11);
  const reduced = virtualCharges(nodes, weights, 3);
  assertClose(moment(reduced.positions, reduced.charges, 4), 2 / 5);

  // The second difference has the eigenvectors sin(jkπ/(n + 1)).
  const n = 37;
  const angle = Math.PI / (n + 1);
  const { values, vectors } = tridiagonalEigen(Array(n).fill(2), Array(n - 1).fill(-1), { vectors: 'all' });
  assertClose(values[0], 2 - 2 * Math.cos(angle));
  assertClose(Math.abs(vectors.data[4]), Math.sqrt(2 / (n + 1)) * Math.sin(5 * angle));

  // cos(i − j) has rank 2.
  const data = new Float64Array(n * n).map((_, at) => Math.cos(Math.floor(at / n) - (at % n)));
  const matrix = { rows: n, cols: n, data };
  assert.equal(pivotedQr(matrix, { tolerance: 1e-10 }).rank, 2);
  const { skeleton, projection } = interpolativeDecomposition(matrix, { tolerance: 1e-10 });
  for (let j = 0; j < n; j++)
    assertClose(data[skeleton[0]] * projection.data[j] + data[skeleton[1]] * projection.data[n + j], data[j]);
}
