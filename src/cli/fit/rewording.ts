// The library's errors about a fit, in terms of flags and of the rows of the file.
import type { Bodies } from '../bodies.js';
import { applyRewordings, type Rewording } from '../rewording.js';

const rewordings: Rewording[] = [
  [/^Expected smoothing\[(\d+)\]/, 'Expected the smoothing at points[$1]'],
  [/^Expected (smoothing|degree)\b/, 'Expected --$1'],
  [/^Expected grid\.shape(\[\d\])?/, 'Expected each count of --grid'],
  [/, one for each point, or 'auto'/, ', or auto'],
  [/\bthe tolerance\b/g, '--tolerance'],
  [/\ba smoothing of about (\S+) or more, or 'auto'/, '--smoothing $1 or more, or --smoothing auto'],
  [/\ba smoothing above 0/, 'a --smoothing above 0'],
  [/\bmore smoothing/, 'a larger --smoothing'],
  [/\blower the degree\b/, 'lower --degree'],
  [/\buse a kernel that needs a lower degree\b/, 'give --kernel linear'],
  [/^These bytes are not a saved model.*/, 'not a model that fmm fit has saved.'],
  [/.*\bfn\b.*/, 'a model with a radial function, which only the API can load.'],
];

export function rewordFit(message: string): string {
  return applyRewordings(message, rewordings).replace(
    /\btargets\[(\d+)\]/g,
    (_, index) => `target ${Number(index) + 1}`,
  );
}

/** Points are counted from 1, and in a table they go by their line. */
export function withRows(message: string, name: string, { lineOf }: Bodies): string {
  const place = (index: number) => (lineOf ? `line ${lineOf(index)}` : `point ${index + 1}`);
  const reworded = message.replace(/\bpoints\[(\d+)\]/g, (_, index) => place(Number(index)));
  if (reworded === message) return message;
  return `${name}: ${reworded.replace(/(?<=\. )[lp]/g, (letter) => letter.toUpperCase())}`;
}
