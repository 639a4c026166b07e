import { readFileSync } from 'node:fs';
import {
  bool,
  collations,
  column,
  float8,
  int4,
  int8,
  nullable,
  open,
  text,
  type Database,
  type OperatorClass,
  type Plugin,
} from '@coppice/core';
import { checkAccessMethod, checkOperatorClass, FaultyDisk } from '@coppice/testkit';
import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import wordListPath from 'word-list';
import { btree, defineBtreeClass } from '../src';

let opened: Database[] = [];
function database(...plugins: Plugin[]): Database {
  opened.push(open(':memory:', { plugins: [btree, collations, ...plugins] }));
  return opened.at(-1)!;
}
afterEach(() => {
  const problems = opened.flatMap((db) => db.check());
  opened = [];
  expect(problems).toEqual([]);
});

const withCode = (code: string) => expect.objectContaining({ code });
const numbered = (count: number, n = (at: number) => at) =>
  Array.from({ length: count }, (_, at) => ({ n: n(at) }));

describe('answers as a plain array does', () => {
  test.each([1, 2, 3])('on several columns, in any direction and NULL order (seed %i)', (seed) => {
    const types = [[int4], [text], [float8, bool]][seed - 1];
    const report = checkAccessMethod({ plugins: [btree], method: 'btree', types, rows: 600, seed });
    expect(report.searches).toBeGreaterThan(500);
  });

  test('in a tall tree of keys up to the longest', () => {
    const values = fc
      .tuple(fc.constantFrom(0, 300, 1200, 2683), fc.nat(999), fc.boolean())
      .map(([length, n, first]) => (first ? n + 'x'.repeat(length) : 'x'.repeat(length) + n));
    const check = { plugins: [btree], method: 'btree', type: text, values, rows: 300, seed: 1 };
    expect(checkOperatorClass(check).searches).toBeGreaterThan(100);
  });

  test('for prefixes of real words', () => {
    const words = readFileSync(wordListPath, 'utf8')
      .split('\n')
      .filter((_, at) => at % 9 === 0);
    const table = database().createTable('words', { word: text });
    table.insertMany(words.map((word) => ({ word })));
    table.createIndex('by_word', { on: 'word' });
    for (const prefix of ['', 'q', 'inter', 'counte', 'counterp', 'zz', words[777]]) {
      const found = table.using('by_word').where('word', '^@', prefix).orderBy('word').all();
      expect(found.map(({ word }) => word)).toEqual(
        words.filter((w) => w.startsWith(prefix)).sort(),
      );
    }
  });
});

describe('keys', () => {
  test('refuse a second equal key, but not a second NULL or a deleted key', () => {
    const table = database().createTable('t', { n: nullable(float8) }, { unique: ['n'] });
    table.insertMany([...numbered(2000), { n: NaN }, { n: null }, { n: null }]);
    for (const n of [-0, 1999, NaN]) expect(() => table.insert({ n })).toThrow(withCode('23505'));
    table.where('n', '=', 7).delete();
    table.insert({ n: 7 });
    expect(table.count()).toBe(2003);
  });

  test('keep apart integers that share a float', () => {
    const table = database().createTable('t', { n: int8 }, { primaryKey: 'n' });
    table.insertMany([0n, 1n, 2n].map((more) => ({ n: 2n ** 60n + more })));
    expect(table.where('n', '>', 2n ** 60n).count()).toBe(2);
  });

  test('are not made over rows that repeat', () => {
    const table = database().createTable('t', { n: int4 });
    table.insertMany([...numbered(1000), { n: 500 }]);
    expect(() => table.createIndex('i', { on: 'n', unique: true })).toThrow(withCode('23505'));
  });

  test('let upsert update the row that is there', () => {
    const table = database().createTable('t', { key: text, n: int4 }, { primaryKey: 'key' });
    const id = table.upsert({ key: 'a', n: 1 });
    expect(table.upsert({ key: 'a', n: 2 })).toBe(id);
    expect(table.all()).toEqual([{ key: 'a', n: 2 }]);
  });

  test('hold 2,686 bytes, and one more is error 54000', () => {
    const table = database().createTable('t', { key: text }, { primaryKey: 'key' });
    table.insert({ key: 'x'.repeat(2686) });
    expect(() => table.insert({ key: 'x'.repeat(2687) })).toThrow(withCode('54000'));
    expect(table.where('key', '<', 'x'.repeat(100_000)).count()).toBe(1);
  });
});

