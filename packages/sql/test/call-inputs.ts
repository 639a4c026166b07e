// Generated arguments for calls of built-in functions, as the text forms of their types.

export type Pick = <Item>(items: readonly Item[]) => Item;
type Maker = readonly string[] | ((pick: Pick) => string);

const words = (list: string): string[] => list.split(' ');
const joined =
  (pieces: readonly string[], most: number) =>
  (pick: Pick): string =>
    Array.from({ length: 1 + pick([...Array(most).keys()]) }, () => pick(pieces)).join('');

const SMALL = words('-3 -1 0 1 1 2 2 3 4 7 12 30');
const FRACTIONS = words('0.5 -0.5 1.5 2.5 0.1 0.25 -12.75 485.8 1234.5678 0.0004859 99.995 1e-7');
const SPECIAL = words('NaN Infinity -Infinity');
const DAYS = words('2024-02-29 2023-12-31 2021-01-03 1999-08-01 2024-03-10 1850-06-15 2000-01-01');
const CLOCKS = words('00:00 02:30 12:00 13:04:05.678901 23:59:59.999999');
const moment = (pick: Pick): string =>
  pick([
    ...DAYS.map((day) => `${day} ${pick(CLOCKS)}`),
    '0044-03-15 12:00 BC',
    'infinity',
    '-infinity',
  ]);
const TEXTS = [
  '',
  ' ',
  'a',
  'b',
  'ab',
  'abc',
  'aabab',
  ' Ab c ',
  'a,b,,c',
  "it's",
  'é😀ñ',
  'İǆᾳΣ',
  'a\\b',
  'x\ny',
  '%',
  '_b%',
  '12',
];

const range =
  (bounds: readonly string[]) =>
  (pick: Pick): string => {
    const [low, high] = [pick([...bounds.keys()]), pick([...bounds.keys()])].sort();
    const ends = [low, high].map((at) => pick([bounds[at], bounds[at], bounds[at], '']));
    return `${pick(['[', '('])}${ends.join()}${pick([']', ')'])}`;
  };
const RANGES = {
  int4range: range(words('-2 1 2 5 9')),
  int8range: range(words('-2 1 2 5 9')),
  numrange: range(words('-2 1 1.5 5.00 9')),
  daterange: range(DAYS.toSorted()),
  tsrange: range(DAYS.toSorted()),
  tstzrange: range(DAYS.toSorted()),
};
const point = (pick: Pick): string => `(${pick(SMALL)},${pick([...SMALL, '0.5'])})`;
const points = (pick: Pick): string =>
  Array.from({ length: pick([2, 3, 4]) }, () => point(pick)).join();

/** The values of each type. A signature with any other type is not called. */
export const VALUES: Record<string, Maker | undefined> = {
  bool: ['t', 'f'],
  int2: [...SMALL, '32767', '-32768'],
  int4: [...SMALL, ...SMALL, '2024', '2147483647', '-2147483648'],
  int8: [...SMALL, '1234567', '9223372036854775807', '-9223372036854775808'],
  float4: [...SMALL, ...FRACTIONS, ...SPECIAL, '-0', '3e38'],
  float8: [...SMALL, ...FRACTIONS, ...SPECIAL, '-0', '1e308', '1e-310'],
  numeric: [...SMALL, ...FRACTIONS, ...SPECIAL, '1.500', '123456789012345678901234.5'],
  text: TEXTS,
  varchar: TEXTS,
  bpchar: TEXTS,
  name: TEXTS,
  oid: words('0 1 23 4294967295'),
  bytea: words('\\x \\x00 \\x61 \\x6162 \\x5f25 \\x00ff615c \\xc3a9 \\x8000000000000001'),
  uuid: words('00000000-0000-0000-0000-000000000000 a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'),
  date: [...DAYS, '0044-03-15 BC', 'infinity', '-infinity'],
  time: [...CLOCKS, '24:00'],
  timestamp: moment,
  timestamptz: moment,
  interval: [
    '0',
    '1 day',
    '-1 day',
    '90 min',
    '1 mon',
    '-14 mon',
    '2 years',
    '-0.5 s',
    '1 year 2 mons -3 days 28:05:06.789',
    '-100 days -12:00',
    'infinity',
    '-infinity',
  ],
  json: [
    'null',
    '1.50',
    '"a\\u00e9"',
    '[]',
    '[1, "b", null, [2]]',
    '{}',
    ' {"a": {"b": [1, 2]}, "b": null, "a": 7} ',
  ],
  jsonb: [
    'null',
    '1.50',
    '"a"',
    'true',
    '[]',
    '[1, "b", null, [2]]',
    '{}',
    '{"a": {"b": [1, 2]}, "b": null}',
  ],
  jsonpath: [
    '$',
    '$.a',
    'strict $.a.b[*]',
    '$[*] ? (@ > 1)',
    '$.size() == 1',
    '$.** ? (@ like_regex "^B" flag "i")',
  ],
  inet: words('10.1.2.3 10.1.2.3/8 192.168.0.255/24 255.255.255.255 ::1 2001:db8::7/32'),
  cidr: words('10.0.0.0/8 10.1.0.0/16 0.0.0.0/0 2001:db8::/32'),
  'int4[]': words('{} {1} {2,1,2} {1,NULL,3} {{1,2},{3,4}} [0:1]={2,3}'),
  'text[]': words('{} {a} {a,b} {a,NULL} {3,0} {{a,b},{ab,""}}'),
  'float8[]': words('{} {0.5} {0,0.25,NULL,1} {{0.1},{0.9}} {2}'),
  point,
  box: (pick) => `${point(pick)},${point(pick)}`,
  lseg: (pick) => `[${point(pick)},${point(pick)}]`,
  line: (pick) => `{${pick(['1', '-2', '0.5'])},${pick(SMALL)},${pick(SMALL)}}`,
  circle: (pick) => `<${point(pick)},${pick(['0', '1', '2.5'])}>`,
  polygon: (pick) => `(${points(pick)})`,
  path: (pick) => pick([`(${points(pick)})`, `[${points(pick)}]`]),
  ...RANGES,
  ...Object.fromEntries(
    Object.entries(RANGES).map(([name, one]) => [
      name.replace('range', 'multirange'),
      (pick: Pick) => `{${Array.from({ length: pick([0, 1, 2, 3]) }, () => one(pick)).join()}}`,
    ]),
  ),
};

