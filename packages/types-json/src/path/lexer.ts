import { CoppiceError, SqlState } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { numeric } from '@coppice/core/decimal';
import { checkCharacters } from '../errors';

export interface Token {
  readonly kind: 'symbol' | 'word' | 'string' | 'variable' | 'integer' | 'decimal' | 'end';
  /** Without quotes and escapes; a number as `numeric` writes it. */
  readonly text: string;
  readonly at: number;
}

const SPACE = /(?:[ \t\n\r\f]|\/\*[^]*?\*\/)*/y;
const SYMBOL = /&&|\|\||\*\*|[<>=!]=|<>|[?%$.[\]{}()!<>@,*+/-]/y;
const INTEGER = /0x[\da-f](?:_?[\da-f])*|0o[0-7](?:_?[0-7])*|0b[01](?:_?[01])*|0|[1-9](?:_?\d)*/iy;
const DECIMAL =
  /(?:(?:0|[1-9](?:_?\d)*)(?:\.(?:\d(?:_?\d)*)?)?|\.\d(?:_?\d)*)(?:e[+-]?\d(?:_?\d)*)?/iy;
const QUOTED = /"(?:[^"\\]|\\[^])*"/y;
const NAME = /[^?%$.[\]{}()|&!=<>@#,*:+/\\" \t\n\r\f-]+/y;
const WORD = /(?:\\u\{\w*\}|\\[^]|[^?%$.[\]{}()|&!=<>@#,*:+/\\" \t\n\r\f-])+/y;
const ESCAPE = /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{([\da-fA-F]{1,6})\}|([^]))/g;
const CONTROLS: Readonly<Record<string, string | undefined>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

/** Error 42601. */
export function syntaxError(source: string, at: number, problem = 'syntax error'): CoppiceError {
  const place = at < source.length ? `at ${show(source.slice(at, at + 20))}` : 'at the end';
  return new CoppiceError(SqlState.syntaxError, `${problem} ${place} of jsonpath ${show(source)}`);
}

/** The tokens of a path, of which the last is its end. */
export function tokenize(source: string): Token[] {
  const match = (pattern: RegExp, at: number): string => {
    pattern.lastIndex = at;
    return pattern.exec(source)?.[0] ?? '';
  };

  /** The token at a place, and its length there. */
  const read = (at: number): [kind: Token['kind'], text: string, length: number] => {
    const [integer, decimal] = [match(INTEGER, at), match(DECIMAL, at)];
    const number = decimal.length > integer.length ? decimal : integer;
    if (number) {
      if (match(NAME, at + number.length)) throw syntaxError(source, at, 'junk after a number');
      const digits = numeric.parse(number).toString();
      return [number === integer ? 'integer' : 'decimal', digits, number.length];
    }
    const variable = source[at] === '$' && (match(QUOTED, at + 1) || match(NAME, at + 1));
    if (variable) return ['variable', unescape(variable, at), variable.length + 1];
    const written = match(QUOTED, at) || match(WORD, at);
    if (written)
      return [written[0] === '"' ? 'string' : 'word', unescape(written, at), written.length];
    const symbol = match(SYMBOL, at);
    if (symbol) return ['symbol', symbol === '<>' ? '!=' : symbol, symbol.length];
    throw syntaxError(source, at);
  };

  const unescape = (written: string, at: number): string => {
    const body = written[0] === '"' ? written.slice(1, -1) : written;
    const text = body.replace(
      ESCAPE,
      (_, byte?: string, unit?: string, point?: string, other = '') => {
        const code = parseInt(byte ?? unit ?? point ?? '', 16);
        if (code <= 0x10ffff) return String.fromCodePoint(code);
        if (point || other === 'x' || other === 'u')
          throw syntaxError(source, at, 'invalid escape');
        return CONTROLS[other as string] ?? (other as string);
      },
    );
    return checkCharacters(text, 'jsonpath');
  };

  const tokens: Token[] = [];
  for (let at = match(SPACE, 0).length; at < source.length; at += match(SPACE, at).length) {
    const [kind, text, length] = read(at);
    tokens.push({ kind, text, at });
    at += length;
  }
  return [...tokens, { kind: 'end', text: '', at: source.length }];
}
