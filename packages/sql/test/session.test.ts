import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkCatalog } from '@coppice/catalog';
import { int4, open, text } from '@coppice/core';
import { createSession, splitScript, type Session } from '@coppice/sql';
import { point } from '@coppice/types-geo';
import { expect, test, vi } from 'vitest';
import { newSession, outcomeOf, plugins } from './support';

const failure = (code: string, fields: object = {}): unknown =>
  expect.objectContaining({ code, ...fields });

function withPlaces(): Session {
  const session = newSession();
  session.execute(`
    CREATE TABLE places AS SELECT g AS id, 'p' || g AS name, point(g % 100, g / 100) AS at, int4range(g, g + 2) AS span
      FROM generate_series(1, 3000) g;
    CREATE INDEX places_id ON places (id);
    CREATE INDEX places_name ON places USING spgist (name);
    CREATE INDEX places_at ON places USING gist (at);
    CREATE INDEX places_span ON places USING gist (span);
    ANALYZE`);
  return session;
}

test('a result has its tag, its columns, and its rows as values and as text', () => {
  const { query } = newSession();
  query('CREATE TABLE t (n int8, __proto__ point)');
  const result = query("INSERT INTO t VALUES (1, '(1,2)'), (NULL, NULL) RETURNING *");
  expect(result).toMatchObject({
    command: 'INSERT',
    tag: 'INSERT 0 2',
    rowCount: 2,
    returnsRows: true,
  });
  expect(result.columns.map(({ name, type }) => `${name} ${type.name}`)).toEqual([
    'n int8',
    '__proto__ point',
  ]);
  expect(Object.entries(result.rows[0])).toEqual([
    ['n', 1n],
    ['__proto__', { x: 1, y: 2 }],
  ]);
  expect(result.texts()).toEqual([
    ['1', '(1,2)'],
    [null, null],
  ]);
  expect(query('DELETE FROM t')).toMatchObject({ tag: 'DELETE 2', returnsRows: false, rows: [] });
  expect(query('DROP TABLE IF EXISTS nope').notices).toHaveLength(1);
});

test('parameters take their types from where they stand, and else from their values', () => {
  const { sql, query, prepare } = withPlaces();
  const hostile = "'; DROP TABLE places; --";
  expect(sql`SELECT ${hostile} AS a, ${1} + 1 AS b, ${2n} AS c, ${[1.5]} AS d`.rows).toEqual([
    { a: hostile, b: 2, c: 2n, d: [1.5] },
  ]);
  expect(
    sql`SELECT name FROM places WHERE id = ANY (${[2, 3]}) ORDER BY id LIMIT ${1}`.rows,
  ).toEqual([{ name: 'p2' }]);
  const inside = prepare('SELECT count(*) FROM places WHERE at <@ $1');
  expect(inside.run([{ minX: 1, minY: 1, maxX: 2, maxY: 3 }]).arrays()).toEqual([[6n]]);
  expect(inside.run([{ center: { x: 5, y: 5 }, radius: 1 }]).arrays()).toEqual([[5n]]);
  const holding = prepare('SELECT count(*) FROM places WHERE span @> $1');
  expect([7, '[7,9)', null].map((value) => holding.run([value]).arrays()[0][0])).toEqual([
    2n,
    1n,
    0n,
  ]);
  expect(() => query('SELECT $2', [1])).toThrow(failure('42P02'));
  expect(() => query('SELECT $1', [1, 2])).toThrow(failure('08P01'));
  expect(() => query('SELECT 1; SELECT 2')).toThrow(failure('42601'));
});

test('a prepared statement follows the schema', () => {
  const { query, prepare } = newSession();
  query('CREATE TABLE t AS SELECT 1 AS a');
  const all = prepare('SELECT * FROM t');
  expect(all.run().rows).toEqual([{ a: 1 }]);
  query('ALTER TABLE t ADD b int DEFAULT 2');
  expect(all.run().rows).toEqual([{ a: 1, b: 2 }]);
});

test('a stream makes rows only as they are read', () => {
  const [first, second] = newSession().stream(
    'SELECT 10 / (3 - g) AS n FROM generate_series(1, 1000000000) g',
  );
  expect([first, second]).toEqual([{ n: 5 }, { n: 10 }]);
});

test('an error gives its position in characters', () => {
  const { query } = newSession();
  expect(() => query("SELECT 'é😀', nope")).toThrow(failure('42703', { position: 14 }));
  expect(() => query("SELECT 'é😀' FROM FROM")).toThrow(failure('42601', { position: 18 }));
});

