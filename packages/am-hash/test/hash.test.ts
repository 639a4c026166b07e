import { hashIndex, type HashClass } from '@coppice/am-hash';
import { bool, float8, int4, numeric, numerics, open, text } from '@coppice/core';
import { checkAccessMethod, checkOperatorClass } from '@coppice/testkit';
import { expect, test } from 'vitest';

const plugins = [hashIndex, numerics];
const range = (length: number) => [...Array(length).keys()];

test('keeps the laws of a method, for exact and lossy classes', () => {
  const types = [int4, float8, numeric];
  const report = checkAccessMethod({ plugins, method: 'hash', types, rows: 800, seed: 1 });
  expect(report.searches).toBeGreaterThan(100);
});

function numbers() {
  const db = open(':memory:', { plugins });
  const table = db.createTable('numbers', { n: int4 }, { with: { autovacuum_enabled: false } });
  const index = table.createIndex('by_n', { using: 'hash', on: 'n' });
  const find = (n: number) => table.using('by_n').where('n', '=', n);
  return { db, table, index, find };
}

test('grows, so that a search reads few pages, and gives its pages back', () => {
  const { db, table, index, find } = numbers();
  table.insertMany(range(40_000).map((n) => ({ n: n * 1024 })));
  for (const n of range(200)) {
    const { rows, visited } = find(n * 199 * 1024).explain({ analyze: true }).actual!;
    expect(rows).toBe(1);
    expect(visited.length).toBeLessThanOrEqual(3);
  }
  expect(table.using('by_n').count()).toBe(40_000);
  table.where('n', '>=', 0).delete();
  db.vacuum();
  expect(index.inspect()?.children()).toEqual([]);
  table.insert({ n: 7 });
  expect(find(7).count()).toBe(1);
  expect(db.check()).toEqual([]);
});

test('splits a long chain a few pages at a time, and is right meanwhile', () => {
  const { db, table, index, find } = numbers();
  let most = 0;
  let splitting = 0;
  db.transaction(() => {
    for (const count of range(24_000)) {
      const before = db.statistics().pagesTouched;
      table.insert({ n: count % 50 === 0 ? count + 1 : -1 });
      const touched = db.statistics().pagesTouched - before;
      most = Math.max(most, touched);
      const pages = touched > 40 ? index.inspect()!.children() : [];
      if (!pages.some(({ label }) => label.startsWith('being split'))) continue;
      splitting++;
      expect(find(-1).count()).toBe(count - Math.floor(count / 50));
      expect(find(1).count()).toBe(1);
    }
  });
  expect(splitting).toBeGreaterThan(5);
  // Each page that is freed or allocated touches the space map a few times.
  expect(most).toBeLessThan(200);
  expect(db.check()).toEqual([]);
});

test('finds text of many pages, and backs an exclusion constraint', () => {
  const db = open(':memory:', { plugins });
  const exclude = [{ using: 'hash', on: { body: '=' as const } }];
  const table = db.createTable('notes', { body: text }, { exclude });
  const long = 'x'.repeat(30_000);
  table.insertMany([{ body: `${long}a` }, { body: `${long}b` }]);
  const insertAgain = () => table.insert({ body: `${long}a` });
  expect(insertAgain).toThrow(expect.objectContaining({ code: '23P01' }));
  db.configure({ enableFullScan: false });
  const query = table.where('body', '=', `${long}b`);
  expect([query.explain().method, query.ids()]).toEqual(['hash', [2]]);
});

test('a class gives another equality, and check() notices if its hash changes', () => {
  let salt = 0;
  const caseless: HashClass<string> = {
    name: 'caseless_ops',
    method: 'hash',
    type: text,
    operators: ['=~'],
    hash: (value) => value.length + salt,
  };
  const call = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();
  const operators = [{ name: '=~', left: text, right: text, returns: bool, call }];
  const own = [hashIndex, { name: 'caseless', operators, classes: [caseless] }];
  const opclass = 'caseless_ops';
  checkOperatorClass({ plugins: own, method: 'hash', type: text, opclass, rows: 200, seed: 1 });

  const db = open(':memory:', { plugins: own });
  const table = db.createTable('notes', { body: text });
  table.createIndex('by_body', { using: 'hash', on: 'body', opclass });
  table.insert({ body: 'a' });
  salt = 1;
  expect(db.check()).toEqual([expect.stringContaining("has not its row's hash")]);
});

test('vacuums itself in steps while buckets split, and a row that keeps changing', () => {
  const db = open(':memory:', { plugins });
  const table = db.createTable('numbers', { n: int4 });
  table.insertMany(range(6000).map((n) => ({ n })));
  const index = table.createIndex('by_n', { using: 'hash', on: 'n' });
  for (const n of range(9000)) {
    table.delete(n + 2);
    table.insertMany([{ n: n % 4 === 0 ? -1 : n }, { n: n + 6000 }]);
    table.update(1, { n: -2 - n });
  }
  const stored = index
    .inspect()!
    .children()
    .flatMap((page) => page.versions());
  expect(stored.length).toBeLessThan(table.count() * 1.4);
  expect(table.using('by_n').count()).toBe(table.count());
  expect(table.using('by_n').where('n', '=', -9001).ids()).toEqual([1]);
  expect(db.check()).toEqual([]);
});
