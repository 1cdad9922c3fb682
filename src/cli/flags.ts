// The flags that describe a sum. Values are only parsed here: the library judges them.
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Complex } from '../base/types.js';
import { type KernelName, kernels, variants } from '../sum/kernel-table.js';
import type { KernelTraits } from '../sum/kernels.js';
import { methods } from '../sum/options.js';
import { isFunction } from '../sum/validate/kernel.js';
import { type DecimalMark, parsePlain } from './read/numbers.js';
import type { FrameChoice } from './read/settings.js';

/** The kernels that need no function. */
const kernelNames = (Object.keys(kernels) as KernelName[]).filter((name) => !kernels[name].parameters.some(isFunction));

type ParameterName = Exclude<
  ((typeof kernels)[KernelName] | (typeof variants)[keyof typeof variants])['parameters'][number],
  { kind: 'flag' | `function${string}` }
>['name'];

/** The flag of each parameter. Several kernels may share one. */
export const kernelParameters = new Map<ParameterName, { help: string; isComplex: boolean }>();
for (const kernel of kernelNames) {
  const { formula, parameters }: KernelTraits = { ...kernels, ...variants }[kernel];
  for (const { name, symbol, kind } of parameters) {
    const others = kernelParameters.get(name as ParameterName);
    kernelParameters.set(name as ParameterName, {
      help: `${others ? `${others.help}; ` : ''}${symbol} of ${kernel}: ${formula}`,
      isComplex: kind === 'complex' || others?.isComplex === true,
    });
  }
}

export const tuningKeys = ['order', 'leafSize', 'separation', 'tree', 'translation', 'rich'] as const;

/** What every command that reads points and runs the engine takes. */
export interface CommonFlags {
  threads?: number;
  maxMemory?: number;
  decimal?: DecimalMark;
  encoding?: string;
  quiet?: boolean;
}

/** Where the points are in their file. */
export interface PointFlags extends CommonFlags {
  coordinates?: string[];
  skip?: number;
  frame?: FrameChoice;
}

export interface TargetFlags extends CommonFlags {
  targets?: string;
  targetCoordinates?: string[];
  targetSkip?: number;
  targetFrame?: FrameChoice;
}

export interface SumFlags
  extends PointFlags,
    Partial<Record<ParameterName, number | Complex<number>>>,
    Partial<Record<(typeof tuningKeys)[number], unknown>> {
  kernel?: KernelName;
  periodic?: string | true;
  tolerance?: number;
  method?: (typeof methods)[number];
  charge?: string[];
  chargeIm?: string[];
  dipoles?: string[];
  normals?: string[];
  unitCharges?: boolean;
}

/** Those of the flags that were given. */
export function pick<Flags, Key extends keyof Flags>(flags: Flags, keys: readonly Key[]): Partial<Pick<Flags, Key>> {
  const given = keys.filter((key) => flags[key] !== undefined);
  return Object.fromEntries(given.map((key) => [key, flags[key]])) as Partial<Pick<Flags, Key>>;
}

export function parseNumber(text: string): number {
  const value = parsePlain(text.trim());
  if (Number.isFinite(value)) return value;
  throw new InvalidArgumentError('Expected a number.');
}

/** A real number, or one such as `12+3i`, `3i` or Python's `(12+3j)`. */
export function parseComplex(text: string): number | Complex<number> {
  const bare = text
    .trim()
    .replace(/^\((.*)\)$/, '$1')
    .replace(/\s*([-+])\s*/g, '$1');
  // The sign of an exponent does not start the imaginary part.
  const [, first = '0', second] = bare.match(/^(?:(.*[\d.])(?=[-+]))?(.*)[ij]$/i) ?? [];
  const re = parsePlain(second === undefined ? bare : first);
  const im = second === undefined ? 0 : parsePlain(second.replace(/^[-+]?$/, '$&1'));
  if (Number.isFinite(re) && Number.isFinite(im)) return im === 0 ? re : { re, im };
  throw new InvalidArgumentError('Expected a number, such as 12 or 12+3i.');
}

export function parseList(text: string): string[] {
  return text.split(',').map((item) => item.trim());
}

export function parseCount(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number.');
}

export function parseFrame(text: string): FrameChoice {
  if (text === 'last') return text;
  if (/^\d+$/.test(text) && Number(text) >= 1) return Number(text);
  throw new InvalidArgumentError('Expected a whole number from 1, or last.');
}