describe('pages', () => {
  const pagesOf = (rows: { n: number }[], fillfactor: number, bulk: boolean): number => {
    const table = database().createTable('t', { n: int4 });
    if (bulk) table.insertMany(rows);
    const index = table.createIndex('i', { on: 'n', with: { fillfactor } });
    if (!bulk) table.insertMany(rows);
    return index.size().pages;
  };

  test.each([true, false])('fill to the fillfactor with keys in order (bulk: %s)', (bulk) => {
    // An int4 entry and its slot take 21 of a page's 8,152 bytes.
    for (const fillfactor of [100, 50]) {
      const perLeaf = Math.floor((81.52 * fillfactor) / 21);
      // An insert splits the last leaf only when it is quite full.
      const inLast = bulk ? perLeaf : Math.floor(8152 / 21);
      const leaves = 1 + Math.ceil((10_000 - inLast) / perLeaf);
      expect(pagesOf(numbered(10_000), fillfactor, bulk)).toBe(leaves + 1);
    }
  });

  test('are merged and freed by vacuum', () => {
    const table = database().createTable('t', { n: int4, tenth: bool });
    table.insertMany(numbered(20_000).map(({ n }) => ({ n, tenth: n % 10 === 0 })));
    const index = table.createIndex('i', { on: 'n' });
    const before = index.size().pages;
    table.where('tenth', '=', false).delete();
    table.vacuum();
    expect(index.size().pages).toBeLessThan(before / 5);
    table.where('tenth', '=', true).delete();
    table.vacuum();
    expect(index.size().pages).toBe(1);
  });

  test('are built through the spill when the keys outgrow memory', () => {
    const db = open(new FaultyDisk(), { plugins: [btree], cacheSize: 1 << 19 });
    opened.push(db);
    const table = db.createTable('t', { key: text });
    const keys = numbered(8000).map(({ n }) => `${'x'.repeat(600)}${(n * 7919) % 8000}`);
    table.insertMany(keys.map((key) => ({ key })));
    table.createIndex('i', { on: 'key' });
    const found = table.using('i').orderBy('key').all();
    expect(found.map(({ key }) => key)).toEqual(keys.sort());
  });

  test('show as a tree that holds every row, of which a lookup visits one path', () => {
    const table = database().createTable('t', { n: int4 });
    table.insertMany(numbered(1000));
    const root = table.createIndex('i', { on: 'n' }).inspect()!;
    const leaves = root.children();
    expect(leaves.flatMap((leaf) => leaf.versions().map(Math.floor))).toEqual(table.ids());
    expect(leaves[0].label).toBe('(0) to (348): 349 entries');
    const { actual } = table.where('n', '=', 5).explain({ analyze: true });
    expect(actual?.visited).toEqual([root.id, leaves[0].id]);
  });
});

describe('the planner', () => {
  test('takes order and keys from an index, in either direction', () => {
    const table = database().createTable('t', { n: int4, note: nullable(text) });
    table.insertMany(numbered(5000, (at) => (at * 7919) % 5000));
    table.createIndex('i', { on: { column: 'n', order: 'desc' } });
    for (const direction of ['asc', 'desc'] as const) {
      const query = table.orderBy('n', direction).select('n').limit(2);
      expect(query.explain()).toMatchObject({ index: 'i', sorts: false });
      expect(query.all().map(({ n }) => n)).toEqual(direction === 'asc' ? [0, 1] : [4999, 4998]);
    }
  });

  test('searches collated text by prefix only through text_pattern_ops, which gives no order', () => {
    const table = database().createTable('t', { word: column(text, { collation: 'en-US' }) });
    table.insertMany(numbered(3000).map(({ n }) => ({ word: `${'aB'[n % 2]}${n}` })));
    const query = table.where('word', '^@', 'a299');
    table.createIndex('collated', { on: 'word' });
    expect(query.explain().conditions).toEqual([]);
    table.createIndex('bytes', { on: 'word', opclass: 'text_pattern_ops' });
    expect(query.explain()).toMatchObject({ index: 'bytes', filters: [] });
    expect(query.count()).toBe(5);
    table.createIndex('other', { on: 'word', opclass: 'text_pattern_ops' });
    expect(table.using('other').orderBy('word').first()).toEqual({ word: 'a0' });
  });
});

describe('a class with an order of its own', () => {
  const byMagnitude = (a: number, b: number) => Math.abs(a) - Math.abs(b);
  const signature = { left: int4, right: int4, returns: bool };
  const magnitudes = (changes: Partial<OperatorClass> & { compare?: unknown } = {}): Plugin => ({
    name: 'magnitudes',
    operators: [
      { ...signature, name: '|<|', call: (a: number, b: number) => byMagnitude(a, b) < 0 },
      { ...signature, name: '|=|', call: (a: number, b: number) => byMagnitude(a, b) === 0 },
    ],
    classes: [
      {
        ...defineBtreeClass({
          name: 'abs_ops',
          type: int4,
          operators: [{ name: '|<|', operand: int4, strategy: 1 }, '|=|'],
          comparisons: { '|=|': '=' },
          compare: byMagnitude,
        }),
        ...changes,
      },
    ],
  });

  test("answers its own operators, and leaves the type's order alone", () => {
    const check = { method: 'btree', type: int4, opclass: 'abs_ops', rows: 600, seed: 1 };
    const report = checkOperatorClass({ ...check, plugins: [btree, magnitudes()] });
    expect(report.searches).toBeGreaterThan(100);
  });

  test('makes a unique index go by its equality', () => {
    const table = database(magnitudes()).createTable('t', { n: int4 });
    table.createIndex('i', { on: 'n', opclass: 'abs_ops', unique: true });
    table.insert({ n: 3 });
    expect(() => table.insert({ n: -3 })).toThrow(withCode('23505'));
  });

  test('is refused if an operator has no meaning', () => {
    const plugin = magnitudes({ operators: ['|<|'] });
    expect(() => database(plugin)).toThrow(/abs_ops.*"\|<\|"/s);
  });

  test.each([() => NaN, () => JSON.parse('{')])('is named when its compare fails', (compare) => {
    const table = database(magnitudes({ compare })).createTable('t', { n: int4 });
    table.createIndex('i', { on: 'n', opclass: 'abs_ops' });
    expect(() => table.insertMany(numbered(2))).toThrow(/"compare" of operator class "abs_ops"/);
    expect(table.count()).toBe(0);
  });

  test('makes check report disorder if it changes', () => {
    let sign = 1;
    const db = database(magnitudes({ compare: (a: number, b: number) => sign * (a - b) }));
    const table = db.createTable('t', { n: int4 });
    table.insertMany(numbered(1000));
    table.createIndex('i', { on: 'n', opclass: 'abs_ops' });
    sign = -1;
    expect(db.check().join()).toContain('out of order');
    sign = 1;
  });
});