test('deep nesting and endless recursion are error 54001, and leave the session usable', () => {
  const { query } = newSession();
  query("CREATE FUNCTION again(n int) RETURNS int LANGUAGE sql AS 'SELECT again(n + 1)'");
  const deep = [
    `SELECT ${'abs('.repeat(50_000)}1${')'.repeat(50_000)}`,
    `SELECT 1${'+1'.repeat(50_000)}`,
    `SELECT 1${' UNION SELECT 1, 2'.repeat(9000)}`,
    `SELECT ${'('.repeat(100)}1${`${'+1'.repeat(300)})`.repeat(100)}`,
    `SELECT true${' BETWEEN true AND true IS TRUE'.repeat(9000)}`,
  ];
  for (const statement of [...deep, 'SELECT again(1)'])
    expect(() => query(statement)).toThrow(failure('54001'));
  expect(query(`SELECT 1${'+1'.repeat(400)}`).arrays()).toEqual([[401]]);
});

test.each([
  'CREATE VIEW v AS SELECT 1',
  'CREATE TABLE p (a int) PARTITION BY RANGE (a)',
  'CREATE TABLE g (a int GENERATED ALWAYS AS (1) STORED)',
  'CREATE TABLE u (a int UNIQUE NULLS NOT DISTINCT)',
  'SELECT 1 GROUP BY ROLLUP (1)',
  'SELECT * FROM pg_am TABLESAMPLE SYSTEM (1)',
  "CREATE FUNCTION f() RETURNS int LANGUAGE plpgsql AS ''",
  'DELETE FROM pg_am',
  "SET datestyle = 'German'",
  "SELECT '{}'::jsonb",
  "SELECT to_tsvector('a')",
  'SELECT * FROM pg_stat_activity',
  'SELECT * FROM information_schema.tables',
  'SET wal_level = minimal',
  "SELECT point_send('(1,2)')",
  'COMMENT ON TYPE int4multirange IS NULL',
  'CREATE TABLE e (a int[], EXCLUDE USING gin (a WITH &&))',
])('%s is refused as not supported', (statement) => {
  expect(outcomeOf(newSession(), statement)).toMatchObject({ code: '0A000' });
});

test('conditions, joins, prefixes and distances use indexes, and other equalities a hash', () => {
  const { query } = withPlaces();
  const plan = (statement: string): string =>
    query(`EXPLAIN (COSTS OFF) ${statement}`).arrays().join('\n');
  expect(plan('SELECT * FROM places WHERE 7::int8 = id')).toContain('using places_id');
  expect(plan('SELECT max(id) FROM places')).toContain('using places_id');
  expect(plan("SELECT * FROM places WHERE name LIKE 'p299%'")).toContain('using places_name');
  expect(plan('SELECT * FROM places ORDER BY point(1, 1) <-> at LIMIT 3')).toContain(
    'using places_at',
  );
  expect(
    plan('SELECT * FROM places WHERE id % 2 = 0 ORDER BY at <-> point(1, 1) LIMIT 3'),
  ).toContain('using places_at');
  expect(plan('SELECT * FROM places b JOIN generate_series(1, 9) a ON a <@ b.span')).toContain(
    'using places_span',
  );
  expect(plan('SELECT * FROM places a JOIN places b ON a.id + 1 = b.id * 2')).toContain(
    'Hash Join',
  );
  expect(query('EXPLAIN ANALYZE SELECT * FROM places WHERE id < 4').arrays()[0][0]).toContain(
    'actual rows=3 loops=1',
  );
});

test('a clause that changes nothing here says so', () => {
  const { query } = newSession();
  const statements = [
    'CREATE TABLE t (a int CONSTRAINT needed NOT NULL)',
    'ALTER TABLE t ALTER a SET STATISTICS 10',
    'CREATE FUNCTION f() RETURNS int COST 5 RETURN 1',
    'ALTER TABLE t ALTER a SET (n_distinct = 5)',
    'ALTER TABLE t REPLICA IDENTITY FULL',
    'DROP EXTENSION btree_gist',
    'VACUUM VERBOSE t',
    'EXPLAIN VERBOSE SELECT 1',
    'SET enable_sort = off',
  ];
  for (const statement of statements)
    expect(query(statement).notices).toEqual([expect.stringContaining('no effect')]);
});

test("lifting a domain's NOT NULL warns of each column that loses its own", () => {
  const { query, execute } = newSession();
  execute('CREATE DOMAIN d AS int NOT NULL; CREATE TABLE t (a d NOT NULL, b d PRIMARY KEY)');
  expect(query('ALTER DOMAIN d DROP NOT NULL').notices).toEqual([expect.stringContaining('"t.a"')]);
  expect(query('ALTER DOMAIN d SET NOT NULL').notices).toEqual([]);
});

