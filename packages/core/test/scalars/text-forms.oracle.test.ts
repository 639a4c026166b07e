import { describe, test } from 'vitest';
import {
  bool,
  bpchar,
  bytea,
  date,
  defaultSettings,
  float4,
  float8,
  int2,
  int4,
  int8,
  interval,
  json,
  numeric,
  text,
  time,
  timestamp,
  timestamptz,
  uuid,
  varchar,
  type Settings,
  type Type,
} from '../../src/index';
import { expectAgreement, literal, type Case } from './agreement';
import { GRID_SIZE, samplesOf, seeded } from './samples';

/** Splits at `|`, and drops the line breaks and their indentation. */
const list = (texts: string): string[] => texts.replace(/\n */g, '').split('|');

const INTEGERS =
  list(`| |0|-0|+7| 12 |1 2|1.0|1e3|--1|+|32767|32768|-32769|2147483648|-2147483648|0x7F|-0X8000|0o17
  |0b101|0x|0b2|1_000|1__0|_1|1_|0x_f|007|9223372036854775808|-9223372036854775808|99999999999999999999|१`);
const FLOATS =
  list(`| |.|1.|.5|-0| 1.5 |1e|1e+3|1E-5|0.0001|1e15|123456789012345.6|1e22|1e23|1e308|1e309|1e-320|1e-400
  |0e999|nan|-NaN|inf|+Infinity|-INF|infinit|1,5|1_0|0x10|0x1.8p1|3.4028235e38|3.4028236e38|1e-46|999999|1000000
  |7.038531e-26|16777217|16777217.0000000001|1048576.25|33554450|9007199254740993`);
const DECIMALS =
  list(`| |.|1.|.50|-0|-0.00|+1.10| 12 |1e3|1.5e-3|1.50E+1|1e|0e5|0e-5|1_000.000_1|1_.0|1._0|1e1_0|0xFF
  |-0b11|0x1.8|NaN|-nan|inf|-Infinity|1e131072|1e-16384|1e99999999999|1.2.3|1 e3|00012.3400`);
const DATETIMES =
  list(`|epoch|infinity|-infinity|+infinity| EPOCH |infinity 12:00|2027-01-05|2027-1-5|2027-01-05 14:00|2027-01-05T14:00Z
  |2027-01-05t14:00:01.5z|2027-01-05 14:00:00+01|2027-01-05 14:00-03:30|2027-01-05 14:00 +0530|2027-01-05 14:00+05:45:30
  |2027-01-05 14:00+16|2027-01-05 14:00+15:60|2027-01-05 14:00:00.1234565|2027-01-05 14:00:00.9999999|2027-01-05 14:00:00.
  |2027-01-05 24:00|2027-01-05 24:00:01|2027-01-05 23:59:60|2027-01-05 12:60|2027-01-05 25:00|2027-02-29|2024-02-29|2027-13-01
  |2027-00-10|0000-01-01|0001-01-01 BC|0099-01-01|99-01-08|1/8/99|1/18/1999|18/1/1999|01.02.03|1999.008|1999-008|19990108|990108
  |19990108 040506|19990108T040506|19990108T040506.5Z|19990108T0405-08|J2451187|J2451187.5|January 8, 1999|1999-Jan-08|Jan-08-1999
  |08-Jan-1999|08-Jan-99|8 Jan 1999|1999 Jan 8|Jan 8 99 BC|sept 3 2001|Mon Feb 10 17:32:01 1997 PST|Feb 10 5:32PM 1997|Feb 10 12:05 am 1997
  |Feb 10 13:05 pm 1997|Tuesday, March 2nd 2027|Wed Jul 11 10:51:14 GMT-4 2001|Wed Jul 11 10:51:14 PST-03:00 2001|Feb 16 17:32:01 0097 BC
  |1997-02-10 17:32:01 America/New_York|1997-07-10 17:32:01 europe/oslo|1997-07-10 17:32 Mars/Base|1997-07-10 17:32 Japan|1997-07-10 17:32 xyz
  |1997-07-10 17:32 EST5EDT|1997-07-10 17:32 MET DST|2027-03-14 02:30 America/New_York|2027-11-07 01:30 America/New_York|2027-03-28 02:30
  |2027-10-31 02:30|1800-01-01 00:00|4714-11-24 00:00 BC|4714-11-23 23:59:59 BC|294276-12-31 23:59:59.999999|294277-01-01|5874897-12-31
  |5874898-01-01|280000-07-01 12:00 America/Chicago|2027-01|2027|14:00|2027-01-05 14|2027-01-05 14:00 14:00|2027-01-05 allballs|2027-01-05 at 9:05
  |2027-01-05 14:00 UTC UTC|Jan 2027|Feb 30 2027|2027-01-05é|2010-01-01 -05|2027/01/05 1:2:3|10000-01-01|2027-01-05T|99999999999-01-01`);
