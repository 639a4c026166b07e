import { HOUR, MINUTE, SECOND } from './calendar';
import { roundHalfEven } from '../scalars/rounding';

/** A piece of a date, a time or an interval, in lower case. */
export interface Token {
  /** `joined` is digits or letters joined by punctuation: a date, or the name of a zone. */
  readonly kind: 'clock' | 'joined' | 'number' | 'signed' | 'word';
  readonly text: string;
}

const MAX_LENGTH = 256;

const SEPARATORS = /[ \t-\r!-*,/:-@[-`{-~]*/y;
const PATTERNS: readonly (readonly [Token['kind'], RegExp])[] = [
  ['clock', /\d+:[\d:.]*/y],
  ['joined', /\d+\.\d+\.[\d.]*|\d+([-/])\d+(?:\1(?:\d|\1)*)?|\d+([-/.])(?!\d)(?:[a-z\d]|\2)*/y],
  ['number', /\d+(?:\.\d+)?|\.\d*/y],
  ['signed', /[+-]\s*\d[\d:.-]*/y],
  ['word', /[+-]\s*[a-z]+/y],
  ['joined', /[a-z]+[-/.][\w+\-/.:]*/y],
  [
    'word',
    /(?:[tjdhmsy]|jd|julian|mon|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|am|pm)(?=[\d+])/y,
  ],
  ['joined', /[a-z]+[\d+][\w+\-/.:]*/y],
  ['word', /[a-z]+/y],
];

/** Splits text into tokens, or gives `undefined` if it is too long or holds something else. */
export function tokenize(text: string): Token[] | undefined {
  const source = text.toLowerCase();
  const tokens: Token[] = [];
  for (let at = 0, used = 0; used < MAX_LENGTH;) {
    at += matchAt(SEPARATORS, source, at).length;
    if (at === source.length) return tokens;
    const found = PATTERNS.find(([, pattern]) => matchAt(pattern, source, at) !== '');
    if (!found) break;
    const piece = matchAt(found[1], source, at);
    tokens.push({ kind: found[0], text: piece.replace(/\s/g, '') });
    at += piece.length;
    used += piece.length + 1;
  }
  return undefined;
}

/** The reading of a clock, whose hours may be any number. */
export interface Clock {
  readonly hours: number;
  /** The minutes and seconds, in microseconds. */
  readonly rest: number;
  /** Whether the minutes and seconds are in range. A leap second is. */
  readonly isValid: boolean;
}

/** Reads `h:m`, `h:m:s.f` or `m:s.f`. */
export function readClock(text: string): Clock | undefined {
  const match = /^(\d+):(\d*)(?::(\d*))?(\.\d*)?$/.exec(text);
  if (!match) return undefined;
  const [, first, second, third, fraction] = match as (string | undefined)[];
  const lacksHours = third === undefined && fraction !== undefined;
  const fields = lacksHours ? [0, first, second] : [first, second, third ?? 0];
  const [hours, minutes, seconds] = fields.map(Number);
  const rest = minutes * MINUTE + seconds * SECOND + fractionOf(fraction, SECOND);
  return { hours, rest, isValid: minutes < 60 && seconds <= 60 };
}

/** The microseconds since midnight that a clock shows. */
export function clockTime({ hours, rest }: Clock): number {
  return hours * HOUR + rest;
}

/** A fraction such as `.25` of a unit, in whole microseconds. */
export function fractionOf(fraction: string | undefined, unit: number): number {
  return roundHalfEven(Number(`0${fraction ?? ''}`) * unit);
}

function matchAt(pattern: RegExp, source: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(source)?.[0] ?? '';
}
