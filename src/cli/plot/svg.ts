export type Attributes = Record<string, string | number>;

export const ink = '#222';
export const fontSize = 15;

/** Of a letter a little wider than the average, as a part of the font's size. */
const letterWidth = 0.55;

/** Tenths of a unit are finer than a pixel. */
export function short(length: number): number {
  return Math.round(10 * length) / 10;
}

export function element(name: string, attributes: Attributes, content = ''): string {
  const listed = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : value}"`,
  );
  return `<${name}${listed.join('')}${content ? `>${content}</${name}>` : '/>'}\n`;
}

export function text(words: string, x: number, y: number, attributes: Attributes = {}): string {
  const escaped = words.replace(/[\p{Cc}\ufffe\uffff]/gu, ' ').replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return element('text', { x, y, ...attributes }, escaped);
}

/** Centred text, in smaller letters if it would be longer than `room`. */
export function label(words: string, x: number, y: number, room: number, attributes: Attributes = {}): string {
  const size = Number(attributes['font-size'] ?? fontSize);
  const fitting = room / (letterWidth * [...words].length);
  return text(words, x, y, { 'text-anchor': 'middle', ...attributes, ...(fitting < size && { 'font-size': fitting }) });
}

/** A label that reads upwards. */
export function uprightLabel(words: string, x: number, y: number, room: number): string {
  return label(words, x, y, room, { transform: `rotate(-90 ${short(x)} ${short(y)})` });
}

export function stroke(path: string, attributes: Attributes = {}): string {
  return element('path', { d: path, fill: 'none', stroke: ink, ...attributes });
}

export function formatNumber(value: number, isPlain = false): string {
  const isModerate = isPlain || value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6);
  const rounded = Number(value.toPrecision(15));
  const [plain, scientific] = [String(rounded), rounded.toExponential().replace('e+', 'e')];
  return (isModerate || plain.length < scientific.length ? plain : scientific).replaceAll('-', '−');
}

/** Map coordinates such as 5411500 are shortest in full, and the rounder ticks between them follow suit. */
export function formatTicks(values: number[]): string[] {
  const isPlain = values.some((value) => Math.abs(value) >= 1e6 && !formatNumber(value).includes('e'));
  return values.map((value) => formatNumber(value, isPlain));
}
