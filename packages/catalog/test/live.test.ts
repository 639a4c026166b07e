import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { btree, defineBtreeClass } from '@coppice/am-btree';
import {
  bootstrap,
  catalog,
  checkCatalog,
  formatDat,
  genbki,
  initDatabase,
  nameOfOid,
  oidsNamed,
  typeOid,
  typeWithOid,
  writeCatalog,
} from '@coppice/catalog';
import {
  column,
  definePlugin,
  defineType,
  float8,
  int4,
  int8,
  numeric,
  open,
  text,
  varchar,
  type Database,
  type ObjectKind,
} from '@coppice/core';
import { defineEnum } from '@coppice/types-enum';
import { defineRange } from '@coppice/types-range';
import { afterEach, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { furnish, plugins } from './plugins';
import { failure } from './small-catalog';

let db: Database;
beforeEach(() => {
  db = open(':memory:', { plugins });
  furnish(db);
});
afterEach(() => db.close());

function rows(table: string, column: string, value: unknown, of = db): Record<string, unknown>[] {
  return of
    .table(table)
    .where(column, '=', value as never)
    .all();
}

function everything(of: Database): unknown[] {
  return catalog.virtualTables!.map(({ name }) => [name, of.table(name).all()]);
}

describe('the live catalog', () => {
  test("shows a third party's class unasked, with its operators and support function", () => {
    const reversed = defineBtreeClass<string>({
      name: 'reversed_ops',
      description: 'Backwards.',
      type: text,
      operators: ['>', '=', '<'],
      comparisons: { '>': '<', '<': '>' },
      compare: (a, b) => text.compare!(b, a),
    });
    const other = open(':memory:', {
      plugins: [catalog, btree, definePlugin({ name: 'mine', classes: [reversed] })],
    });
    const [{ oid, opcfamily, ...opclass }] = rows('pg_opclass', 'opcname', 'reversed_ops', other);
    expect(opclass).toMatchObject({ opcmethod: 403, opcintype: 25, opcdefault: false });
    expect(rows('pg_amop', 'amopfamily', opcfamily, other)).toMatchObject([
      { amopstrategy: 1, amopopr: 666 },
      { amopstrategy: 3, amopopr: 98 },
      { amopstrategy: 5, amopopr: 664 },
    ]);
    expect(rows('pg_amproc', 'amprocfamily', opcfamily, other)).toMatchObject([{ amprocnum: 1 }]);
    expect(rows('pg_description', 'objoid', oid, other)).toMatchObject([
      { description: 'Backwards.' },
    ]);
    expect(other.table('pg_am').all()).toMatchObject([{ amname: 'btree' }]);
    other.close();
  });

  test('follows the schema, through a rollback too', () => {
    db.begin();
    db.createTable('extra', { n: int4 });
    expect(rows('pg_class', 'relname', 'extra')).toHaveLength(1);
    db.rollback();
    expect(rows('pg_class', 'relname', 'extra')).toEqual([]);
  });

  test('is read-only, and its rows are copies', () => {
    expect(() => db.table('pg_am').delete(1)).toThrow(/pg_am/);
    (rows('pg_proc', 'proname', 'int4eq')[0].proargtypes as number[]).push(1);
    expect(rows('pg_proc', 'proname', 'int4eq')[0].proargtypes).toEqual([23, 23]);
  });

  test('has the same OIDs after reopening with the plugins in another order', () => {
    const reopened = open(db.export(), { plugins: plugins.toReversed() });
    for (const { name } of catalog.virtualTables!) {
      const texts = (of: Database) =>
        of
          .table(name)
          .all()
          .map((row) => JSON.stringify(row))
          .sort();
      expect(texts(reopened)).toEqual(texts(db));
    }
    reopened.close();
  });

  test('finds OIDs by name, and names and types by OID', () => {
    const mood = db.registry.type('mood');
    expect(oidsNamed(db, 'pg_type', '_mood')).toEqual([typeOid(db, mood.array)]);
    expect(typeWithOid(db, typeOid(db, mood.array))).toBe(mood.array);
    expect(nameOfOid(db, 'pg_class', db.table('stays').info.oid)).toBe('stays');
    expect(nameOfOid(db, 'pg_class', 1259)).toBe('pg_class');
    expect(oidsNamed(db, 'pg_proc', 'int4eq')).toEqual([65]);
    expect(nameOfOid(db, 'pg_proc', 1)).toBeUndefined();
  });

  test('records what depends on a type, which only a cascade drops', () => {
    const oid = typeOid(db, db.registry.type('mood'));
    expect(rows('pg_depend', 'refobjid', oid)).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ classid: 1247, objid: oid + 1, deptype: 'i' }),
        expect.objectContaining({
          classid: 1259,
          objid: db.table('stays').info.oid,
          objsubid: 3,
          deptype: 'n',
        }),
      ]),
    );
    const { code, message, detail } = failure(() => db.drop([{ oid }]));
    expect([code, message + detail]).toEqual(['2BP01', expect.stringContaining('stays')]);
    db.drop([{ oid }], { cascade: true });
    expect(rows('pg_depend', 'refobjid', oid)).toEqual([]);
    expect(rows('pg_attribute', 'atttypid', oid)).toEqual([]);
  });
});

