/** A token, told apart just well enough to find where statements end and how deep they nest. */
export interface Token {
  /** `open` is a string, a name or a comment that the text ends inside of. */
  readonly kind: 'space' | 'word' | 'literal' | 'symbol' | 'open';
  /** The offset after its last character. */
  readonly end: number;
}

const SPACE = /[ \t-\r]+|--[^\n\r]*/y;
const WORD = /[A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*/y;
const NUMBER = /\d[\w.]*/y;
const DOLLAR_TAG = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;

/** Reads the token that starts at `start`. */
export function readToken(text: string, start: number): Token {
  const first = text[start];
  const second = text[start + 1];
  const closed = (kind: Token['kind'], end: number): Token =>
    end < 0 ? { kind: 'open', end: text.length } : { kind, end };

  if (first === "'" || first === '"') return closed('literal', endOfQuoted(text, start, false));
  if ((first === 'e' || first === 'E') && second === "'") {
    return closed('literal', endOfQuoted(text, start + 1, true));
  }
  if (first === '/' && second === '*') return closed('space', endOfComment(text, start));
  let end = matchAt(DOLLAR_TAG, text, start);
  if (end >= 0) {
    const closing = text.indexOf(text.slice(start, end), end);
    return closed('literal', closing < 0 ? -1 : closing + end - start);
  }
  if ((end = matchAt(SPACE, text, start)) >= 0) return { kind: 'space', end };
  if ((end = matchAt(WORD, text, start)) >= 0) return { kind: 'word', end };
  if ((end = matchAt(NUMBER, text, start)) >= 0) return { kind: 'literal', end };
  return { kind: 'symbol', end: start + 1 };
}

function matchAt(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

function endOfQuoted(text: string, start: number, hasEscapes: boolean): number {
  const quote = text[start];
  for (let at = start + 1; at < text.length; at++) {
    if (hasEscapes && text[at] === '\\') at++;
    else if (text[at] === quote && text[++at] !== quote) return at;
  }
  return -1;
}

function endOfComment(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    if (text.startsWith('/*', at)) depth++;
    else if (text.startsWith('*/', at)) depth--;
    else continue;
    at++;
    if (depth === 0) return at + 1;
  }
  return -1;
}
