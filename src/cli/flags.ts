// The flags that describe a sum. Values are only parsed here: the library judges them.
import { type Command, InvalidArgumentError, Option } from 'commander';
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

/** The help for the flag of each parameter. Several kernels may share one. */
export const kernelParameters = new Map<ParameterName, string>();
for (const kernel of kernelNames) {
  const { formula, parameters }: KernelTraits = { ...kernels, ...variants }[kernel];
  for (const { name, symbol } of parameters) {
    const others = kernelParameters.get(name as ParameterName);
    kernelParameters.set(name as ParameterName, `${others ? `${others}; ` : ''}${symbol} of ${kernel}: ${formula}`);
  }
}

export const tuningKeys = ['order', 'leafSize', 'separation', 'tree', 'translation', 'rich'] as const;

export interface SumFlags
  extends Partial<Record<ParameterName, number>>,
    Partial<Record<(typeof tuningKeys)[number], unknown>> {
  kernel?: KernelName;
  tolerance?: number;
  method?: (typeof methods)[number];
  threads?: number;
  maxMemory?: number;
  coordinates?: string[];
  charge?: string[];
  chargeIm?: string[];
  dipoles?: string[];
  unitCharges?: boolean;
  decimal?: DecimalMark;
  encoding?: string;
  skip?: number;
  frame?: FrameChoice;
  quiet?: boolean;
}

export function parseNumber(text: string): number {
  const value = parsePlain(text.trim());
  if (Number.isFinite(value)) return value;
  throw new InvalidArgumentError('Expected a number.');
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

export function addSumFlags(command: Command): Command {
  command
    .optionsGroup('The sum:')
    .addOption(new Option('-k, --kernel <name>', 'coulomb in 3-D and log below, unless given').choices(kernelNames));
  for (const [name, meaning] of kernelParameters) {
    command.option(`--${name} <number>`, meaning, parseNumber);
  }
  return command
    .option('--tolerance <number>', 'the relative error allowed, 1e-14 to 0.1 (default: 1e-6)', parseNumber)
    .addOption(new Option('--method <name>', 'default: auto').choices(methods))
    .option('--threads <count>', 'default: every core', parseNumber)
    .option('--max-memory <size>', 'the limit for reading and for the engine, such as 500M or 4G', parseBytes)
    .optionsGroup('Reading (columns go by name or by number from 1, with commas between):')
    .option('--coordinates <columns>', 'default: x,y,z', parseList)
    .option('--charge <columns>', 'default: q, charge, mass, weight or m; fx,fy,fz for stokeslet', parseList)
    .option('--charge-im <columns>', 'the imaginary part (default: q_im or charge_im, if there)', parseList)
    .option('--dipoles <columns>', 'default: dipole_x,dipole_y,dipole_z, if there', parseList)
    .addOption(
      new Option('--unit-charges', 'give each point the charge 1').conflicts(['charge', 'chargeIm', 'dipoles']),
    )
    .addOption(new Option('--decimal <mark>', 'where the numbers leave it open').choices(['point', 'comma']))
    .option('--encoding <name>', 'a code page, such as windows-1251 or shift_jis (default: told from the text)')
    .option('--skip <lines>', 'pass over the first lines of the table of sources', parseCount)
    .option('--frame <number>', 'of a file with several, from 1, or last (default: 1)', parseFrame)
    .optionsGroup('Tuning, for experts:')
    .option('--order <number>', 'the degree of the expansions; it overrides --tolerance', parseNumber)
    .option('--leaf-size <count>', 'a box with more points is split', parseNumber)
    .option('--separation <boxes>', 'between boxes that interact through expansions', parseNumber)
    .option('--tree <kind>', 'the kind of tree')
    .option('--translation <kind>', 'how expansions are translated')
    .option('--rich', 'let skeleton compress neighbouring leaves too')
    .option('--no-rich', 'or forbid it')
    .optionsGroup('Options:')
    .option('-q, --quiet', 'no progress bar, summary or notes');
}
