import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import {
  collations,
  column,
  int2,
  int4,
  nullable,
  open,
  text,
  type Database,
  type Table,
} from '@coppice/core';
import { geo, point } from '@coppice/types-geo';
import { int4range, ranges } from '@coppice/types-range';
import { describe, expect, test } from 'vitest';
import { codeOf, openChecked } from '../../../test/support/databases';

const plugins = [btree, gist, geo, ranges, collations];
/** What a program without a compiler may pass. */
const untyped = (value: unknown) => value as never;
const n = { kind: 'column', name: 'n' };
const check = (where: unknown) => (table: Table) =>
  table.addConstraints({ check: [{ where: untyped(where) }] });

test.each<[string, string, (table: Table, db: Database) => unknown]>([
  ['an object as a condition', '22023', (t) => t.where(untyped({ n: 1 }), '=', 1)],
  ['an origin without a column', '22023', (t) => t.nearest(untyped({ x: 1, y: 2 }), '(0,0)')],
  [
    'a plugin with a misspelt list',
    '42P17',
    () => open(':memory:', { plugins: [untyped({ name: 'x', class: [] })] }),
  ],
  ['a distance among conditions', '22023', (t) => t.whereAny(['at', '<->', '(0,0)'])],
  [
    'a distance in a filter',
    '42804',
    check([
      ['n', '>', 0],
      ['at', '<->', '(0,0)'],
    ]),
  ],
  ['the negation of a number', '42804', check({ kind: 'not', arguments: [n] })],
  ['an expression without arguments', '22023', check({ kind: 'not' })],
  ['an expression with too few', '22023', check({ kind: 'any', name: '=', arguments: [n] })],
  [
    'a constant that is not hexadecimal',
    '22023',
    check({ kind: 'constant', type: 'bool', data: true }),
  ],
  [
    'a patch from an async function',
    '22023',
    (t) => t.limit(1).update(untyped(async () => ({ n: 2 }))),
  ],
  ['a patch in a Map', '22023', (t) => t.update(1, untyped(new Map([['n', 2]])))],
  ['options that are not an object', '22023', (t) => t.setOptions(untyped(null))],
  ['options that are not pairs', '22023', (t) => t.setOptions(untyped([70]))],
  ['a misspelt option of explain', '22023', (t) => t.explain(untyped({ analyse: true }))],
  ['a misspelt option of vacuum', '22023', (_, db) => db.vacuum(untyped({ full: true }))],
  ['text for cascade', '22023', (_, db) => db.dropTable('t', untyped({ cascade: 'no' }))],
  ['text for unique', '22023', (t) => t.createIndex('i', untyped({ on: 'n', unique: 'no' }))],
  [
    'text for deferred',
    '22023',
    (t) => t.addConstraints(untyped({ unique: [{ on: 'n', deferred: 'no' }] })),
  ],
  ['text for nullable', '22023', (t) => t.alterColumn('n', untyped({ nullable: 'no' }))],
  [
    'a fraction for a sequence',
    '22023',
    (_, db) => db.createSequence('s', untyped({ start: 1.5 })),
  ],
  [
    'an identity with a default',
    '42601',
    (t) => t.addColumn('i', column(int4, { identity: 'always', default: 1 })),
  ],
  ['NULLs in an identity', '42601', (t) => t.alterColumn('id', { nullable: true })],
  [
    'a converted value out of range',
    '22003',
    (t) => t.alterColumn('n', { convert: { type: int2, value: (row) => row[1] } }),
  ],
])('refuses %s, and changes nothing', (_, code, call) => {
  const db = openChecked({ plugins });
  const id = column(int4, { identity: 'always' });
  db.createTable('t', { id, n: int4, at: nullable(point) }).insert({ n: 70_000 });
  const before = db.tables();
  expect(codeOf(() => call(db.table('t'), db))).toBe(code);
  expect([db.tables(), db.table('t').all()]).toEqual([before, [{ id: 1, n: 70_000, at: null }]]);
});

describe('changing the type of a column', () => {
  const toText = { convert: { type: text, value: (row: readonly unknown[]) => String(row[0]) } };

  test('is refused if a check or a filter would no longer run, even with no rows', () => {
    const db = openChecked({ plugins });
    const checked = db.createTable('checked', { n: int4 }, { check: [{ where: [['n', '>', 0]] }] });
    const filtered = db.createTable('filtered', { n: int4 });
    filtered.createIndex('positive', { on: 'n', where: [['n', '>', 0]] });
    for (const table of [checked, filtered]) {
      expect(codeOf(() => table.alterColumn('n', toText))).toBe('42883');
      expect(table.insert({ n: 1 })).toBe(1);
    }
  });

  test('is refused if a foreign key could no longer compare it', () => {
    const db = openChecked({ plugins });
    const parent = db.createTable('parent', { n: int4 }, { primaryKey: 'n' });
    const child = db.createTable(
      'child',
      { n: int4 },
      { references: [{ on: 'n', table: 'parent' }] },
    );
    for (const table of [parent, child])
      expect(codeOf(() => table.alterColumn('n', toText))).toBe('42804');
  });

  test("keeps a collation that is an index's own", () => {
    const table = openChecked({ plugins }).createTable('t', { s: text });
    const index = table.createIndex('s', { on: { column: 's', collation: 'sv' } });
    table.alterColumn('s', toText);
    expect(index.info.keys[0].collation).toBe('sv');
  });
});

test('does not take an existing constraint with other operators for the one declared', () => {
  const db = openChecked({ plugins });
  const columns = { room: int4, during: int4range };
  const on = ['room', 'during'] as const;
  const exact = { primaryKey: on, exclude: [{ on: { during: '=' } }], ifNotExists: true } as const;
  db.createTable('stays', columns, exact).insert({ room: 1, during: '[1,2)' });
  expect(db.createTable('stays', columns, exact).count()).toBe(1);
  for (const stricter of [
    { primaryKey: { on, withoutOverlaps: true } },
    { exclude: [{ on: { during: '&&' } }] },
  ] as const)
    expect(codeOf(() => db.createTable('stays', columns, { ...exact, ...stricter }))).toBe('42P07');
});

test('names a promise that was not awaited, or a map, in place of showing it as {}', () => {
  expect(() => open(untyped(Promise.resolve()))).toThrow('not [object Promise]');
  expect(() => text.input(untyped(new Map()))).toThrow('[object Map]');
  expect(() => text.input(untyped({}))).toThrow('text: {}');
});
