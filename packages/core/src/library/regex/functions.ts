// The functions that take a regular expression.
import type { FunctionDefinition } from '../../contracts/plugin/function';
import type { Type } from '../../contracts/types/type';
import { letterCaseAt } from '../functions/letter-case';
import { similarToRegex } from '../functions/like';
import { countCharacters, sliceCharacters } from '../functions/strings';
import { bool } from '../scalars/bool';
import { added, corrected, withOptional } from '../scalars/declare';
import { invalidParameter } from '../scalars/errors';
import { int4 } from '../scalars/integers';
import { text } from '../scalars/text';
import { Regex, type Match } from './regex';

/** The arguments of a call, under PostgreSQL's names. */
interface Arguments {
  readonly string: string;
  readonly pattern: string;
  readonly escape?: string;
  readonly replacement?: string;
  readonly flags?: string;
  /** The character to search from, which match is wanted, and which of its groups. */
  readonly start?: number;
  readonly N?: number;
  readonly subexpr?: number;
}

type Name = keyof Arguments;
type Code = (matches: Iterable<Match>, given: Arguments) => unknown;

const NUMBERS: readonly Name[] = ['start', 'N', 'subexpr'];
const TAKES_GLOBAL = ['regexp_replace', 'regexp_matches'];

/** `regexp_replace` and its fellows, and `substring` with a pattern. */
export function regexFunctions(): FunctionDefinition[] {
  const firstGroup: Code = ([match]) => match && groupsOf(match)[0];
  const everyMatch: Code = (matches, { flags = '' }) =>
    Array.from(flags.includes('g') ? matches : nth(matches, 1), groupsOf);
  const part: Code = (matches, { N = 1, subexpr = 0 }) => {
    const [match] = nth(matches, N);
    // Without groups, the first group is the whole match.
    return match && (subexpr === 0 ? match.groups[0] : groupsOf(match)[subexpr - 1]);
  };
  return [
    ...[[], ['escape' as const]].map((more) => ({
      ...declare('substring', more, text, firstGroup),
      parameterNames: undefined,
    })),
    ...withOptional(3, declare('regexp_replace', ['replacement', 'flags'], text, replace)),
    ...withOptional(
      4,
      declare('regexp_replace', ['replacement', 'start', 'N', 'flags'], text, replace),
    ),
    ...[
      declare('regexp_like', ['flags'], bool, ([match]) => match !== undefined),
      declare('regexp_count', ['start', 'flags'], int4, (matches) => Array.from(matches).length),
      declare('regexp_substr', ['start', 'N', 'flags', 'subexpr'], text, part),
      declare('regexp_match', ['flags'], text.array, ([match]) => match && groupsOf(match)),
      { ...declare('regexp_matches', ['flags'], text.array, everyMatch), returnsSet: true },
      declare('regexp_split_to_array', ['flags'], text.array, split),
      { ...declare('regexp_split_to_table', ['flags'], text, split), returnsSet: true },
    ].flatMap((definition) => withOptional(2, definition)),
  ].map((form) => (form.parameters.includes(int4) ? added(form) : corrected(form)));
}

/** Declares a function of a text, a pattern and more. A call site keeps its last pattern compiled. */
function declare(
  name: string,
  more: readonly Name[],
  returns: Type,
  code: Code,
): FunctionDefinition {
  const parameterNames: readonly Name[] = ['string', 'pattern', ...more];
  return {
    name,
    parameterNames,
    parameters: parameterNames.map((each) => (NUMBERS.includes(each) ? int4 : text)),
    returns,
    bind(site) {
      const letters = letterCaseAt(site);
      let last: { source: string; flags: string; regex: Regex } | undefined;
      return (...values: unknown[]) => {
        const named: Partial<Record<Name, unknown>> = {};
        for (let at = 0; at < values.length; at++) named[parameterNames[at]] = values[at];
        const given = checked(name, named as Arguments);
        const { string, pattern, escape, flags = '', start = 1 } = given;
        const source = escape === undefined ? pattern : similarToRegex(pattern, escape);
        if (last?.source !== source || last.flags !== flags)
          last = { source, flags, regex: new Regex(source, flags.replaceAll('g', ''), letters) };
        return code(last.regex.matches(string, offsetOf(string, start)), given) ?? null;
      };
    },
  };
}

function checked(name: string, given: Arguments): Arguments {
  const least = { start: 1, N: name === 'regexp_replace' ? 0 : 1, subexpr: 0 };
  for (const parameter of ['start', 'N', 'subexpr'] as const) {
    if ((given[parameter] ?? 1) < least[parameter])
      throw invalidParameter(`invalid value for parameter "${parameter}": ${given[parameter]}`);
  }
  if (given.flags?.includes('g') && !TAKES_GLOBAL.includes(name))
    throw invalidParameter(`${name} does not take the option "g"`);
  return given;
}

/** The offset of a character, counted from 1. It may lie past the end. */
function offsetOf(value: string, position: number): number {
  if (position === 1) return 0;
  return position - 1 > countCharacters(value)
    ? Infinity
    : sliceCharacters(value, 0, position - 1).length;
}

/** The match with this number, from 1, if there is one. */
function nth(matches: Iterable<Match>, number: number): Match[] {
  for (const match of matches) if (--number === 0) return [match];
  return [];
}

/** What the groups matched, or the whole match if there are none. */
function groupsOf({ groups }: Match): (string | null)[] {
  return groups.slice(groups.length > 1 ? 1 : 0).map((group) => group ?? null);
}

function replace(matches: Iterable<Match>, given: Arguments): string {
  const { string, replacement = '', flags = '', N = flags.includes('g') ? 0 : 1 } = given;
  let result = '';
  let done = 0;
  for (const { index, groups } of N === 0 ? matches : nth(matches, N)) {
    const filled = replacement.replace(/\\([1-9&\\])/g, (_, name: string) =>
      name === '\\' ? name : (groups[name === '&' ? 0 : Number(name)] ?? ''),
    );
    result += string.slice(done, index) + filled;
    done = index + (groups[0] as string).length;
  }
  return result + string.slice(done);
}

function split(matches: Iterable<Match>, { string }: Arguments): string[] {
  const pieces: string[] = [];
  let done = 0;
  for (const { index, groups } of matches) {
    const { length } = groups[0] as string;
    if (length === 0 && (index === done || index === string.length)) continue;
    pieces.push(string.slice(done, index));
    done = index + length;
  }
  return [...pieces, string.slice(done)];
}
