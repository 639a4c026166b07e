import { btree } from '@coppice/am-btree';
import { definePlugin, defineType, int4, text } from '@coppice/core';
import { describe, expect, test } from 'vitest';
import { codeOf, errorOf, openChecked, temporaryPath } from '../../../test/support/databases';

function numbers(count = 0, indexed = true) {
  const db = openChecked({ plugins: [btree] });
  const table = db.createTable('t', { n: int4 });
  table.insertMany(Array.from({ length: count }, (_, n) => ({ n })));
  if (indexed) table.createIndex('n', { on: 'n' });
  return {
    db,
    table,
    stored: () =>
      table
        .orderBy('n')
        .all()
        .map((row) => row.n),
  };
}

const fail = () => {
  throw new Error('stop');
};

test('rolls back an inner transaction alone, and returns what the callback does', () => {
  const { db, table, stored } = numbers();
  const result = db.transaction(() => {
    table.insert({ n: 1 });
    expect(() => db.transaction(() => (table.insert({ n: 2 }), fail()))).toThrow('stop');
    db.transaction(() => table.insert({ n: 3 }));
    return 'done';
  });
  expect([result, stored()]).toEqual(['done', [1, 3]]);
});

test('rolls back changes to the schema', () => {
  const { db, table, stored } = numbers(3);
  const before = db.tables();
  db.begin();
  const made = db.createTable('u', { s: text });
  table.addColumn('s', { type: text, nullable: true });
  table.rename('v');
  db.dropIndex('n');
  db.dropTable('v');
  db.rollback();
  expect(db.tables()).toEqual(before);
  expect(stored()).toEqual([0, 1, 2]);
  db.createTable('u', { s: text });
  expect(codeOf(() => made.count())).toBe('42P01');
});

test('refuses a callback that returns a promise, and rolls it back', () => {
  const { db, table, stored } = numbers();
  expect(codeOf(() => db.transaction(async () => table.insert({ n: 1 })))).toBe('25000');
  expect(codeOf(() => db.transaction(() => Promise.resolve(table.insert({ n: 2 }))))).toBe('25000');
  expect(stored()).toEqual([]);
});

test('keeps begin and commit apart from callbacks', () => {
  const { db, table, stored } = numbers();
  expect(codeOf(() => db.commit())).toBe('25P01');
  expect(codeOf(() => db.transaction(() => db.commit()))).toBe('25000');
  expect(codeOf(() => db.transaction(() => (db.begin(), table.insert({ n: 1 }))))).toBe('25000');
  expect([db.transactionDepth, stored()]).toEqual([0, []]);
});

test('rolls back an open transaction at close, and then refuses all use', () => {
  const path = temporaryPath();
  const db = openChecked({}, path);
  const table = db.createTable('t', { n: int4 });
  db.begin();
  table.insert({ n: 1 });
  db.close();
  db.close();
  expect(codeOf(() => table.count())).toBe('08003');
  expect(openChecked({}, path).table('t').count()).toBe(0);
});

test.each([128 * 1024, 2 ** 28])(
  'undoes just the row whose second index fails, with a cache of %i',
  (cacheSize) => {
    const touchy = defineType<number>({
      ...int4,
      name: 'touchy',
      aliases: [],
      ordinal: undefined,
      compare: (a, b) => (a === 13 || b === 13 ? fail() : a - b),
    });
    const db = openChecked(
      { plugins: [btree, definePlugin({ name: 'touchy', types: [touchy] })], cacheSize },
      temporaryPath(),
    );
    const table = db.createTable('t', { pad: text, key: touchy });
    table.createIndex('first', { on: 'pad' });
    table.createIndex('second', { on: 'key' });
    db.transaction(() => {
      for (let n = 0; n < 3000; n++) {
        const row = { pad: `${(n * 7919) % 3000}`.padEnd(200), key: n % 100 };
        if (row.key === 13)
          expect(errorOf(() => table.insert(row))).toMatchObject({
            code: '38000',
            index: 'second',
          });
        else table.insert(row);
      }
    });
    expect(table.where('pad', '>=', '').using('first').count()).toBe(2970);
  },
);

describe.each([
  ['a full scan', null],
  ['an index scan', 'n'],
])('a loop over %s that writes', (_, index) => {
  test('sees each row once, as it was', () => {
    const { table, stored } = numbers(2000);
    const seen: number[] = [];
    for (const { n } of table.where('n', '>=', 0).using(index)) {
      seen.push(n);
      if (n === 0)
        table.where('n', '>=', 0).update((row) => ({ n: row.n % 2 ? -1 : row.n + 5000 }));
      table.insert({ n: n + 10_000 });
    }
    expect(seen).toEqual(Array.from({ length: 2000 }, (_, n) => n));
    expect(stored()).toHaveLength(4000);
  });

  test('skips the rows that it deletes, through a vacuum', () => {
    const { db, table } = numbers(2000);
    const seen: number[] = [];
    for (const { n } of table.where('n', '>=', 0).using(index)) {
      seen.push(n);
      table
        .where('n', '>', n)
        .where('n', '<', n + 500)
        .delete();
      db.vacuum();
    }
    expect(seen).toEqual([0, 500, 1000, 1500]);
  });

  test('outlasts changes to the schema, and ends with its table', () => {
    const { db, table } = numbers(100);
    const seen: object[] = [];
    for (const row of table.where('n', '>=', 0).using(index)) {
      seen.push(row);
      if (row.n === 0) table.addColumn('s', { type: text, nullable: true });
      if (row.n === 1) db.vacuum({ compact: true });
      if (row.n === 2) db.dropTable('t');
    }
    expect(seen).toEqual([{ n: 0 }, { n: 1 }, { n: 2 }]);
  });

  test('loses the rows that a rollback takes away', () => {
    const { db, table } = numbers(2);
    db.begin();
    table.insertMany(Array.from({ length: 3000 }, () => ({ n: 5 })));
    const rows = table.where('n', '>=', 0).using(index)[Symbol.iterator]();
    expect(rows.next().value).toEqual({ n: 0 });
    db.rollback();
    expect([...{ [Symbol.iterator]: () => rows }]).toEqual([{ n: 1 }]);
  });
});

test('copies a table into itself once', () => {
  const { table } = numbers(1000, false);
  expect(table.insertMany(table)).toBe(1000);
});

test('reads only as far as a loop goes', () => {
  const { db, table } = numbers(50_000);
  const before = db.statistics().pagesTouched;
  const [first] = table.orderBy('n');
  expect(first).toEqual({ n: 0 });
  expect(db.statistics().pagesTouched - before).toBeLessThan(100);
});