describe('the live catalog stays sound with', () => {
  afterEach(() => expect(checkCatalog(db)).toEqual([]));

  test('temporary tables, identities, modifiers, collations and dropped columns', () => {
    const columns = {
      id: column(int4, { identity: 'always' }),
      gone: int4,
      price: column(numeric, { modifier: [10, 2], default: '1' }),
      code: column(varchar, { modifier: [3], collation: 'en' }),
    };
    const table = db.createTable('prices', columns, { persistence: 'temporary', unique: ['code'] });
    table.dropColumn('gone');
    expect(rows('pg_class', 'relname', 'prices')).toMatchObject([{ relpersistence: 't' }]);
    expect(rows('pg_attribute', 'attrelid', table.info.oid)).toMatchObject([
      { attnum: 1, attidentity: 'a', atthasdef: false },
      { attnum: 3, atttypmod: 655366, atthasdef: true },
      { attnum: 4, atttypmod: 7, attcollation: rows('pg_collation', 'collname', 'en')[0].oid },
    ]);
  });

  test('an index on an expression, even once its function is missing', () => {
    const call = (value: number): string => `${value}`;
    const functions = [{ name: 'spell', parameters: [int4], returns: text, call }];
    const before = open(db.export(), { plugins: [...plugins, { name: 'spelling', functions }] });
    const id = { kind: 'column', name: 'id' } as const;
    const expression = { kind: 'function', name: 'spell', arguments: [id] } as const;
    const { oid } = before.table('rooms').createIndex('spelled', { on: { expression } }).info;
    db.close();
    db = open(before.export(), { plugins });
    for (const of of [before, db]) {
      expect(rows('pg_attribute', 'attrelid', oid, of)).toMatchObject([{ atttypid: 25 }]);
      expect(rows('pg_index', 'indexrelid', oid, of)).toMatchObject([{ indkey: [0] }]);
    }
    before.close();
  });

  test('the procedures, shell types and domain checks that SQL stores', () => {
    const shell = { ...int4, oid: undefined, arrayOid: undefined, aliases: [], category: 'P' };
    const routine = { name: 'tidy', parameters: [int4], returns: int4, call: () => 0 };
    const objectKinds: ObjectKind[] = [
      { name: 'function', revive: () => ({ functions: [routine] }) },
      { name: 'shell', revive: ({ name }) => ({ types: [defineType({ ...shell, name })] }) },
      {
        name: 'domain',
        revive: ({ name }) => ({
          types: [defineType({ ...shell, name, kind: 'domain', category: 'N', base: int4 })],
        }),
      },
    ];
    db.close();
    db = open(':memory:', { plugins: [catalog, { name: 'stored', objectKinds }] });
    const parameters = [{ name: 'n', type: 'int4', mode: 'inout' }];
    const data = { procedure: true, language: 'sql', body: 'SELECT n', parameters };
    const { oid } = db.createObject({ kind: 'function', name: 'tidy(int4)', data });
    db.createObject({ kind: 'shell', name: 'later', data: null });
    const checks = [{ name: 'positive', check: null }];
    const domain = db.createObject({ kind: 'domain', name: 'count', data: { checks } });

    expect(rows('pg_proc', 'oid', oid)).toMatchObject([
      { prokind: 'p', prolang: 14, prosrc: 'SELECT n', proargnames: ['n'], proargmodes: ['b'] },
    ]);
    expect(rows('pg_type', 'typname', 'later')).toMatchObject([{ typisdefined: false }]);
    expect(rows('pg_constraint', 'contypid', domain.oid)).toMatchObject([{ conname: 'positive' }]);
  });

  test("a third party's domain, composite and range", () => {
    const bare = { ...int8, oid: undefined, arrayOid: undefined, aliases: [] };
    const amount = defineType({ ...bare, name: 'amount', kind: 'domain', base: int8 });
    const fields = [{ name: 'net', type: amount }];
    const line = defineType({
      ...bare,
      name: 'entry',
      kind: 'composite',
      category: 'C',
      ...{ fields },
    });
    const span = defineRange({ name: 'span', subtype: float8, subtypeDiff: (a, b) => a - b });
    db.close();
    db = open(':memory:', {
      plugins: [...plugins, span.plugin, { name: 'money', types: [amount, line] }],
    });

    const [domain] = rows('pg_type', 'typname', 'amount');
    expect(domain).toMatchObject({ typtype: 'd', typbasetype: 20, typlen: 8, typoutput: 461 });
    const [{ typrelid }] = rows('pg_type', 'typname', 'entry');
    expect(rows('pg_attribute', 'attrelid', typrelid)).toMatchObject([
      { attname: 'net', atttypid: domain.oid },
    ]);
    const [{ rngsubdiff }] = rows('pg_range', 'rngsubtype', 701);
    expect(nameOfOid(db, 'pg_proc', rngsubdiff as number)).toBe('span_subdiff');
  });
});