function parseBytes(text: string): number {
  const [, number = '', prefix = ''] = text.match(/^(.*?)(?:([kmgt])i?)?b?$/i) ?? [];
  return parseNumber(number) * 1024 ** (prefix ? 'kmgt'.indexOf(prefix.toLowerCase()) + 1 : 0);
}

export const readingHeading = 'Reading (columns go by name or by number from 1, with commas between):';

export function addResourceFlags(command: Command): Command {
  return command
    .option('--threads <count>', 'default: every core', parseNumber)
    .option('--max-memory <size>', 'the limit for reading and for the engine, such as 500M or 4G', parseBytes);
}

export function addTextFlags(command: Command): Command {
  return command
    .addOption(new Option('--decimal <mark>', 'where the numbers leave it open').choices(['point', 'comma']))
    .option('--encoding <name>', 'a code page, such as windows-1251 or shift_jis (default: told from the text)');
}

/** `points` is what the command calls them. */
export function addPointFileFlags(command: Command, points: string): Command {
  return addTextFlags(command)
    .option('--skip <lines>', `pass over the first lines of the table of ${points}`, parseCount)
    .option('--frame <number>', 'of a file with several, from 1, or last (default: 1)', parseFrame);
}

export function addTargetFlags(command: Command, help: string): Command {
  return command
    .option('-t, --targets <file>', help)
    .option('--target-coordinates <columns>', 'the columns of that file (default: x,y,z)', parseList)
    .option('--target-skip <lines>', 'pass over the first lines of that file', parseCount)
    .option('--target-frame <number>', 'the frame of that file, from 1, or last (default: 1)', parseFrame);
}

export function addQuietFlag(command: Command): Command {
  return command.optionsGroup('Options:').option('-q, --quiet', 'no progress bar, summary or notes');
}

export function addSumFlags(command: Command): Command {
  command
    .optionsGroup('The sum:')
    .addOption(new Option('-k, --kernel <name>', 'coulomb in 3-D and log below, unless given').choices(kernelNames));
  for (const [name, { help, isComplex }] of kernelParameters) {
    if (isComplex) command.option(`--${name} <number>`, `${help}. It may be complex, as in 12+3i`, parseComplex);
    else command.option(`--${name} <number>`, help, parseNumber);
  }
  command
    .option(
      '--periodic [cell]',
      "sum over periodic images: lengths (30 or 30,30,open), vectors (0,1,1:1,0,1:1,1,0), or the file's own cell " +
        '(no value, cell, or cell,cell,open)',
    )
    .option('--tolerance <number>', 'the relative error allowed, 1e-14 to 0.1 (default: 1e-6)', parseNumber)
    .addOption(new Option('--method <name>', 'default: auto').choices(methods));
  addResourceFlags(command)
    .optionsGroup(readingHeading)
    .option('--coordinates <columns>', 'default: x,y,z', parseList)
    .option(
      '--charge <columns>',
      'default: q, charge, mass, weight or m; fx,fy,fz or jx,jy,jz for a vector; sxx,sxy,… for a matrix',
      parseList,
    )
    .option(
      '--charge-im <columns>',
      'the imaginary part (default: q_im, charge_im or fx_im and so on, if there)',
      parseList,
    )
    .option('--dipoles <columns>', 'default: dipole_x,dipole_y,dipole_z, if there', parseList)
    .option(
      '--normals <columns>',
      'make a matrix of --charge ⊗ normal (default: nx,ny,nz, if no matrix is there)',
      parseList,
    )
    .addOption(
      new Option('--unit-charges', 'give each point the charge 1').conflicts(['charge', 'chargeIm', 'dipoles']),
    );
  addPointFileFlags(command, 'sources')
    .optionsGroup('Tuning, for experts:')
    .option('--order <number>', 'the degree of the expansions; it overrides --tolerance', parseNumber)
    .option('--leaf-size <count>', 'a box with more points is split', parseNumber)
    .option('--separation <boxes>', 'between boxes that interact through expansions', parseNumber)
    .option('--tree <kind>', 'the kind of tree')
    .option('--translation <kind>', 'how expansions are translated')
    .option('--rich', 'let skeleton compress neighbouring leaves too')
    .option('--no-rich', 'or forbid it');
  return addQuietFlag(command);
}
