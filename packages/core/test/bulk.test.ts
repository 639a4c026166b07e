import { btree } from '@coppice/am-btree';
import { column, definePlugin, int4, nullable, text } from '@coppice/core';
import { createSession, loadParser, sql } from '@coppice/sql';
import { ranges } from '@coppice/types-range';
import { describe, expect, test } from 'vitest';
import {
  codeOf,
  crashCopy,
  openChecked,
  seeded,
  temporaryPath,
} from '../../../test/support/databases';

const columns = { note: nullable(text), n: nullable(int4) };

/** Short rows, with some that fill a page and some that overflow it. */
function mixedRows(count: number, seed: number) {
  const random = seeded(seed);
  const length = () => Math.floor(random() < 0.02 ? 7000 + random() * 3000 : random() * 40);
  return Array.from({ length: count }, (_, n) => ({
    note: random() < 0.1 ? null : 'x'.repeat(length()),
    n: random() < 0.1 ? null : n,
  }));
}

describe('an array of rows', () => {
  test.each([100, 40])(
    'takes the ids and room of single inserts, at fillfactor %i',
    (fillfactor) => {
      const db = openChecked();
      const [together, singly] = ['a', 'b'].map((name) =>
        db.createTable(name, columns, { with: { fillfactor } }),
      );
      const rows = mixedRows(3000, fillfactor);
      for (const table of [together, singly]) table.delete(table.insert({ note: 'first', n: 0 }));
      expect(together.insertMany(rows.slice(0, 7)) + together.insertMany(rows.slice(7))).toBe(3000);
      db.transaction(() => rows.forEach((row) => singly.insert(row)));
      expect(together.entries()).toEqual(rows.map((row, at) => ({ id: at + 2, row })));
      expect(together.size()).toEqual(singly.size());
      expect(together.insert(rows[0])).toBe(3002);
    },
  );

  test('is redone from the log after a crash', () => {
    const path = temporaryPath();
    const rows = mixedRows(600, 2);
    openChecked({}, path).createTable('t', columns).insertMany(rows);
    const table = openChecked({}, crashCopy(path)).table('t');
    expect(table.all()).toEqual(rows);
    expect(table.insert(rows[0])).toBe(601);
  });

  test('leaves nothing if a late row is bad', () => {
    const table = openChecked().createTable('t', { n: int4 });
    const rows = Array.from({ length: 1000 }, (_, n) => ({ n }));
    table.insert({ n: -1 });
    expect(codeOf(() => table.insertMany([...rows, { n: null }]))).toBe('23502');
    expect(codeOf(() => table.insertMany([...rows, undefined]))).toBe('22023');
    expect(table.all()).toEqual([{ n: -1 }]);
  });

  test('may have a getter that writes to the table, but not one that changes the schema', () => {
    const table = openChecked({ plugins: [btree] }).createTable('t', { n: int4 });
    const doing = (work: () => unknown) => [
      { n: 1 },
      {
        get n() {
          work();
          return 2;
        },
      },
    ];
    table.insertMany(doing(() => table.insert({ n: 3 })));
    expect(codeOf(() => table.insertMany(doing(() => table.createIndex('i', { on: 'n' }))))).toBe(
      '55006',
    );
    expect(table.orderBy('n').all()).toEqual([{ n: 1 }, { n: 2 }, { n: 3 }]);
  });
});

test.each([
  ['a domain', 'small', '1'],
  ['a domain in a range', 'smalls', '[1,2)'],
  ['a domain in an array of composites', 'boxed[]', '{(1)}'],
  ['an operator under ANY', 'bool DEFAULT (1 <<< ANY (ARRAY[1]))', undefined],
  ['a cast', 'bool DEFAULT (1::int8::bool)', undefined],
])('%s sees the earlier rows of an array, as it does those of an iterator', async (_, kind, c) => {
  await loadParser();
  const rows = [{ c }, { c }, { c }];
  const [together, singly] = [rows, rows.values()].map((given) => {
    const db = openChecked({ plugins: [sql, ranges] });
    createSession(db).execute(`
      CREATE TABLE t (n int);
      CREATE FUNCTION few(int8) RETURNS bool LANGUAGE sql AS 'SELECT count(*) < 2 FROM t';
      CREATE FUNCTION few(int, int) RETURNS bool LANGUAGE sql AS 'SELECT few(0)';
      CREATE OPERATOR <<< (LEFTARG = int, RIGHTARG = int, FUNCTION = few);
      CREATE CAST (int8 AS bool) WITH FUNCTION few(int8);
      CREATE DOMAIN small AS int CHECK (few(VALUE));
      CREATE TYPE smalls AS RANGE (SUBTYPE = small);
      CREATE TYPE boxed AS (n small);
      ALTER TABLE t ADD c ${kind}`);
    const table = db.table('t');
    if (c !== undefined) return codeOf(() => table.insertMany(given));
    table.insertMany(given);
    return table.all().map((row) => row.c);
  });
  expect(singly).toEqual(c === undefined ? [true, true, false] : '23514');
  expect(together).toEqual(singly);
});

test('a generator sees the rows that it has given', () => {
  const table = openChecked().createTable('t', { n: int4 });
  table.insertMany(
    (function* () {
      while (table.count() < 3) yield { n: table.count() };
    })(),
  );
  expect(table.all()).toEqual([{ n: 0 }, { n: 1 }, { n: 2 }]);
});

test.each(['next', 'nextRun', 'both'])('a build gets every key through %s', (way) => {
  const seen: unknown[] = [];
  const [inner] = btree.methods!;
  const random = seeded(3);
  const listening = {
    ...inner,
    build(index, keys) {
      for (;;) {
        if (way === 'next' || (way === 'both' && random() < 0.9)) {
          if (!keys.next()) break;
          seen.push([keys.version, ...keys.key]);
          continue;
        }
        const run = keys.nextRun();
        if (!run) break;
        for (let at = 0; at < run.count; at++)
          seen.push([run.versions[at], ...run.columns.map((values) => values[at])]);
      }
      throw new Error('it has seen enough');
    },
  };
  const db = openChecked({ plugins: [definePlugin({ name: 'listening', methods: [listening] })] });
  const table = db.createTable('t', { dropped: text, ...columns });
  const [early, late] = [mixedRows(900, 4), mixedRows(900, 5)];
  table.insertMany(early.map((row) => ({ dropped: 'gone', ...row })));
  table.dropColumn('dropped').addColumn('added', column(int4, { default: 7 }));
  table.insertMany(late.map((row) => ({ ...row, added: 8 })));

  expect(() => table.createIndex('i', { on: ['added', 'n', 'note'] })).toThrow('seen enough');
  expect(seen).toEqual(
    [...early, ...late].map(({ n, note }, at) => [at + 1, at < 900 ? 7 : 8, n, note]),
  );
});
