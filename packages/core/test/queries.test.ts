import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import { bool, int4, nullable, open, text, type Query } from '@coppice/core';
import { geo, point } from '@coppice/types-geo';
import { afterAll, describe, expect, test } from 'vitest';
import { ascending, codeOf, errorOf, openChecked, seeded } from '../../../test/support/databases';

const plugins = [btree, gist, spgist, geo];
const columns = { id: int4, group: nullable(int4), word: text, at: nullable(point), open: bool };
const random = seeded(7);
const below = (limit: number) => Math.floor(random() * limit);
const rows = Array.from({ length: 20_000 }, (_, at) => ({
  id: at + 1,
  group: at % 97 === 0 ? null : random() < 0.7 ? 0 : below(500),
  word: below(1e6).toString(36),
  at: at % 89 === 0 ? null : { x: random() * 100, y: random() * 100 },
  open: at % 200 === 0,
}));
type Row = (typeof rows)[number];

const db = open(':memory:', { plugins });
afterAll(() => db.close());
const table = db.createTable('t', columns);
table.insertMany(rows);
table.createIndex('by_id', { on: 'id', unique: true });
table.createIndex('by_group', { on: ['group', { column: 'word', order: 'desc' }] });
table.createIndex('by_word', { on: 'word' });
table.createIndex('by_at', { on: 'at', using: 'spgist' });
table.createIndex('open_at', { on: 'at', using: 'gist', where: [['open', '=', true]] });

const square = (size: number) => ({ minX: 0, minY: 0, maxX: size, maxY: size });
const within = ({ at }: Row, size: number) => at !== null && at.x <= size && at.y <= size;

describe('the planner', () => {
  type Case = [string, Query<typeof columns>, string | undefined, (row: Row) => boolean];
  test.each<Case>([
    ['one key', table.where('id', '=', 77), 'by_id', (row) => row.id === 77],
    [
      'a narrow span',
      table.where('id', '>', 9000).where('id', '<=', 9050),
      'by_id',
      (row) => row.id > 9000 && row.id <= 9050,
    ],
    ['nearly all keys', table.where('id', '>', 10), undefined, (row) => row.id > 10],
    ['a common value', table.where('group', '=', 0), undefined, (row) => row.group === 0],
    ['a rare value', table.where('group', '=', 3), 'by_group', (row) => row.group === 3],
    ['NULLs', table.where('group', 'is null'), 'by_group', (row) => row.group === null],
    [
      'a list',
      table.where('id', 'in', [5, 5, 9, 1e6]),
      'by_id',
      (row) => row.id === 5 || row.id === 9,
    ],
    ['a prefix', table.where('word', '^@', 'ab'), 'by_word', (row) => row.word.startsWith('ab')],
    ['a small window', table.where('at', '<@', square(5)), 'by_at', (row) => within(row, 5)],
    ['the whole map', table.where('at', '<@', square(100)), undefined, (row) => within(row, 100)],
    [
      'the narrower of two',
      table.where('at', '<@', square(60)).where('id', '<', 20),
      'by_id',
      (row) => within(row, 60) && row.id < 20,
    ],
    [
      'either of two',
      table.whereAny(['id', '<', 30], ['at', '<@', square(4)]),
      'by_id',
      (row) => row.id < 30 || within(row, 4),
    ],
    [
      'what a partial index holds',
      table.where('open', '=', true).where('at', '<@', square(50)),
      'open_at',
      (row) => row.open && within(row, 50),
    ],
    [
      'what it lacks',
      table.where('open', '=', false).where('at', '<@', square(5)),
      'by_at',
      (row) => !row.open && within(row, 5),
    ],
  ])('finds %s by the cheapest way', (_, query, index, passes) => {
    const expected = rows.filter(passes);
    expect(query.explain().index).toBe(index);
    for (const one of [query, query.using(null)]) {
      expect(ascending(one.ids())).toEqual(expected.map((row) => row.id));
      expect(ascending(one.all().map((row) => row.id))).toEqual(expected.map((row) => row.id));
      expect(one.count()).toBe(expected.length);
    }
  });

  test('takes an order from an index, either way', () => {
    const byWord = rows
      .filter((row) => row.group === 0)
      .map((row) => row.word)
      .sort();
    for (const [direction, words] of [
      ['asc', byWord],
      ['desc', byWord.toReversed()],
    ] as const) {
      const query = table
        .where('group', '=', 0)
        .orderBy('word', direction)
        .offset(2)
        .limit(5)
        .select('word');
      expect(query.explain()).toMatchObject({ kind: 'index-only scan', sorts: false });
      for (const one of [query, query.using(null)])
        expect(one.all()).toEqual(words.slice(2, 7).map((word) => ({ word })));
    }
  });

  test('puts NULLs where it is asked to', () => {
    const firsts = [
      table.orderBy('group'),
      table.orderBy('group', 'desc'),
      table.orderBy('group', 'asc', 'first'),
      table.orderBy('group', 'desc', 'last'),
    ];
    expect(firsts.map((query) => query.first()!.group)).toEqual([0, null, null, 499]);
  });

  test('explains itself as data and as text', () => {
    const plan = table.where('id', '<', 100).where('open', '=', false).explain({ analyze: true });
    expect(plan).toMatchObject({
      kind: 'index scan',
      method: 'btree',
      conditions: ["id < '100'"],
      filters: ["open = 'f'"],
      actual: { rows: 98 },
    });
    expect(plan.actual!.pages).toBeLessThan(12);
    expect(String(plan)).toContain("Index by_id (btree): id < '100'");
  });

  test('follows the settings that rule out a kind of scan', () => {
    db.configure({ enableIndexScan: false });
    expect(table.where('id', '=', 1).explain().kind).toBe('full scan');
    db.configure({ enableIndexScan: true, enableFullScan: false });
    expect(table.where('id', '>', 1).explain().kind).toBe('index scan');
    db.configure({ enableFullScan: true });
  });
});

