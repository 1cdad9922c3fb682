import { formatCount } from '../format.js';
import { at, InputError } from '../input-error.js';
import { flagFor, type ReadSettings } from './settings.js';

export function noSuchFrame(count: number, settings: ReadSettings): InputError {
  const asked = `${flagFor('frame', settings)} asks for frame ${settings.frame}`;
  return new InputError(`${asked}, but the file has ${formatCount(count, 'frame')}`);
}

/** Refuses a frame that is not there, and says which is taken if there are several. */
export function checkFrame(name: string, count: number, settings: ReadSettings): void {
  const frame = settings.frame === 'last' ? count : (settings.frame ?? 1);
  if (frame > count) throw noSuchFrame(count, settings);
  if (count > 1)
    settings.note(`${name}: read frame ${frame} of ${count}. Choose another with ${flagFor('frame', settings)}.`);
}

/** Counts the frames of a file as they go by, and keeps the one that is wanted. */
export class Frames<Frame> {
  readonly #settings: ReadSettings;
  #count = 0;
  #kept: Frame | undefined;

  constructor(settings: ReadSettings) {
    this.#settings = settings;
  }

  /** Gives a frame to fill, or nothing if this one is to be passed over. */
  begin(create: () => Frame): Frame | undefined {
    const { frame = 1 } = this.#settings;
    if (++this.#count !== frame && frame !== 'last') return undefined;
    this.#kept = create();
    return this.#kept;
  }

  /** The wanted frame. If there were others, a note says which it is. */
  finish(name: string): Frame {
    if (this.#count > 0) at(name, () => checkFrame(name, this.#count, this.#settings));
    if (!this.#kept) throw new InputError(`${name}: no atoms.`);
    return this.#kept;
  }
}
