// What the oracle cannot be asked. The expected values are those of PostgreSQL 18 with ICU.
import { date, interval, timestamp, timestamptz } from '@coppice/core';
import { ScriptSplitter, expressionToSql, type Session } from '@coppice/sql';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { newSession, outcomeOf } from './support';

let session: Session;
beforeEach(() => void (session = newSession()));
afterEach(() => session.database.close());

const texts = (query: string) => session.query(query).texts();
const codeOf = (query: string) => (outcomeOf(session, query) as { code?: string }).code;

test.each([
  [`upper('i' COLLATE "tr-x-icu")`, 'İ'],
  [`lower('Iİ' COLLATE "tr-x-icu")`, 'ıi'],
  [`initcap('istanbul' COLLATE "tr-x-icu")`, 'İstanbul'],
  [`'I' COLLATE "tr-x-icu" ILIKE 'i'`, 'f'],
  [`'İ' COLLATE "tr-x-icu" ILIKE 'i'`, 't'],
  [`upper('ß' COLLATE "de-x-icu") || upper('ß')`, 'SSß'],
  [`lower('ΟΔΟΣ' COLLATE "unicode") || lower('ΟΔΟΣ')`, 'οδοςοδοσ'],
  [`initcap('it''s ǆ a_b' COLLATE "en-x-icu")`, "It's ǅ A_b"],
  [`initcap('ijs' COLLATE "nl-x-icu")`, 'IJs'],
  [`upper('é' COLLATE ucs_basic)`, 'é'],
  [`upper('é' COLLATE pg_c_utf8)`, 'É'],
])('%s is %s', (expression, expected) => {
  expect(texts(`SELECT ${expression}`)).toEqual([[expected]]);
});

test.each([
  `SELECT 'a' ~ '(?b)a'`,
  `SELECT 'a' ~ '[[.space.]]'`,
  `SELECT 'b' ~ '(a)?b\\1'`,
  `SELECT to_char(interval '1 day', 'J')`,
  `SELECT upper('ß' COLLATE pg_unicode_fast)`,
  `CREATE TABLE t (a int[] CHECK (num_nulls(VARIADIC a) = 0))`,
  `CREATE TABLE t (a text DEFAULT 'pg_class'::regclass::text)`,
])('what is understood only in part is refused: %s', (statement) => {
  expect(codeOf(statement)).toBe('0A000');
});

test('a default that computes a value once does so for typed writes, and is written back as it was', () => {
  const defaults = [
    `NULLIF(nextval('s'::regclass), 0)`,
    `CASE nextval('c'::regclass) WHEN 1 THEN 'a'::text WHEN 2 THEN 'b'::text ELSE NULL::text END`,
    `(nextval('d'::regclass) IS DISTINCT FROM 2)`,
  ];
  session.execute(`CREATE SEQUENCE s; CREATE SEQUENCE c; CREATE SEQUENCE d;
    CREATE TABLE t (a int8 DEFAULT ${defaults[0]}, b text DEFAULT ${defaults[1]}, c bool DEFAULT ${defaults[2]})`);
  const table = session.database.table('t');
  table.insertMany([{}, {}, {}]);
  expect(texts('TABLE t')).toEqual([
    ['1', 'a', 't'],
    ['2', 'b', 'f'],
    ['3', null, 't'],
  ]);
  expect(
    table.info.columns.map((column) => expressionToSql(session.database, column.default!)),
  ).toEqual(defaults);
});

test('a NUL in a statement is refused, and does not end it', () => {
  session.execute('CREATE TABLE t (a int); INSERT INTO t VALUES (1), (2)');
  expect(codeOf('DELETE FROM t\0 WHERE a = 1')).toBe('22021');
  expect(texts('TABLE t')).toHaveLength(2);
});

test('Infinity is a time, and no other number is', () => {
  for (const type of [date, timestamp, timestamptz, interval]) {
    const shown = (input: number) => type.format(type.input(input as never) as never);
    expect([shown(Infinity), shown(-Infinity)]).toEqual(['infinity', '-infinity']);
    for (const other of [0, NaN])
      expect(() => shown(other)).toThrow(expect.objectContaining({ code: '42804' }));
  }
  expect(session.query('SELECT now() < $1', [Infinity]).texts()).toEqual([['t']]);
});

test.each(['timestamp', 'timestamptz'])('a %s is searched by a date beyond its range', (type) => {
  session.execute(`
    CREATE TABLE t (at ${type} PRIMARY KEY);
    INSERT INTO t VALUES ('-infinity'), ('2020-01-01'), ('294276-12-31 23:59:59.999999'), ('infinity');
    SET enable_seqscan = off`);
  const count = (operator: string) =>
    texts(`SELECT * FROM t WHERE at ${operator} date '300000-01-01'`).length;
  expect(['<', '<=', '=', '>=', '>'].map(count)).toEqual([3, 3, 0, 1, 1]);
});

