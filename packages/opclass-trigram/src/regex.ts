import { patternCharacter } from './characters';
import { allOf, anyOf, holdingAny, NOTHING, type Requirement } from './requirement';

/** What is known of the texts that a part of an expression matches. */
interface Summary {
  /** All of them, folded, if they are few. */
  readonly texts?: readonly string[];
  /** What they all have, if they are many. */
  readonly requirement: Requirement;
}

const MOST_TEXTS = 32;
const MOST_IN_CLASS = 10;
const DEEPEST = 50;

const UNKNOWN: Summary = { requirement: NOTHING };
const exactly = (...texts: string[]): Summary => ({ texts, requirement: NOTHING });

const TOKENS = /\\.|\[\^?\]?(?:\[[:.=].*?[:.=]\]|\\.|[^\]\\])*\]|\(\?<?.|\{\d+,?\d*\}|./gsu;
const QUANTIFIER = /^([*+?]|\{\d)/;

/** The escapes of letters that it can read. Any other may run on, as `\x41` does. */
const ESCAPES: Readonly<Record<string, string | undefined>> = {
  // An edge of the text, or white space, ends a word.
  ...{ A: ' ', Z: ' ', s: ' ', n: ' ', r: ' ', t: ' ' },
  ...{ m: '', M: '', y: '', Y: '' },
  ...{ d: undefined, D: undefined, S: undefined, w: undefined, W: undefined },
};

/** Thrown on syntax that it does not know, of which nothing can be required. */
class Unreadable extends Error {}

/** What a text must have to match a regular expression, with or without regard to case. */
export function regexRequirement(pattern: string): Requirement {
  if (pattern.startsWith('***')) return NOTHING;
  const tokens = pattern.replace(/^\(\?[icnmpsw]+\)/, '').match(TOKENS) ?? [];
  try {
    const reader = new RegexReader(tokens);
    const summary = reader.alternatives(0);
    return reader.position === tokens.length ? requirementOf(summary) : NOTHING;
  } catch (error) {
    if (error instanceof Unreadable) return NOTHING;
    throw error;
  }
}

function requirementOf({ texts, requirement }: Summary): Requirement {
  return texts ? holdingAny(texts) : requirement;
}

class RegexReader {
  position = 0;

  constructor(private readonly tokens: readonly string[]) {}

  alternatives(depth: number): Summary {
    if (depth > DEEPEST) throw new Unreadable();
    const branches = [this.sequence(depth)];
    while (this.take('|')) branches.push(this.sequence(depth));
    if (branches.every(({ texts }) => texts)) {
      const texts = [...new Set(branches.flatMap((branch) => branch.texts ?? []))];
      if (texts.length <= MOST_TEXTS) return exactly(...texts);
    }
    return { requirement: anyOf(branches.map(requirementOf)) };
  }

  /** Joins the texts of its parts for as long as they stay few, and then starts on new ones. */
  private sequence(depth: number): Summary {
    const settled: Requirement[] = [];
    let run: readonly string[] = [''];
    const append = ({ texts, requirement }: Summary): void => {
      if (!texts || run.length * texts.length > MOST_TEXTS) {
        settled.push(holdingAny(run), requirement);
        run = [''];
      }
      if (texts) run = run.flatMap((start) => texts.map((text) => start + text));
    };
    while (!['|', ')', undefined].includes(this.tokens[this.position])) {
      this.repeated(this.atom(depth)).forEach(append);
    }
    if (settled.length === 0) return exactly(...run);
    return { requirement: allOf([...settled, holdingAny(run)]) };
  }

  /** An atom with the quantifier after it, as the parts that follow each other in a match. */
  private repeated(atom: Summary): Summary[] {
    const quantifier = this.tokens[this.position] ?? '';
    if (!QUANTIFIER.test(quantifier)) return [atom];
    this.position++;
    this.take('?');
    if (quantifier === '?' && atom.texts && atom.texts.length < MOST_TEXTS) {
      return [exactly('', ...atom.texts)];
    }
    if (/^([*?]|\{0+\D)/.test(quantifier)) return [UNKNOWN];
    // The first time touches what comes before, and the last what comes after. They may be one.
    return atom.texts ? [atom, UNKNOWN, atom] : [atom];
  }

  private atom(depth: number): Summary {
    const token = this.tokens[this.position++];
    if (token[0] === '(') {
      if (!/^\((\?(:|<?[=!]))?$/.test(token)) throw new Unreadable();
      const inner = this.alternatives(depth + 1);
      if (!this.take(')')) throw new Unreadable();
      return token === '(' || token === '(?:' ? inner : UNKNOWN;
    }
    if (QUANTIFIER.test(token) || ['[', '{', '\\'].includes(token)) throw new Unreadable();
    if (token === '^' || token === '$') return exactly(' ');
    if (token === '.') return UNKNOWN;
    if (token[0] === '[') return bracket(token.slice(1, -1));
    if (!/^\\[\p{L}\d]/u.test(token)) return oneOf([token.replace(/^\\/, '')]);
    if (!Object.hasOwn(ESCAPES, token[1])) throw new Unreadable();
    const text = ESCAPES[token[1]];
    return text === undefined ? UNKNOWN : exactly(text);
  }

  private take(token: string): boolean {
    const isNext = this.tokens[this.position] === token;
    if (isNext) this.position++;
    return isNext;
  }
}

/** The inside of a bracket expression. Only a short list of characters and ranges says anything. */
function bracket(contents: string): Summary {
  if (contents === '' || /\[[.=]/.test(contents)) throw new Unreadable();
  if (/^\^|[\\[]/.test(contents)) return UNKNOWN;
  const characters: string[] = [];
  for (const [, first, last = first] of contents.matchAll(/(.)(?:-(.))?/gsu)) {
    const end = last.codePointAt(0) as number;
    for (let code = first.codePointAt(0) as number; code <= end; code++) {
      if (characters.push(String.fromCodePoint(code)) > MOST_IN_CLASS) return UNKNOWN;
    }
  }
  return characters.length > 0 ? oneOf(characters) : UNKNOWN;
}

function oneOf(characters: readonly string[]): Summary {
  const folded = [...new Set(characters.map(patternCharacter))];
  return folded.every((one) => one !== undefined) ? exactly(...folded) : UNKNOWN;
}
