import { gin, type GinClass } from '@coppice/am-gin';
import { bool, int4, nullable, numeric, numerics, open, text } from '@coppice/core';
import { checkAccessMethod, checkOperatorClass, FaultyDisk } from '@coppice/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const plugins = [gin, numerics];
const range = (length: number) => [...Array(length).keys()];
const code = (state: string) => expect.objectContaining({ code: state });

/** Tags of very different frequencies, the same for the same number. */
const tagsOf = (n: number) => [n % 2, 10 + (n % 7), 100 + ((n * 7919) % 501), 1000 + n];

describe('conformance', () => {
  test('several columns, with and without the pending list', () => {
    for (const fastupdate of [true, false]) {
      const options = { plugins, method: 'gin', with: { fastupdate }, rows: 300, seed: 1 };
      expect(checkAccessMethod({ ...options, types: [int4, text] }).searches).toBeGreaterThan(100);
    }
  });

  test('equal keys that are stored differently share a list', () => {
    const values = fc.array(fc.constantFrom('1', '1.0', '1.00', '2.5', '2.50', 'NaN', null));
    checkOperatorClass({ plugins, method: 'gin', type: numeric.array, values, rows: 200, seed: 2 });
  });

  test('long keys make a tall tree', () => {
    const word = fc.nat(150).map((n) => `${n}`.padStart(2400, 'x'));
    const values = fc.array(word, { maxLength: 2 });
    checkOperatorClass({ plugins, method: 'gin', type: text.array, values, rows: 60, seed: 3 });
  });
});

test.each([true, false])('long lists stay right through changes, fastupdate %s', (fastupdate) => {
  // So small a cache makes the build spill.
  const db = open(new FaultyDisk(), { plugins, cacheSize: 512 * 1024 });
  const table = db.createTable('posts', { tags: int4.array });
  table.insertMany(range(16_000).map((n) => ({ tags: tagsOf(n) })));
  const index = table.createIndex('by_tags', { using: 'gin', on: 'tags', with: { fastupdate } });
  const agrees = () => {
    for (const tags of [[0], [1, 12], [0, 13, 104], [1, 16_999], [0, 1], []]) {
      for (const operator of ['@>', '&&'] as const) {
        const query = table.where('tags', operator, tags);
        expect(query.using('by_tags').ids().join()).toBe(query.using(null).ids().join());
      }
    }
    expect(db.check()).toEqual([]);
  };
  agrees();
  db.transaction(() => {
    for (const n of range(3000)) table.update(1 + ((n * 13) % 16_000), { tags: tagsOf(n + 1) });
    for (const n of range(3000)) table.insert({ tags: tagsOf(n) });
  });
  agrees();
  table.where('tags', '&&', [10, 11, 12, 14, 15]).delete();
  db.vacuum();
  agrees();
  table.where('tags', '@>', []).delete();
  db.vacuum();
  expect(index.inspect()?.label).toBe('0 segments');
  table.insert({ tags: [0] });
  agrees();
});

test('a rare key skips most of a common key’s list', () => {
  const db = open(':memory:', { plugins });
  const table = db.createTable('posts', { tags: int4.array });
  table.insertMany(range(100_000).map((n) => ({ tags: n === 90_000 ? [1, 2] : [1] })));
  table.createIndex('by_tags', { using: 'gin', on: 'tags' });
  const search = (tags: number[]) =>
    table.using('by_tags').where('tags', '@>', tags).explain({ analyze: true }).actual!;
  const leaves = (tags: number[]) => new Set(search(tags).visited).size - 1;
  expect([search([1]).rows, search([1, 2]).rows]).toEqual([100_000, 1]);
  expect(leaves([1])).toBeGreaterThan(12);
  expect(leaves([1, 2])).toBeLessThanOrEqual(3);
});

test('no insert does more than a few pages’ worth of the pending list', () => {
  const db = open(':memory:', { plugins });
  const table = db.createTable(
    'posts',
    { tags: int4.array },
    { with: { autovacuum_enabled: false } },
  );
  table.createIndex('by_tags', { using: 'gin', on: 'tags', with: { gin_pending_list_limit: 512 } });
  let most = 0;
  db.transaction(() => {
    for (const n of range(9000)) {
      const before = db.statistics().pagesTouched;
      table.insert({ tags: tagsOf(n) });
      most = Math.max(most, db.statistics().pagesTouched - before);
    }
  });
  expect(most).toBeGreaterThan(500);
  expect(most).toBeLessThan(6000);
});

test('tells NULL, empty and NULL-holding arrays apart', () => {
  const table = open(':memory:', { plugins }).createTable('posts', { tags: nullable(int4.array) });
  table.createIndex('by_tags', { using: 'gin', on: 'tags' });
  table.insertMany([null, [], [null], [1, null], [1]].map((tags) => ({ tags })));
  const found = table.using('by_tags');
  expect(found.where('tags', 'is null').ids()).toEqual([1]);
  expect(found.where('tags', '@>', []).ids()).toEqual([2, 3, 4, 5]);
  expect(found.where('tags', '@>', [null]).ids()).toEqual([]);
  expect(found.where('tags', '<@', [1, null]).ids()).toEqual([2, 5]);
  expect(found.where('tags', '=', [null]).ids()).toEqual([3]);
  expect(found.where('tags', '=', []).ids()).toEqual([2]);
  expect(found.where('tags', '&&', [null, 1]).ids()).toEqual([4, 5]);
});

