import type { Type } from '../../src/contracts/types/type';

const words = (list: string): string[] => list.split(' ');
const phrases = (list: string): string[] => list.split(/\s*\|\s*/);

const MOMENTS = phrases(`2027-01-31 14:00:00 | 2027-03-14 02:30:00 | 2027-11-07 01:30:00.5
  | 2024-02-29 23:59:59.999999 | 1999-12-31 23:59:59.4995 | 2000-01-01 00:00:00 | 1970-01-01 12:00
  | 1883-06-01 08:15:30.25 | 0044-03-15 12:00 BC | 0001-01-01 00:00 | 2400-07-04 06:07:08.000001
  | 4714-11-25 00:00 BC | 294276-12-30 23:59:59.999999 | infinity | -infinity`);

const TEXTS = [
  '',
  ' ',
  'a',
  'ab',
  'abc',
  'abc  ',
  'Hello, wörld',
  'a,b,,c',
  ',',
  'x😀y',
  '～',
  "it's \\",
];

/** Text forms of each type, with the values at which things go wrong. */
const SAMPLES: Record<string, string[]> = {
  bool: words('t f'),
  int2: words('0 1 -1 7 -12 181 32767 -32768'),
  int4: words('0 1 -1 2 3 -5 12 33 46341 2147483647 -2147483648'),
  int8: words('0 1 -1 6 -20 3037000500 9007199254740993 9223372036854775807 -9223372036854775808'),
  float4: words('0 -0 1 -2.5 0.1 3.5 16777216 3.4e38 1e-45 NaN Infinity -Infinity'),
  float8: words(
    '0 -0 1 -1 0.5 2.5 -3.5 0.1 10 59.9999996 1234567.891 1e308 5e-324 NaN Infinity -Infinity',
  ),
  numeric: words(
    `0 0.00 1 -1 2 0.5 -2.5 1.50 10 0.999 1.0001 12345.678 -0.000012 32767.5 99999999999999999999.9 NaN Infinity -Infinity`,
  ),
  text: TEXTS,
  varchar: TEXTS,
  bpchar: TEXTS,
  bytea: words('\\x \\x00 \\x0000 \\x616263 \\xff5c80 \\x01020304050607 \\x01020304050608'),
  uuid: words(
    `00000000-0000-0000-0000-000000000000 a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11 a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a12 ffffffff-ffff-ffff-ffff-ffffffffffff`,
  ),
  json: phrases(`null | 1.50 | "a\\n\\"b" | true | [] | {} | [1, "x,]", {"a": [2]} , null]
    | {"a" : {"ab": [1e3, null]}, "abc": "q:", "abc": "last", "": null}`),
  date: phrases(`2027-01-31 | 2024-02-29 | 2021-01-03 | 2000-01-01 | 1969-12-31 | 0001-01-01
    | 0001-12-31 BC | 4714-11-24 BC | 5874897-12-31 | infinity | -infinity`),
  time: words('00:00 00:00:00.000001 01:02:03.5 12:00 23:59:59.999999 24:00'),
  timestamp: MOMENTS,
  timestamptz: MOMENTS,
  interval: phrases(`0 | 1 day | 24:00 | 1 mon | -30 days | 1 year 2 mons -3 days 04:05:06.789
    | -00:00:00.000001 | 90 min | -14 mons 45 days -50:00 | 1 mon -00:00:01 | 178000000 years
    | 2562047788:00:00 | infinity | -infinity`),
  'int4[]': words('{} {1} {1,2,3} {3,NULL,1} {NULL} [0:2]={1,2,3} {{1,2},{3,12}} {{1,2,3}} {1,2}'),
  'text[]': ['{}', '{a}', '{a,ab,0}', '{2,a,-1}', '{"",NULL,"a b"}', '{{a},{ab}}'],
};

/** The sample text forms of a type. */
export function samplesOf(type: Type): string[] {
  return SAMPLES[type.name];
}

/** A seeded source of whole numbers below a limit. */
export function seeded(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

/** Every way to pick one item from each list, or `most` of them at random if there are more. */
export function combinations<Item>(lists: readonly (readonly Item[])[], most: number): Item[][] {
  const total = lists.reduce((count, list) => count * list.length, 1);
  if (total <= most) {
    return lists.reduce<Item[][]>(
      (made, list) => made.flatMap((row) => list.map((item) => [...row, item])),
      [[]],
    );
  }
  const below = seeded(total);
  return Array.from({ length: most }, () => lists.map((list) => list[below(list.length)]));
}

/** How many cases a grid is cut to. Set `COPPICE_GRID` higher for a longer run. */
export const GRID_SIZE = Number(process.env.COPPICE_GRID ?? 30);
