import { btree } from '@coppice/am-btree';
import { spgist } from '@coppice/am-spgist';
import { float8, int4, int8, numeric, numerics, text } from '@coppice/core';
import { geo, point } from '@coppice/types-geo';
import { expect, test } from 'vitest';
import { codeOf, openChecked, seeded, temporaryPath } from '../../../test/support/databases';

test('keeps a foreign key after a change to the table referred to was rolled back', () => {
  const db = openChecked({ plugins: [btree] });
  const parent = db.createTable('parent', { id: int4, kind: int4 }, { primaryKey: 'id' });
  const child = db.createTable(
    'child',
    { id: int4 },
    { references: [{ on: 'id', table: 'parent' }] },
  );
  const parents = (from: number) =>
    Array.from({ length: 300 }, (_, at) => ({ id: from + at, kind: 0 }));
  parent.insertMany(parents(1));
  child.insert({ id: 1 });
  expect(codeOf(() => parent.createIndex('kind', { on: 'kind', unique: true }))).toBe('23505');

  parent.delete(2);
  child.insert({ id: 1 });
  parent.vacuum();
  for (const from of [1000, 2000, 3000]) parent.insertMany(parents(from));
  parent.delete(3);
  expect(codeOf(() => child.insert({ id: 3 }))).toBe('23503');
  child.insert({ id: 3299 });
  expect(child.count()).toBe(3);
});

test.each([
  ['a decimal with a scale', numeric, '7.00', 7n],
  ['a float that prints with an exponent', float8, '1e15', 10n ** 15n],
])('sees the integers that refer to %s', (_, type, key, referring) => {
  const db = openChecked({ plugins: [btree, numerics] });
  const parent = db.createTable('parent', [['key', type]], { primaryKey: 'key' });
  const references = [{ on: 'key', table: 'parent', onUpdate: 'cascade' }] as const;
  const child = db.createTable('child', { key: int8 }, { references });
  const id = parent.insert({ key });
  child.insert({ key: referring });
  expect(codeOf(() => parent.delete(id))).toBe('23503');
  parent.update(id, { key: '8.0' });
  expect(child.all()).toEqual([{ key: 8n }]);
});

test('takes the first rows of a table larger than the cache from an index', () => {
  const options = { plugins: [btree, spgist, geo], cacheSize: 256 * 1024, sync: false };
  const table = openChecked(options, temporaryPath()).createTable('t', {
    n: float8,
    at: point,
    pad: text,
  });
  const random = seeded(3);
  const row = () => ({ n: random(), at: { x: random(), y: random() }, pad: 'x'.repeat(400) });
  table.insertMany(Array.from({ length: 4000 }, row));
  table.createIndex('n', { on: 'n' });
  table.createIndex('at', { on: 'at', using: 'spgist' });
  const queries = [
    table.orderBy('n'),
    table.where('pad', '^@', 'x').orderBy('n'),
    table.nearest('at', { x: 0, y: 0 }),
  ];
  expect(queries.map((query) => query.limit(3).explain().index)).toEqual(['n', 'n', 'at']);
});