test('finds the nearest rows that pass a filter, with or without an index', () => {
  const distance = ({ at }: Row) => Math.hypot(at!.x - 50, at!.y - 50);
  const expected = rows
    .filter((row) => row.at && row.group === 0)
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, 10);
  const query = table.nearest('at', { x: 50, y: 50 }).where('group', '=', 0).limit(10);
  expect(query.explain().index).toBe('by_at');
  for (const one of [query, query.using(null), query.orderBy('word')]) {
    expect(one.entries()).toEqual(
      expected.map((row) => ({ id: row.id, row, distance: expect.closeTo(distance(row), 9) })),
    );
  }
});

test.each([null, 'at'])(
  'gives finite, infinite, NaN and NULL distances in that order (index %s)',
  (index) => {
    const places = openChecked({ plugins }).createTable('places', { at: nullable(point) });
    places.createIndex('at', { on: 'at', using: 'spgist' });
    const query = places.nearest('at', { x: 0, y: 0 }).limit(50).using(index);
    expect(query.all()).toEqual([]);
    places.insertMany([{ at: null }, { at: '(NaN,0)' }, { at: '(Infinity,0)' }, { at: '(3,4)' }]);
    expect(query.entries().map(({ distance }) => distance)).toEqual([5, Infinity, NaN, null]);
  },
);

test('refuses a wrong column, operator or operand, to the compiler too', () => {
  // @ts-expect-error There is no such column.
  expect(errorOf(() => table.where('nmae', '=', 'x'))).toMatchObject({
    code: '42703',
    detail: expect.stringContaining('"word"'),
  });
  // @ts-expect-error Points have no such operator.
  expect(errorOf(() => table.where('at', '^@', 'x'))).toMatchObject({
    code: '42883',
    detail: expect.stringContaining('<@'),
  });
  // @ts-expect-error A number is not a box.
  expect(codeOf(() => table.where('at', '<@', 5))).toBe('42804');
  // @ts-expect-error NULL is tested with 'is null'.
  expect(errorOf(() => table.where('group', '=', null)).hint).toContain('is null');
  expect(codeOf(() => table.where('at', '<@', 'nowhere'))).toBe('22P02');
  expect(codeOf(() => table.orderBy('at').all())).toBe('42883');
  expect(codeOf(() => table.limit(-1))).toBe('22023');
  expect(codeOf(() => table.where('id', '=', 1).using('open_at').all())).toBe('55000');
});

test('lets a query be extended and run again without changing it', () => {
  const few = table.where('id', '<', 5);
  expect([
    few.where('id', '>', 2).count(),
    few.limit(0).all(),
    few.offset(3).ids().length,
    few.count(),
  ]).toEqual([2, [], 1, 4]);
});