const TIMES =
  list(`|0:0|4:05|04:05:06.789|040506|0405|T040506|04:05 PM|12:00 AM|13:00 pm|24:00|24:00:00.1|23:59:60|23:59:59.9999999|25:00
  |4:60|04:05:06-08|040506-08|04:05 PST|04:05 America/New_York|2003-04-12 04:05:06 America/New_York|2003-04-12 04:05|2003-02-30 04:05
  |2003-04-12|2003-04-12T04:05:06|allballs|epoch|infinity|4|05:06.5|noon|5 17:32|17:32 feb`);
const INTERVALS =
  list(`|0|5|1.5|1 day|1day 2h|-1 days +02:03|1 2:03:04|-1 -2:03|1-2|-1-2 3 4:05:06|1-12|1:02.5|100:00|1:60|-1:60|@ 1 year 2 mons ago
  |1.5 years|1.05 years|1.5 months|1.5 weeks|-1.25 days|.5 hours|1.0000005 s|3 ms 4 us|1.5 s 3 ms|2 decades 1 century 1 millennium|1 quarter
  |1 day 1 day|day|1 day hour|1 2|1 ago|1 ago day|ago|3 4 hours|1 fortnight|infinity|-infinity|infinity ago|2147483647 days|2147483648 days
  |178956971 years|-2147483648 mons|9223372036854775807 us|9223372036854775808 us|2562047789:00|1 hour 2:00|+ 1 day|1 year, 2 days|1h30m|1d2h3m4s
  |P1Y2M3DT4H5M6.5S|P1W|PT36H|P-1.5D|P0.5Y|PT|P|P1|P1H|P0001-02-03T04:05:06|P00010203T040506|P0002-10|PT1:30|P1e2D|p1d|1 mon 2 weeks 3 d`);
const ARRAYS =
  list(`|{}| { } |{{}}|{{},{}}|{a}|{ a b , c }|{a,}|{,a}|{a,,b}|{"a,b","c\\"d","\\\\"}|{NULL,null,"NULL",N\\ULL}|{""}|{a\\ }|{"a"b}|{a"b"}|{"a" "b"}
  |{a|{"a|{a\\|a}|{a}}|{a} x|{{a,b},{c,d}}|{{a},{b,c}}|{{a},b}|{a,{b}}|{{a}{b}}|{{},{a}}|{{a},{}}|{{{{{{a}}}}}}|{{{{{{{a}}}}}}}|[0:1]={a,b}|[2]={a,b}
  | [-1:-1] [3:4] = {{a,b}}|[1:2]={a}|[1:1]{a}|[1:0]={}|[a]={a}|[1:1]={{a}}|[2147483647:2147483647]={a}|[2147483646:2147483646]={a}|[1:1]={}|{é,😀,{}|{"{}"}`);

const SPELLINGS: readonly (readonly [Type, string[]])[] = [
  [bool, list('|t|TRUE| yes |ye|on|o|of|off|1|0|n|truee|10')],
  [int2, INTEGERS],
  [int4, INTEGERS],
  [int8, INTEGERS],
  [float4, FLOATS],
  [float8, FLOATS],
  [numeric, DECIMALS],
  [bytea, list('|abc|é|\\x|\\xDEad be ef|\\xa|\\xa b|\\xgg|\\\\|\\|\\001\\377|\\400|\\01|\\X00')],
  [
    uuid,
    list(
      '|A0EEBC999C0B4EF8BB6D6BB9BD380A11|{a0eebc99-9c0b4ef8-bb6d6bb9-bd380a11}|{a0eebc999c0b4ef8bb6d6bb9bd380a11|a0e-ebc999c0b4ef8bb6d6bb9bd380a11|a0eebc999c0b4ef8bb6d6bb9bd380a11-',
    ),
  ],
  [json, list('| 1 |01|1.|[1,]|{"a":1,"a":2}|{a:1}|"\\u0000"|"\\x"|nul|1e999|[[]] x|"\t"')],
  [date, DATETIMES],
  [timestamp, DATETIMES],
  [timestamptz, DATETIMES],
  [time, TIMES],
  [interval, INTERVALS],
  [text.array, ARRAYS],
  [int4.array, list('{1, 2}|{1,x}|{99999999999}|{"1",NULL}')],
];

function rewritten(type: Type, texts: readonly string[], changes: Partial<Settings> = {}): Case[] {
  const settings = { ...defaultSettings, ...changes };
  return texts.map((source) => [
    literal(source, type.name),
    () => type.format(type.parse(source, settings), settings),
  ]);
}

function randomTexts(make: (below: (limit: number) => number) => string): string[] {
  const below = seeded(7);
  return Array.from({ length: GRID_SIZE * 10 }, () => make(below));
}

