// The report is Markdown, padded so that it also reads well in a terminal.
import { figure, integer, kernelName, scientific, shapeName, sizeName } from './format.mjs';

export function printText(text) {
  console.log(`${text}\n`);
}

/** `columns` maps each heading to a function from a row to its cell. Columns of figures are aligned right. */
export function printTable(rows, columns) {
  const padded = Object.entries(columns).map(([heading, cell]) => {
    const cells = rows.map((row) => String(cell(row)));
    const width = Math.max(3, heading.length, ...cells.map((text) => text.length));
    const numeric = cells.every((text) => /^(~?\d|$)/.test(text));
    const rule = numeric ? ':'.padStart(width, '-') : '-'.repeat(width);
    return [heading, rule, ...cells].map((text) => (numeric ? text.padStart(width) : text.padEnd(width)));
  });
  printText(padded[0].map((_, line) => `| ${padded.map((column) => column[line]).join(' | ')} |`).join('\n'));
}

export const problemColumns = {
  Kernel: ({ problem }) => kernelName(problem),
  Shape: ({ problem }) => shapeName(problem),
  Points: ({ problem }) => sizeName(problem),
  Tolerance: ({ problem }) => scientific(problem.tolerance),
};

export const errorColumn = { Error: ({ error }) => scientific(error) };

export const planColumns = {
  Order: ({ info }) => info.order,
  Leaf: ({ info }) => integer(info.tree.leafSize),
  Depth: ({ info }) => info.tree.depth,
};

/** One column of milliseconds for each phase that the engine reports. */
export function phaseColumns([{ info }]) {
  const phases = Object.keys(info.seconds).filter((phase) => phase !== 'total');
  return Object.fromEntries(
    phases.map((phase) => [phase, (row) => figure(Number((1000 * row.info.seconds[phase]).toFixed(2)))]),
  );
}

/** The row with the highest score. NaN beats every number, so that a broken result is not passed over. */
export function worstOf(rows, score) {
  return rows.reduce((worst, row) => (Number.isNaN(score(row)) || score(row) > score(worst) ? row : worst));
}

export function atMost(name, value, bound, format) {
  return { name, value: format(value), bound: `at most ${format(bound)}`, holds: value <= bound };
}

export function atLeast(name, value, bound, format) {
  return { name, value: format(value), bound: `at least ${format(bound)}`, holds: value >= bound };
}

export function printTargets(targets, { quick }) {
  if (targets.length === 0) return;
  const verdict = ({ holds }) => (holds ? 'yes' : '**no**');
  printTable(targets, {
    Measure: ({ name }) => name,
    Figure: ({ value }) => value,
    Target: ({ bound }) => bound,
    // The targets are set for the full sizes.
    Holds: quick ? () => 'not judged' : verdict,
  });
}
