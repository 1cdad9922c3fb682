import type { Info } from '../sum/info.js';

export function formatCount(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? singular : plural}`;
}

/** In the units of `--max-memory`, rounded up so that the figure can be given to it. */
export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 4);
  if (power === 0) return formatCount(bytes, 'byte');
  return `${Math.ceil((10 * bytes) / 1024 ** power) / 10}${'KMGT'[power - 1]}`;
}

/** Joins words as in "a, b and c". */
export function joinWords(words: string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} and ${words.at(-1)}` : words.join('');
}

export function formatSeconds(seconds: number): string {
  const round = (value: number) => Number(value.toPrecision(3));
  return seconds < 0.1 ? `${round(1000 * seconds)} ms` : `${round(seconds)} s`;
}

export function describeMethod({ method, order, isa, threads }: Info): string {
  const name = method === 'direct' ? 'direct sum' : `${method === 'fmm' ? 'FMM' : method} of order ${order}`;
  return `${name}, ${isa}, ${formatCount(threads, 'thread')}`;
}

/** Text from a file, short and harmless to a terminal. */
export function quote(text: string): string {
  const shown = text
    .trim()
    .slice(0, 41)
    .replace(/\p{Cc}/gu, ' ');
  return `'${shown.length > 40 ? `${shown.slice(0, 40)}…` : shown}'`;
}

export function printRow(label: string, text: string): void {
  console.log(`  ${label.padEnd(16)} ${text}`);
}
