import type { FunctionDefinition, OperatorDefinition } from '../../contracts/plugin/function';
import { regexFunctions } from '../regex/functions';
import { Regex } from '../regex/regex';
import { bool } from '../scalars/bool';
import { bytea } from '../scalars/bytea';
import { added, corrected, func, operator, withOptional } from '../scalars/declare';
import { text } from '../scalars/text';
import { bytesOfUnits, unitsOf } from './byte-functions';
import { bpchar } from './characters';
import { letterCaseAt, type LetterCase } from './letter-case';
import { compileLike, likeEscape, similarToRegex } from './like';

type Compile = (pattern: string, letters: LetterCase) => (value: string) => boolean;

/** Each matching operator, with the ends of its function's name and of its negation's. */
const MATCHERS: readonly (readonly [string, string, string, Compile])[] = [
  ['~~', 'like', 'nlike', compileLike],
  ['~~*', 'iclike', 'icnlike', compileCaselessLike],
  ['~', 'regexeq', 'regexne', (pattern, letters) => searcher(new Regex(pattern, '', letters))],
  [
    '~*',
    'icregexeq',
    'icregexne',
    (pattern, letters) => searcher(new Regex(pattern, 'i', letters)),
  ],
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
  const likeBytes = (value: Uint8Array, pattern: Uint8Array): boolean =>
    compileLike(unitsOf(pattern))(unitsOf(value));
  return [
    ...textMatchers(),
    { ...added(operator('~~', 'bytealike', [bytea, bytea], bool, likeBytes)), negator: '!~~' },
    {
      ...added(
        operator('!~~', 'byteanlike', [bytea, bytea], bool, (...call) => !likeBytes(...call)),
      ),
      negator: '~~',
    },
  ];
}

function textMatchers(): OperatorDefinition[] {
  return [text, bpchar].flatMap((type) =>
    MATCHERS.flatMap(([symbol, positive, negative, compile]) =>
      [true, false].map((wanted) => ({
        ...operator(
          wanted ? symbol : `!${symbol}`,
          type.name + (wanted ? positive : negative),
          [type, text],
          bool,
          {
            bind(site) {
              const letters = letterCaseAt(site);
              const compiled = rememberLast((pattern) => compile(pattern, letters));
              return (value, pattern) => compiled(pattern)(value) === wanted;
            },
          },
        ),
        negator: wanted ? `!${symbol}` : symbol,
        ...(wanted && symbol === '~~' && type === text && { implies: LIKE_IMPLIES }),
        revision: symbol === '~~' ? 0 : 1,
      })),
    ),
  );
}

/** The functions that take a pattern. */
export function patternFunctions(): FunctionDefinition[] {
  return [
    func('like_escape', [text, text], text, likeEscape),
    added(
      func('like_escape', [bytea, bytea], bytea, (pattern, escape) =>
        bytesOfUnits(likeEscape(unitsOf(pattern), unitsOf(escape))),
      ),
    ),
    ...withOptional(1, corrected(func('similar_to_escape', [text, text], text, similarToRegex))),
    ...regexFunctions(),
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

function compileCaselessLike(pattern: string, { lower }: LetterCase): (value: string) => boolean {
  const matches = compileLike(lower(pattern));
  return (value) => matches(lower(value));
}

function searcher(regex: Regex): (value: string) => boolean {
  return (value) => regex.test(value);
}
