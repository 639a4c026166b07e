import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import {
  bool,
  collations,
  column,
  float8,
  int4,
  isCoppiceError,
  nullable,
  text,
  type Columns,
  type IndexDefinition,
  type Query,
  type Table,
} from '@coppice/core';
import { geo, point } from '@coppice/types-geo';
import { expect, test } from 'vitest';
import { ascending, openChecked, seeded } from '../../../test/support/databases';

type Row = Record<string, unknown>;
type Point = { x: number; y: number };
type Condition = [column: string, operator: string, operand?: unknown];
type SortKey = [column: string, direction: 'asc' | 'desc', nulls: 'first' | 'last' | undefined];

/** A query as data. Each group of `where` must have a condition that holds. */
interface Question {
  where: Condition[][];
  origin: Point | undefined;
  order: SortKey[];
  offset: number;
  limit: number;
  select: string[];
}

const columns: Columns = {
  n: nullable(int4),
  real: float8,
  word: nullable(text),
  name: column(text, { collation: 'en' }),
  flag: bool,
  at: nullable(point),
};
const ORDERED = ['n', 'real', 'word', 'name', 'flag'];
const WORDS = ['', 'a', 'A', 'ab', 'aB', 'abc', 'b', 'B', 'ba', 'é', 'e', 'z', 'Z'];
const REALS = [-Infinity, -1.5, -0, 0, 0.25, 1, 2, 1e300, Infinity, NaN];

const indexes: Record<string, IndexDefinition> = {
  n: { on: 'n' },
  n_word: { on: ['n', { column: 'word', order: 'desc' }] },
  flag_real: { on: [{ column: 'flag', order: 'desc' }, 'real', { column: 'n', nulls: 'first' }] },
  name: { on: 'name' },
  name_bytes: { on: { column: 'name', collation: 'C' } },
  word_english: { on: { column: 'word', collation: 'en', order: 'desc', nulls: 'last' } },
  word_radix: { on: 'word', using: 'spgist' },
  name_radix: { on: 'name', using: 'spgist' },
  at_quad: { on: 'at', using: 'spgist' },
  at_n_name: { on: ['at', 'n', 'name'], using: 'gist' },
  real_word: { on: ['real', 'word'], using: 'gist' },
  high_n: { on: 'word', where: [['n', '>', 3]] },
  some_n: { on: 'n', where: [['n', 'in', [1, 2, 3]]] },
  late_name: { on: 'n', where: [['name', '>=', 'b']] },
  flagged_at: {
    on: 'at',
    using: 'gist',
    where: [
      ['flag', '=', true],
      ['word', 'is not null'],
    ],
  },
};

const filters = Object.values(indexes).flatMap(({ where }) =>
  where ? [where as Condition[]] : [],
);

const english = new Intl.Collator('en');