describe('text forms', () => {
  test.each(SPELLINGS.map(([type, texts]) => ({ type, texts })))(
    '$type.name reads, refuses and writes what PostgreSQL does',
    ({ type, texts }) => expectAgreement(rewritten(type, texts)),
  );

  test.each([1, 0, -3, -15])(
    'floats are written with extra_float_digits at %i',
    (extraFloatDigits) => {
      const texts = randomTexts(
        (below) =>
          `${below(2) ? below(1e9) : below(999) / 8}e${below(3) ? below(30) - 10 : below(90) - 55}`,
      );
      const cases = [float4, float8].flatMap((type) =>
        rewritten(type, texts, { extraFloatDigits }),
      );
      return expectAgreement(cases, {
        setup: `SET LOCAL extra_float_digits = ${extraFloatDigits}`,
      });
    },
  );

  test.each(['Europe/Oslo', 'America/St_Johns', 'Australia/Lord_Howe', 'UTC+3', '-8'])(
    'moments are read and written in the zone %s',
    (timeZone) => {
      const texts = randomTexts(
        (below) =>
          `${1971 + below(90)}-${[3, 4, 10, 11][below(4)]}-${1 + below(30)} ${below(4)}:${below(60)}`,
      );
      const cases = rewritten(timestamptz, texts, { timeZone });
      return expectAgreement(cases, { setup: `SET LOCAL timezone = '${timeZone}'` });
    },
  );

  test('zone abbreviations have the offsets that PostgreSQL gives them', () => {
    const names =
      `hst akst pst akdt mst pdt cst mdt est cdt ast edt nst adt brt ndt brst z zulu ut utc uct gmt wet bst cet met mez
      wat wetdst cest cetdst eet ist mest mesz metdst sast eat eest eetdst idt msk pkt npt mmt ict awst hkt myt pht sgt jst kst acst
      aest acdt aedt nzst nzt nzdt`.split(/\s+/);
    return expectAgreement(
      rewritten(
        timestamptz,
        names.map((name) => `2027-01-05 12:00 ${name}`),
      ),
    );
  });

  test('random intervals are read and written alike', () => {
    const units = ['years', 'mons', 'weeks', 'days', 'hours', 'min', 'sec', 'ms'];
    const texts = randomTexts((below) =>
      units
        .filter(() => below(2))
        .map((unit) => `${(below(2000) - 700) / [1, 1, 10, 1000][below(4)]} ${unit}`)
        .join(' '),
    );
    return expectAgreement(rewritten(interval, texts));
  });
});

describe('binary forms', () => {
  const scalars: Type[] = [
    bool,
    int2,
    int4,
    int8,
    float4,
    float8,
    numeric,
    text,
    bytea,
    uuid,
    json,
    date,
    time,
    timestamp,
    timestamptz,
    interval,
  ];
  const sendOf = ({ name, element }: Type): string =>
    element
      ? 'array_send'
      : /^(bool|int\d|float|text|bytea)/.test(name)
        ? `${name}send`
        : `${name}_send`;

  test('are the bytes that PostgreSQL sends', () =>
    expectAgreement(
      [...scalars, int4.array, text.array].flatMap((type) =>
        samplesOf(type).map((source): Case => [
          `${sendOf(type)}(${literal(source, type.name)})`,
          () => bytea.format(type.toBinary(type.parse(source))),
        ]),
      ),
    ));
});

describe('modifiers', () => {
  const declared: [Type, string, number[]][] = [
    ...[[5], [5, 2], [3, -2], [2, 5], [0], [1001]].map((numbers): [Type, string, number[]] => [
      numeric,
      `numeric(${numbers})`,
      numbers,
    ]),
    ...[time, timestamp, timestamptz].flatMap((type) =>
      [0, 3, 6].map((digits): [Type, string, number[]] => [
        type,
        `${type.name}(${digits})`,
        [digits],
      ]),
    ),
    [interval, 'interval year', [4]],
    [interval, 'interval month', [2]],
    [interval, '"interval"(3)', [3]],
    [interval, 'interval(0)', [0x7fff, 0]],
    [interval, 'interval(2)', [0x7fff, 2]],
    [interval, 'interval day to minute', [0xc08]],
    [interval, 'interval minute to second(1)', [0x1800, 1]],
    [varchar, 'varchar(3)', [3]],
    [bpchar, 'char(3)', [3]],
    [varchar, 'varchar(0)', [0]],
  ];

  test('round, pad, cut and refuse as in PostgreSQL', () =>
    expectAgreement(
      declared.flatMap(([type, sql, numbers]) =>
        samplesOf(type).map((source): Case => [
          `${literal(source, type.name)}::${sql}`,
          () =>
            type.format(
              type.modifier!.apply(type.parse(source), type.modifier!.validate(numbers), true),
            ),
        ]),
      ),
    ));
});
