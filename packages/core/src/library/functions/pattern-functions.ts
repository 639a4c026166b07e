import type { FunctionDefinition, OperatorDefinition } from '../../contracts/plugin/function';
import type { Collation } from '../../contracts/types/collation';
import { bool } from '../scalars/bool';
import { func, operator, setFunc, withOptional } from '../scalars/declare';
import { invalidParameter } from '../scalars/errors';
import { int4 } from '../scalars/integers';
import { text } from '../scalars/text';
import { bpchar } from './characters';
import { compileLike, likeEscape, similarToCapture, similarToRegex } from './like';
import { compileRegex, expandReplacement } from './regex';
import { lowerCase } from './strings';

type Compile = (pattern: string, collation?: Collation) => (value: string) => boolean;

/** Each matching operator, with the ends of its function's name and of its negation's. */
const MATCHERS: readonly (readonly [string, string, string, Compile])[] = [
  ['~~', 'like', 'nlike', compileLike],
  ['~~*', 'iclike', 'icnlike', compileCaselessLike],
  ['~', 'regexeq', 'regexne', (pattern) => searcher(compileRegex(pattern))],
  ['~*', 'icregexeq', 'icregexne', (pattern) => searcher(compileRegex(pattern, 'i'))],
];

/** Every text that matches a `LIKE` pattern starts with what comes before its first wildcard. */
const LIKE_IMPLIES: OperatorDefinition['implies'] = [
  {
    operator: '^@',
    operand: (pattern: string) =>
      pattern.replace(/\\(.?)|[%_].*/gsu, (_, escaped?: string) => escaped ?? ''),
  },
];

/** `LIKE`, `ILIKE` and the regular-expression operators, with their negations. */
export function patternOperators(): OperatorDefinition[] {
  return [text, bpchar].flatMap((type) =>
    MATCHERS.flatMap(([symbol, positive, negative, compile]) =>
      [true, false].map((wanted) => ({
        ...operator(
          wanted ? symbol : `!${symbol}`,
          type.name + (wanted ? positive : negative),
          [type, text],
          bool,
          {
            bind({ collation }) {
              const compiled = rememberLast((pattern) => compile(pattern, collation));
              return (value, pattern) => compiled(pattern)(value) === wanted;
            },
          },
        ),
        negator: wanted ? `!${symbol}` : symbol,
        ...(wanted && symbol === '~~' && type === text && { implies: LIKE_IMPLIES }),
      })),
    ),
  );
}

/** The functions that take a pattern. */
export function patternFunctions(): FunctionDefinition[] {
  const withFlags = [text, text, text] as const;
  return [
    func('like_escape', [text, text], text, likeEscape),
    ...withOptional(1, func('similar_to_escape', [text, text], text, similarToRegex)),
    func(
      'substring',
      [text, text],
      text,
      (value, pattern) => groupsOf(firstMatch(value, pattern))?.[0] ?? null,
    ),
    func(
      'substring',
      [text, text, text],
      text,
      (value, pattern, escape) =>
        groupsOf(firstMatch(value, similarToCapture(pattern, escape)))?.[0] ?? null,
    ),
    func(
      'regexp_substr',
      [text, text],
      text,
      (value, pattern) => firstMatch(value, pattern)?.[0] ?? null,
    ),
    func(
      'regexp_count',
      [text, text],
      int4,
      (value, pattern) => matchesOf(value, pattern, 'g').length,
    ),
    ...withOptional(3, func('regexp_replace', [...withFlags, text], text, replaceMatches)),
    ...[
      func('regexp_like', withFlags, bool, (...call) => firstMatch(...call) !== null),
      func('regexp_match', withFlags, text.array, (...call) => groupsOf(firstMatch(...call))),
      setFunc('regexp_matches', withFlags, text.array, (...call) =>
        matchesOf(...call).map(groupsOf),
      ),
      func('regexp_split_to_array', withFlags, text.array, splitAtMatches),
      setFunc('regexp_split_to_table', withFlags, text, splitAtMatches),
    ].flatMap((definition) => withOptional(2, definition)),
  ];
}

/** A call site nearly always passes one pattern for every row. */
function rememberLast<Compiled>(
  compile: (pattern: string) => Compiled,
): (pattern: string) => Compiled {
  let last: { pattern: string; compiled: Compiled } | undefined;
  return (pattern) => {
    if (last?.pattern !== pattern) last = { pattern, compiled: compile(pattern) };
    return last.compiled;
  };
}

function compileCaselessLike(pattern: string, collation?: Collation): (value: string) => boolean {
  const matches = compileLike(lowerCase(pattern, collation));
  return (value) => matches(lowerCase(value, collation));
}

function searcher(regex: RegExp): (value: string) => boolean {
  return (value) => value.search(regex) >= 0;
}

function firstMatch(value: string, pattern: string, flags = ''): RegExpExecArray | null {
  refuseGlobal(flags);
  return compileRegex(pattern, flags).exec(value);
}

function matchesOf(value: string, pattern: string, flags = ''): RegExpExecArray[] {
  if (flags.includes('g')) return [...value.matchAll(compileRegex(pattern, flags))];
  const match = firstMatch(value, pattern, flags);
  return match ? [match] : [];
}

/** What the groups matched, or the whole match if there are none. */
function groupsOf(match: RegExpExecArray | null): (string | null)[] | null {
  return match && match.slice(match.length > 1 ? 1 : 0).map((group) => group ?? null);
}

function replaceMatches(value: string, pattern: string, replacement: string, flags = ''): string {
  let result = '';
  let done = 0;
  for (const match of matchesOf(value, pattern, flags)) {
    result += value.slice(done, match.index) + expandReplacement(replacement, match);
    done = match.index + match[0].length;
  }
  return result + value.slice(done);
}

function splitAtMatches(value: string, pattern: string, flags = ''): string[] {
  refuseGlobal(flags);
  const pieces: string[] = [];
  let done = 0;
  for (const { index, 0: found } of matchesOf(value, pattern, `${flags}g`)) {
    if (found === '' && (index === done || index === value.length)) continue;
    pieces.push(value.slice(done, index));
    done = index + found.length;
  }
  return [...pieces, value.slice(done)];
}

function refuseGlobal(flags: string): void {
  if (flags.includes('g')) throw invalidParameter('this function does not take the option "g"');
}
