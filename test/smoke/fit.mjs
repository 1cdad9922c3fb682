// A fit of enough points to need the preconditioner, against a closed form.
import assert from 'node:assert/strict';
import { fit, loadModel } from 'fast-multipole/fit';

export async function checkFit() {
  const points = new Float64Array(2000).map((_, i) => i);
  const values = points.map(Math.sin);
  const kernel = { type: 'matern', order: 0.5, length: 5 };
  const model = loadModel((await fit({ dim: 1, points, values, kernel, degree: -1 })).save());
  assert.ok(model.iterations > 0 && model.iterations < 60, `${model.iterations} iterations`);

  // With this kernel on a line, only the two neighbours matter.
  const { values: middle, deviation } = await model.predict({ targets: [700.5], deviation: true });
  assert.ok(Math.abs(middle[0] - (values[700] + values[701]) / (2 * Math.cosh(0.1))) < 1e-5, `a value of ${middle}`);
  assert.ok(Math.abs(deviation[0] / Math.sqrt(Math.tanh(0.1)) - 1) < 0.05, `a deviation of ${deviation}`);
}
