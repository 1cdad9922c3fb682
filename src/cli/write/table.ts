import type { Reporter } from '../reporter.js';
import type { ResultTable } from '../result-table.js';
import { encode, type OutputFormat } from './formats.js';
import { writeOutput } from './output.js';

/** Only JSON has room for the `details`. */
export async function writeTable(
  path: string,
  format: OutputFormat,
  table: ResultTable,
  details: object,
  reporter: Reporter,
): Promise<void> {
  const write = (onProgress = (_fraction: number) => {}) =>
    writeOutput(path, encode(format, table, details, onProgress));
  // A bar would tangle with rows on the same terminal, or with what a later command of a pipe prints.
  await (path === '-' ? write() : reporter.step('Writing', write));
}
