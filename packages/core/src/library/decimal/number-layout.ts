// The templates of `to_char` for numbers.
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';

/** A pattern in upper case, or literal text. */
export interface Piece {
  readonly pattern?: string;
  readonly text: string;
}

/** What a template asks for as a whole. */
export interface NumberLayout {
  readonly pieces: readonly Piece[];
  /** The digits before the point, with those after `V`, which scales the number. */
  readonly whole: number;
  readonly fraction: number;
  readonly scaling: number;
  /** The digits from this one on show even as leading zeros. */
  readonly firstZero: number;
  /** How many digits there are up to the last `0`. */
  readonly zeroEnd: number;
  /** Where `S` puts the sign. */
  readonly anchor?: 'before' | 'after';
  has(...patterns: string[]): boolean;
}

const NAMES = '[,.09]|EEEE|FM|MI|PL|PR|RN|SG|SP|TH|[BCDGLSV]';
const ALIASES: Readonly<Record<string, string | undefined>> = { D: '.', G: ',' };

/** Pairs of patterns that cannot stand in one template. */
const CONFLICTS = [
  /^(\. \.|S S|RN RN|\. V|V \.|PR [09]|EEEE .*)$/,
  /^(S (MI|PL|SG|PR)|(MI|PL|SG|PR) S|(MI|PL|SG) PR)$/,
  /^(B|FM|S|PR|MI|PL|SG|RN|V) EEEE$/,
  /^(RN (\.|0|B|S|MI|PL|SG|PR|V)|(\.|0|B|S|MI|PL|SG|PR|V) RN)$/,
];

/** Reads a template. One whose patterns contradict each other is error 42601. */
export function readLayout(template: string): NumberLayout {
  const shape = new RegExp(
    String.raw`(${NAMES}|${NAMES.toLowerCase().replace('|sp', '')})|"((?:\\.|[^"])*)"?|\\(")|(.)`,
    'gsu',
  );
  const pieces = Array.from(template.matchAll(shape), (match): Piece => {
    const [text, name, quoted, quote] = match as (string | undefined)[];
    if (name) return { pattern: ALIASES[name.toUpperCase()] ?? name.toUpperCase(), text: name };
    return { text: quoted?.replace(/\\(.)/gsu, '$1') ?? quote ?? (text as string) };
  });

  const seen = new Set<string>();
  let [whole, fraction, scaling, firstZero, zeroEnd] = [0, 0, 0, Infinity, 0];
  let wholeBeforeSign: number | undefined;
  for (const { pattern } of pieces) {
    if (pattern === undefined || (pattern === 'B' && whole + fraction > 0)) continue;
    const rival = [...seen].find((other) =>
      CONFLICTS.some((pair) => pair.test(`${other} ${pattern}`)),
    );
    if (rival)
      throw new CoppiceError(SqlState.syntaxError, `cannot use "${pattern}" after "${rival}"`);
    seen.add(pattern);
    if (pattern === 'S' && !seen.has('.')) wholeBeforeSign = whole;
    if (pattern === '9' && seen.has('V')) scaling++;
    else if (pattern === '9' || pattern === '0') {
      if (pattern === '0' && !seen.has('.')) firstZero = Math.min(firstZero, whole);
      if (seen.has('.')) fraction++;
      else whole++;
      if (pattern === '0') zeroEnd = whole + fraction;
    }
  }
  whole += scaling;
  const isSignFirst = wholeBeforeSign !== undefined && wholeBeforeSign !== whole;
  const anchor = seen.has('S') ? (isSignFirst ? 'before' : 'after') : undefined;
  const has = (...patterns: string[]): boolean => patterns.some((pattern) => seen.has(pattern));
  return { pieces, whole, fraction, scaling, firstZero, zeroEnd, anchor, has };
}
