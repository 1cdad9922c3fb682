import { evaluate } from '../../index.js';
import { describeMethod, formatCount, formatSeconds } from '../format.js';
import { describeProblem, type Problem, readProblem } from '../problem.js';
import { Reporter } from '../reporter.js';
import { tabulate } from '../result-table.js';
import { inTermsOfFlags } from '../rewording.js';
import { checkOutput, formatOf } from '../write/output.js';
import { type PlotFlags, pictureFormats } from './flags.js';
import { boundsOfLeaves, imagesWithin, treeNear } from './images.js';
import { leavesOf } from './leaves.js';
import { drawBoxes, drawPoints } from './overlays.js';
import { checkLabels, gridFor, type Scene, writePicture } from './picture.js';
import { chooseQuantity } from './quantity.js';
import { ink } from './svg.js';
import { centredOn, chooseView, regionOf, samplePoints, type View } from './view.js';

interface Arrangement {
  view: View;
  leaves: Float64Array | undefined;
  points: Float64Array | undefined;
}

/** The view, and what is drawn over the field in it. */
async function arrange(problem: Problem, flags: PlotFlags): Promise<Arrangement> {
  const { kernel, setup, lattice } = problem;
  const { sources, dim } = setup;
  // The engine judges the lattice before any geometry relies on it.
  if (lattice) await inTermsOfFlags(kernel, evaluate({ ...setup, sources: [], charges: [] }));
  let view = chooseView(sources, dim, flags, lattice);
  let leaves = flags.boxes ? await inTermsOfFlags(kernel, leavesOf(problem)) : undefined;
  if (!lattice) return { view, leaves, points: flags.points ? sources : undefined };
  if (leaves) {
    // The engine builds its tree in a cell of its own, around the origin.
    leaves = treeNear(regionOf(view), leaves, lattice.vectors, view.slice?.axis);
    if (!flags.range) view = centredOn(view, boundsOfLeaves(leaves, dim));
  }
  return { view, leaves, points: flags.points ? imagesWithin(regionOf(view), sources, lattice.vectors) : undefined };
}

export async function plot(path: string, flags: PlotFlags): Promise<void> {
  const isVector = (flags.format ?? formatOf(flags.output, pictureFormats)) === 'svg';
  checkOutput(flags.output, !isVector, [path]);
  const reporter = new Reporter(flags.quiet);
  const problem = await readProblem(path, flags, reporter);
  const { kernel, setup, input } = problem;

  const { view, leaves, points } = await arrange(problem, flags);
  checkLabels(flags, view, isVector, reporter);
  const grid = gridFor(view, flags, isVector);
  const asked = {
    targets: samplePoints(view, grid),
    gradient: flags.field?.startsWith('gradient'),
    hessian: flags.field?.startsWith('hessian'),
  };
  const result = await reporter.step('Summing', (onProgress) =>
    inTermsOfFlags(kernel, evaluate({ ...setup, ...input, ...asked, onProgress })),
  );
  const samples = grid.columns * grid.rows;
  const quantity = chooseQuantity(tabulate(result, samples, setup.dim), flags.field);

  const scene: Scene = {
    view,
    grid,
    quantity,
    subject: describeProblem(problem),
    scale: flags.linear ? 'linear' : 'compressed',
    drawLines: (frame, scale) => (leaves ? drawBoxes(frame, view, leaves, scale?.isDark ? '#fff' : ink) : ''),
    drawDots: (frame) => (points ? drawPoints(frame, view, points) : ''),
  };
  await writePicture(flags.output, scene, flags, isVector);
  reporter.summary(
    `${describeProblem(problem)}, ${formatCount(samples, 'sample')}: drawn in ${formatSeconds(process.uptime())} ` +
      `(${describeMethod(result.info)})`,
  );
}