// The oracle is built to allow these, as a server is not.
test('nothing can be defined on a system catalog', () => {
  const { query } = newSession();
  for (const statement of [
    'ALTER TABLE pg_class SET (fillfactor = 50)',
    'CREATE INDEX ON pg_am (oid)',
  ])
    expect(() => query(statement)).toThrow(failure('42501'));
});

test('a change that would break the body of a function is refused, also after a dump', () => {
  const { execute, query } = newSession();
  execute(`
    SET check_function_bodies = off;
    CREATE TYPE hue AS ENUM ('red', 'blue');
    CREATE TABLE paints (h hue, n int);
    CREATE FUNCTION reds() RETURNS bigint RETURN (SELECT count(*) FROM paints WHERE h = 'red')`);
  for (const change of [
    'TABLE paints RENAME TO tins',
    'TABLE paints RENAME h TO colour',
    "TYPE hue RENAME VALUE 'red' TO 'rose'",
  ])
    expect(() => query(`ALTER ${change}`)).toThrow(failure('0A000'));
  execute("ALTER TABLE paints RENAME n TO litres; ALTER TYPE hue RENAME VALUE 'blue' TO 'navy'");
  expect(query('SELECT reds()').arrays()).toEqual([[0n]]);
});

test('an unlogged table and its indexes are empty after a crash', () => {
  const folder = mkdtempSync(join(tmpdir(), 'coppice-'));
  const { execute, database } = newSession(join(folder, 'live.db'));
  execute(`
    CREATE TABLE kept AS SELECT 1 AS n;
    CREATE UNLOGGED TABLE lost (n int PRIMARY KEY);
    INSERT INTO lost SELECT generate_series(1, 100);
    CHECKPOINT`);
  for (const end of ['', '-wal'])
    copyFileSync(join(folder, `live.db${end}`), join(folder, `crashed.db${end}`));
  database.close();
  for (const [name, count] of [
    ['live.db', 100n],
    ['crashed.db', 0n],
  ] as const) {
    const again = newSession(join(folder, name));
    expect(
      again.query('SELECT count(*), (SELECT n FROM kept) FROM lost WHERE n > 0').arrays(),
    ).toEqual([[count, 1]]);
    expect(again.database.check()).toEqual([]);
    again.database.close();
  }
  rmSync(folder, { recursive: true });
});

test('a GiST class can be written in SQL', () => {
  const { execute, query, database } = newSession();
  execute(`
    CREATE FUNCTION fits(k int4range, q int, strategy int2) RETURNS bool RETURN CASE strategy WHEN 3 THEN k @> q ELSE lower(k) < q END;
    CREATE FUNCTION cover(ks int4range[]) RETURNS int4range RETURN (SELECT range_merge(range_agg(k)) FROM unnest(ks) k);
    CREATE FUNCTION key_of(n int) RETURNS int4range RETURN int4range(n);
    CREATE FUNCTION growth(k int4range, n int4range) RETURNS float8 RETURN greatest(lower(k) - lower(n), upper(n) - upper(k), 0);
    CREATE FUNCTION alike(a int4range, b int4range) RETURNS bool RETURN a = b;
    CREATE OPERATOR CLASS span_ops FOR TYPE int USING gist AS OPERATOR 1 <, OPERATOR 3 =, FUNCTION 1 fits,
      FUNCTION 2 cover, FUNCTION 3 key_of, FUNCTION 5 growth, FUNCTION 7 alike, STORAGE int4range;
    CREATE TABLE t AS SELECT g * 7 % 1000 AS n FROM generate_series(1, 1000) g;
    CREATE INDEX t_n ON t USING gist (n span_ops);
    SET enable_seqscan = off`);
  const statement = 'SELECT n FROM t WHERE n < 2 OR n = 500 ORDER BY n + 0';
  expect(query(`EXPLAIN ${statement}`).arrays().join()).toContain('t_n');
  expect(query(statement).arrays().flat()).toEqual([0, 1, 500]);
  expect(database.check()).toEqual([]);
});

