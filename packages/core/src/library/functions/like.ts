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
  if (Array.from(escape).length > 1)
    throw invalidEscape('the escape must be one character or none');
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

/** Rewrites a `SIMILAR TO` pattern as a regular expression. */
export function similarToRegex(pattern: string, escape = '\\'): string {
  const special: Record<string, string> = {
    '%': '.*',
    _: '.',
    '(': '(?:',
    '.': '\\.',
    '^': '\\^',
    $: '\\$',
  };
  const pieces = /\\.|\[\^?\]?(?:\[:\w+:\]|[^\]])*\]?|[%_(.^$]/gsu;
  return `^(?:${likeEscape(pattern, escape).replace(pieces, (piece) => special[piece] ?? piece)})$`;
}

/** Rewrites the pattern of `SUBSTRING … SIMILAR`: its one group is the part between escaped quotes. */
export function similarToCapture(pattern: string, escape: string): string {
  const [before, wanted, after = '', ...more] = pattern.split(`${escape}"`);
  if (more.length > 0)
    throw new CoppiceError('2200C', 'the pattern may have only two escaped double quotes');
  const inner = (part: string): string => similarToRegex(part, escape).slice(1, -1);
  if (wanted === undefined) return `^(${inner(before)})$`;
  return `^${inner(before).replaceAll('.*', '.*?')}(${inner(wanted)})${inner(after)}$`;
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
