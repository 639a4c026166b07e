import { describe, test } from 'vitest';
import {
  bindFunction,
  parametersOf,
  type Callable,
  type CallSite,
  type FunctionDefinition,
} from '../../src/contracts/plugin/function';
import { builtins } from '../../src/library/scalars/builtins';
import { datetimes } from '../../src/library/datetime/datetimes';
import { interval } from '../../src/library/datetime/interval';
import { timestamp } from '../../src/library/datetime/timestamp';
import { int4 } from '../../src/library/scalars/integers';
import { numeric } from '../../src/library/decimal/numeric';
import { numerics } from '../../src/library/decimal/numerics';
import { standardFunctions } from '../../src/library/functions/standard-functions';
import { defaultSettings } from '../../src/contracts/types/settings';
import type { Type } from '../../src/contracts/types/type';
import { isPattern, type TypeRef } from '../../src/contracts/types/type-pattern';
import { expectAgreement, literal, type Case } from './agreement';
import { GRID_SIZE, combinations, samplesOf, seeded } from './samples';

type Texts = readonly (string | null)[];

const UNITS = `microseconds msec second MINUTE hour day week month quarter year decade century
  millennium epoch dow isodow doy isoyear julian timezone timezone_hour timezone_minute eon`.split(
  /\s+/,
);
const ZONES = [
  'UTC',
  'America/New_York',
  'asia/kolkata',
  'PST',
  'cet',
  'UTC+3',
  '+05:30',
  'Mars/Base',
];
const SUBJECTS = ['', 'abc', 'ABC abd', 'a%c_', 'x😀y', 'one  two\nthree', 'a.b-c]', 'Wörld 12'];
const LIKES = ['', '%', 'a%', '%c', '_b_', 'a\\%%', '%b%d', 'x_y', 'abc', 'WÖ%', 'a\\', '%_%_'];
const REGEXES = [
  '',
  'b',
  '^a.c$',
  '(a)(x)?',
  '\\s+',
  '[[:upper:]]+',
  '\\mt\\w+',
  '[]-]',
  'o.t|\\d{2}',
  '(',
  'x.y',
  '(?i)abc',
  '\\-',
  '^t',
];
const FLAGS = ['', 'i', 'g', 'gi', 'n', 'z'];
const SHORT_INTERVALS = samplesOf(interval).filter((text) => !text.startsWith('2562047788'));
const SMALL = ['-2', '0', '1', '2', '7'];
const DATE_TEMPLATES = [
  'YYYY-MM-DD HH24:MI:SS.US',
  'FMDay, FMDDth FMMonth YYYY BC',
  'Dy DY mon MONTH| HH12:MI am',
  'IYYY-"W"IW-ID DDD D WW W Q CC J',
  'YY MS FF2 SSSS OF TZH:TZM',
];
const NUMBER_TEMPLATES = [
  '999',
  '0000',
  '99,999.99',
  'FM99,990.00',
  'FM99999.999',
  'S99999D9',
  '99999MI',
  '99999PR',
  '.99',
  'none',
  '99999S "m"',
];
const CLOCK = [
  ['0', '13', '24', '-1'],
  ['0', '59', '60'],
  ['0', '7.25', '60', '61'],
];
const CALENDAR = [
  ['2024', '2027', '-44', '0'],
  ['2', '11', '13'],
  ['7', '29'],
];

