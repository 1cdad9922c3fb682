// Chooses the measurements that each plot shows.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { logLogChart } from './chart.mjs';
import { integer, kernelName, scientific, shapeName } from './format.mjs';
import { coulomb3d, log2d } from './problem.mjs';

const OURS = { side: 'fast-multipole', color: '#0072b2' };
const DIRECT = { side: 'direct sum', color: '#777777' };
const PEER_COLOR = '#d55e00';

const curves = [
  { ...OURS, name: 'evaluate' },
  { ...OURS, name: 'plan.apply', color: '#009e73', time: 'again' },
  { side: 'FMM3D', color: PEER_COLOR },
  { side: 'fmm2d', color: PEER_COLOR },
  { ...DIRECT, keep: ({ estimated }) => !estimated },
  { ...DIRECT, name: 'direct sum, estimated', dashed: true },
];

/** Each plot varies one key of the problem and holds the others fixed. */
const views = {
  size: {
    varied: 'count',
    axis: 'points',
    x: ({ problem }) => problem.count,
    fixed: ({ tolerance }) => `tolerance ${scientific(tolerance)}`,
  },
  error: {
    varied: 'tolerance',
    axis: 'measured relative error',
    x: ({ error }) => error,
    fixed: ({ count }) => `${integer(count)} points`,
  },
};

function seriesOf(measurements, view) {
  return curves
    .map(({ side, time = 'once', keep = () => true, ...style }) => {
      // Several suites may have measured the same problem. Slowest first, so that the fastest one stays.
      const slowestFirst = measurements
        .filter((measured) => measured.side === side && measured[time] && view.x(measured) > 0 && keep(measured))
        .sort((a, b) => b[time] - a[time]);
      const byProblem = new Map(slowestFirst.map((measured) => [measured.problem[view.varied], measured]));
      const points = [...byProblem.values()].map((measured) => [view.x(measured), measured[time]]);
      return { name: side, ...style, points: points.sort(([a], [b]) => a - b) };
    })
    .filter(({ points }) => points.length > 1);
}

/** Writes the plots for which the run has measurements, and returns their file names. */
export function drawPlots(runner, folder) {
  mkdirSync(folder, { recursive: true });
  const files = [];
  for (const base of [coulomb3d, log2d].map((problem) => runner.sized(problem))) {
    for (const [name, view] of Object.entries(views)) {
      const fixedKeys = ['kernel', 'dim', 'shape', 'gradient', 'count', 'tolerance'].filter(
        (key) => key !== view.varied,
      );
      const shown = runner.plotted.filter(({ problem }) => fixedKeys.every((key) => problem[key] === base[key]));
      const series = seriesOf(shown, view);
      if (series.length === 0) continue;
      const title = [kernelName(base), shapeName(base), view.fixed(base), `${base.threads} threads`].join(', ');
      const file = `${base.kernel}-${base.dim}d-${name}.svg`;
      writeFileSync(join(folder, file), logLogChart({ title, xName: view.axis, yName: 'seconds', series }));
      files.push(file);
    }
  }
  for (const [file, chart] of Object.entries(runner.charts)) {
    writeFileSync(join(folder, file), logLogChart(chart));
    files.push(file);
  }
  return files;
}
