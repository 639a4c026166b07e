import { btree } from '@coppice/am-btree';
import { column, int4, int8, nullable, text } from '@coppice/core';
import { expect, test } from 'vitest';
import {
  codeOf,
  crashCopy,
  errorOf,
  openChecked,
  temporaryPath,
} from '../../../test/support/databases';

const plugins = [btree];

test('lists, renames and drops tables and indexes, for good', () => {
  const path = temporaryPath();
  let db = openChecked({ plugins }, path);
  const table = db.createTable('a', { n: int4 });
  db.createTable('b', { n: int4 }).createIndex('b_n', { on: 'n' });
  table.createIndex('a_n', { on: 'n' }).rename('c_n');
  table.rename('c');
  table.insert({ n: 1 });
  db.dropTable('b');
  db.dropTable('b', { ifExists: true });
  db.close();
  db = openChecked({ plugins }, path);
  expect(db.tables().map(({ name }) => name)).toEqual(['c']);
  expect(db.indexes()).toMatchObject([{ name: 'c_n', table: 'c', method: 'btree' }]);
  expect(db.table('c').all()).toEqual([{ n: 1 }]);
  expect(
    [
      () => db.table('a'),
      () => db.index('a_n'),
      () => db.dropTable('c_n'),
      () => db.createTable('c_n', {}),
    ].map(codeOf),
  ).toEqual(['42P01', '42704', '42809', '42P07']);
});

test('adds and drops columns without rewriting the rows', () => {
  const db = openChecked({ plugins });
  const first = db.createTable('t', { a: text, b: int4 });
  first.insertMany(Array.from({ length: 5000 }, (_, b) => ({ a: 'x', b })));
  first.createIndex('by_a', { on: 'a' });
  const before = db.statistics().pagesTouched;
  const table = first
    .addColumn('c', column(int4, { default: 7 }))
    .dropColumn('a')
    .addColumn('a', nullable(int4));
  expect(db.statistics().pagesTouched - before).toBeLessThan(500);
  table.alterColumn('c', { default: 8 });
  expect([table.get(2), table.get(table.insert({ b: 1, a: 2 }))]).toEqual([
    { b: 1, c: 7, a: null },
    { b: 1, c: 8, a: 2 },
  ]);
  expect(db.indexes()).toEqual([]);
  expect(codeOf(() => table.addColumn('d', int4))).toBe('23502');
  expect(codeOf(() => table.addColumn('b', nullable(int4)))).toBe('42701');
});

test('numbers the existing rows when an identity column is added', () => {
  const db = openChecked();
  const table = db.createTable('t', { s: text });
  table.insertMany([{ s: 'a' }, { s: 'b' }]);
  expect(table.addColumn('id', column(int8, { identity: 'byDefault' })).all()).toEqual([
    { s: 'a', id: 1n },
    { s: 'b', id: 2n },
  ]);
  table.rename('u');
  db.dropTable('u');
  expect(db.schema.sequences).toEqual([]);
});

test('keeps indexes and constraints through renaming and converting a column', () => {
  const table = openChecked({ plugins }).createTable('t', { n: int4 }, { unique: ['n'] });
  table.insertMany([{ n: 9 }, { n: 10 }]);
  expect(
    codeOf(() => table.alterColumn('n', { convert: { type: text, value: () => 'same' } })),
  ).toBe('23505');
  table.alterColumn('n', { name: 's', convert: { type: text, value: ([n]) => String(n) } });
  expect(
    table
      .orderBy('s' as 'n')
      .using('t_n_key')
      .entries(),
  ).toEqual([
    { id: 2, row: { s: '10' } },
    { id: 1, row: { s: '9' } },
  ]);
});

test('checks an existing table against its declaration', () => {
  const db = openChecked({ plugins });
  db.createTable('t', { n: nullable(int4) });
  const again = { ifNotExists: true };
  expect(db.createTable('t', { n: nullable(int4) }, again).name).toBe('t');
  expect(codeOf(() => db.createTable('t', { n: nullable(text) }, again))).toBe('42804');
  expect(codeOf(() => db.table('t', { n: int4 }))).toBe('42804');
  expect(codeOf(() => db.table('t', { m: int4 }))).toBe('42703');
  expect(
    errorOf(() => db.createTable('t', { n: nullable(int4) }, { ...again, unique: ['n'] })).message,
  ).toMatch(/without the constraint unique/);
});

test('refuses a misspelt option rather than ignore it', () => {
  const db = openChecked({ plugins });
  const error = errorOf(() => db.createTable('t', { n: int4 }, { uniqe: ['n'] } as object));
  expect(error).toMatchObject({ code: '22023', detail: expect.stringContaining('"unique"') });
});

test('empties unlogged tables after a crash only, and drops temporary ones always', () => {
  const path = temporaryPath();
  const db = openChecked({ plugins }, path);
  for (const persistence of ['unlogged', 'temporary'] as const) {
    db.createTable(persistence, { n: int4 }, { persistence, primaryKey: 'n' }).insert({ n: 1 });
  }
  const crashed = crashCopy(path);
  db.close();
  const counts = (at: string) => {
    const reopened = openChecked({ plugins }, at);
    return reopened.tables().map(({ name }) => [name, reopened.table(name).count()]);
  };
  expect(counts(path)).toEqual([['unlogged', 1]]);
  expect(counts(crashed)).toEqual([['unlogged', 0]]);
});

test('does not wind a sequence back in a rollback, but does undo its restart', () => {
  const path = temporaryPath();
  const db = openChecked({}, path);
  const sequence = db.createSequence('s', { max: 4n });
  db.begin();
  sequence.next();
  db.rollback();
  db.begin();
  sequence.restart();
  db.rollback();
  expect(sequence.next()).toBe(2n);
  const recovered = openChecked({}, crashCopy(path)).sequence('s');
  expect(recovered.peek()).toBe(3n);
  expect([recovered.next(), recovered.next(), codeOf(recovered.next)]).toEqual([3n, 4n, '2200H']);
  expect(recovered.peek()).toBeUndefined();
});

test('reuses the pages of a dropped table, and gives them back in a compacting vacuum', () => {
  const db = openChecked({ plugins }, temporaryPath());
  const fill = (name: string) =>
    db
      .createTable(name, { n: int4 }, { primaryKey: 'n' })
      .insertMany(Array.from({ length: 20_000 }, (_, n) => ({ n })));
  fill('a');
  const { pages } = db.statistics();
  db.dropTable('a');
  fill('b');
  expect(db.statistics().pages).toBe(pages);
  db.table('b').where('n', '>', 10).delete();
  db.vacuum({ compact: true });
  expect(db.statistics().pages).toBeLessThan(16);
  expect(db.table('b').where('n', '=', 3).ids()).toEqual([4]);
});