/** Arguments that mean something to a function, by position. The rest are their types' samples. */
const ARGUMENTS: readonly (readonly [RegExp, readonly (Texts | undefined)[]])[] = [
  // PostgreSQL rounds the epoch of the very last timestamps, and wraps on the longest intervals.
  [
    /^extract\(text,timestamp/,
    [UNITS, samplesOf(timestamp).filter((text) => !text.startsWith('294276'))],
  ],
  [/^time_.._interval\(/, [undefined, SHORT_INTERVALS]],
  [/^(interval_pl_time\(|timezone\(interval)/, [SHORT_INTERVALS]],
  [/^array_position\(/, [undefined, ['1', '2', '3'], SMALL]],
  [/^(extract|date_part)\(/, [UNITS]],
  [/^date_trunc\(/, [UNITS, undefined, ZONES]],
  [/^timezone\(text/, [ZONES]],
  [/^make_(date|timestamp)/, [...CALENDAR, ...CLOCK, ZONES]],
  [/^make_time\(/, CLOCK],
  [/^make_interval\(/, [SMALL, SMALL, SMALL, SMALL]],
  [/^to_char\(timestamp/, [undefined, DATE_TEMPLATES]],
  [
    /^to_char\(interval/,
    [
      ['1 year 2 mons 3 days 04:05:06.789', '50:00', 'infinity'],
      ['YYYY MM DD HH24:MI:SS.MS', 'Day'],
    ],
  ],
  [/^to_char\(/, [['0', '7', '-12', '1234', '-98765', '1234567'], NUMBER_TEMPLATES]],
  [
    /^to_(date|timestamp)\(text/,
    [
      ['2027-01-05 14:30', '2027/02/30', '1999 12 31 1:2'],
      ['YYYY-MM-DD HH24:MI', 'YYYY MM DD'],
    ],
  ],
  [/^(text|bpchar)(ic)?n?like\(/, [SUBJECTS, LIKES]],
  [
    /^like_escape\(/,
    [
      [...LIKES, 'a#%##\\'],
      ['', '#', '\\', 'ab'],
    ],
  ],
  [/^similar_to_escape\(/, [['a%', '(b|c)_.', '[%_]+$'], ['#']]],
  [/^regexp_replace\(/, [SUBJECTS, REGEXES, ['', '<\\&\\1$1>'], FLAGS]],
  [/regex|^substring\(text,text/, [SUBJECTS, REGEXES, FLAGS]],
  [/^(repeat|[lr]pad|round|trunc)\(/, [undefined, SMALL]],
  [/^(factorial|generate_series\((int|numeric))/, [SMALL, SMALL, SMALL]],
  [
    /^generate_series\(/,
    [
      ['2027-01-31', '2027-03-13 02:30'],
      ['2027-03-16', '2027-01-01'],
      ['1 mon', '10 days', '-1 week', '0'],
    ],
  ],
  [/^array_fill\(/, [undefined, ['{}', '{2}', '{2,1}', '{NULL}', '{0}'], ['{0}', '{-1,5}']]],
  [/^(en|de)code\(/, [undefined, ['hex', 'base64', 'escape', 'rot13']]],
  [/^(convert_|length\(bytea,)/, [undefined, ['UTF8']]],
];

/** These come from the platform's mathematics library, whose last digit may differ. */
const INEXACT =
  /^(a?(sin|cos|tan)h?|cot|atan2|exp|ln|log|log10|d?cbrt|d?pow|power|date_part)\(.*(float8|text)/;

function concrete(ref: TypeRef): Type {
  if (!isPattern(ref)) return ref;
  return ref.name.endsWith('array') ? int4.array : int4;
}

function siteOf(parameters: readonly TypeRef[], returns: TypeRef, timeZone = 'UTC'): CallSite {
  const settings = { ...defaultSettings, timeZone };
  return { argumentTypes: parameters.map(concrete), returnType: concrete(returns), settings };
}

function signatureOf({
  name,
  parameters,
}: {
  name: string;
  parameters: readonly TypeRef[];
}): string {
  return `${name}(${parameters.map((ref) => ref.name).join()})`;
}

function casesOf(
  definition: Callable & Omit<FunctionDefinition, keyof Callable>,
  write: (operands: string[]) => string,
  timeZone?: string,
): Case[] {
  const site = siteOf(definition.parameters, definition.returns, timeZone);
  const { argumentTypes, returnType, settings } = site;
  const special = ARGUMENTS.find(([pattern]) => pattern.test(signatureOf(definition)))?.[1];
  const lists = argumentTypes.map((type, at): Texts => {
    const texts = special?.[at] ?? samplesOf(type);
    const takesNull =
      definition.strict === false && !(definition.name === 'array_position' && at === 2);
    return takesNull ? [...texts, null] : texts;
  });
  const format = (value: unknown) => (value === null ? null : returnType.format(value, settings));
  const call = bindFunction(definition, site);
  return combinations(lists, special ? GRID_SIZE * 2 : GRID_SIZE).map((texts) => [
    write(texts.map((text, at) => literal(text, argumentTypes[at].name))),
    () => {
      const result = call(
        ...texts.map((text, at) =>
          text === null ? null : argumentTypes[at].parse(text, settings),
        ),
      );
      return definition.returnsSet
        ? Array.from(result as Iterable<unknown>, format)
        : format(result);
    },
  ]);
}

function callOf(definition: FunctionDefinition, timeZone?: string): Case[] {
  const { name, parameters } = definition;
  const write = (operands: string[]): string => {
    const isPath = name.startsWith('json_extract_path') && parameters[1].name === 'text[]';
    const call = `"${name}"(${operands.join(isPath ? ', VARIADIC ' : ', ')})`;
    // Only the sign of a three-way comparison is defined.
    return name.endsWith('cmp') ? `sign(${call})` : call;
  };
  return casesOf(definition, write, timeZone);
}

describe.each([builtins, standardFunctions, numerics, datetimes])('$name', (plugin) => {
  const { operators = [], casts = [], aggregates = [] } = plugin;
  const functions = [
    ...(plugin.functions ?? []).filter(({ volatility }) => volatility !== 'volatile'),
    ...operators.map((operator) => ({
      ...operator,
      name: operator.function!,
      parameters: parametersOf(operator),
    })),
  ];
  const isInexact = (definition: FunctionDefinition) => INEXACT.test(signatureOf(definition));
  const castCases = (timeZone?: string): Case[] =>
    casts.flatMap((cast) =>
      casesOf(
        { ...cast, name: 'cast', parameters: [cast.from], returns: cast.to },
        ([operand]) => `${operand}::${cast.to.name}`,
        timeZone,
      ),
    );

  test('operators, functions and casts give what PostgreSQL gives, errors included', async () => {
    await expectAgreement([
      ...functions.filter((one) => !isInexact(one)).flatMap((one) => callOf(one)),
      ...castCases(),
    ]);
  });

  test.runIf(functions.some(isInexact))('inexact functions agree to 14 digits', async () => {
    await expectAgreement(
      functions.filter(isInexact).flatMap((one) => callOf(one)),
      {
        isClose: (ours, theirs) => Math.abs(Number(ours) / Number(theirs) - 1) < 1e-14,
      },
    );
  });

  test.runIf(plugin === datetimes)('what depends on the time zone follows it', async () => {
    const zone = 'America/New_York';
    const zoned = functions.filter((one) => one.volatility === 'stable' && !isInexact(one));
    await expectAgreement([...zoned.flatMap((one) => callOf(one, zone)), ...castCases(zone)], {
      setup: `SET LOCAL timezone = '${zone}'`,
    });
  });

  test("operators and casts are declared as in PostgreSQL's catalog", async () => {
    const typeOf = (ref?: TypeRef) => (ref ? literal(ref.name, 'regtype') : '0');
    await expectAgreement([
      ...operators.map(({ name, left, right, returns, function: code, commutator }): Case => [
        `(SELECT concat_ws(' ', proname, o.oprresult = ${typeOf(returns)}, ${commutator ? 'c.oprname' : 'NULL'})
          FROM pg_operator o JOIN pg_proc p ON p.oid = o.oprcode LEFT JOIN pg_operator c ON c.oid = o.oprcom
          WHERE o.oprname = '${name}' AND o.oprleft = ${typeOf(left)} AND o.oprright = ${typeOf(right)})`,
        () => `${code} t ${commutator ?? ''}`.trim(),
      ]),
      ...casts.map(({ from, to, context }): Case => [
        `(SELECT castcontext FROM pg_cast WHERE castsource = ${typeOf(from)} AND casttarget = ${typeOf(to)})`,
        () => context![0],
      ]),
    ]);
  });

  test.runIf(aggregates.length > 0)('aggregates give what PostgreSQL gives', async () => {
    const cases = aggregates.flatMap((aggregate) => {
      const site = siteOf(aggregate.parameters, aggregate.returns);
      const [type] = site.argumentTypes;
      const samples = samplesOf(type).filter((text) => !/e308|178000000|2562047788/.test(text));
      return [[samples[2]], ...combinations([samples, samples, samples], GRID_SIZE / 3)].map(
        (texts): Case => [
          `(SELECT ${aggregate.name}(x) FROM unnest(ARRAY[${texts.map((text) => literal(text, type.name))}]) AS x)`,
          () => {
            const accumulator = aggregate.start(site);
            for (const text of texts) accumulator.add(type.parse(text) as never);
            const result = accumulator.result();
            return result === null ? null : site.returnType.format(result);
          },
        ],
      );
    });
    await expectAgreement(cases);
  });
});

test('arithmetic on random decimals has the digits and the scale that PostgreSQL gives it', () => {
  const below = seeded(11);
  const digits = (most: number) =>
    Array.from({ length: below(most) + 1 }, () => below(10)).join('');
  const shapes = [
    () => `${digits(3)}`,
    () => `${digits(2)}.${digits(4)}`,
    () => `-${digits(1)}.${digits(20)}`,
    () => `${digits(30)}e${below(50) - 40}`,
    () => `1.${'0'.repeat(below(12))}${digits(6)}`,
    () => `0.${'9'.repeat(below(12))}${digits(6)}`,
  ];
  const cases = numerics.functions!.flatMap((definition) => {
    if (definition.volatility === 'volatile') return [];
    if (definition.returnsSet || definition.parameters.some((type) => type !== numeric)) return [];
    return Array.from({ length: GRID_SIZE }, (): Case => {
      const texts = definition.parameters.map(() => shapes[below(shapes.length)]());
      const values = texts.map((text) => numeric.parse(text) as never);
      return [
        `${definition.name}(${texts.map((text) => literal(text, 'numeric'))})`,
        () => String(definition.call!(...values)),
      ];
    });
  });
  return expectAgreement(cases);
});
