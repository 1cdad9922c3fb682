// The vertices of a Wavefront OBJ file. They have no charges, but can be targets.
import type { Bodies } from '../bodies.js';
import { noRows } from './collector.js';
import { isContent, withoutComment, wordsOf } from './fields.js';
import { axes } from './names.js';
import { isNumber } from './numbers.js';
import { PointList } from './point-list.js';
import type { ReadSettings } from './settings.js';
import { forEachLine, type Text } from './text.js';

const vertex = /^\s*v\s/;
const statement = /^\s*(v[tnp]?|[flpogs]|mtllib|usemtl)(\s|$)/;

export function looksLikeObj(head: string[]): boolean {
  const lines = head.slice(0, -1).filter(isContent).slice(0, 200);
  const numbers = wordsOf(withoutComment(lines.find((line) => vertex.test(line)) ?? '')).slice(1);
  return numbers.length >= 3 && numbers.every(isNumber) && lines.every((line) => statement.test(line));
}

export async function readObj(text: Text, settings: ReadSettings): Promise<Bodies> {
  let vertices: PointList | undefined;
  let width = 0;
  await forEachLine(text, (line) => {
    if (!vertex.test(line)) return;
    const words = wordsOf(withoutComment(line));
    // A weight or a colour may follow z, on some lines or on all.
    width ||= Math.max(words.length, 1 + axes.length);
    const columns = Array.from({ length: width }, (_, column) => words[column] ?? '');
    vertices ??= new PointList('an OBJ file', { names: columns.map((_, column) => axes[column - 1] ?? '') }, settings);
    vertices.add(columns);
  });
  if (!vertices) throw noRows(text.name);
  return vertices.finish(text.name, undefined, settings.note);
}
