import { help, parseArguments } from './arguments.mjs';
import { duration, problemName, ratio } from './format.mjs';
import { describeMachine } from './machine.mjs';
import { atMost, printTargets, printText, worstOf } from './report.mjs';
import { Runner } from './runner.mjs';
import { suites } from './suites/index.mjs';
import { timed } from './timing.mjs';

function accuracyTarget(errors) {
  const overTolerance = ({ problem, error }) => error / problem.tolerance;
  const worst = worstOf(errors, overTolerance);
  return atMost(`Largest error over tolerance (${problemName(worst.problem)})`, overTolerance(worst), 1, ratio);
}

async function runSuite(name, runner) {
  printText(`## ${name}: ${suites[name].summary}`);
  const { seconds, value: targets } = await timed(() => suites[name].run(runner));
  const errors = runner.errors.splice(0);
  if (errors.length > 0) targets.push(accuracyTarget(errors));
  printTargets(targets, runner.settings);
  printText(`This suite took ${duration(seconds)}.`);
}

function fail({ message }) {
  console.error(message);
  process.exitCode = 1;
}

async function main() {
  const { wantsHelp, names, plotFolder, settings } = parseArguments(process.argv.slice(2));
  if (wantsHelp) return console.log(help);
  printText('# Benchmark');
  printText(await describeMachine(settings));
  const runner = new Runner(settings);
  // One suite's failure should not cost the minutes of the others. A missed target is a figure, not a failure.
  for (const name of names) await runSuite(name, runner).catch(fail);
  if (plotFolder) {
    // Loaded last, because the size of this process would count in the peak memory of its children.
    const { drawPlots } = await import('./plots.mjs');
    const files = drawPlots(runner, plotFolder);
    printText(files.length > 0 ? `Plots: ${files.join(', ')}.` : 'These suites measure nothing that is plotted.');
  }
}

await main().catch(fail);
