// The commands. Each loads its code when it runs, so that help needs no addon and a sum no graphics.
import { type Command, Option } from 'commander';
import { addFitFlags, addPredictFlags } from './fit/flags.js';
import { addSumFlags, addTargetFlags, parseNumber } from './flags.js';
import { PeriodicCommand } from './periodic/command.js';
import { addPlotFlags } from './plot/flags.js';
import { version } from './version.js';
import { outputFormats } from './write/formats.js';

const formats = 'a table, JSON, .npy, .npz, PQR, XYZ, a LAMMPS dump, MOL2, PLY or OBJ; - is standard input';
const fileArgument = ['<file>', `points and charges: ${formats}`] as const;

export function program(): Command {
  const fmm = new PeriodicCommand('fmm').description('N-body sums by the fast multipole method').version(version);

  const sum = fmm
    .command('sum')
    .description('sum the potential at every target')
    .argument(...fileArgument)
    .option('-o, --output <file>', 'a .csv, .tsv, .npy or .json file (default: CSV on standard output)')
    .addOption(new Option('--format <name>', "default: the output's extension").choices(outputFormats));
  addTargetFlags(sum, 'the points at which to sum (default: the sources)')
    .option('-g, --gradient', 'also write the gradient')
    .option('--hessian', 'also write the second derivatives')
    .option('--verify', 'measure the error against direct sums at sampled targets')
    .action(async (path, flags) => (await import('./sum.js')).sum(path, flags));
  addSumFlags(sum);

  const plot = fmm
    .command('plot')
    .description('draw the potential: a curve in 1-D, a map in 2-D, a slice in 3-D')
    .argument(...fileArgument)
    .action(async (path, flags) => (await import('./plot/plot.js')).plot(path, flags));
  addSumFlags(addPlotFlags(plot));

  const fit = fmm
    .command('fit')
    .description('fit a smooth function to scattered values, and write its model, its values or a map')
    .argument('<file>', `points and values: ${formats}`)
    .action(async (path, flags) => (await import('./fit/fit.js')).fit(path, flags));
  addFitFlags(fit);

  const predict = fmm
    .command('predict')
    .description('write the values or a map of a model that fmm fit has saved')
    .argument('<model>', 'the file of the model; - is standard input')
    .action(async (path, flags) => (await import('./fit/predict.js')).predict(path, flags));
  addPredictFlags(predict);

  fmm
    .command('info')
    .description('print the version, instruction set, threads and binary')
    .action(async () => (await import('./info.js')).info());

  fmm
    .command('demo')
    .description('time the potential and forces of a galaxy, or of a molecule with its Coulomb energy')
    .argument('[file]', 'a molecule with charges, such as a PQR or MOL2 file')
    .option('--bodies <count>', 'the size of the galaxy (default: a million)', parseNumber)
    .action(async (path, flags) => (await import('./demo/demo.js')).demo(path, flags));
  return fmm;
}
