import { CoppiceError, show } from '../../base/error';
import { invalidParameter } from '../scalars/errors';

const WORD = '\\p{L}\\p{Nd}_';

/** POSIX's named classes, as the contents of a JavaScript class. */
const CLASSES: Readonly<Record<string, string | undefined>> = {
  '[:alpha:]': '\\p{L}',
  '[:alnum:]': '\\p{L}\\p{Nd}',
  '[:digit:]': '0-9',
  '[:xdigit:]': '0-9A-Fa-f',
  '[:upper:]': '\\p{Lu}',
  '[:lower:]': '\\p{Ll}',
  '[:space:]': '\\s',
  '[:blank:]': ' \\t',
  '[:punct:]': '\\p{P}\\p{S}',
  '[:cntrl:]': '\\p{Cc}',
  '[:print:]': '\\P{C}',
  '[:graph:]': '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}',
  '[:word:]': WORD,
  '\\w': WORD,
};

/** What PostgreSQL spells differently outside a class. `%` stands for a word's characters. */
const SPELLINGS: Readonly<Record<string, string | undefined>> = {
  '\\w': '[%]',
  '\\W': '[^%]',
  '\\m': '(?<![%])(?=[%])',
  '\\M': '(?<=[%])(?![%])',
  '\\y': '(?:(?<![%])(?=[%])|(?<=[%])(?![%]))',
  '\\Y': '(?:(?<=[%])(?=[%])|(?<![%])(?![%]))',
  '\\A': '(?<![^])',
  '\\Z': '(?![^])',
  '\\b': '\\x08',
  '\\B': '\\\\',
};

const PIECES = /\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]?|\{\d+,?\d*\}|[{}\]]/gsu;

/**
 * Compiles one of PostgreSQL's regular expressions to a global JavaScript one.
 *
 * The syntax is PostgreSQL's, but the matching is JavaScript's: of two alternatives the first that
 * fits wins, rather than the longest.
 */
export function compileRegex(pattern: string, givenFlags = ''): RegExp {
  const unknown = /[^gicnmsq]/.exec(givenFlags);
  if (unknown) throw invalidParameter(`invalid regular expression option: ${show(unknown[0])}`);
  const [prefix = '', embedded = ''] = /^\(\?([icnmsq]+)\)/.exec(pattern) ?? [];
  const flags = givenFlags + embedded;
  const body = pattern.slice(prefix.length);
  const source = flags.includes('q')
    ? body.replace(/./gsu, literal)
    : body.replace(PIECES, translate);
  const ignoresCase = flags.lastIndexOf('i') > flags.lastIndexOf('c');
  try {
    return new RegExp(source, `gu${ignoresCase ? 'i' : ''}${/[nm]/.test(flags) ? 'm' : 's'}`);
  } catch (cause) {
    throw new CoppiceError('2201B', `invalid regular expression: ${show(pattern)}`, { cause });
  }
}

/** Fills `\1` and `\&` in the replacement of `regexp_replace`. */
export function expandReplacement(replacement: string, match: RegExpMatchArray): string {
  return replacement.replace(/\\([1-9&\\])/g, (_, name: string) =>
    name === '\\' ? name : (match[name === '&' ? 0 : Number(name)] ?? ''),
  );
}

function translate(piece: string): string {
  if (piece[0] !== '[') return SPELLINGS[piece]?.replaceAll('%', WORD) ?? translateEscape(piece);
  const [, opening, contents, closing] = /^(\[\^?)(.*?)(\]?)$/s.exec(piece) as string[];
  const translated = contents.replace(
    /\[:\w+:\]|\\.|\]/gsu,
    (part) => CLASSES[part] ?? translateEscape(part),
  );
  return opening + translated + (contents === '' ? '' : closing);
}

/** JavaScript refuses a stray brace or bracket, and a backslash before most punctuation. */
function translateEscape(piece: string): string {
  return /^(\\[^a-z\d]|[{}\]])$/iu.test(piece) ? literal(piece.replace(/^\\/, '')) : piece;
}

function literal(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}
