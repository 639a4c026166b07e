import { btree } from '@coppice/am-btree';
import { gin } from '@coppice/am-gin';
import { bool, column, definePlugin, functionOf, int4, nullable, open, text } from '@coppice/core';
import { defineAccessMethod, editPage, withPageEdits, type AccessMethod } from '@coppice/core/am';
import { numeric, numerics } from '@coppice/core/decimal';
import { standardFunctions } from '@coppice/core/functions';
import { FaultyDisk } from '@coppice/testkit';
import { describe, expect, test } from 'vitest';

const range = (length: number) => [...Array(length).keys()];
const sorted = (ids: number[]) => ids.sort((a, b) => a - b);
const sound = btree.methods![0];
const withMethod = (changes: Partial<AccessMethod>) => ({
  name: 'btree',
  methods: [{ ...sound, ...changes }],
});

describe('two indexes', () => {
  const db = open(':memory:', { plugins: [btree, gin] });
  const table = db.createTable('cells', { x: int4, y: int4, tags: int4.array });
  table.insertMany(range(20_000).map((n) => ({ x: n % 40, y: n % 41, tags: [n % 43] })));
  table.createIndex('by_x', { on: 'x' });
  table.createIndex('by_y', { on: 'y' });
  table.createIndex('by_tags', { on: 'tags', using: 'gin' });
  db.analyze();

  test('are intersected when each leaves many rows, and both few', () => {
    const query = table.where('x', '=', 3).where('y', '=', 5);
    expect(query.explain()).toMatchObject({ kind: 'index intersection', filters: [] });
    expect(sorted(query.ids())).toEqual(query.using(null).ids());
    expect(query.limit(2).all()).toHaveLength(2);
    expect(table.where('x', '=', 3).where('y', '>', 0).explain().kind).toBe('index scan');
  });

  test('never pair an old version of a row with its new one, and keep rechecks', () => {
    db.begin();
    table.where('x', '=', 3).update(({ y }) => (y === 5 ? { y: 6 } : { x: 4, y: 5 }));
    table.where('x', '=', 7).update({ tags: [7, 8] });
    const queries = [
      table.where('x', '=', 3).where('y', '=', 5),
      table.where('x', '=', 4).where('y', '=', 5),
      table.where('x', '=', 7).where('tags', '<@', [7]),
      table.where('x', '=', 9).where('y', '=', 9).where('tags', '@>', [9]),
    ];
    for (const query of queries) {
      expect(query.explain().kind).toBe('index intersection');
      expect(sorted(query.ids())).toEqual(query.using(null).ids());
    }
    db.rollback();
  });
});

test('a version that a method hits twice counts once', () => {
  const doubling = withMethod({
    capabilities: { nulls: true },
    scan(index, shape) {
      const scanners = [sound.scan(index, shape), sound.scan(index, shape)];
      return {
        start: (...given) => scanners.forEach((one) => one.start(...given)),
        next: (hits, wanted) => scanners.map((one) => one.next(hits, wanted)).includes(true),
      };
    },
  });
  const table = open(':memory:', { plugins: [doubling] }).createTable('t', { n: int4 });
  table.insertMany(range(300).map((n) => ({ n })));
  table.createIndex('by_n', { on: 'n' });
  const query = table.using('by_n').where('n', '<', 200);
  expect([query.count(), query.ids().length, [...query].length]).toEqual([200, 200, 200]);
});

test('an index serves an operator as the range that it implies', () => {
  const implies = [
    { operator: '>=', operand: (decade: number) => decade * 10 },
    { operator: '<', operand: (decade: number) => (decade < 0 ? null : decade * 10 + 10) },
    { operator: 'undeclared', operand: () => 0 },
  ];
  const call = (n: number, decade: number) => n % 2 === 0 && Math.floor(n / 10) === decade;
  const operators = [{ name: '<@', left: int4, right: int4, returns: bool, call, implies }];
  const db = open(':memory:', { plugins: [btree, definePlugin({ name: 'decades', operators })] });
  const table = db.createTable('t', [['n', int4]]);
  table.insertMany(range(5000).map((n) => ({ n })));
  table.createIndex('by_n', { on: 'n' });
  db.analyze();
  const query = table.where('n', '<@', 4);
  expect(query.explain().conditions).toEqual([`n >= '40'`, `n < '50'`]);
  expect(query.all().map(({ n }) => n)).toEqual([40, 42, 44, 46, 48]);
  expect(table.using('by_n').where('n', '<@', -1).count()).toBe(0);
  const either = table.whereAny(['n', '<@', 4], ['n', '=', 7]);
  expect([either.explain().kind, either.count()]).toEqual(['index union', 6]);
});

