import fc from 'fast-check';

const LITERALS = {
  int: ['0', '1', '(-3)', '7', '2147483647', '2::int2', '5::int8', 'NULL::int'],
  numeric: ['1.5', '(-0.25)', '10.00', '3', 'NULL::numeric'],
  float8: ['0.5::float8', "'NaN'::float8", '(-2)::float8', '1.5::float4', '4'],
  text: ["'a'::text", "''::text", "'ab c'::varchar", "'B%'::text", 'NULL::text'],
  bool: ['true', 'false', 'NULL::bool'],
  date: ["date '2027-01-31'", "date '2024-02-29'", 'NULL::date'],
  timestamptz: ["timestamptz '2027-01-31 12:00+02'", "timestamptz '2024-02-29 00:00Z'"],
  int4range: ['int4range(1, 5)', "'[5,9]'::int4range", "'empty'::int4range", 'int4range(NULL, 3)'],
  int4multirange: ["'{[1,3),[6,8)}'::int4multirange", 'int4multirange()'],
  point: ['point(1, 2)', 'point(0, 0)', 'point(-3.5, 4)'],
  box: ["box '(0,0),(2,2)'", "box '(1,1),(5,3)'"],
  array: ['ARRAY[1, 2]', "'{}'::int[]", 'ARRAY[3, NULL]'],
  mood: ["'sad'::mood", "'glad'::mood", 'NULL::mood'],
};

type Kind = keyof typeof LITERALS;

const ORDERED: Kind[] = [
  'int',
  'numeric',
  'float8',
  'text',
  'date',
  'timestamptz',
  'int4range',
  'int4multirange',
  'array',
  'mood',
];
const each = (choices: string, template: string): string[] =>
  choices.split(' ').map((choice) => template.replaceAll('OP', choice));

/** The ways to make each kind of value. `{kind}` stands for any expression of that kind. */
const FORMS: Record<Kind, string[]> = {
  int: [
    ...each('+ - * / %', '{int} OP {int}'),
    'length({text})',
    'lower({int4range})',
    '({array})[{int}]',
    '{date} - {date}',
    '{numeric}::int',
  ],
  numeric: [
    ...each('+ - * /', '{numeric} OP {int}'),
    'round({numeric}::numeric, 1)',
    'extract(day FROM {date})',
  ],
  float8: [
    ...each('+ * /', '{float8} OP {numeric}'),
    '{point} <-> {box}',
    '({point})[0]',
    'area({box})',
  ],
  text: [
    ...ORDERED.map((kind) => `{text} || {${kind}}::text`),
    'upper({text})',
    'concat({bool}, {point})',
    'substr({text}, 2)',
  ],
  bool: [
    ...ORDERED.flatMap((kind) => [
      ...each('= < >=', `{${kind}} OP {${kind}}`),
      `{${kind}} IN ({${kind}}, {${kind}})`,
      `{${kind}} IS DISTINCT FROM {${kind}}`,
    ]),
    ...each('AND OR', '{bool} OP {bool}'),
    ...each('&& @> << &> -|-', '{int4range} OP {int4multirange}'),
    ...[
      'NOT {bool}',
      '{int} BETWEEN {numeric} AND {float8}',
      '{date} < {timestamptz}',
      '{point} <@ {box}',
      '{text} LIKE {text}',
      '{int} = ANY ({array})',
    ],
  ],
  date: ['{date} + length({text})', '{timestamptz}::date'],
  timestamptz: ["{timestamptz} + interval '1 month'", '{date}::timestamptz'],
  int4range: [
    ...each('+ * -', '{int4range} OP {int4range}'),
    'int4range({int}::int, {int}::int)',
    'range_merge({int4multirange})',
  ],
  int4multirange: [
    ...each('+ * -', '{int4multirange} OP {int4multirange}'),
    'multirange({int4range})',
  ],
  point: ['{point} + {point}', '@@ {box}'],
  box: ['box({point}, {point})', '{box} # {box}'],
  array: ['{array} || {int}::int', '({array})[1:{int}]'],
  mood: ['enum_last({mood})'],
};

type Pick = <Item>(items: readonly Item[]) => Item;

function picker(seed: number): Pick {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 40_000 });
  let at = 0;
  return (items) => items[numbers[at++ % numbers.length] % items.length];
}

function expression(pick: Pick, kind: Kind, depth: number): string {
  if (depth === 0) return pick(LITERALS[kind]);
  const general = [`coalesce({${kind}}, {${kind}})`, `CASE WHEN {bool} THEN {${kind}} END`];
  const form = pick([...FORMS[kind], ...general]);
  return `(${form.replace(/\{(\w+)\}/g, (_, part: Kind) => expression(pick, part, pick([0, depth - 1])))})`;
}

/** Statements that each compute an expression, and tell its type. */
export function randomExpressions(seed: number, count: number): string[] {
  const pick = picker(seed);
  const kinds = Object.keys(LITERALS) as Kind[];
  const selects = Array.from(
    { length: count },
    () => `SELECT x, pg_typeof(x) FROM (SELECT ${expression(pick, pick(kinds), 3)} AS x) one`,
  );
  return ["CREATE TYPE mood AS ENUM ('sad', 'calm', 'glad')", ...selects];
}