test('takes a value of many pages, and refuses a key of one', () => {
  const db = open(':memory:', { plugins });
  const table = db.createTable('posts', { tags: text.array });
  table.createIndex('by_tags', { using: 'gin', on: 'tags' });
  table.insert({ tags: range(12_000).map(String) });
  expect(() => table.insert({ tags: ['a', 'x'.repeat(2401)] })).toThrow(code('54000'));
  expect(table.using('by_tags').where('tags', '@>', ['0', '11999']).ids()).toEqual([1]);
  expect(
    table
      .using('by_tags')
      .where('tags', '&&', ['a', 'x'.repeat(9000)])
      .count(),
  ).toBe(0);
  expect(db.check()).toEqual([]);
});

describe('a class of a plugin', () => {
  const words: GinClass<string, string> = {
    name: 'word_ops',
    method: 'gin',
    type: text,
    operators: ['@@'],
    storage: text,
    extractValue: (value) => value.split(' '),
    extractQuery: ({ operand }) => {
      const from = operand as string;
      return { keys: [], ranges: [{ from, test: (key) => key.startsWith(from) || 'end' }] };
    },
    consistent: () => true,
  };
  const call = (value: string, start: string) => value.split(' ').some((w) => w.startsWith(start));
  const pluginOf = (changes: object = {}) => ({
    name: 'words',
    operators: [{ name: '@@', left: text, right: text, returns: bool, call }],
    classes: [{ ...words, ...changes }],
  });
  const use = (changes: object) => {
    const db = open(':memory:', { plugins: [gin, pluginOf(changes)] });
    const table = db.createTable('notes', { body: text });
    table.createIndex('by_word', { using: 'gin', on: 'body', opclass: 'word_ops' });
    table.insert({ body: 'a b' });
    table
      .using('by_word')
      .where('body', '@@' as '=', 'a')
      .count();
    return db;
  };

  test('finds keys by a partial match', () => {
    const options = { method: 'gin', type: text, opclass: 'word_ops', rows: 400, seed: 4 };
    checkOperatorClass({ ...options, plugins: [gin, pluginOf()] });
  });

  test.each([
    ['extractValue', () => 'a'],
    ['extractValue', () => [undefined]],
    ['extractQuery', () => ['a']],
    ['consistent', () => 1],
  ])('is named when %s gives nonsense', (hook, faulty) => {
    const failure = expect.objectContaining({ code: '38000', hook });
    expect(() => use({ [hook]: faulty })).toThrow(failure);
  });

  test('is refused without the type of its keys', () => {
    expect(() => use({ storage: undefined })).toThrow(/lacks "storage"/);
  });

  test('is caught by check() once its keys have changed', () => {
    let separator = ' ';
    const db = use({ extractValue: (value: string) => value.split(separator) });
    separator = 'b';
    expect(db.check()).toEqual([`index "by_word": the keys of row 1 are not the row's`]);
  });
});

test('another session sees the pending list as it changes, and a snapshot as it was', () => {
  const db = open(':memory:', { plugins });
  const table = db.createTable('posts', { tags: int4.array });
  table.createIndex('by_tags', { using: 'gin', on: 'tags' });
  const other = db.connect();
  const evens = (session = other) =>
    session.table('posts').using('by_tags').where('tags', '@>', [0]).count();
  table.insert({ tags: [0] });
  const frozen = db.snapshot();
  // Flushed pages are used again, for other rows.
  for (const round of range(8)) {
    expect([evens(), evens(db), evens(frozen)]).toEqual([1 + round * 400, 1 + round * 400, 1]);
    (round % 2 ? db : other)
      .table('posts')
      .insertMany(range(800).map((n) => ({ tags: tagsOf(n) })));
  }
});

test.each([true, false])(
  'a row that keeps changing leaves nothing behind, fastupdate %s',
  (fastupdate) => {
    const db = open(':memory:', { plugins });
    const table = db.createTable('posts', { tags: int4.array });
    table.insertMany(range(3000).map((n) => ({ tags: tagsOf(n) })));
    const index = table.createIndex('by_tags', { using: 'gin', on: 'tags', with: { fastupdate } });
    db.transaction(() => {
      for (const n of range(5000)) {
        table.update(7, { tags: [0, -1 - n] });
        if (n % 3 === 0) table.insert({ tags: [1] });
      }
    });
    expect(table.using('by_tags').where('tags', '&&', [-5000, -4999, -1]).ids()).toEqual([7]);
    expect(index.size().pages).toBeLessThan(45);
    expect(db.check()).toEqual([]);
  },
);
