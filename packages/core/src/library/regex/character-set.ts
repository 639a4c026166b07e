// The characters that one place of a regular expression matches, as JavaScript source.
import type { LetterCase } from '../functions/letter-case';

/** The named classes: what they hold in ASCII, and in all of Unicode if that differs. */
const CLASSES: Readonly<Record<string, readonly string[]>> = {
  alpha: ['A-Za-z', '\\p{Alphabetic}'],
  alnum: ['A-Za-z0-9', '\\p{Alphabetic}\\p{Nd}'],
  word: ['A-Za-z0-9_', '\\p{Alphabetic}\\p{Nd}_'],
  digit: ['0-9'],
  xdigit: ['0-9A-Fa-f'],
  upper: ['A-Z', '\\p{Uppercase}'],
  lower: ['a-z', '\\p{Lowercase}'],
  space: [' \\t-\\r', '\\p{White_Space}'],
  blank: [' \\t'],
  punct: ['!-/:-@\\[-`{-~', '\\p{P}\\p{S}'],
  cntrl: ['\\p{Cc}'],
  print: [' -~', '\\P{C}'],
  graph: ['!-~', '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}'],
  ascii: ['\\0-\\x7f'],
};

/** No character beyond this one has a case. */
const LAST_CASED = 0x1e943;

/** Gathers the members of a bracket expression. */
export class CharacterSet {
  private members = '';
  /** Classes such as `\W`, by what they leave out. */
  private readonly complements: string[] = [];

  constructor(
    private readonly letters: LetterCase,
    private readonly ignoresCase: boolean,
  ) {}

  /** Adds the characters with these numbers. */
  addRange(first: number, last = first): this {
    this.members += first === last ? escape(first) : `${escape(first)}-${escape(last)}`;
    if (!this.ignoresCase) return this;
    for (let code = first; code <= Math.min(last, LAST_CASED); code++) {
      const character = String.fromCodePoint(code);
      for (const other of [this.letters.lower(character), this.letters.upper(character)]) {
        const [changed, more] = Array.from(other, (each) => each.codePointAt(0) as number);
        if (!more && (changed < first || changed > last)) this.members += escape(changed);
      }
    }
    return this;
  }

  /** Adds a named class, or all but that class. Gives `undefined` for an unknown name. */
  addClass(name: string, isComplement = false): this | undefined {
    if (!Object.hasOwn(CLASSES, name)) return undefined;
    const isCased = this.ignoresCase && (name === 'upper' || name === 'lower');
    const [ascii, all = ascii] = CLASSES[isCased ? 'alpha' : name];
    const members = this.letters.isAscii ? ascii : all;
    if (isComplement) this.complements.push(members);
    else this.members += members;
    return this;
  }

  /** Source that matches one of its characters, or one of all others. */
  toSource(isNegated = false): string {
    const { members, complements } = this;
    if (complements.length === 0) return `[${isNegated ? '^' : ''}${members}]`;
    const any = [`[${members}]`, ...complements.map((each) => `[^${each}]`)].join('|');
    return `(?:(?${isNegated ? '!' : '='}${any})[^])`;
  }
}

function escape(code: number): string {
  return `\\u{${code.toString(16)}}`;
}
