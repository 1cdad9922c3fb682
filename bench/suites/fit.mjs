import { duration, integer, megabytes, scientific, shapeName, sizeName } from '../format.mjs';
import { runJob } from '../isolate.mjs';
import { printTable, printText } from '../report.mjs';

export const summary = 'fits of scattered data, and their predictions';

const spline = { kernel: 'thin-plate', dim: 2, shape: 'cube', count: 1e5, smoothing: 0 };
const kriging = { ...spline, kernel: { type: 'matern', order: 1.5, length: 0.2 }, smoothing: 0.01, deviation: true };

const cases = [
  { ...spline, count: 1e4 },
  spline,
  { ...spline, count: 1e6 },
  { ...spline, shape: 'tracks' },
  { ...spline, shape: 'Plummer' },
  { ...spline, count: 1e6, smoothing: 0.01 },
  { ...spline, count: 2e4, smoothing: 'auto' },
  kriging,
  { ...spline, kernel: 'linear', dim: 3 },
  { ...spline, kernel: 'linear', dim: 3, count: 1e6 },
  { ...spline, kernel: 'cubic', dim: 3, shape: 'sphere' },
];

export async function run(runner) {
  const rows = [];
  for (const problem of cases) rows.push(await runJob('fit', { problem: runner.sized(problem) }));
  printText('Each time is that of one call. A prediction is at 65,536 points of a grid in 2-D, or 64,000 in 3-D.');
  printTable(rows, {
    Kernel: ({ problem: { kernel, dim } }) => `${kernel.type ?? kernel} ${dim}-D`,
    Shape: ({ problem }) => shapeName(problem),
    Points: ({ problem }) => sizeName(problem),
    Smoothing: ({ problem }) => String(problem.smoothing),
    Iterations: ({ iterations }) => integer(iterations),
    Residual: ({ residual }) => scientific(residual),
    Fit: ({ fitting }) => duration(fitting),
    'Peak memory': ({ peak }) => megabytes(peak),
    Prediction: ({ predicting }) => duration(predicting),
    'With deviation': ({ withDeviation }) => duration(withDeviation),
  });
  return [];
}
