import { CoppiceError, SqlState, type Settings } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { bounds, EMPTY, normalize, type Bounds, type RangeRules } from '../algebra/bounds';

const QUOTE = 0x22;
const CLOSE_PARENTHESIS = 0x29;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;
const CLOSE_BRACKET = 0x5d;

const NEEDS_QUOTES = /^$|["\\()[\], \t-\r]/;

/** Reads range and multirange literals from left to right. */
class LiteralReader<Value> {
  private position = 0;

  constructor(
    private readonly rules: RangeRules<Value>,
    private readonly text: string,
    private readonly settings: Settings,
    private readonly kind: 'range' | 'multirange',
  ) {}

  /** Reads `empty` or a pair of bounds. A lone range must end the text. */
  range(): Bounds<Value> {
    const opening = this.peek();
    if (opening !== '[' && opening !== '(') return this.empty();
    this.position++;
    const lower = this.bound();
    if (this.text[this.position++] !== ',') throw this.malformed('a comma after the lower bound');
    const upper = this.bound();
    const closing = this.text[this.position++];
    if (closing === ',') throw this.malformed('only two bounds');
    if (this.kind === 'range') this.end();

    const written = bounds(this.value(lower), this.value(upper), opening === '[', closing === ']');
    return normalize(this.rules, written);
  }

  /** Reads ranges between braces, up to the end of the text. */
  list(): Bounds<Value>[] {
    const ranges = [];
    if (!this.take('{')) throw this.malformed('"{" at the start');
    if (!this.take('}')) {
      do ranges.push(this.range());
      while (this.take(','));
      if (!this.take('}')) throw this.malformed('a comma or "}" after a range');
    }
    this.end();
    return ranges;
  }

  private empty(): Bounds<Value> {
    const word = this.text.slice(this.position, (this.position += 'empty'.length));
    if (word.toLowerCase() !== 'empty') throw this.malformed('"[", "(" or "empty"');
    if (this.kind === 'range') this.end();
    return EMPTY;
  }

  /** Reads up to the next comma or closing bracket outside quotes. Nothing at all is no bound. */
  private bound(): string | null {
    const { text, position: start } = this;
    let bound = '';
    let copied = start;
    let quoted = false;
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE || code === BACKSLASH) {
        bound += text.slice(copied, at);
        copied = at + 1;
        if (code === BACKSLASH || (quoted && text.charCodeAt(at + 1) === QUOTE)) at++;
        else quoted = !quoted;
      } else if (code === COMMA || code === CLOSE_PARENTHESIS || code === CLOSE_BRACKET) {
        if (quoted) continue;
        this.position = at;
        return at === start ? null : bound + text.slice(copied, at);
      }
    }
    throw this.malformed(quoted ? 'a closing quote' : '"]" or ")" after the upper bound');
  }

  private value(bound: string | null): Value | null {
    return bound === null ? null : this.rules.subtype.parse(bound, this.settings);
  }

  /** Passes over white space, and gives the next character. */
  private peek(): string | undefined {
    for (const { text } = this; this.position < text.length; this.position++) {
      const code = text.charCodeAt(this.position);
      if (code !== 0x20 && (code < 0x09 || code > 0x0d)) return text[this.position];
    }
    return undefined;
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.position++;
    return true;
  }

  private end(): void {
    if (this.peek() !== undefined) throw this.malformed(`nothing after the ${this.kind}`);
  }

  private malformed(expected: string): CoppiceError {
    const message = `malformed ${this.kind} literal: ${show(this.text)}`;
    return new CoppiceError(SqlState.invalidText, message, { detail: `Expected ${expected}.` });
  }
}

/** Reads a literal such as `[1,5)`, into its type's form. */
export function parseRange<Value>(
  rules: RangeRules<Value>,
  text: string,
  settings: Settings,
): Bounds<Value> {
  return new LiteralReader(rules, text, settings, 'range').range();
}

/** Reads the ranges of a literal such as `{[1,5),[7,9)}`, in the order written. */
export function parseRangeList<Value>(
  rules: RangeRules<Value>,
  text: string,
  settings: Settings,
): Bounds<Value>[] {
  return new LiteralReader(rules, text, settings, 'multirange').list();
}

/** The text form of a range. */
export function formatRange<Value>(
  rules: RangeRules<Value>,
  range: Bounds<Value>,
  settings?: Settings,
): string {
  if (range.isEmpty) return 'empty';
  const [lower, upper] = [range.lower, range.upper].map((bound) =>
    bound === null ? '' : quote(rules.subtype.format(bound, settings)),
  );
  return `${range.lowerInclusive ? '[' : '('}${lower},${upper}${range.upperInclusive ? ']' : ')'}`;
}

/** The text form of a multirange. */
export function formatRangeList<Value>(
  rules: RangeRules<Value>,
  ranges: readonly Bounds<Value>[],
  settings?: Settings,
): string {
  return `{${ranges.map((range) => formatRange(rules, range, settings)).join(',')}}`;
}

function quote(bound: string): string {
  return NEEDS_QUOTES.test(bound) ? `"${bound.replace(/["\\]/g, '$&$&')}"` : bound;
}
