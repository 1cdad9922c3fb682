// The same file may be points in 3-D or heights in 2-D, so the user of a fit is told how its columns were taken.
import type { Bodies } from '../bodies.js';
import { joinWords } from '../format.js';
import { type Columns, goesByPosition, type Selection } from './columns.js';
import { numericColumns } from './fit-columns.js';
import { axes, describeColumn, keyOf, mapAxes } from './names.js';
import { adviceOnIndex } from './position-note.js';
import { flagFor, type ReadSettings } from './settings.js';

const mostListed = 6;

/** Of the coordinates and then the value. */
export function namesOf(columns: Columns, { sources, charges }: Selection): string[] {
  const names = goesByPosition(columns) ? [] : columns.names;
  return [...sources, ...charges].map((column) => names?.[column]?.trim() ?? '');
}

function listColumns(listed: number[], { names }: Columns): string {
  const items = listed.slice(0, mostListed).map((column) => describeColumn(column, names).replace('column ', ''));
  if (listed.length > mostListed) items.push(`${listed.length - mostListed} more`);
  return `${listed.length === 1 ? 'column' : 'columns'} ${joinWords(items)}`;
}

/** Says nothing if flags chose every column, or if targets have just the names that were expected. */
export function noteFitColumns(
  name: string,
  columns: Columns,
  selection: Selection,
  bodies: Bodies,
  settings: ReadSettings,
): void {
  const { sources, charges } = selection;
  const isTargets = charges.length === 0;
  if (settings.coordinates && (settings.charge || isTargets)) return;
  const used = Object.values(selection).flat();
  const unused = numericColumns(columns).filter((column) => !used.includes(column));
  const keys = namesOf(columns, selection).map(keyOf);
  const expected = (axis: number) => keyOf(settings.likeNames?.[axis] || axes[axis] || '');
  if (isTargets && unused.length === 0 && keys.every((key, axis) => key === expected(axis))) return;

  const taken = `${listColumns(sources, columns)} as ${joinWords(axes.slice(0, sources.length))}`;
  const sentences = [`read ${taken}${isTargets ? '' : `, and ${listColumns(charges, columns)} as the value`}.`];
  if (unused.length > 0) sentences.push(`Left out ${listColumns(unused, columns)}.`);
  if (!isTargets && mapAxes[1][1].some((latitude) => keys.slice(0, -1).includes(latitude))) {
    sentences.push('Degrees are taken as lengths.');
  }
  const advice = goesByPosition(columns) ? adviceOnIndex(selection, bodies, settings) : [];
  const otherwise = `Choose others with ${flagFor('coordinates', settings)}${isTargets ? '' : ' and --value'}.`;
  settings.note(`${name}: ${[...sentences, ...(advice.length > 0 ? advice : [otherwise])].join(' ')}`);
}
