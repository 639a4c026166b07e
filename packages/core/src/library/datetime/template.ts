// The templates of `to_char`, `to_date` and `to_timestamp`.

/** A pattern of a template, with its modifiers. */
export interface Pattern {
  /** Its name in upper case, such as `MONTH`. */
  readonly name: string;
  /** Its name as written, whose case is that of the word that it shows. */
  readonly written: string;
  /** `FM` drops padding. `TM` asks for names in the locale's language, and drops theirs. */
  readonly prefix?: 'FM' | 'TM';
  /** `TH` or `th`, for an ordinal number. */
  readonly ordinal?: string;
}

/** One character that is no pattern. */
export interface Literal {
  readonly character: string;
  readonly isQuoted: boolean;
}

/** Of two names that start alike, the longer comes first. */
const NAMES =
  'A[.]D[.]|A[.]M[.]|AD|AM|B[.]C[.]|BC|CC|DAY|DDD|DD|DY|FF[1-6]|FX|HH24|HH12|HH|IDDD|ID|IW|IYYY|IYY|IY|I|J|MI|MM|MONTH|MON|MS|OF|P[.]M[.]|PM|Q|RM|SSSSS|SSSS|SS|TZH|TZM|TZ|US|WW|W|Y,YYY|YYYY|YYY|YY|Y|D';

/** The patterns and the other characters of a template. A name is all in one case, or capitalized. */
export function parseTemplate(template: string): (Pattern | Literal)[] {
  const names = `Day|Dy|Month|Mon|${NAMES}|${NAMES.toLowerCase()}`;
  const pieces = new RegExp(
    String.raw`(FM|fm|TM|tm)?(?:(${names})(?:(TH|th)|SP)?|"((?:\\.|[^"])*)"?|\\(")|(.)|$)`,
    'gsu',
  );
  return [...template.matchAll(pieces)].flatMap((match): (Pattern | Literal)[] => {
    const [, prefix, written, ordinal, quoted, quote, plain] = match as (string | undefined)[];
    if (written) {
      const name = written.toUpperCase();
      return [{ name, written, ordinal, prefix: prefix?.toUpperCase() as Pattern['prefix'] }];
    }
    const text = quoted?.replace(/\\(.)/gsu, '$1') ?? quote ?? plain ?? '';
    return Array.from(text, (character) => ({ character, isQuoted: quoted !== undefined }));
  });
}

/** The months in Roman numerals. */
export const ROMAN_MONTHS: readonly string[] =
  /* @__PURE__ */ 'I II III IV V VI VII VIII IX X XI XII'.split(' ');
