import type { Bodies } from '../bodies.js';
import { located } from '../input-error.js';
import { checkLength, readArrays } from './binary-arrays.js';
import { checkFrame } from './frames.js';
import { describeArray } from './npy-array.js';
import { readNpyHeader } from './npy-header.js';
import type { ReadSettings } from './settings.js';
import type { Source } from './source.js';

export async function readNpy(source: Source, settings: ReadSettings): Promise<Bodies> {
  try {
    const [header, chunks] = await readNpyHeader(source);
    const array = describeArray('', header, settings);
    checkFrame(source.name, array.frames, settings);
    if (source.file) checkLength(array, source.file.size);
    return await readArrays(source.name, [{ ...array, open: async () => chunks }], array.isRecords, settings);
  } catch (error) {
    throw located(source.name, error);
  }
}
