import { definePlugin, defineType, int4, open, text } from '@coppice/core';
import { expect, test } from 'vitest';

let decoded = 0;
const { parse, format, accepts, from, encode } = text;
const long = defineType({
  name: 'long',
  reusable: true,
  ...{ parse, format, accepts, from, encode },
  decode: (reader, length) => (decoded++, text.decode(reader, length)),
});
const plugins = [definePlugin({ name: 'long', types: [long] })];

function decodesIn(work: () => unknown): number {
  decoded = 0;
  work();
  return decoded;
}

test('all tables and sessions share one quarter of the cache for their kept rows', () => {
  const db = open(':memory:', { plugins, cacheSize: 1_000_000 });
  for (const name of 'abc') db.createTable(name, { v: long }).insert({ v: name.repeat(100_000) });
  const other = db.connect();
  const read = (name: string, session = db) => decodesIn(() => session.table(name).get(1));
  expect([read('a'), read('b'), read('a'), read('b')]).toEqual([1, 1, 0, 0]);
  expect([read('c'), read('b'), read('a')]).toEqual([1, 0, 1]);
  expect([read('a', other), read('a'), read('c')]).toEqual([1, 0, 1]);
  db.close();
});

test('a kept row follows updates, rollbacks and the commits of others', () => {
  const db = open(':memory:', { plugins });
  const [first, second] = ['a', 'b'].map((letter) => letter.repeat(5000));
  const table = db.createTable('t', { n: int4, v: long });
  const [one, two] = [1, 2].map((n) => table.insert({ n, v: first }));
  const [other, frozen] = [db.connect(), db.snapshot()];
  const seen = () => [db, other, frozen].map((session) => session.table('t').get(one)?.v);
  db.begin();
  seen();
  table.get(two);
  table.update(one, { v: second });
  expect(seen()).toEqual([second, first, first]);
  db.rollback();
  expect(seen()).toEqual([first, first, first]);
  other.table('t').update(one, { v: second });
  expect(seen()).toEqual([second, second, first]);
  expect(table.get(two)).toEqual({ n: 2, v: first });
  db.close();
});