const TABLES = ['plain', 'indexed'].map(
  (
    name,
    at,
  ) => `CREATE TABLE ${name} AS SELECT g AS id, nullif(g * ${3 + at} % 11, 4) AS k, (g % 7)::int8 AS big,
    nullif('w' || g * 7 % 23, 'w3') AS word, int4range(g % 30, g % 30 + g % 5) AS span,
    point(g * 37 % 101, g * 53 % 97) AS spot FROM generate_series(1, ${30 + at * 90}) g`,
);

const INDEXES = [
  '(k, big)',
  '(big DESC) WHERE k > 2',
  '((id % 10))',
  'USING spgist (word)',
  'USING gist (span)',
  'USING spgist (spot)',
];

const FILTERS = [
  ...each('= < >= <>', '@.k OP 5'),
  ...each('= > <=', '3 OP @.big'),
  ...[
    '@.k IS NULL',
    '@.k > 2',
    '@.k < 4::int8',
    '@.k IN (1, 2, NULL)',
    '@.id % 10 = 3',
    "@.word LIKE 'w1%'",
    "@.word > 'w2'",
    '7 <@ @.span',
  ],
  ...[
    "@.span && '[3,9)'",
    "@.spot <@ box '(0,0),(50,60)'",
    '(@.k = 1 OR @.big = 2)',
    'NOT @.k = 3',
    'true',
  ],
];

const LINKS = [
  'a.k = b.k',
  'a.big = b.k',
  'a.word = b.word',
  'a.id = b.id + 1',
  'a.k <@ b.span',
  'a.span && b.span AND a.k = b.big',
  'a.k < b.big',
];

/** Statements that make two tables, and then join, group, nest and sort them. */
export function randomQueries(seed: number, count: number): string[] {
  const pick = picker(seed);
  const table = (): string =>
    pick(['plain', 'indexed', 'indexed', '(SELECT * FROM indexed WHERE id < 40)']);
  const filter = (alias: string): string => pick(FILTERS).replaceAll('@.', `${alias}.`);
  const key = (): string => pick(['a.k', 'a.big', 'a.word', 'a.span', 'a.id % 10']);
  const order = (): string =>
    pick([`${key()} ${pick(['', 'DESC', 'NULLS FIRST'])}`, 'a.spot <-> point(40, 40)']);
  const join = (): string => pick([`JOIN`, 'LEFT JOIN', 'RIGHT JOIN']);
  const shapes = [
    () =>
      `SELECT a.id FROM ${table()} a WHERE ${filter('a')} AND ${filter('a')} ORDER BY ${order()}, a.id LIMIT ${pick([3, 50])} OFFSET ${pick([0, 2])}`,
    () =>
      `SELECT count(*), sum(a.id), sum(b.id) FROM ${table()} a ${join()} ${table()} b ON ${pick(LINKS)} AND ${filter(pick(['a', 'b']))} WHERE ${filter(pick(['a', 'b']))}`,
    () =>
      `SELECT count(*), sum(a.id * b.id), sum(c.id) FROM ${table()} a ${join()} ${table()} b ON ${pick(LINKS)} ${join()} plain c ON c.k = ${pick(['a', 'b'])}.big AND ${filter('c')}`,
    () =>
      `SELECT count(a.id), count(b.id) FROM ${table()} a FULL JOIN ${table()} b ON ${pick(LINKS.slice(0, 4))} AND ${filter('b')} WHERE ${filter('a')} OR a.id IS NULL`,
    () =>
      `SELECT a.id, b.id FROM ${table()} a ${join()} ${table()} b ON ${pick(LINKS)} ORDER BY ${order()}, a.id, b.id LIMIT 5`,
    () =>
      `SELECT a.id FROM ${table()} a WHERE ${pick(['', 'NOT'])} EXISTS (SELECT FROM ${table()} b WHERE ${pick(LINKS)} AND ${filter('b')})`,
    () =>
      `SELECT a.id, a.k ${pick(['IN', 'NOT IN', '> ALL'])} (SELECT b.k FROM ${table()} b WHERE ${filter('b')} AND ${pick([...LINKS, 'true'])}) FROM plain a`,
    () =>
      `SELECT a.id, (SELECT b.id FROM ${table()} b WHERE ${pick(LINKS)} ORDER BY b.spot <-> a.spot, b.id LIMIT 1) FROM plain a`,
    () =>
      `SELECT ${key()}, count(*), max(a.word), sum(DISTINCT a.k) FROM ${table()} a WHERE ${filter('a')} GROUP BY 1`,
    () =>
      `SELECT a.id, rank() OVER (PARTITION BY ${key()} ORDER BY ${order()}) FROM ${table()} a WHERE ${filter('a')}`,
    () =>
      `SELECT a.k FROM ${table()} a WHERE ${filter('a')} ${pick(['UNION', 'EXCEPT', 'INTERSECT'])} ${pick(['', 'ALL'])} SELECT b.big FROM plain b WHERE ${filter('b')}`,
  ];
  const queries = Array.from({ length: count }, () => pick(shapes)());
  const indexes = INDEXES.map((index) => `CREATE INDEX ON indexed ${index}`);
  return [...TABLES, ...indexes, 'SET enable_seqscan = off', ...queries];
}
