import { SqlState } from '@coppice/core';
import { Cursor } from '../source/cursor';
import { problemAt, sourceError, type Place, type SourceError } from '../source/problem';
import type { SourceFile } from '../source/source-file';

/** A token of a BKI script. */
export interface Token extends Place {
  readonly kind: 'word' | 'quoted' | 'punctuation' | 'end';
  /** Its text; for a quoted one, without the quotes and escapes. */
  readonly text: string;
}

const WORD = /[^\s(),='"#]+/y;
const ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

export function errorAt(place: Place, message: string, code?: string, hint?: string): SourceError {
  const problems = [problemAt(place, message)];
  return sourceError(code ?? SqlState.syntaxError, problems, hint ? { hint } : {});
}

/** Cuts a script into tokens, one at a time. */
export class Tokenizer {
  private readonly cursor: Cursor;

  constructor(script: SourceFile) {
    this.cursor = new Cursor(script);
  }

  read(): Token {
    const { cursor } = this;
    for (cursor.skipSpace(); cursor.next === '#'; cursor.skipSpace()) cursor.takeRestOfLine();
    const place = cursor.place();
    const token = (kind: Token['kind'], text: string): Token => {
      return { file: place.file, line: place.line, column: place.column, kind, text };
    };
    const first = cursor.next;
    if (first === undefined) return token('end', '');
    if (first === "'" || first === '"') return token('quoted', this.readQuoted(first, place));
    const word = cursor.take(WORD);
    return word ? token('word', word) : token('punctuation', cursor.takeUpTo(cursor.offset + 1));
  }

  /** A single quote is doubled inside its kind; a double quote follows a backslash. */
  private readQuoted(quote: string, place: Place): string {
    const { cursor } = this;
    const { text } = cursor;
    const pair = quote === "'" ? "''" : '\\';
    let end = cursor.offset + 1;
    for (; end < text.length; end++) {
      if (text.startsWith(pair, end)) end++;
      else if (text[end] === quote) break;
    }
    if (end >= text.length) throw errorAt(place, 'this quote is never closed');
    const body = cursor.takeUpTo(end + 1).slice(1, -1);
    return unescape(quote === "'" ? body.replaceAll("''", "'") : body, place);
  }
}

/** Octal escapes stand for bytes, so a run of them is read as UTF-8. */
function unescape(body: string, place: Place): string {
  if (!body.includes('\\')) return body;
  return body.replace(/(?:\\[0-7]{1,3}){1,4096}|\\(.)/gs, (found, character?: string) => {
    if (character !== undefined) return ESCAPES[character] ?? character;
    const bytes = Uint8Array.from(found.slice(1).split('\\'), (octal) => parseInt(octal, 8));
    try {
      return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      const message = `the bytes ${found.slice(0, 40)} are not valid UTF-8`;
      throw errorAt(place, message, SqlState.invalidCharacter);
    }
  });
}