describe('an array type', () => {
  let tables = 0;
  const create = (name: string): void =>
    void db.createTable(`t${tables++}`, { a: defineEnum(name, []) });
  const arrayOf = (name: string): unknown =>
    nameOfOid(db, 'pg_type', rows('pg_type', 'typname', name)[0].typarray as number);

  test('moves aside when a new type wants its name, and keeps its OID', () => {
    const before = oidsNamed(db, 'pg_type', '_mood');
    create('_mood');
    expect([arrayOf('mood'), arrayOf('_mood')]).toEqual(['__mood', '___mood']);
    expect(oidsNamed(db, 'pg_type', '__mood')).toEqual(before);
  });

  test('is cut to 63 bytes, and takes more underscores on a collision', () => {
    const stem = 'x'.repeat(62);
    for (const last of 'ab') create(stem + last);
    expect([arrayOf(`${stem}a`), arrayOf(`${stem}b`)]).toEqual([`_${stem}`, `__${stem.slice(1)}`]);
  });
});

test('a live catalog is written as canonical .dat files that bootstrap to the same rows', () => {
  db.createTable('odd, name', { _null_: defineEnum("it's (odd) \\", ['_null_', '', '$x']).array });
  const [schemas, ...data] = writeCatalog(db);
  expect(formatDat({ schemas, data })).toEqual(data);
  expect(data.find(({ name }) => name === 'pg_opclass.dat')!.content).toContain(
    "opcfamily => 'spgist/kd_point_ops'",
  );
  const copy = open(':memory:', { plugins: [catalog] });
  bootstrap(copy, genbki({ schemas, data }).script);
  expect(copy.tables()).toHaveLength(catalog.virtualTables!.length);
  expect(everything(copy)).toEqual(everything(db));
  copy.close();
});

test('initDatabase starts a database empty or as a copy, and never over a file', () => {
  const folder = mkdtempSync(join(tmpdir(), 'coppice-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [first, second, third] = ['a.db', 'b.db', 'c.db'].map((name) => join(folder, name));
  db.table('rooms').insert({ id: 1 });
  initDatabase(first, { plugins, template: db }).close();

  const copy = initDatabase(second, { plugins, template: first });
  copy.table('rooms').insert({ id: 2 });
  expect([copy.table('rooms').count(), copy.check()]).toEqual([2, []]);
  copy.close();
  expect(failure(() => initDatabase(first)).code).toBe('58P02');
  expect(failure(() => initDatabase(third, { template: join(folder, 'none.db') })).code).toBe(
    '58P01',
  );

  const again = initDatabase(':memory:', { plugins, template: first });
  const empty = initDatabase(third);
  expect([again.table('rooms').count(), empty.tables()]).toEqual([1, []]);
  for (const each of [again, empty]) each.close();
});