test('an index on the text of a float or an enum stays true to its rows', () => {
  const { database } = session;
  session.execute(`
    CREATE TYPE mood AS ENUM ('sad');
    CREATE TABLE t (x float8, m mood);
    INSERT INTO t VALUES (0.30000000000000004, 'sad')`);
  for (const name of ['x', 'm']) {
    const expression = {
      kind: 'cast',
      type: 'text',
      arguments: [{ kind: 'column', name }],
    } as const;
    database.table('t').createIndex(`by_${name}`, { on: { expression }, unique: true });
  }
  session.execute(`SET extra_float_digits = 0; ALTER TYPE mood RENAME VALUE 'sad' TO 'blue'`);
  expect(codeOf('INSERT INTO t (x) SELECT x FROM t')).toBe('23505');
  expect(codeOf('INSERT INTO t (m) SELECT m FROM t')).toBe('23505');
  expect(database.check()).toEqual([]);
});

/** The rows of a COPY, or its SQLSTATE. They must not depend on where the data is cut. */
function copied(data: string, options = ''): unknown {
  session.execute('CREATE TABLE IF NOT EXISTS t (a text)');
  const [whole, cut] = [{ data }, { chunks: data.split('') }].map((given) => {
    session.execute('TRUNCATE t');
    try {
      session.run({ kind: 'sql', text: `COPY t FROM stdin ${options}`, line: 1, ...given });
      return texts('TABLE t').flat();
    } catch (error) {
      expect(texts('TABLE t')).toEqual([]);
      return (error as { code: string }).code;
    }
  });
  expect(cut).toEqual(whole);
  return whole;
}

test.each([
  ['a\\\nb\nc\n', ['a\nb', 'c']],
  ['a\\\\\nb', ['a\\', 'b']],
  ['\\357\\273\\277a\n\\357\\277\\275\n', ['\ufeffa', '\ufffd']],
  ['\\xc3\\251\\x\\q\\501\n', ['éxqA']],
  ['a\r\n\\N\r\n\\\\N\r\n', ['a', null, '\\N']],
  ['a\rb\r', ['a', 'b']],
  ['a\n\\.\nb\n', ['a']],
  ['a\\', ['a']],
  ['a\nb\r\n', '22P04'],
  ['a\nb\rc\n', '22P04'],
  ['a\\.b\n', '22P04'],
  ['a\n\\303\n', '22021'],
  ['\\0\n', '22021'],
])('COPY reads %j as %j', (data, expected) => {
  expect(copied(data)).toEqual(expected);
});

test('COPY checks its header, its delimiter and its text for NULL', () => {
  expect(copied('a\nx\n', '(HEADER match)')).toEqual(['x']);
  expect(copied('b\nx\n', '(HEADER match)')).toBe('22P04');
  expect(copied('x\n', `(DELIMITER 'n')`)).toBe('22023');
  expect(copied('x\n', `(DELIMITER ',', NULL 'a,b')`)).toBe('22023');
});

test("COPY reads an interval by its column's fields", () => {
  session.execute(
    'CREATE TABLE t (a interval minute to second, b interval day); COPY t FROM stdin;\n2:03\t4\n\\.',
  );
  expect(texts('TABLE t')).toEqual([['00:02:03', '4 days']]);
});

test('COPY stores each row before it asks for more data', () => {
  session.execute('CREATE TABLE t (a int)');
  const counts: number[] = [];
  function* chunks() {
    for (const line of ['1\n', '2\n', '3\n']) {
      counts.push(session.database.table('t').count());
      yield line;
    }
  }
  session.run({ kind: 'sql', text: 'COPY t FROM stdin', line: 1, chunks: chunks() });
  expect(counts).toEqual([0, 1, 2]);
});

test('a splitter hands the data of a COPY to its spool', () => {
  const kept: string[] = [];
  const spool = {
    add: (lines: string) => void kept.push(lines),
    [Symbol.iterator]: () => kept.values(),
  };
  const splitter = new ScriptSplitter({ spool: () => spool });
  const statements = [...'COPY t FROM stdin;\na\nb\\.\n\\.\nSELECT 1;\n'].flatMap((each) =>
    splitter.push(each),
  );
  expect(statements).toMatchObject([{ chunks: spool }, { text: 'SELECT 1', line: 5 }]);
  expect(kept.join('')).toBe('a\nb\\.\n');
});