const TIME_PATTERNS = words(
  'HH HH12 HH24 MI SS MS US FF1 FF3 FF6 SSSS SSSSS AM pm A.M. p.m. Y,YYY YYYY YYY YY Y IYYY IYY IY I BC ad ' +
    'B.C. a.d. MONTH Month month MON Mon mon MM DAY Day day DY Dy dy DDD IDDD DD D ID W WW IW CC J Q RM rm ' +
    'TZ tz TZH TZM OF yyyy dd Yy',
);
const timeTemplate = joined(
  [...TIME_PATTERNS, ...words('FM FM TM th TH FX SP - : "Y" \\" T'), ' ', ' '],
  5,
);

/** Those that PostgreSQL would compute as if the interval were a date are refused. */
const spanTemplate = (pick: Pick): string =>
  timeTemplate(pick)
    .replace(/J|I/g, '')
    .concat(pick(['', ' MI']));

const numberTemplate = (pick: Pick): string => {
  const digits = joined(words('9 9 9 9 0 , G'), 6);
  const tail = pick(['', '', `.${digits(pick)}`, `D${digits(pick)}`, '.', 'V99']);
  const number = pick([digits(pick), digits(pick), digits(pick), '']) + tail;
  return pick([
    ...Array<string>(8).fill(
      pick(['', '', 'FM']) +
        pick(['', '', '', ...words('S MI SG PL L "x9"')]) +
        number +
        pick(['', '', '', ...words('S MI PL SG PR TH th %')]),
    ),
    pick(words('RN FMrn 9.99EEEE 9EEEE')),
    joined(words('9 0 . S MI PR V EEEE RN FM B C'), 3)(pick),
  ]);
};

function regex(pick: Pick, depth = 2): string {
  const atom = (): string =>
    depth > 0 && pick([true, false, false])
      ? `(${pick(['', '', '?:'])}${regex(pick, depth - 1)})`
      : pick(words('a a a b b c . [ab] [^a] \\w \\s \\W [[:upper:]] É ,'));
  const piece = (): string =>
    pick([
      ...Array<string>(12).fill(
        atom() + pick(['', '', '', ...words('* + ? *? +? ?? {2} {1,2} {0,2}?')]),
      ),
      pick(words('^ $ \\m \\y (?=b) (?<!a) ( * \\q')),
    ]);
  const branch = (): string => Array.from({ length: pick([1, 2, 2, 3]) }, piece).join('');
  return Array.from({ length: pick([1, 1, 1, 2]) }, branch).join('|');
}

const subject = joined([...words('a a a ab b b c A é 😀 ,'), ' ', '\n'], 7);
const similar = joined(words('a b % % _ (a|ab) [a-c] * #" #" # . \\'), 5);
const FLAGS = ['', '', 'i', 'g', 'g', 'n', 'p', 'w', 'x', 'q', 'gi', 'z'];
const COUNTS = words('0 1 1 1 2 3 9');
const UNITS = words(
  'microseconds ms second minute hour day week month quarter year decade century millennium epoch dow isodow doy isoyear julian timezone timezone_hour Days nonsense',
);
const ZONES = words(
  'UTC Europe/Oslo america/new_york Asia/Kathmandu EST PDT MSK VET IST +03 UTC-2:30 Nowhere',
);

