// What the package `coppice` and the command load unasked must leave a program's own names alone.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { btree } from '@coppice/am-btree';
import { int4, type Plugin } from '@coppice/core';
import { createSession, loadParser } from '@coppice/sql';
import { expect, test } from 'vitest';
import { firstParty } from '../src/open';
import { codeOf, openChecked } from './support/databases';
import { namesIn } from './support/declared-names';
import { pathType } from './support/paths-plugin';

await loadParser();

const openWith = (plugins: Plugin[], bytes?: Uint8Array) =>
  openChecked({ plugins: [firstParty, ...plugins] }, bytes);
const added = firstParty.includes!.filter((plugin) => plugin.yields);
const types = added.flatMap((plugin) =>
  (plugin.types ?? []).map(({ name }) => [plugin.name, name]),
);
const methods = added.flatMap((plugin) =>
  (plugin.methods ?? []).map(({ name }) => [plugin.name, name]),
);

test('every name that Coppice 0.1 did not declare yields', () => {
  const listed = gunzipSync(readFileSync(new URL('support/names-0.1.txt.gz', import.meta.url)));
  const released = new Set(String(listed).split('\n'));
  const names = [...namesIn(openWith([]).registry)];
  expect(names.filter(([, yields]) => yields).length).toBeGreaterThan(100);
  expect(names.filter(([name, yields]) => yields === released.has(name))).toEqual([]);
});

test.each(types)(
  "a program's own plugin %s, with a type %s, wins and keeps its files",
  (plugin, name) => {
    const own = { name: plugin, types: [pathType(1, { name })] };
    const db = openWith([own]);
    createSession(db).execute(
      `CREATE TABLE t (v ${name} PRIMARY KEY); INSERT INTO t VALUES ('my own')`,
    );
    expect(openWith([own], db.export()).table('t').all()).toEqual([{ v: 'my own' }]);
    expect(codeOf(() => openWith([], db.export()))).toBe('42704');
  },
);

test.each(types)('%s gives the name %s to a domain', (_, name) => {
  const db = openWith([]);
  createSession(db).execute(
    `CREATE DOMAIN ${name} AS text; CREATE TABLE t AS SELECT 'my own'::${name} AS v`,
  );
  expect(openWith([], db.export()).table('t').all()).toEqual([{ v: 'my own' }]);
});

test.each(methods)(
  "a program's own plugin %s, with a method %s, wins and keeps its files",
  (plugin, name) => {
    const [method] = btree.methods!;
    const classes = [{ ...method.classFor!(int4)!, method: name }];
    const own = {
      name: plugin,
      methods: [{ ...method, name, default: false, classFor: undefined }],
      classes,
    };
    const db = openWith([own]);
    db.createTable('t', { n: int4 }).createIndex('i', { on: 'n', using: name, unique: true });
    expect(db.registry.classes.filter((one) => one.method === name)).toEqual(classes);
    expect(codeOf(() => openWith([], db.export()))).toBe('42704');
  },
);

test("a program's own functions and operators win over all that yield", () => {
  const { registry } = openWith([]);
  const mine = <Declaration extends object>(all: readonly Declaration[]) =>
    all
      .filter((one) => registry.originOf(one)?.yields)
      .map((one) => ({ ...one, yields: undefined }));
  const [functions, operators] = [mine(registry.functions), mine(registry.operators)];
  const other = openWith([{ name: 'mine', functions, operators }]).registry;
  expect(
    [...other.functions, ...other.operators].filter((one) => other.originOf(one)?.yields),
  ).toEqual([]);
});

test("a SQL function similarity is called in place of the trigrams'", () => {
  const session = createSession(openWith([]));
  session.execute('CREATE FUNCTION similarity(text, text) RETURNS int4 RETURN 7');
  expect(session.query(`SELECT similarity('a', 'b')`).rows).toEqual([{ similarity: 7 }]);
});

test.each([
  ['inet', 'text', `'1.2.3.4'`],
  ['jsonb', 'int4', `'1'`],
  ['geometry', 'point', `'(1,2)'`],
  ['similarity', 'int4, int4', '1, 2'],
  ['host', 'text', `'a'`],
])('the name %s alone means the SQL function of (%s)', (name, parameters, args) => {
  const session = createSession(openWith([]));
  session.execute(`
    DROP FUNCTION IF EXISTS ${name};
    CREATE FUNCTION ${name}(${parameters}) RETURNS int4 RETURN 7;
    COMMENT ON FUNCTION ${name} IS 'mine'`);
  const result = `SELECT ${name}(${args}), prorettype::regtype FROM pg_proc WHERE oid = '${name}'::regproc`;
  expect(session.query(result).texts()).toEqual([['7', 'integer']]);
  session.execute(`DROP FUNCTION ${name}`);
  expect(session.database.schema.objects).toEqual([]);
});

test.each([
  'FUNCTION IF EXISTS similarity(text, text)',
  'FUNCTION IF EXISTS st_point',
  'PROCEDURE IF EXISTS set_limit',
  'TYPE IF EXISTS geometry',
  'DOMAIN IF EXISTS geometry',
  'OPERATOR IF EXISTS % (text, text)',
  'OPERATOR CLASS IF EXISTS gist_trgm_ops USING gist',
  'OPERATOR FAMILY IF EXISTS gist_trgm_ops USING gist',
  'CAST IF EXISTS (point AS geometry)',
])('DROP %s passes over what yields, as a script that then makes its own expects', (what) => {
  const session = createSession(openWith([]));
  expect(session.query(`DROP ${what}`).notices).toHaveLength(1);
  expect(() => session.query(`DROP ${what.replace(' IF EXISTS', '')}`)).toThrow();
});

test('quoting and || write a value as its cast to text does', () => {
  const query = `SELECT quote_literal(true), quote_nullable(false), quote_nullable(NULL::bool),
    quote_literal('1.2.3.4'::inet), '1.2.3.4'::inet || 'x', 'x' || '1.2.3.4'::inet, concat(true)`;
  expect(createSession(openWith([])).query(query).texts()).toEqual([
    ["'true'", "'false'", 'NULL', "'1.2.3.4/32'", '1.2.3.4/32x', 'x1.2.3.4/32', 't'],
  ]);
});
