// Finds by name the columns of a charge that is a vector or a matrix.
import { joinWords } from '../format.js';
import { InputError } from '../input-error.js';
import { find, notFound } from './find-column.js';
import { axes, describeColumn, keyOf } from './names.js';
import { chargeStems, componentsOf, normalStems, type Rank, type Stems, spell, spellAll } from './vector-names.js';

function firstNamed(names: string[], keys: string[]): number {
  return names.findIndex((name) => keys.includes(keyOf(name)));
}

/** The quantities of which there is a column, in their order of rank. */
function present(names: string[], rank: Rank): Stems[] {
  return chargeStems[rank].filter((stems) => firstNamed(names, spellAll(stems, rank, axes.length)) >= 0);
}

export function hasNamed(names: string[], rank: Rank): boolean {
  return present(names, rank).length > 0;
}

function usualNames(stems: Stems, rank: Rank, dim: number): string[] {
  const stem = stems[0] ?? '';
  return componentsOf(rank, dim).map(([index]) => `${stem}${stem.length > 1 ? '_' : ''}${index}`);
}

/** Leaving out a component along z would silently turn a problem in space into one in the plane. */
function realParts(names: string[], stems: Stems, rank: Rank, dim: number, flag: string): number[] {
  const own = spellAll(stems, rank, dim);
  const beyond = spellAll(stems, rank, axes.length).filter((key) => !own.includes(key));
  const surplus = firstNamed(names, beyond);
  if (surplus >= 0) {
    throw new InputError(
      `${describeColumn(surplus, names)} belongs in 3-D, but the points have ${dim} coordinates. ` +
        `Add z, or choose the columns with ${flag}`,
    );
  }
  const found = componentsOf(rank, dim).map((component) => find(names, spell(stems, component), flag));
  const missing = usualNames(stems, rank, dim).filter((_, index) => found[index]?.length === 0);
  if (missing.length > 0) throw notFound(joinWords(missing), names, flag);
  return found.flat();
}

export function namedVector(names: string[], rank: Rank, dim: number): number[] {
  const [stems = chargeStems[rank][0] ?? []] = present(names, rank);
  return realParts(names, stems, rank, dim, '--charge');
}

export function namedNormals(names: string[], dim: number): number[] {
  return realParts(names, normalStems, 'vector', dim, '--normals');
}

export function hasNormals(names: string[]): boolean {
  return firstNamed(names, spellAll(normalStems, 'vector', axes.length)) >= 0;
}

/** The imaginary parts that go with these real ones by their names, if there are any. */
export function namedImaginary(names: string[], real: number[]): number[] {
  const partners = real.map((column) => {
    const key = keyOf(names[column] ?? '');
    return /_re(_|$)/.test(key) ? key.replace(/_re(?=_|$)/, '_im') : `${key}_im`;
  });
  const columns = partners.map((partner) => find(names, [partner], '--charge-im'));
  const missing = partners.filter((_, index) => columns[index]?.length === 0);
  if (missing.length === 0 || missing.length === real.length) return columns.flat();
  throw notFound(joinWords(missing), names, '--charge-im');
}

/** A column of another quantity that could have been the charge, or −1. */
export function rivalColumn(names: string[], rank: Rank): number {
  const [, rival] = present(names, rank);
  return rival ? firstNamed(names, spellAll(rival, rank, axes.length)) : -1;
}
