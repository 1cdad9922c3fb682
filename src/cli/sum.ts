import { evaluate } from '../index.js';
import type { SumFlags, TargetFlags } from './flags.js';
import { describeMethod, formatCount, formatSeconds } from './format.js';
import { checkTargetFlags, readTargets } from './input-files.js';
import { describeProblem, readProblem } from './problem.js';
import { edgesDiffer } from './read/cell.js';
import { nameOf } from './read/source.js';
import { Reporter } from './reporter.js';
import { tabulate } from './result-table.js';
import { inTermsOfFlags } from './rewording.js';
import { type OutputFormat, outputFormats } from './write/formats.js';
import { checkOutput, formatOf } from './write/output.js';
import { writeTable } from './write/table.js';

interface Flags extends SumFlags, TargetFlags {
  output?: string;
  format?: OutputFormat;
  gradient?: boolean;
  hessian?: boolean;
  verify?: boolean;
}

export async function sum(path: string, flags: Flags): Promise<void> {
  const { output = '-', targets: targetsPath, gradient, hessian, verify } = flags;
  checkTargetFlags(path, flags);
  const format = flags.format ?? formatOf(output, outputFormats);
  checkOutput(output, format === 'npy', [path, targetsPath]);

  const reporter = new Reporter(flags.quiet);
  const problem = await readProblem(path, flags, reporter);
  const { kernel, setup, input } = problem;
  const probes = await readTargets(flags, { dim: setup.dim, heldBytes: setup.sources.byteLength }, reporter, path);
  if (targetsPath && probes && edgesDiffer(problem.cell, probes.cell)) {
    reporter.note(`${nameOf(targetsPath)}: the cell of the targets differs from that of the sources, and is ignored.`);
  }
  const targets = probes?.sources;
  const result = await reporter.step('Summing', (onProgress) =>
    inTermsOfFlags(kernel, evaluate({ ...setup, ...input, targets, gradient, hessian, verify, onProgress })),
  );

  const { info, error } = result;
  const table = tabulate(result, (targets ?? setup.sources).length / setup.dim, setup.dim);
  await writeTable(output, format, table, { error, info }, reporter);

  reporter.summary(
    `${describeProblem(problem)}, ${formatCount(table.rows, 'target')}: ` +
      `summed in ${formatSeconds(info.seconds.total)} (${describeMethod(info)}), ${formatSeconds(process.uptime())} in all`,
  );
  if (error) {
    const measured = Object.entries(error).map(([field, value]) => `${field} ${value.toExponential(1)}`);
    console.error(`Measured relative error: ${measured.join(', ')}`);
  }
}
