// Which code page a text is in, where that matters. All agree on ASCII, which is all that numbers need. But in those
// of East Asia the second byte of a letter may look like a bar, a backslash or a no-break space, and split a field.
// A table has too few letters for statistics of language, so the page that makes the most regular table is taken.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { keyOf } from './names.js';
import { isNumber } from './numbers.js';

const western = 'windows-1252';
const multiByte = ['shift_jis', 'gb18030', 'big5', 'euc-kr', 'euc-jp'];
/** These split a line as the Western page does, and differ only in the names that they spell. */
const singleByte = [1250, 1251, 1253, 1254, 1255, 1256, 1257, 874].map((page) => `windows-${page}`);

/** A false delimiter or escape, or the first byte of full-width spaces, brackets and digits. */
const tellingBytes = /[\x80-\xff][|\\[\]]|[\x81\x82\xa0-\xa3]/;
const sampledLines = 60;
const sampledLength = 2000;

/** `line` holds a byte in each character. Files that were joined or edited mix UTF-8 with a code page. */
function decodeLine(line: string, page: string): string {
  const bytes = Buffer.from(line, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, page);
}

function countOfCommonest(values: number[]): number {
  return Math.max(...values.map((value) => values.filter((other) => other === value).length));
}

function regularity(lines: string[]): number {
  const text = lines.join('');
  const understood = text.split(/[\s,;|]+/).filter((word) => isNumber(word) || /^[xyzq]$/.test(keyOf(word))).length;
  const alike = [/\|/, /\s+/].map((mark) => countOfCommonest(lines.map((line) => line.trim().split(mark).length)));
  const strayMarks = text.match(/[^\0-\x7f][\\|[\]]/g)?.length ?? 0;
  // A true delimiter after a letter adds a whole point elsewhere, so this only breaks ties.
  return understood + Math.min(...alike) + Math.max(...alike) - strayMarks / (strayMarks + 1);
}

function choosePage(lines: string[], names: string[]): string {
  const telling = lines.filter((line) => tellingBytes.test(line));
  if (telling.length === 0 && names.length === 0) return western;
  const sample = [...lines.slice(0, sampledLines), ...telling.slice(0, sampledLines)].map((line) =>
    line.length > sampledLength ? line.slice(0, line.lastIndexOf(',', sampledLength) + 1) : line,
  );
  const scored = [western, ...multiByte, ...(names.length > 0 ? singleByte : [])].map((page) => {
    const decoded = sample.map((line) => decodeLine(line, page));
    const text = decoded.join('').toLowerCase();
    const named = names.filter((name) => text.includes(name.toLowerCase())).length;
    return { page, named, isValid: page === western || !text.includes('\ufffd'), regularity: regularity(decoded) };
  });
  const [best] = scored
    .filter(({ isValid }) => isValid)
    .sort((one, other) => other.named - one.named || other.regularity - one.regularity);
  return best?.page ?? western;
}

/** Decodes bytes that are not all UTF-8. `wantedNames` are those that flags give, which the right page spells. */
export function decodeLegacy(bytes: Buffer, wantedNames: string[]): string {
  const raw = bytes.toString('latin1');
  const lines = raw.split(/(?<=[\r\n])/);
  const names = wantedNames.filter((name) => /[^ -~]/.test(name));
  const page = choosePage(lines, names);
  const isMixed = /[\xc2-\xf4][\x80-\xbf]/.test(raw);
  return isMixed ? lines.map((line) => decodeLine(line, page)).join('') : iconv.decode(bytes, page);
}