/** Texts that follow their templates, or nearly. */
const DATED = [
  ['2024-02-29 13:04:05.678', 'YYYY-MM-DD HH24:MI:SS.MS'],
  ['05 Dec 2000 1:02 pm', 'DD Mon YYYY HH:MI am'],
  ['20240310023000', 'YYYYMMDDHH24MISS'],
  ['2006-42-4', 'IYYY-IW-ID'],
  ['2005 364', 'IYYY IDDD'],
  ['1,582nd VIII 21', 'Y,YYYth FMRM DD'],
  ['44 B.C. 075', 'YYYY A.D. DDD'],
  ['21 07 3', 'CC YY WW'],
  ['2460000 45296', 'J SSSS'],
  ['995 June 2 Friday', 'YYY Month W Day'],
  ['2011-12-18 11:38 -05:30', 'YYYY-MM-DD HH12:MI TZH:TZM'],
  ['2012-07-01 12:00 MSK', 'YYYY-MM-DD HH24:MI TZ'],
  ['2018-11-02T12:34:56.123456+02', 'YYYY-MM-DD"T"HH24:MI:SS.FF3OF'],
  ['2000 JUN  7', 'FXYYYY MON DD'],
];

/** A text and a template, either of which may have had a character changed. */
export function datedText(pick: Pick): string[] {
  const altered = (text: string): string => {
    const at = pick([...Array(text.length).keys()]);
    return text.slice(0, at) + pick(['', ' ', '-', '9', '0', 'x']) + text.slice(at + pick([0, 1]));
  };
  const [text, template] = pick(DATED);
  return pick([
    [text, template],
    [altered(text), template],
    [altered(text), template],
    [text, altered(template)],
  ]);
}

/** Arguments that mean something special: by the call's signature, the makers for each position. */
const SPECIAL_ARGUMENTS: readonly (readonly [RegExp, ...(Maker | undefined)[]])[] = [
  [/^to_char\(timestamp/, undefined, timeTemplate],
  [/^to_char\(interval/, undefined, spanTemplate],
  // PostgreSQL overflows on large integers under V, and in the unused squares of `avg`.
  [/^avg\(float/, [...SMALL, ...FRACTIONS, ...SPECIAL]],
  [/^to_char\(int/, [...SMALL, '2024', '1234567'], numberTemplate],
  [/^to_char/, undefined, numberTemplate],
  [/^(extract|date_part|date_trunc)\(/, UNITS, undefined, ZONES],
  [/^timezone\(text/, ZONES],
  [/^date_(add|subtract)/, undefined, undefined, ZONES],
  [/^generate_series\(timestamptz/, undefined, undefined, undefined, ZONES],
  [
    /^make_(date|timestamp)/,
    words('2024 1999 -44 0'),
    SMALL.slice(2),
    SMALL.slice(2),
    SMALL.slice(2),
    SMALL.slice(2),
    undefined,
    ZONES,
  ],
  [
    /^regexp_replace\(text,text,text,int4/,
    subject,
    regex,
    ['X', '<\\1|\\2>', '\\&\\\\'],
    COUNTS,
    COUNTS,
    FLAGS,
  ],
  [/^regexp_replace/, subject, regex, ['X', '<\\1|\\2>', '\\&\\\\'], FLAGS],
  [/^regexp_count/, subject, regex, COUNTS, FLAGS],
  [/^regexp_substr/, subject, regex, COUNTS, COUNTS, FLAGS, COUNTS],
  [/^substring\(text,text,text/, subject, similar, ['#']],
  [
    /^(regexp_|\w+regex(eq|ne)|!?~\*?\((text|bpchar),text|substring\(text,text)/,
    subject,
    regex,
    FLAGS,
  ],
  [/^similar_to_escape/, similar, ['#', '', 'ab']],
  [/^(en|de)code/, undefined, words('hex base64 escape HEX other')],
  [/^(convert_|length\(bytea,)/, undefined, ['UTF8', 'utf-8']],
  [/^format\(/, joined([...words('%s %I %L %% %2$s %-5s %*s %1$4L %0$s %d a'), ' '], 3)],
  // These would fill the memory, or take long.
  [/^(repeat|lpad|rpad|round|trunc)\(/, undefined, SMALL],
  [/^factorial/, SMALL],
];

/** What to make an argument from. `signature` is such as `left(text,int4)`. */
export function makerFor(signature: string, position: number, type: string): Maker | undefined {
  const special = SPECIAL_ARGUMENTS.find(([pattern]) => pattern.test(signature));
  return (special?.[position + 1] as Maker | undefined) ?? VALUES[type];
}
