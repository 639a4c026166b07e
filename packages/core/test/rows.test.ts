import { btree } from '@coppice/am-btree';
import {
  bool,
  bytea,
  column,
  float8,
  int4,
  int8,
  json,
  nullable,
  numeric,
  numerics,
  text,
  uuid,
} from '@coppice/core';
import { expect, test } from 'vitest';
import {
  ascending,
  codeOf,
  errorOf,
  openChecked,
  temporaryPath,
} from '../../../test/support/databases';

test('gives back every scalar exactly, after reopening', () => {
  const path = temporaryPath();
  const columns = { bool, int8, float8, text, bytea, uuid, json, list: int4.array };
  const row = {
    bool: false,
    int8: -(2n ** 63n),
    float8: -0,
    text: '\ufeffå😀',
    bytea: Uint8Array.of(0, 255),
    uuid: '0b0e0c7e-1111-4222-8333-444455556666',
    json: { a: [1, null] },
    list: [1, null, 3],
  };
  const db = openChecked({}, path);
  const id = db.createTable('t', columns).insert(row);
  db.close();
  expect(openChecked({}, path).table('t').get(id)).toEqual(row);
});

test('keeps no link to the objects that go in or come out', () => {
  const table = openChecked().createTable('t', { bytes: bytea, list: int4.array });
  const row = { bytes: Uint8Array.of(1), list: [1] };
  const id = table.insert(row);
  row.bytes[0] = row.list[0] = 2;
  table.get(id)!.bytes[0] = 3;
  expect(table.get(id)).toEqual({ bytes: Uint8Array.of(1), list: [1] });
});

test('fills in defaults and NULLs, and applies modifiers', () => {
  const table = openChecked({ plugins: [numerics] }).createTable('t', {
    id: column(int4, { identity: 'always' }),
    state: column(text, { default: 'new' }),
    note: nullable(text),
    price: nullable(numeric, { modifier: [5, 2], default: '1' }),
  });
  table.insertMany([{}, { state: '', note: 'x', price: '1.005' }, { price: null }]);
  expect(table.all().map((row) => Object.values(row).map(String))).toEqual([
    ['1', 'new', 'null', '1.00'],
    ['2', '', 'x', '1.01'],
    ['3', 'new', 'null', 'null'],
  ]);
  expect(codeOf(() => table.insert({ id: 9 }))).toBe('428C9');
  expect(codeOf(() => table.insert({ price: '1000' }))).toBe('22003');
});

test('refuses bad rows with an error that says where, and stores none of the batch', () => {
  const table = openChecked().createTable('t', { n: int4 });
  // @ts-expect-error The column is missing.
  expect(errorOf(() => table.insert({}))).toMatchObject({ code: '23502', table: 't', column: 'n' });
  // @ts-expect-error There is no such column.
  expect(errorOf(() => table.insert({ n: 1, m: 2 }))).toMatchObject({ code: '42703', column: 'm' });
  expect(errorOf(() => table.insert({ n: 'one' }))).toMatchObject({ code: '22P02', column: 'n' });
  expect(codeOf(() => table.insertMany([{ n: 1 }, { n: 2 ** 31 }]))).toBe('22003');
  expect(table.count()).toBe(0);
});

test('finds and deletes each of three rows under one key, and falsy values', () => {
  const table = openChecked({ plugins: [btree] }).createTable('t', { n: int4, s: text, b: bool });
  for (const on of ['n', 's', 'b'] as const) table.createIndex(on, { on });
  const ids = [1, 2, 3].map(() => table.insert({ n: 0, s: '', b: false }));
  while (ids.length > 0) {
    expect(ascending(table.where('n', '=', 0).using('n').ids())).toEqual(ids);
    expect(ascending(table.where('s', '=', '').using('s').ids())).toEqual(ids);
    expect(ascending(table.where('b', '=', false).using('b').ids())).toEqual(ids);
    expect(table.delete(ids.shift()!)).toBe(true);
  }
  expect(table.where('n', '=', 0).ids()).toEqual([]);
});

test('stores values larger than the cache, and gives their pages back', () => {
  const db = openChecked({ cacheSize: 200_000 }, temporaryPath());
  const table = db.createTable('t', { body: text });
  const body = Array.from({ length: 200_000 }, (_, at) => at).join();
  const id = table.insert({ body });
  const { pages } = db.statistics();
  for (let round = 0; round < 5; round++) table.update(id, { body: body + round });
  expect(table.get(id)!.body === `${body}4`).toBe(true);
  expect(db.statistics().pages).toBeLessThan(2.1 * pages);
  table.delete(id);
  expect(table.size().bytes).toBe(2 * 8192);
});

test('treats names such as __proto__ as ordinary names', () => {
  const table = openChecked().createTable('constructor', [
    ['__proto__', int4],
    ['toString', nullable(int4)],
  ]);
  const row = table.get(table.insert(JSON.parse('{"__proto__":1}')))!;
  expect(Object.entries(row)).toEqual([
    ['__proto__', 1],
    ['toString', null],
  ]);
  expect(table.where('__proto__', '=', 1).count()).toBe(1);
});

test('reads the getters of a class instance', () => {
  class Reading {
    get n() {
      return 7;
    }
  }
  const table = openChecked().createTable('t', { n: int4 });
  expect(table.get(table.insert(new Reading()))).toEqual({ n: 7 });
});

test('never gives an id to a second row', () => {
  const path = temporaryPath();
  let db = openChecked({}, path);
  const table = db.createTable('t', { n: int4 });
  const given = [table.insert({ n: 1 })];
  table.delete(given[0]);
  table.truncate();
  db.begin();
  given.push(table.insert({ n: 2 }));
  db.rollback();
  db.vacuum({ compact: true });
  db.close();
  db = openChecked({}, path);
  expect(db.table('t').insert({ n: 3 })).toBeGreaterThan(Math.max(...given));
  expect([...given, 0, -1, 1.5, NaN].map((id) => db.table('t').get(id))).toEqual(
    Array(6).fill(undefined),
  );
});

test('finds a row whose key changed more often than it has generations', () => {
  const db = openChecked({ plugins: [btree] });
  const table = db.createTable('t', { n: int4 }, { with: { autovacuum_enabled: false } });
  table.createIndex('n', { on: 'n' });
  const id = table.insert({ n: -1 });
  for (let n = 0; n < 9000; n++) {
    table.update(id, { n });
    if (n % 512 < 2) expect(table.where('n', '>=', -1).using('n').ids()).toEqual([id]);
  }
});

test('stops growing under endless inserts, updates and deletes', () => {
  const db = openChecked({ plugins: [btree] });
  const table = db.createTable('t', { n: int4, pad: text });
  table.createIndex('n', { on: 'n' });
  const sizes: number[] = [];
  const ids: number[] = [];
  for (let n = 0; n < 120_000; n++) {
    if (n % 2000 === 0) db.begin();
    ids.push(table.insert({ n, pad: 'x'.repeat(n % 50) }));
    // Every 500th row outlives its neighbours.
    if (n >= 3000 && n % 500 !== 0) table.delete(ids[n - 3000]);
    if (n >= 1000) table.update(ids[n - 1000], { n: -n });
    if (n % 2000 === 1999) db.commit();
    if (n % 40_000 === 39_999) sizes.push(db.statistics().pages);
  }
  expect(sizes[2]).toBeLessThan(sizes[0] * 1.25);
});
