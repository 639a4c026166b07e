import { open, text } from '@coppice/core';
import { createSession, loadParser } from '@coppice/sql';
import { checkOperatorClass } from '@coppice/testkit';
import { describe, expect, test } from 'vitest';
import { arrivals, inputs } from './support/class-inputs';
import { everyClass, plugins } from './support/every-class';

const seed = Number(process.env.SEED ?? 1);
const rows = Number(process.env.ROWS ?? 500);

/** GIN and hash give every ordered type the same class. These types cover each kind of key. */
const KINDS_OF_KEY =
  /^(bool|int4|int8|float8|numeric|interval|text|bpchar|size|jsonb|inet|int4\[\]|numrange)$/;
const uses = everyClass().filter(
  ({ method, type }) =>
    process.env.ALL_TYPES || !['gin', 'hash'].includes(method) || KINDS_OF_KEY.test(type.name),
);
const titled = uses.map(
  (use) => [`${use.method} ${use.opclass} on ${use.type.name}`, use] as const,
);

test('the registry has classes of all five access methods', () => {
  expect(new Set(uses.map(({ method }) => method))).toEqual(
    new Set(['btree', 'gin', 'gist', 'hash', 'spgist']),
  );
});

describe("answers as a plain array does, through every event of an index's life", () => {
  test.each(titled)('%s', (_, use) => {
    const given = arrivals[use.type.name];
    const report = checkOperatorClass({ ...use, plugins, inputs, arrivals: given, rows, seed });
    expect(report.searches).toBeGreaterThan(100);
    expect(report.recordsRedone).toBeGreaterThan(0);
  });
});

describe.each(titled.filter(([, { type }]) => type.name === 'text'))('%s', (_, use) => {
  const { method, opclass } = use;

  test('never answers in byte order under a named collation', () => {
    const report = checkOperatorClass({ ...use, plugins, collation: 'en-US', rows: 300, seed });
    expect(report.searches).toBeGreaterThan(100);
  });

  test('stores text longer than a page, or refuses it with 54000 and stays usable', () => {
    const db = open(':memory:', { plugins });
    const table = db.createTable('notes', { note: text });
    table.createIndex('by_note', { using: method, on: 'note', opclass });
    const long = 'x'.repeat(30_000);
    const insertLong = () => table.insertMany([{ note: `${long}a` }, { note: `${long}b` }]);
    const takesLong = method === 'spgist' || method === 'hash' || opclass.endsWith('_trgm_ops');
    if (takesLong) insertLong();
    else expect(insertLong).toThrow(expect.objectContaining({ code: '54000' }));
    table.insert({ note: 'x' });
    const found = (note: string) => table.using('by_note').where('note', '=', note).count();
    expect([found('x'), found(`${long}a`)]).toEqual([1, Number(takesLong)]);
    expect(db.check()).toEqual([]);
  });
});

test.each([
  ['btree', 'text', 'rst', 'rs'],
  ['spgist', 'text', 'rst', 'rs'],
  ['gin', 'text[]', '{rst}', '{rs}'],
  ['hash', 'text', 'rst', 'rs'],
  ['spgist', 'int4range', '[1,5)', '[1,6)'],
  ['gist', 'int4range', '[1,5)', '[1,6)'],
])('%s finds 100,000 copies of one %s, and one other', (using, typeName, copied, other) => {
  const db = open(':memory:', { plugins });
  const table = db.createTable('copies', [['key', db.registry.type(typeName)]]);
  table.insertMany(Array.from({ length: 100_000 }, () => ({ key: copied })));
  table.createIndex('by_key', { using, on: 'key' });
  table.insert({ key: other });
  const found = (key: string) => table.using('by_key').where('key', '=', key).count();
  expect([found(copied), found(other)]).toEqual([100_000, 1]);
});

test('record_ops, which only SQL makes types for, orders field by field', async () => {
  await loadParser();
  const db = open(':memory:', { plugins });
  createSession(db).execute('CREATE TYPE pair AS (n int4, word text); CREATE TABLE pairs (p pair)');
  const table = db.table('pairs');
  const { info } = table.createIndex('by_pair', { on: 'p' });
  const pairs = Array.from({ length: 900 }, (_, at) => ({ n: at % 30, word: `w${at % 7}` }));
  table.insertMany(pairs.map((p) => ({ p })));
  const below = pairs.filter(({ n, word }) => n < 10 || (n === 10 && word < 'w3'));
  expect(info.keys[0].opclass).toBe('record_ops');
  expect(table.using('by_pair').where('p', '<', '(10,w3)').count()).toBe(below.length);
  expect(db.check()).toEqual([]);
});
