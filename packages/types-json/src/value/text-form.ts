import { CoppiceError, SqlState } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { numeric } from '@coppice/core/decimal';
import { checkCharacters } from '../errors';
import type { Jsonb } from './jsonb-value';
import { ARRAY, OBJECT } from './layout';
import { writeJsonb, type JsonbWriter } from './writer';

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
/** Shorter numbers are within `numeric`'s limits. */
const LONG_NUMBER = 1000;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** Steps through JSON text. */
export class JsonScanner {
  at = 0;

  constructor(
    readonly text: string,
    private readonly type: string,
  ) {}

  /** Passes over white space, and returns the next character, if there is one. */
  peek(): string | undefined {
    for (; ; this.at++) {
      const next = this.text[this.at];
      if (next !== ' ' && next !== '\n' && next !== '\r' && next !== '\t') return next;
    }
  }

  /** Passes over `token`, if it comes next. */
  takes(token: string): boolean {
    if (this.peek() !== token[0] || !this.text.startsWith(token, this.at)) return false;
    this.at += token.length;
    return true;
  }

  /** Reads a string, and returns its characters. */
  string(): string {
    if (this.peek() !== '"') throw this.unexpected('a string');
    const { text, at: start } = this;
    let isPlain = true;
    let end = start + 1;
    for (let unit; (unit = text.charCodeAt(end)) !== QUOTE; end++) {
      if (unit === BACKSLASH) end++;
      else if (!(unit >= 0x20)) throw this.unexpected('a closing quote', end);
      if (unit === BACKSLASH || unit >= 0xd800) isPlain = false;
    }
    this.at = end + 1;
    return isPlain ? text.slice(start + 1, end) : checkCharacters(this.unescape(start), this.type);
  }

  /** Reads a number, and returns it as written. */
  number(): string {
    const start = (NUMBER.lastIndex = this.at);
    if (!NUMBER.test(this.text)) throw this.unexpected('a JSON value');
    return this.text.slice(start, (this.at = NUMBER.lastIndex));
  }

  /** Reads an array or an object, calling `part` at each value, with its key in an object. */
  container(part: (key: string | undefined) => void): void {
    const closing = this.text[this.at++] === '[' ? ']' : '}';
    if (this.takes(closing)) return;
    do {
      const key = closing === '}' ? this.string() : undefined;
      if (key !== undefined && !this.takes(':')) throw this.unexpected('":"');
      part(key);
    } while (this.takes(','));
    if (!this.takes(closing)) throw this.unexpected(`"," or "${closing}"`);
  }

  unexpected(expected: string, at = this.at): CoppiceError {
    const found = at < this.text.length ? show(this.text.slice(at, at + 20)) : 'the end';
    const message = `invalid input syntax for type ${this.type}: ${show(this.text)}`;
    return new CoppiceError(SqlState.invalidText, message, {
      detail: `Expected ${expected} at character ${at + 1}, but found ${found}.`,
    });
  }

  private unescape(start: number): string {
    try {
      return JSON.parse(this.text.slice(start, this.at)) as string;
    } catch {
      throw this.unexpected('a string with valid escapes', start);
    }
  }
}

/** Reads JSON text. */
export function parseJsonb(text: string): Jsonb {
  return writeJsonb((writer) => writeText(writer, text));
}

/** Writes the value of JSON text. */
export function writeText(writer: JsonbWriter, text: string): void {
  const scanner = new JsonScanner(text, 'jsonb');
  const readValue = (key?: string): void => {
    if (key !== undefined) writer.string(key);
    const next = scanner.peek();
    if (next === '"') writer.string(scanner.string());
    else if (next === '[' || next === '{') {
      const container = writer.open(next === '[' ? ARRAY : OBJECT);
      scanner.container(readValue);
      writer.close(container);
    } else if (scanner.takes('null')) writer.null();
    else if (scanner.takes('true')) writer.boolean(true);
    else if (scanner.takes('false')) writer.boolean(false);
    else writer.number(plainDigits(scanner.number()));
  };
  readValue();
  if (scanner.peek() !== undefined) throw scanner.unexpected('the end');
}

/** A JSON number as `numeric` writes it: with no exponent, and no sign on a zero. */
export function plainDigits(number: string): string {
  const isPlain = number.length < LONG_NUMBER && !/[eE]|^-0[.0]*$/.test(number);
  return isPlain ? number : numeric.parse(number).toString();
}

/** The text form, with a line for each element and member. */
export function formatIndented(value: Jsonb, margin = '\n'): string {
  if (!value.isContainer) return value.toString();
  const inner = `${margin}    `;
  const isObject = value.tag === OBJECT;
  const lines = value
    .elements()
    .map(
      (part, at) =>
        inner + (isObject ? `${value.part(2 * at)}: ` : '') + formatIndented(part, inner),
    );
  return `${isObject ? '{' : '['}${lines.join(',')}${margin}${isObject ? '}' : ']'}`;
}