describe('typed conditions', () => {
  const db = open(':memory:', { plugins: [btree, standardFunctions] });
  const table = db.createTable('trees', { name: nullable(text) });
  table.insertMany(['Oak', 'oak', 'Osier', null, '50%'].map((name) => ({ name })));
  table.insertMany(range(3000).map((n) => ({ name: `tree ${n}` })));
  const lower = functionOf('lower', 'name');
  table.createIndex('by_name', { on: 'name' });
  table.createIndex('by_lower', { on: { expression: lower } });
  db.analyze();
  const few = table.where('name', 'not like', 'tree%');

  test('like and ilike match patterns, and a prefix uses a B-tree', () => {
    expect(sorted(table.where('name', 'like', 'O%').ids())).toEqual([1, 3]);
    expect(table.where('name', 'like', 'O%').explain().index).toBe('by_name');
    expect(table.where('name', 'like', '%k').explain().kind).toBe('full scan');
    expect(table.where('name', 'ilike', 'O_K').ids()).toEqual([1, 2]);
    expect(table.where('name', 'like', '50\\%').ids()).toEqual([5]);
    expect(few.where('name', 'not ilike', 'o%').ids()).toEqual([5]);
  });

  test("not in treats NULL as SQL's does, in short and long lists", () => {
    for (const filler of [[], range(20).map(String)]) {
      expect(few.where('name', 'not in', ['Oak', 'oak', ...filler]).ids()).toEqual([3, 5]);
      expect(table.where('name', 'not in', ['Oak', null, ...filler]).count()).toBe(0);
    }
    expect(table.where('name', 'not in', []).count()).toBe(3005);
  });

  test('an expression uses the index that holds it', () => {
    const query = table.where(lower, '=', 'oak');
    expect([query.explain().index, query.ids()]).toEqual(['by_lower', [1, 2]]);
    expect(table.where(lower, 'like', 'os%').explain().index).toBe('by_lower');
    expect(table.whereAny([lower, 'in', ['osier']], [lower, 'is null']).ids()).toEqual([3, 4]);
    expect(table.orderBy(lower).limit(2).explain().sorts).toBe(false);
    expect(table.where(functionOf('length', 'name'), '=', 5).ids()).toEqual([3]);
    const unknown = () => table.where(functionOf('lower', 'nom'), '=', '');
    expect(unknown).toThrow(expect.objectContaining({ code: '42703' }));
  });

  test('a pattern without its plugin names the plugin', () => {
    const bare = open(':memory:').createTable('t', { name: text });
    const hint = expect.stringContaining('standardFunctions');
    expect(() => bare.where('name', 'like', 'a')).toThrow(expect.objectContaining({ hint }));
  });
});

test("a method sees its column's modifier", () => {
  const seen: unknown[] = [];
  const plugins = [
    numerics,
    withMethod({
      open: (context) => (seen.push(context.columns[0].modifier), sound.open(context)),
    }),
  ];
  const price = column(numeric, { modifier: [10, 2] });
  open(':memory:', { plugins }).createTable('t', { price }).createIndex('i', { on: 'price' });
  expect(seen[0]).toEqual([10, 2]);
});

test('editPage logs only what changed, and recovery redoes it', () => {
  const COUNT = 2;
  const versions = ({ pages, firstPage }) => {
    const { f64 } = pages.read(firstPage);
    return [...f64.subarray(COUNT + 1, COUNT + 1 + f64[COUNT])];
  };
  const lengths: number[] = [];
  const { redo, describe } = withPageEdits();
  const list = defineAccessMethod({
    ...sound,
    describe,
    redo: (...record) => (lengths.push(record[3]), redo(...record)),
    name: 'list',
    capabilities: { nulls: true },
    open: (context) => context,
    build: (_, keys) => ({ entries: Number(keys.next()) }),
    insert: ({ pages, firstPage }, _, version) =>
      editPage(pages, firstPage, ({ f64 }) => void (f64[COUNT + ++f64[COUNT]] = version)),
    check(context, checker) {
      checker.page(context.firstPage);
      for (const version of versions(context)) checker.entry(version);
    },
    classFor: (type) => ({ name: 'any', method: 'list', type, operators: [] }),
  });
  const plugins = [{ name: 'list', methods: [list] }];
  const disk = new FaultyDisk();
  const db = open(disk, { plugins });
  const table = db.createTable('t', { n: int4 });
  table.createIndex('i', { on: 'n' });
  db.checkpoint();
  table.insertMany(range(21).map((n) => ({ n })));
  expect(Math.max(...lengths)).toBeLessThanOrEqual(24);
  const recovered = open(disk.afterPowerCut(1), { plugins });
  expect(recovered.statistics().recordsRedone).toBeGreaterThan(20);
  expect([recovered.table('t').count(), recovered.check()]).toEqual([21, []]);
});
