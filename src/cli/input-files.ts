// What the commands share in reading their files of points and of targets.
import type { Bodies } from './bodies.js';
import type { CommonFlags, TargetFlags } from './flags.js';
import { InputError } from './input-error.js';
import { readBodies } from './read/index.js';
import type { ReadSettings } from './read/settings.js';
import type { Reporter } from './reporter.js';

/** What holds for the sources and the targets alike. */
export function commonSettings({ decimal, encoding, maxMemory }: CommonFlags, reporter: Reporter): ReadSettings {
  return { decimal, encoding, maxMemory, chargeWidth: 0, note: (text) => reporter.note(text) };
}

function targetSettings({ targetCoordinates: coordinates, targetSkip: skip, targetFrame: frame }: TargetFlags) {
  return { coordinates, skip, frame };
}

/** The first flag that says how to read the targets, if any is given. */
function targetFlagOf(flags: TargetFlags): string | undefined {
  const given = Object.entries(targetSettings(flags)).find(([, value]) => value !== undefined);
  return given && `--target-${given[0]}`;
}

/** `path` is that of the command's own file. */
export function checkTargetFlags(path: string, flags: TargetFlags): void {
  if (path === '-' && flags.targets === '-') throw new InputError('Only one of the files can be standard input.');
  const targetFlag = targetFlagOf(flags);
  if (targetFlag && !flags.targets) throw new InputError(`${targetFlag} needs --targets.`);
}

/** Nothing if there are no targets, or if they are the points that were read from `pointsPath`. */
export async function readTargets(
  flags: TargetFlags,
  wanted: Partial<ReadSettings> & { dim: number },
  reporter: Reporter,
  pointsPath?: string,
): Promise<Bodies | undefined> {
  const { targets: path } = flags;
  if (path === undefined || (path === pointsPath && !targetFlagOf(flags))) return undefined;
  const settings = { ...commonSettings(flags, reporter), ...targetSettings(flags), ...wanted };
  return reporter.step('Reading targets', (onProgress) => readBodies(path, settings, onProgress));
}