function compare(name: string, left: unknown, right: unknown): number {
  if (name === 'name') return english.compare(left as string, right as string);
  const [a, b] = [left, right] as number[];
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

function holds(row: Row, [name, operator, operand]: Condition): boolean {
  const value = row[name];
  if (operator.startsWith('is')) return (value === null) === (operator === 'is null');
  if (value === null) return false;
  if (operator === 'in') return (operand as unknown[]).some((one) => holds(row, [name, '=', one]));
  if (operator === '^@') return (value as string).startsWith(operand as string);
  if (operator === '<<') return (value as Point).x < (operand as Point).x;
  if (operator === '|>>') return (value as Point).y > (operand as Point).y;
  const order = compare(name, value, operand);
  return operator.includes(order < 0 ? '<' : order > 0 ? '>' : '=');
}

function distance({ at }: Row, { x, y }: Point): number {
  return at === null ? Infinity : ((at as Point).x - x) ** 2 + ((at as Point).y - y) ** 2;
}

function orderOf({ origin, order }: Question): (a: Row, b: Row) => number {
  const byKey = (a: Row, b: Row, [name, direction, nulls]: SortKey) => {
    const sign = direction === 'asc' ? 1 : -1;
    if (a[name] !== null && b[name] !== null) return sign * compare(name, a[name], b[name]);
    const nullSign = nulls === undefined ? sign : nulls === 'last' ? 1 : -1;
    return nullSign * (Number(a[name] === null) - Number(b[name] === null));
  };
  return (a, b) =>
    order.reduce(
      (result, key) => result || byKey(a, b, key),
      origin ? compare('at', distance(a, origin), distance(b, origin)) : 0,
    );
}

function generator(seed: number) {
  const random = seeded(seed);
  const below = (limit: number) => Math.floor(random() * limit);
  const pick = <Item>(items: readonly Item[]) => items[below(items.length)];
  const some = <Item>(most: number, make: () => Item) =>
    Array.from({ length: below(most + 1) }, make);
  // No two of these points are nearly, but not exactly, as far from an origin on the grid.
  const place = (): Point => ({ x: below(4), y: below(4) });
  const values: Record<string, () => unknown> = {
    n: () => below(8),
    real: () => pick(REALS),
    word: () => pick(WORDS),
    name: () => pick(WORDS),
    flag: () => random() < 0.3,
    at: place,
  };
  const names = Object.keys(values);
  const cell = (name: string) =>
    ['n', 'word', 'at'].includes(name) && random() < 0.1 ? null : values[name]();
  const condition = (): Condition => {
    const name = pick(names);
    if (random() < 0.12) return [name, pick(['is null', 'is not null'])];
    if (name === 'at') return [name, pick(['<<', '|>>']), place()];
    if (random() < 0.2) return [name, 'in', some(pick([3, 12]), values[name])];
    const prefix = name === 'word' || name === 'name' ? ['^@'] : [];
    return [name, pick(['=', '=', '<>', '<', '<=', '>', '>=', ...prefix]), values[name]()];
  };
  return {
    pick,
    row: (): Row => Object.fromEntries(names.map((name) => [name, cell(name)])),
    question: (): Question => ({
      where: [
        ...some(3, () => [condition(), ...(random() < 0.25 ? some(2, condition) : [])]),
        // Chance alone seldom implies the filter of a partial index.
        ...(random() < 0.15 ? pick(filters).map((one) => [one]) : []),
      ],
      origin: random() < 0.2 ? place() : undefined,
      order: some(2, (): SortKey => [
        pick(ORDERED),
        pick(['asc', 'desc']),
        pick([undefined, 'first', 'last']),
      ]),
      offset: pick([0, 0, 0, 2, 40]),
      limit: pick([Infinity, 0, 1, 5, 5, 30]),
      select: random() < 0.2 ? names : [pick(names), ...some(1, () => pick(names))],
    }),
  };
}

function queryOf(table: Table, { where, origin, order, offset, limit, select }: Question): Query {
  let query = table
    .offset(offset)
    .limit(limit)
    .select(...select);
  for (const group of where as [string, string, unknown][][])
    query = group.length === 1 ? query.where(...group[0]) : query.whereAny(...group);
  if (origin) query = query.nearest('at', origin);
  for (const key of order) query = query.orderBy(...key);
  return query;
}

/** What is wrong with a query's answers. Rows that tie in its order may stand in for each other. */
function faultOf(
  query: Query,
  question: Question,
  model: Map<number, Row>,
  sorted: Row[],
): string | undefined {
  const { offset, limit, select } = question;
  const expected = sorted.slice(offset, offset + limit);
  const [matching, order] = [new Set(sorted), orderOf(question)];
  const entries = query.entries();
  if (query.count() !== expected.length) return 'the count';
  for (const ids of [query.ids(), entries.map(({ id }) => id)]) {
    if (ids.length !== expected.length || new Set(ids).size < ids.length)
      return 'the number of rows';
    const rows = ids.map((id) => model.get(id)!);
    if (!rows.every((row) => matching.has(row))) return 'a row that does not match';
    if (rows.some((row, at) => order(row, expected[at]) !== 0)) return 'the order';
  }
  const isSame = (a: unknown, b: unknown) =>
    Object.is(a, b) || (typeof a === 'object' && JSON.stringify(a) === JSON.stringify(b));
  const isRight = (row: Row, stored: Row) =>
    select.every((name) => isSame(row[name], stored[name]));
  if (!entries.every(({ id, row }) => isRight(row, model.get(id)!))) return 'the values';

  // A loop gives no ids, so each of its rows takes one that could stand in its place.
  const looped = [...query];
  const takes = (row: Row, at: number): boolean => {
    const fits = (one: Row) =>
      matching.has(one) && isRight(row, one) && order(one, expected[at]) === 0;
    const likely = model.get(entries[at].id)!;
    return matching.delete(fits(likely) ? likely : sorted.find(fits)!);
  };
  return looped.length === entries.length && looped.every(takes) ? undefined : 'a loop';
}

test.each([1])('answers random queries as a plain array does, by every plan (seed %i)', (seed) => {
  const { pick, row, question } = generator(seed);
  const db = openChecked({ plugins: [btree, gist, spgist, geo, collations] });
  const table = db.createTable('t', columns);
  const model = new Map<number, Row>();
  const insert = (made = row()) => model.set(table.insert(made), made);
  for (let count = 0; count < 400; count++) insert();
  for (const [name, definition] of Object.entries(indexes)) table.createIndex(name, definition);

  const used = new Set<unknown>();
  for (let round = 0; round < 80; round++) {
    const asked = question();
    const passes = (one: Row) =>
      asked.where.every((group) => group.some((part) => holds(one, part)));
    const sorted = [...model.values()].filter(passes).sort(orderOf(asked));
    const planned = queryOf(table, asked);
    for (const index of [undefined, null, ...Object.keys(indexes)]) {
      const query = index === undefined ? planned : planned.using(index);
      try {
        const plan = query.explain();
        used.add(plan.kind).add(plan.index);
      } catch (error) {
        // A partial index may be refused, but must never give too few rows.
        if (index && indexes[index].where && isCoppiceError(error) && error.code === '55000')
          continue;
        throw error;
      }
      const fault = faultOf(query, asked, model, sorted);
      if (fault) expect({ fault, index, asked }).toBeUndefined();
    }

    const [updated, patch] = [pick([...model.keys()]), row()];
    table.update(updated, patch);
    model.set(updated, patch);
    const deleted = pick([...model.keys()]);
    db.begin();
    table.delete(deleted);
    if (round % 3 === 0) db.rollback();
    else {
      db.commit();
      model.delete(deleted);
      insert();
    }
    if (round % 30 === 29) table.vacuum();
  }
  expect(ascending(table.ids())).toEqual([...model.keys()]);
  expect([...used]).toEqual(
    expect.arrayContaining([
      ...Object.keys(indexes),
      'index-only scan',
      'index union',
      'full scan',
    ]),
  );
});
