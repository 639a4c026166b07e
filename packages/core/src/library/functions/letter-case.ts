// Upper and lower case, by the rules of a collation.
import type { CallSite } from '../../contracts/plugin/function';

/** How a collation changes the case of letters. */
export interface LetterCase {
  /** Whether only ASCII has letters, digits and spaces, as under `C`. */
  readonly isAscii: boolean;
  /** The rules for single characters, which regular expressions follow, if they are others. */
  readonly single?: LetterCase;
  lower(value: string): string;
  upper(value: string): string;
  /** `initcap`. */
  capitalize(value: string): string;
}

const ASCII_COLLATIONS = ['C', 'POSIX', 'ucs_basic'];

/** A C library's name, such as `de_DE.utf8`. Its rules never change the number of characters. */
const LIBC_NAME = /^[a-z]+_[A-Z]+(\.|$)/;

/** The rules in force at a call. By default they are Unicode's, one character for one. */
export function letterCaseAt({ collation, collationName = '' }: CallSite): LetterCase {
  if (ASCII_COLLATIONS.includes(collationName)) return asciiCase;
  if (!collation) return simpleCase();
  const { name, language = 'en' } = collation;
  return LIBC_NAME.test(name) ? simpleCase(language) : fullCase(language);
}

const asciiCase: LetterCase = {
  isAscii: true,
  lower: (value) => value.replace(/[A-Z]+/g, (run) => run.toLowerCase()),
  upper: (value) => value.replace(/[a-z]+/g, (run) => run.toUpperCase()),
  capitalize: (value) => capitalizeRuns(value, /([a-zA-Z\d])([a-zA-Z\d]*)/g, asciiCase),
};

/** Rules that change one character for one. */
export function simpleCase(language = 'en'): LetterCase {
  const isTurkic = language === 'tr' || language === 'az';
  const lower = (run: string): string =>
    run === 'İ' ? 'i' : isTurkic ? run.toLocaleLowerCase(language) : run.toLowerCase();
  const upper = (run: string): string => {
    const changed = isTurkic ? run.toLocaleUpperCase(language) : run.toUpperCase();
    return changed.length === run.length ? changed : withIotaBelow(run);
  };
  const rules: LetterCase = {
    isAscii: false,
    lower: (value) => value.replace(/[A-Z]+|[^\0-~]/gu, lower),
    upper: (value) => value.replace(/[a-z]+|[^\0-~]/gu, upper),
    capitalize: (value) =>
      capitalizeRuns(value, /([\p{Alphabetic}\p{Nd}])([\p{Alphabetic}\p{Nd}]*)/gu, rules),
  };
  return rules;
}

/** A Greek vowel over an iota has a capital of one character too. Other such letters have none. */
function withIotaBelow(letter: string): string {
  const [base, ...marks] = letter.normalize('NFD');
  const capital = (base.toUpperCase() + marks.join('')).normalize('NFC');
  return marks.includes('\u0345') && capital.length === 1 ? capital : letter;
}

/** ICU's rules, in which `ß` becomes `SS`, and a word may hold an apostrophe. */
function fullCase(language: string): LetterCase {
  const lower = (value: string): string => value.toLocaleLowerCase(language);
  const upper = (value: string): string => value.toLocaleUpperCase(language);
  const title = (word: string): string => {
    const [, before, first = '', rest] = /^([^\p{L}\p{N}\p{S}]*)(.)?(.*)/su.exec(word) as string[];
    if (language === 'nl' && /^ij/i.test(word)) return `IJ${lower(word.slice(2))}`;
    const [capital = '', ...expansion] = language === 'el' ? first.toUpperCase() : upper(first);
    const digraph = /[Ǆ-ǌǱ-ǳ]/.test(first) && String.fromCharCode(capital.charCodeAt(0) + 1);
    return (
      before +
      (digraph || capital) +
      lower(expansion.join('')) +
      lower(first + rest).slice(lower(first).length)
    );
  };
  let words: Intl.Segmenter | undefined;
  return {
    isAscii: false,
    single: simpleCase(),
    lower,
    upper,
    capitalize(value) {
      words ??= new Intl.Segmenter(language, { granularity: 'word' });
      return Array.from(words.segment(value), ({ segment }) => title(segment)).join('');
    },
  };
}

function capitalizeRuns(value: string, runs: RegExp, { lower, upper }: LetterCase): string {
  return value.replace(runs, (_, first: string, rest: string) => upper(first) + lower(rest));
}
