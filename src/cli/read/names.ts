// What the names of columns mean.

export const axes = ['x', 'y', 'z'];
export const chargeNames = ['q', 'charge', 'charges', 'mass', 'masses', 'weight', 'weights', 'q_re', 'charge_re'];
export const forceNames = axes.map((axis) => [`f${axis}`, `f_${axis}`, `force_${axis}`, `q${axis}`, `q_${axis}`]);

export const valueNames = ['value', 'values', 'val'];
export const timeNames = ['time', 'year'];

/** Other names for x and y. Lengths come before degrees. */
export const mapAxes = [
  [
    ['easting', 'east'],
    ['northing', 'north'],
  ],
  [
    ['lon', 'long', 'lng', 'longitude'],
    ['lat', 'latitude'],
  ],
] as const;

/** It may also be metres or a quantum number, so any other name for the charge comes first. */
export const shortMassName = 'm';

/** A unit after a name, as in "x (m)" or "q [e]". */
export const unit = /(?<!\s)\s*(\([^()]{0,80}\)|\[[^[\]]{0,80}\])/g;

export function keyOf(name: string): string {
  return name.normalize('NFKC').replace(unit, '').trim().toLowerCase();
}

export function isChargeName(name: string): boolean {
  return [...chargeNames, shortMassName].includes(keyOf(name));
}

export function isPointName(name: string): boolean {
  return /^(sources?|targets?|points?|pos|positions?|coords?|coordinates|x|xyz)$/.test(keyOf(name));
}

/** Names for the parts of a vector, such as a JSON member or a NumPy field holds. */
export function partNames(name: string, length: number): string[] {
  const key = keyOf(name);
  const isPoint = isPointName(name);
  const stem = /^(q|f|charges?|forces?)$/.test(key) ? 'force' : key === 'dipoles' ? 'dipole' : name;
  return Array.from({ length }, (_, part) => {
    if (length > axes.length) return `${name}_${part + 1}`;
    return isPoint ? `${axes[part]}` : length === 1 ? name : `${stem}_${axes[part]}`;
  });
}

/** The names of the two parts of a complex number. */
export function complexNames(name: string): [string, string] {
  const stem = name.replace(/s$/, '');
  return [`${stem}_re`, `${stem}_im`];
}

/** How many columns at the start hold the labels of rows, as pandas and R head them. */
export function countLabelColumns(names: string[]): number {
  return Math.max(
    0,
    names.findIndex((name) => !/^\s*(|id|index|Unnamed: \d+)\s*$/.test(name)),
  );
}

/** Whether a program made the names up, as pandas does with 0, 1, 2 and R with V1, V2, V3. They then say nothing. */
export function areMadeUp(names: string[]): boolean {
  const own = names.slice(countLabelColumns(names)).map((name) => name.trim());
  const [, stem, first] = own[0]?.match(/^(V|X|Var|Column|(?=0))([01])$/) ?? [];
  return first !== undefined && own.every((name, index) => name === `${stem}${Number(first) + index}`);
}

export function describeColumn(index: number, names: string[] | undefined): string {
  const name = names?.[index]?.trim().replace(/\p{Cc}/gu, ' ');
  return `column ${index + 1}${name ? ` (${name.slice(0, 80)})` : ''}`;
}
