import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import { column, int4, int8, nullable, text, type ReferentialAction } from '@coppice/core';
import { expect, test } from 'vitest';
import { codeOf, errorOf, openChecked } from '../../../test/support/databases';

const plugins = [btree, gist];

function keyed(options = {}) {
  const db = openChecked({ plugins });
  const table = db.createTable(
    't',
    { n: nullable(int4), s: nullable(text) },
    { unique: [{ on: 'n', ...options }] },
  );
  table.insertMany([
    { n: 1, s: 'a' },
    { n: 2, s: 'b' },
  ]);
  return { db, table };
}

test('refuses a duplicate key with both rows, but not NULLs or a deleted key', () => {
  const { table } = keyed();
  expect(errorOf(() => table.insert({ n: 1, s: 'c' }))).toMatchObject({
    code: '23505',
    constraint: 't_n_key',
    row: { n: 1, s: 'c' },
    conflictingRow: { n: 1, s: 'a' },
    conflictingId: 1,
  });
  expect(codeOf(() => table.update(2, { n: 1 }))).toBe('23505');
  table.delete(1);
  expect(table.insertMany([{ n: 1 }, {}, {}])).toBe(3);
});

test('skips or updates conflicting rows on request', () => {
  const { table } = keyed();
  expect(table.insert({ n: 1 }, { onConflict: 'skip' })).toBeUndefined();
  expect(table.insertMany([{ n: 2 }, { n: 3 }, { n: 3 }], { onConflict: 'skip' })).toBe(1);
  expect(table.upsert({ n: 1, s: 'z' })).toBe(1);
  table.upsert({ n: 2 }, { on: 'n', update: ({ s }) => ({ s: `${s}!` }) });
  table.upsert({ n: 4, s: 'new' });
  expect(table.all().map(({ s }) => s)).toEqual(['z', 'b!', null, 'new']);
  expect(codeOf(() => table.upsert({ n: 1 }, { on: 's' }))).toBe('42P10');
});

test('checks a deferrable key at the end of the statement', () => {
  const shift = ({ table }: ReturnType<typeof keyed>) =>
    table.where('n', '>', 0).update(({ n }) => ({ n: n! + 1 }));
  expect(codeOf(() => shift(keyed()))).toBe('23505');
  expect(shift(keyed({ deferrable: true }))).toBe(2);
});

test('checks a deferred key at commit, and then keeps nothing', () => {
  const { db, table } = keyed({ deferred: true });
  db.transaction(() => (table.update(1, { n: 2 }), table.update(2, { n: 1 })));
  expect(codeOf(() => db.transaction(() => (table.insert({ n: 3 }), table.insert({ n: 3 }))))).toBe(
    '23505',
  );
  db.begin();
  table.insert({ n: 1 });
  expect(codeOf(() => db.deferConstraints(false))).toBe('23505');
  expect(codeOf(() => db.commit())).toBe('23505');
  expect([db.transactionDepth, table.all().map(({ n }) => n)]).toEqual([0, [2, 1]]);
});

test('adds a constraint only if the rows meet it', () => {
  const { table } = keyed();
  table.insert({ s: 'a' });
  expect(codeOf(() => table.addConstraints({ exclude: [{ using: 'gist', on: { s: '=' } }] }))).toBe(
    '23P01',
  );
  expect(codeOf(() => table.addConstraints({ primaryKey: 'n' }))).toBe('23502');
  expect(codeOf(() => table.addConstraints({ check: [{ where: [['n', '>', 1]] }] }))).toBe('23514');
  expect(codeOf(() => table.addConstraints({ exclude: [{ using: 'gist', on: { n: '<' } }] }))).toBe(
    '42809',
  );
  table.addConstraints({ exclude: [{ on: { s: '=' }, where: [['n', 'is not null']] }] });
  expect(codeOf(() => table.update(3, { n: 3 }))).toBe('23P01');
  expect(table.info.constraints.map(({ name }) => name)).toEqual(['t_n_key', 't_s_excl']);
});

test('drops the index of a constraint only with the constraint', () => {
  const { db, table } = keyed();
  expect(codeOf(() => db.dropIndex('t_n_key'))).toBe('2BP01');
  table.dropConstraint('t_n_key');
  expect([db.indexes(), table.insert({ n: 1 })]).toEqual([[], 3]);
});

function family(action?: ReferentialAction, deferred = false) {
  const db = openChecked({ plugins });
  const parent = db.createTable('parent', { id: int8 }, { primaryKey: 'id' });
  const child = db.createTable(
    'child',
    { of: nullable(int4, { default: 2 }) },
    { references: [{ on: 'of', table: 'parent', onDelete: action, onUpdate: action, deferred }] },
  );
  parent.insertMany([{ id: 1 }, { id: 2 }]);
  child.insertMany([{ of: 1 }, { of: null }]);
  return { db, parent, child, keys: () => child.all().map(({ of }) => of) };
}

test('refuses to leave a row without the one that it refers to', () => {
  const { db, parent, child } = family();
  const attempts = [
    () => child.insert({ of: 3 }),
    () => child.update(1, { of: 3 }),
    () => parent.delete(1),
    () => parent.update(1, { id: 5 }),
  ];
  expect(attempts.map(codeOf)).toEqual(Array(4).fill('23503'));
  expect(codeOf(() => family('restrict').parent.delete(1))).toBe('23001');
  expect([() => db.dropTable('parent'), () => parent.truncate()].map(codeOf)).toEqual([
    '2BP01',
    '0A000',
  ]);
  db.dropTable('parent', { cascade: true });
  expect(child.info.constraints).toEqual([]);
});

test.each([
  ['cascade', [null], [5, null]],
  ['setNull', [null, null], [null, null]],
  ['setDefault', [2, null], [2, null]],
] as const)('follows a delete and an update with %s', (action, afterDelete, afterUpdate) => {
  const [deleted, updated] = [family(action), family(action)];
  deleted.parent.delete(1);
  updated.parent.update(1, { id: 5 });
  expect([deleted.keys(), updated.keys()]).toEqual([afterDelete, afterUpdate]);
});

test('lets a deferred foreign key wait for its row', () => {
  const { db, parent, child, keys } = family(undefined, true);
  db.transaction(() => (child.insert({ of: 3 }), parent.insert({ id: 3 })));
  expect(codeOf(() => db.transaction(() => parent.delete(1)))).toBe('23503');
  expect(keys()).toEqual([1, null, 3]);
});

test('cascades down a long chain without recursion', () => {
  const table = openChecked({ plugins }).createTable(
    'chain',
    { id: column(int4, { identity: 'always' }), before: nullable(int4) },
    {
      primaryKey: 'id',
      unique: ['before'],
      references: [{ on: 'before', table: 'chain', onDelete: 'cascade' }],
    },
  );
  table.insertMany(Array.from({ length: 15_000 }, (_, at) => ({ before: at || null })));
  table.delete(1);
  expect(table.count()).toBe(0);
});
