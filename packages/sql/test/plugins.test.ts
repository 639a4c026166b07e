import type { SpgistQuery } from '@coppice/am-spgist';
import { checkCatalog } from '@coppice/catalog';
import { definePlugin } from '@coppice/core';
import { internal, objectToSql, type Session } from '@coppice/sql';
import { expect, test } from 'vitest';
import { hash } from '../../../examples/plugins/hash/index';
import { octree } from '../../../examples/plugins/octree/index';
import { trigram } from '../../../examples/plugins/trigram/index';
import { crashCopy, temporaryPath } from '../../../test/support/databases';
import { newSession } from './support';

/** Expects a query to use an index, and to give the rows of a full scan. */
function expectIndexed({ execute, query }: Session, index: string, statement: string): void {
  execute('RESET ALL; SET enable_indexscan = off');
  const scanned = query(statement).texts();
  execute('RESET ALL; SET enable_seqscan = off');
  expect(query(`EXPLAIN ${statement}`).arrays().join()).toContain(index);
  expect(scanned.length).toBeGreaterThan(0);
  expect(query(statement).texts()).toEqual(scanned);
}

test("a third party's types, operators, classes and method work with no more code", () => {
  const session = newSession(':memory:', octree, trigram, hash);
  session.execute(`
    CREATE TABLE stars (id int, name text, at point3);
    INSERT INTO stars SELECT g, md5(g::text), format('(%s,%s,%s)', g % 10, g % 13, g / 100)::point3 FROM generate_series(1, 1000) g;
    CREATE INDEX by_place ON stars USING spgist (at);
    CREATE INDEX by_name ON stars USING gist (name trigram_ops (siglen = 32));
    CREATE INDEX by_id ON stars USING hash (id)`);
  expectIndexed(
    session,
    'by_place',
    "SELECT at FROM stars WHERE at <@ '(1,1,1),(3,3,3)' ORDER BY id",
  );
  expectIndexed(session, 'by_place', "SELECT at <-> '(2.2,3.1,4.4)' FROM stars ORDER BY 1 LIMIT 5");
  expectIndexed(session, 'by_name', "SELECT id FROM stars WHERE name @> 'abc' ORDER BY id");
  expectIndexed(
    session,
    'by_id',
    'SELECT name FROM generate_series(7, 9) g JOIN stars ON id = g ORDER BY 1',
  );
  expect(checkCatalog(session.database)).toEqual([]);
});

test('an SP-GiST class can be assembled from the functions of a plugin', () => {
  type Inner = { prefix: number };
  const allows = ({ conditions }: SpgistQuery, low: number, high: number): boolean =>
    conditions.every(({ operator, operand }) =>
      operator === '<' ? low < Number(operand) : low <= Number(operand) && Number(operand) <= high,
    );
  const hooks = {
    halves_config: () => ({ nodeCount: 2 }),
    halves_choose: (n: number, { prefix }: Inner) => ({
      kind: 'descend',
      node: Number(n > prefix),
    }),
    halves_split: (all: number[]) => ({
      prefix: Math.floor((Math.min(...all) + Math.max(...all)) / 2),
    }),
    halves_inner: ({ prefix }: Inner, query: SpgistQuery) =>
      [allows(query, -Infinity, prefix), allows(query, prefix + 1, Infinity)].flatMap(
        (fits, node) => (fits ? { node } : []),
      ),
    halves_leaf: (n: number, query: SpgistQuery) => allows(query, n, n),
  };
  const functions = Object.entries(hooks).map(([name, call]) => ({
    name,
    call,
    parameters: [internal, internal],
    returns: internal,
  }));
  const session = newSession(':memory:', definePlugin({ name: 'halves', functions }));
  const head =
    'CREATE OPERATOR CLASS halves_ops FOR TYPE int USING spgist AS OPERATOR 1 <, OPERATOR 3 =';
  const support = functions.map(({ name }, at) => `FUNCTION ${at + 1} ${name}(internal, internal)`);
  expect(() => session.query(`${head}, ${support.slice(0, 3)}`)).toThrow(
    expect.objectContaining({ code: '42P17' }),
  );
  session.execute(`
    ${head}, ${support};
    CREATE TABLE t AS SELECT g * 7 % 2000 AS n FROM generate_series(1, 2000) g;
    CREATE INDEX t_n ON t USING spgist (n halves_ops);
    INSERT INTO t SELECT generate_series(-500, 5)`);
  expectIndexed(session, 't_n', 'SELECT n FROM t WHERE n < 9 OR n = 1500 ORDER BY n + 0');
  expect(session.database.check()).toEqual([]);
  expect(checkCatalog(session.database)).toEqual([]);
});

test('CREATE EXTENSION succeeds for what a loaded plugin provides, and for nothing else', () => {
  const { query } = newSession(':memory:', definePlugin({ name: 'ci', extensions: ['citext'] }));
  expect(query('CREATE EXTENSION citext').command).toBe('CREATE EXTENSION');
  expect(query('DROP EXTENSION citext').notices).toHaveLength(1);
  expect(() => query('CREATE EXTENSION ltree')).toThrow(
    expect.objectContaining({ code: '0A000', detail: expect.stringContaining('citext') }),
  );
  expect(() => newSession().query('CREATE EXTENSION citext')).toThrow(/citext/);
});

test("a class that names a plugin's support functions gets the hooks of that plugin's class", () => {
  const [model] = trigram.classes!;
  const named = {
    ...trigram,
    classes: [{ ...model, supportFunctions: { 1: 'tri_consistent', 2: 'tri_union' } }],
  };
  const session = newSession(':memory:', named);
  session.execute(`
    CREATE OPERATOR CLASS mine FOR TYPE text USING gist AS
      OPERATOR 7 @>, FUNCTION 1 tri_consistent, FUNCTION 2 tri_union;
    CREATE TABLE notes AS SELECT md5(g::text) body FROM generate_series(1, 300) g;
    CREATE INDEX by_body ON notes USING gist (body mine)`);
  expectIndexed(session, 'by_body', `SELECT body FROM notes WHERE body @> 'c4ca' ORDER BY 1`);
});

test("an index of a method that SQL has named is recovered, and dumped, as its plugin's", () => {
  const path = temporaryPath();
  const { execute, database } = newSession(path);
  execute(`
    CREATE ACCESS METHOD trie TYPE INDEX HANDLER spghandler;
    CREATE OPERATOR CLASS words DEFAULT FOR TYPE text USING trie AS OPERATOR 28 ^@, FUNCTION 1 spg_text_config;
    CREATE TABLE notes (body text);
    CREATE INDEX by_body ON notes USING trie (body);
    CHECKPOINT;
    INSERT INTO notes VALUES ('hazel'), ('oak')`);
  const recovered = newSession(crashCopy(path));
  expect(recovered.database.statistics().recordsRedone).toBeGreaterThan(0);
  expectIndexed(recovered, 'by_body', `SELECT body FROM notes WHERE body ^@ 'ha'`);
  expect(recovered.database.check()).toEqual([]);

  const statements = database.schema.objects.flatMap(
    (one) => objectToSql(database, one)!.statements,
  );
  expect(statements[0]).toBe('CREATE ACCESS METHOD trie TYPE INDEX HANDLER spghandler');
  expect(newSession().execute(statements.join(';'))).toHaveLength(3);
  for (const each of [database, recovered.database]) each.close();
});
