import { CoppiceError } from '../../base/error';

const ANY_ONE = -1;
const ANY_RUN = -2;
const DANGLING_ESCAPE = -3;

/** Compiles a `LIKE` pattern. Matching takes at most the text's length times the pattern's. */
export function compileLike(pattern: string): (value: string) => boolean {
  const steps = Array.from(pattern.matchAll(/\\?./gsu), ([piece]) => {
    if (piece === '%') return ANY_RUN;
    if (piece === '_') return ANY_ONE;
    return piece.codePointAt(piece[0] === '\\' ? 1 : 0) ?? DANGLING_ESCAPE;
  });
  return (value) => matches(value, steps);
}

/** Rewrites a pattern that has its own escape character to use the backslash. */
export function likeEscape(pattern: string, escape: string): string {
  checkEscape(escape);
  let rewritten = '';
  let isEscaped = false;
  for (const character of pattern) {
    const escapes: boolean = !isEscaped && character === escape;
    if (escapes) rewritten += '\\';
    else rewritten += character === '\\' && !isEscaped ? '\\\\' : character;
    isEscaped = escapes;
  }
  return rewritten;
}

const SIMILAR_MARKS: Readonly<Record<string, string | undefined>> = {
  '%': '.*',
  _: '.',
  '(': '(?:',
  '\\': '\\\\',
  '.': '\\.',
  '^': '\\^',
  $: '\\$',
};

/** What the two escaped quotes become. The part before them takes as little as it can. */
const SEPARATORS = ['){1,1}?(', '){1,1}(?:'];

/** Rewrites a `SIMILAR TO` pattern as a regular expression, whose one group is the part in escaped quotes. */
export function similarToRegex(pattern: string, escape = '\\'): string {
  checkEscape(escape);
  let source = '';
  let quotes = 0;
  let isEscaped = false;
  /** How many brackets are open, and where the outermost is. */
  let depth = 0;
  let opening = 0;
  for (const character of pattern) {
    if (isEscaped && character === '"' && depth === 0) {
      if (quotes === 2)
        throw new CoppiceError('2200C', 'the pattern may have only two escaped double quotes');
      source += SEPARATORS[quotes++];
    } else if (isEscaped) source += `\\${character}`;
    else if (character === escape) {
      isEscaped = true;
      continue;
    } else if (depth === 0) {
      if (character === '[') [depth, opening] = [1, source.length];
      source += SIMILAR_MARKS[character] ?? character;
    } else {
      if (character === '[') depth++;
      else if (character === ']' && !/^\[\^?$/.test(source.slice(opening))) depth--;
      source += character === '\\' ? '\\\\' : character;
    }
    isEscaped = false;
  }
  return `^(?:${source})$`;
}

function checkEscape(escape: string): void {
  if (Array.from(escape).length > 1)
    throw invalidEscape('the escape must be one character or none');
}

/** After a mismatch only the latest `%` needs to take more, so nothing else is remembered. */
function matches(value: string, steps: readonly number[]): boolean {
  let step = 0;
  let retryStep = -1;
  let retryAt = 0;
  for (let at = 0; at < value.length;) {
    const wanted = steps[step];
    if (wanted === DANGLING_ESCAPE)
      throw invalidEscape('LIKE pattern must not end with escape character');
    if (wanted === ANY_RUN) {
      retryStep = ++step;
      retryAt = at;
      if (step === steps.length) return true;
    } else if (wanted === ANY_ONE || wanted === value.codePointAt(at)) {
      at = nextCharacter(value, at);
      step++;
    } else {
      if (retryStep < 0) return false;
      step = retryStep;
      at = retryAt = nextCharacter(value, retryAt);
    }
  }
  while (steps[step] === ANY_RUN) step++;
  return step === steps.length;
}

function nextCharacter(value: string, at: number): number {
  return at + ((value.codePointAt(at) as number) > 0xffff ? 2 : 1);
}

function invalidEscape(message: string): CoppiceError {
  return new CoppiceError('22025', message);
}
