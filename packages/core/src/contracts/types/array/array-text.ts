import { CoppiceError, show } from '../../../base/error';
import { SqlState } from '../../../base/sql-state';
import { isSpace } from '../../../base/whitespace';
import type { Settings } from '../settings';
import type { ArrayOf, Type } from '../type';
import {
  arrayDimensions,
  arrayElements,
  buildArray,
  checkDepth,
  checkDimensions,
  type ArrayDimension,
} from './array-shape';

const RAGGED = 'Multidimensional arrays must have sub-arrays with matching dimensions.';

/** Reads an array's text form, such as `{1,NULL}` or `[0:1]={{a},{b}}`. */
export function parseArray(text: string, element: Type, settings: Settings): ArrayOf<unknown> {
  const scanner = new ArrayScanner(text, element.delimiter ?? ',');
  const declared = scanner.readBounds();
  const elements: unknown[] = [];
  const lengths = scanner.readContents((item) => {
    elements.push(item === null ? null : element.parse(item, settings));
  });
  if (declared.length === 0) {
    const dimensions = lengths.map((length) => ({ length, lower: 1 }));
    return buildArray(elements, dimensions);
  }
  if (declared.map(({ length }) => length).join() !== lengths.join()) {
    throw scanner.malformed('Specified array dimensions do not match array contents.');
  }
  return buildArray(elements, declared);
}

/** Writes an array's text form. */
export function formatArray(array: ArrayOf<unknown>, element: Type, settings: Settings): string {
  const delimiter = element.delimiter ?? ',';
  const dimensions = arrayDimensions(array);
  let parts = arrayElements(array).map((item) =>
    item === null ? 'NULL' : quote(element.format(item, settings), delimiter),
  );
  for (let depth = dimensions.length - 1; depth > 0; depth--) {
    const { length } = dimensions[depth];
    const rows: string[] = [];
    for (let at = 0; at < parts.length; at += length) {
      rows.push(`{${parts.slice(at, at + length).join(delimiter)}}`);
    }
    parts = rows;
  }
  const bounds = dimensions.some(({ lower }) => lower !== 1) ? `${formatBounds(dimensions)}=` : '';
  return `${bounds}{${parts.join(delimiter)}}`;
}

/** Writes dimensions as `[1:2][0:3]`. */
export function formatBounds(dimensions: readonly ArrayDimension[]): string {
  return dimensions.map(({ lower, length }) => `[${lower}:${lower + length - 1}]`).join('');
}

function quote(text: string, delimiter: string): string {
  const isPlain = !/^$|^null$|["\\{} \t-\r]/i.test(text) && !text.includes(delimiter);
  return isPlain ? text : `"${text.replace(/["\\]/g, '\\$&')}"`;
}

class ArrayScanner {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly delimiter: string,
  ) {}

  /** Reads the optional `[1:2][1:3]=` before the braces. */
  readBounds(): ArrayDimension[] {
    const pattern = /\[([+-]?\d+)(?::([+-]?\d+))?\]/y;
    const dimensions: ArrayDimension[] = [];
    while (this.peek() === '[') {
      checkDepth(dimensions.length + 1);
      pattern.lastIndex = this.at;
      const match = pattern.exec(this.text);
      if (!match) throw this.malformed('Write a dimension as [lower:upper].');
      this.at = pattern.lastIndex;
      const lower = match[2] === undefined ? 1 : Number(match[1]);
      const length = Number(match[2] ?? match[1]) - lower + 1;
      dimensions.push({ length, lower });
      checkDimensions(dimensions);
      if (length < 1) {
        const message = 'upper bound cannot be less than lower bound';
        throw new CoppiceError(SqlState.arraySubscriptError, message);
      }
    }
    if (dimensions.length > 0 && !this.take('=')) {
      throw this.malformed('Missing "=" after array dimensions.');
    }
    return dimensions;
  }

  /** Reads the braces, hands each element to `emit`, and returns each dimension's length. */
  readContents(emit: (item: string | null) => void): number[] {
    if (this.peek() !== '{') throw this.malformed('An array must start with "{".');
    const lengths: number[] = [];
    const counts: number[] = [];
    let deepest = 0;
    let hasElements = false;
    do {
      // One item: any opening braces, then an element unless the last brace closes at once.
      let opened = false;
      while (this.take('{')) {
        opened = true;
        checkDepth(counts.push(0));
        if (hasElements && counts.length > deepest) throw this.malformed(RAGGED);
        deepest = Math.max(deepest, counts.length);
      }
      if (!opened || this.peek() !== '}') {
        emit(this.peek() === '"' ? this.readQuoted() : this.readBare());
        if (counts.length !== deepest) throw this.malformed(RAGGED);
        hasElements = true;
        counts[counts.length - 1]++;
      }
      while (counts.length > 0 && this.take('}')) {
        const count = counts.pop() as number;
        if ((lengths[counts.length] ??= count) !== count) throw this.malformed(RAGGED);
        if (counts.length > 0) counts[counts.length - 1]++;
      }
    } while (counts.length > 0 && this.take(this.delimiter));
    if (counts.length > 0) throw this.unexpected();
    if (this.peek() !== undefined) throw this.malformed('Junk after closing right brace.');
    return lengths;
  }

  malformed(detail: string): CoppiceError {
    const message = `malformed array literal: ${show(this.text)}`;
    return new CoppiceError(SqlState.invalidText, message, { detail });
  }

  private readQuoted(): string {
    const { text } = this;
    let item = '';
    for (this.at++; text[this.at] !== '"'; this.at++) {
      if (text[this.at] === '\\') this.at++;
      if (this.at >= text.length) throw this.unexpected();
      item += text[this.at];
    }
    this.at++;
    const next = this.peek();
    if (next !== this.delimiter && next !== '}') throw this.unexpected();
    return item;
  }

  private readBare(): string | null {
    const { text } = this;
    let item = '';
    let significant = 0;
    let hasEscape = false;
    for (; text[this.at] !== this.delimiter && text[this.at] !== '}'; this.at++) {
      const isEscaped = text[this.at] === '\\';
      if (isEscaped) this.at++;
      else if (text[this.at] === '{' || text[this.at] === '"') throw this.unexpected();
      if (this.at >= text.length) throw this.unexpected();
      item += text[this.at];
      hasEscape ||= isEscaped;
      if (isEscaped || !isSpace(text.charCodeAt(this.at))) significant = item.length;
    }
    if (significant === 0) throw this.unexpected();
    item = item.slice(0, significant);
    return !hasEscape && /^null$/i.test(item) ? null : item;
  }

  private peek(): string | undefined {
    while (isSpace(this.text.charCodeAt(this.at))) this.at++;
    return this.text[this.at];
  }

  private take(expected: string): boolean {
    if (this.peek() !== expected) return false;
    this.at++;
    return true;
  }

  private unexpected(): CoppiceError {
    const found = this.text[this.at];
    return this.malformed(`Unexpected ${found ? `"${found}" character` : 'end of input'}.`);
  }
}