test('what pg_dump writes loads', () => {
  const { execute, query } = newSession();
  execute(String.raw`\restrict abc
SET statement_timeout = 0;
SET client_encoding = 'UTF8';
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
CREATE EXTENSION IF NOT EXISTS btree_gist WITH SCHEMA public;
COMMENT ON EXTENSION btree_gist IS 'x';
CREATE TYPE public.mood AS ENUM ('sad');
ALTER TYPE public.mood OWNER TO postgres;
SET default_table_access_method = heap;
CREATE TABLE public.t (id integer NOT NULL, k bigint NOT NULL, note text COLLATE pg_catalog."C", m public.mood);
ALTER TABLE public.t OWNER TO postgres;
CREATE SEQUENCE public.t_id_seq AS integer START WITH 1 INCREMENT BY 1 NO MINVALUE NO MAXVALUE CACHE 1;
ALTER SEQUENCE public.t_id_seq OWNER TO postgres;
ALTER SEQUENCE public.t_id_seq OWNED BY public.t.id;
ALTER TABLE public.t ALTER COLUMN k ADD GENERATED ALWAYS AS IDENTITY (SEQUENCE NAME public.t_k_seq START WITH 5 CACHE 1);
ALTER TABLE ONLY public.t ALTER COLUMN id SET DEFAULT nextval('public.t_id_seq'::regclass);
COPY public.t (id, k, note, m) FROM stdin;
1	1	a\tb\\N\303\251	sad
2	2	\N	\N
\.
SELECT pg_catalog.setval('public.t_id_seq', 2, true);
ALTER TABLE ONLY public.t ADD CONSTRAINT t_pkey PRIMARY KEY (id);
\unrestrict abc
INSERT INTO t DEFAULT VALUES`);
  expect(query('SELECT * FROM t ORDER BY id').arrays()).toEqual([
    [1, 1n, 'a\tb\\Né', 'sad'],
    [2, 2n, null, null],
    [3, 5n, null, null],
  ]);
  expect(() => execute('COPY t (id) FROM stdin;\n7\n8\t9\n\\.')).toThrow(failure('22P04'));
  expect(query('SELECT count(*) FROM t').arrays()).toEqual([[3n]]);
});

test("pg_dump's database, owners and privileges are passed over with a warning, in a dump alone", () => {
  const { execute, query } = newSession();
  const dump = String.raw`\restrict abc
SET client_min_messages = warning;
DROP DATABASE IF EXISTS "my-app";
CREATE DATABASE "my-app" WITH TEMPLATE = template0 LOCALE_PROVIDER = libc LOCALE = 'nb_NO.UTF-8';
ALTER DATABASE "my-app" OWNER TO postgres;
\unrestrict abc
\encoding SQL_ASCII
\connect -reuse-previous=on "dbname='my-app'"
\restrict abc
DROP EXTENSION IF EXISTS btree_gist;
CREATE TABLE public.bare ();
COPY public.bare  FROM stdin;


\.
REVOKE ALL ON TABLE public.bare FROM postgres;
GRANT SELECT ON TABLE public.bare TO PUBLIC;
\unrestrict abc`;
  expect(execute(dump).flatMap(({ notices }) => notices)).toEqual(
    ['my-app', 'nb_NO', 'owners', 'privileges'].map((word) => expect.stringContaining(word)),
  );
  for (const script of ['GRANT ALL ON bare TO PUBLIC', 'CREATE DATABASE d', '\\connect d', dump])
    expect(() => execute(script)).toThrow(failure('0A000'));
  expect(query('SELECT count(*) FROM bare').arrays()).toEqual([[2n]]);
});

test('SQL and the typed API share their objects, which need no parser after reopening', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'coppice-'));
  const path = join(folder, 'shared.db');
  const session = newSession(path);
  session.database
    .createTable('typed', { name: text, n: int4, at: point })
    .insert({ name: 'a', n: 1, at: { x: 1, y: 2 } });
  session.execute(`
    CREATE DOMAIN positive AS int CHECK (VALUE > 0);
    CREATE TYPE size AS (w positive, h int);
    CREATE FUNCTION is_even(n int) RETURNS bool IMMUTABLE RETURN n % 2 = 0;
    CREATE TABLE box_of (id serial, n positive CHECK (is_even(n)), s size DEFAULT ROW(1, 2) CHECK ((s).h IN (2, 3)));
    INSERT INTO box_of (n) SELECT at[1] FROM typed`);
  expect(checkCatalog(session.database)).toEqual([]);
  session.database.close();

  vi.resetModules();
  const { sql: withoutParser } = await import('@coppice/sql');
  const bare = open(path, { plugins: [withoutParser, ...plugins.slice(1)] });
  const table = bare.table('box_of');
  expect(table.get(table.insert({ n: 4 }))).toEqual({ id: 2, n: 4, s: { w: 1, h: 2 } });
  for (const row of [{ n: 3 }, { n: -2 }, { s: { w: 0, h: 2 } }, { s: '(1,9)' }])
    expect(() => table.insert(row)).toThrow(failure('23514'));
  bare.close();

  const again = createSession(open(path, { plugins, readOnly: true }));
  expect(
    splitScript('SELECT sum(n), bool_and(is_even(n)) FROM box_of').map(again.run)[0].arrays(),
  ).toEqual([[6n, true]]);
  again.database.close();
  rmSync(folder, { recursive: true });
});
