import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import {
  column,
  int4,
  nullable,
  numeric,
  numerics,
  text,
  type IndexDefinition,
  type TableDefinition,
} from '@coppice/core';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openChecked } from '../../../test/support/databases';

const columns = {
  id: column(int4, { identity: 'byDefault' }),
  parent: nullable(int4),
  name: column(text, { default: 'none' }),
  price: nullable(numeric, { modifier: [5, 2] }),
};
const definition = {
  primaryKey: 'id',
  check: [{ where: [['id', '>', 0]] }],
  references: [{ on: 'parent', table: 't' }],
  with: { fillfactor: 90 },
} as TableDefinition;

function setUp() {
  const db = openChecked({ plugins: [btree, gist, numerics] });
  const table = db.createTable('t', columns as object as Record<string, typeof text>, definition);
  table.createIndex('i', { on: 'name' });
  const onDifference = vi.fn();
  return { db, table, onDifference, options: { ifNotExists: true, onDifference } };
}

test('the same declaration, or a part of it, differs in nothing', () => {
  const { db, table, onDifference, options } = setUp();
  db.createTable('t', columns, { ...definition, ...options } as object);
  db.createTable('t', { parent: nullable(int4) }, options);
  table.createIndex('i', { on: [{ column: 'name', order: 'asc' }], using: 'btree', ...options });
  table.addColumn('name', columns.name, options);
  expect(onDifference).not.toHaveBeenCalled();
});

test.each<[Partial<IndexDefinition>, string]>([
  [{ unique: true }, 'in "unique"'],
  [{ on: ['name', 'id'] }, 'in "on"'],
  [{ using: 'gist' }, 'in "using", "on"'],
  [{ where: [['id', '>', 5]] }, 'in "where"'],
  [{ with: { fillfactor: 50 } }, 'in "with"'],
  [{ on: 'missing' }, 'is not valid'],
])('an index now declared with %j is left, and reported', (changes, words) => {
  const { db, table, onDifference, options } = setUp();
  const before = db.indexes();
  table.createIndex('i', { on: 'name', ...changes, ...options });
  expect(onDifference.mock.calls).toEqual([[expect.stringContaining(words)]]);
  expect(db.indexes()).toEqual(before);
});

test.each<[object, object, string]>([
  [{ name: column(text, { default: 'other' }) }, {}, '"default" of column "name"'],
  [{ name: text }, {}, '"default" of column "name"'],
  [{ price: nullable(numeric, { modifier: [6, 2] }) }, {}, '"modifier" of column "price"'],
  [{ id: column(int4, { identity: 'always' }) }, {}, '"identity" of column "id"'],
  [{}, { check: [{ where: [['id', '>', 1]] }] }, 'the constraint check on (id)'],
  [
    {},
    { references: [{ on: 'parent', table: 't', onDelete: 'cascade' }] },
    'references on (parent)',
  ],
  [{}, { primaryKey: { on: 'id', deferrable: true } }, 'primaryKey on (id)'],
  [{}, { persistence: 'unlogged' }, '"persistence"'],
  [{}, { with: { fillfactor: 80 } }, '"fillfactor"'],
])('a table now declared otherwise is left, and reported: %#', (changed, changes, words) => {
  const { db, onDifference, options } = setUp();
  const before = db.tables();
  db.createTable('t', { ...columns, ...changed }, { ...changes, ...options });
  expect(onDifference.mock.calls).toEqual([[expect.stringContaining(words)]]);
  expect(db.tables()).toEqual(before);
});

test('a difference is a warning by default, once', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const { table } = setUp();
  for (const _ of [1, 2])
    table.addColumn('name', column(text, { default: 'x' }), { ifNotExists: true });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('"default" of column "name"')]]);
});
