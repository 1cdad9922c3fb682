// Python's literals of strings, whole numbers, tuples, lists and dictionaries differ from JSON only in spelling.

const token = new RegExp(
  [
    /[ubr]{0,2}(?:'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*")/,
    /#.*/,
    /\+?\d\w*/,
    /[()]|True|False|None/,
    /,(?=\s*(?:#.*\s*)?[)\]}])/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gi',
);

const inJson: Record<string, string> = { '(': '[', ')': ']', True: 'true', False: 'false', None: 'null' };
const escapes: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

function parseString(literal: string): string {
  const start = literal.search(/['"]/);
  const body = literal.slice(start + 1, -1);
  if (/r/i.test(literal.slice(0, start))) return body;
  return body.replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)/g, (_, code: string) =>
    code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (escapes[code] ?? code),
  );
}

function respell(text: string): string {
  if (text.startsWith('#')) return '';
  if (/['"]$/.test(text)) return JSON.stringify(parseString(text));
  // Python 2 put an L after long integers.
  return /^[+\d]/.test(text) ? String(Number(text.replace(/_|L$/gi, ''))) : (inJson[text] ?? '');
}

/** A tuple becomes an array. Gives nothing if the text is no such literal. */
export function parsePythonLiteral(text: string): unknown {
  try {
    return JSON.parse(text.replace(token, respell));
  } catch {
    return undefined;
  }
}
