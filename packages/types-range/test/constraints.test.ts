import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import { bool, float8, open, text, type Database, type Table, type Type } from '@coppice/core';
import {
  daterange,
  int4multirange,
  int4range,
  int8range,
  numrange,
  ranges,
  tstzrange,
} from '@coppice/types-range';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { outcome, textrange } from './grids';

const REFUSED = 'error 23P01';

let db: Database;
beforeEach(() => void (db = open(':memory:', { plugins: [gist, spgist, ranges] })));
afterEach(() => expect(db.check()).toEqual([]));

test('a double booking is refused with both rows, and changes nothing', () => {
  const stays = db.createTable(
    'stays',
    { room: text, during: tstzrange },
    { ifNotExists: true, exclude: [{ using: 'gist', on: { room: '=', during: '&&' } }] },
  );
  const first = { room: '12', during: tstzrange.parse('[2027-01-05 14:00Z,2027-01-07 11:00Z)') };
  const second = { room: '12', during: tstzrange.parse('[2027-01-07 11:59+01,2027-01-08)') };
  stays.insert(first);
  expect(() => stays.insert(second)).toThrow(
    expect.objectContaining({ code: '23P01', row: second, conflictingRow: first }),
  );
  expect(stays.insert(second, { onConflict: 'skip' })).toBeUndefined();
  expect(stays.all()).toEqual([first]);
  stays.insert({ ...second, room: '14' });
  expect(stays.where('during', '@>', new Date('2027-01-07T10:59:30Z')).count()).toBe(2);
  // @ts-expect-error Ranges have no prefix search.
  expect(outcome(() => stays.where('during', '^@', 'x').count())).toBe('error 42883');
});

describe.each(['gist', 'spgist'])('an exclusion constraint on %s', (using) => {
  const exclusive = (type: Type, operator = '&&'): Table =>
    db.createTable(`of_${type.name}`, [['span', type]], {
      exclude: [{ using, on: { span: operator } }],
    });
  const accepted = (table: Table, spans: string[]): boolean[] =>
    spans.map((span) => outcome(() => table.insert({ span })) !== REFUSED);

  test('keeps apart bounds that differ above 2^53, or by a microsecond', () => {
    const big = (lower: number, upper: number): string =>
      `[${2n ** 62n + BigInt(lower)},${2n ** 62n + BigInt(upper)})`;
    expect(accepted(exclusive(int8range), [big(0, 1), big(1, 3), big(2, 4), big(3, 4)])).toEqual([
      true,
      true,
      false,
      true,
    ]);
    const times = exclusive(tstzrange);
    for (const year of [2027, 9027]) {
      const at = (micro: number): string => `${year}-01-05 14:00:00.00000${micro}Z`;
      const spans = [`[${at(0)},${at(1)}]`, `[${at(2)},${at(3)})`, `[${at(1)},${at(2)})`];
      expect(accepted(times, spans)).toEqual([true, true, false]);
    }
  });

  test('lets ranges meet, but not share a bound', () => {
    const spans = ['[1,2)', '[2,3]', '[3,4)', '(3,4)', 'empty', 'empty'];
    for (const type of [numrange, textrange]) {
      expect(accepted(exclusive(type), spans)).toEqual([true, true, false, true, true, true]);
    }
  });

  test('refuses a range of NaN twice under =', () => {
    const spans = ['[NaN,NaN]', '[Infinity,Infinity]', '[NaN,NaN]'];
    expect(accepted(exclusive(numrange, '='), spans)).toEqual([true, true, false]);
  });

  test('can forbid adjacent ranges', () => {
    const spans = ['[1,3)', '[2,4)', '[4,5)', '[0,0]'];
    expect(accepted(exclusive(int4range, '-|-'), spans)).toEqual([true, true, false, false]);
  });

  test('accepts an update that overlaps only the old row', () => {
    const table = exclusive(int4range);
    const id = table.insert({ span: '[1,5)' });
    table.insert({ span: '[8,9)' });
    expect(table.update(id, { span: '[2,8)' })).toBe(true);
    expect(outcome(() => table.update(id, { span: '[2,9)' }))).toBe(REFUSED);
    expect(String(table.get(id)!.span)).toBe('[2,8)');
  });

  test('refuses a whole batch in which two rows overlap', () => {
    const table = exclusive(int4range);
    const rows = Array.from({ length: 1000 }, (_, at) => ({ span: int4range.only(at) }));
    expect(outcome(() => table.insertMany([...rows, { span: '[500,501)' }]))).toBe(REFUSED);
    expect(table.count()).toBe(0);
    expect(table.insertMany(rows)).toBe(1000);
  });

  test('can be added to rows that meet it, over a filter, and checked at commit', () => {
    const table = db.createTable('late', { span: int4range, cancelled: bool });
    const first = table.insert({ span: '[1,5)', cancelled: false });
    const second = table.insert({ span: '[4,6)', cancelled: true });
    const everyRow = { using, on: { span: '&&' } };
    expect(outcome(() => table.addConstraints({ exclude: [everyRow] }))).toBe(REFUSED);
    table.addConstraints({
      exclude: [{ ...everyRow, where: [['cancelled', '=', false]], deferred: true }],
    });
    expect(outcome(() => table.update(second, { cancelled: false }))).toBe(REFUSED);
    db.transaction(() => {
      table.update(second, { cancelled: false });
      table.update(first, { span: '[1,4)' });
    });
    expect(table.where('cancelled', '=', false).count()).toBe(2);
  });
});

test('NaN twice under = is refused', () => {
  const table = db.createTable(
    'levels',
    { level: float8, span: int4range },
    { exclude: [{ using: 'gist', on: { level: '=', span: '&&' } }] },
  );
  table.insert({ level: NaN, span: '[1,5)' });
  table.insert({ level: Infinity, span: '[1,5)' });
  expect(outcome(() => table.insert({ level: NaN, span: '[1,5)' }))).toBe(REFUSED);
});

test('an empty range twice is accepted by an exclusion, and refused WITHOUT OVERLAPS', () => {
  const columns = { room: text, valid: daterange };
  const loose = db.createTable('loose', columns, {
    exclude: [{ using: 'gist', on: { room: '=', valid: '&&' } }],
  });
  const keyed = db.createTable('keyed', columns, {
    primaryKey: { on: ['room', 'valid'], withoutOverlaps: true },
  });
  const empty = { room: '12', valid: 'empty' };
  expect(loose.insertMany([empty, empty])).toBe(2);
  expect(outcome(() => keyed.insert(empty))).toBe('error 23514');
  keyed.insert({ room: '12', valid: '[2027-01-01,2027-07-01)' });
  expect(outcome(() => keyed.insert({ room: '12', valid: '[2027-06-30,)' }))).toBe(REFUSED);
});

test('multiranges may interleave under an exclusion constraint', () => {
  const table = db.createTable(
    'shifts',
    { hours: int4multirange },
    { exclude: [{ using: 'gist', on: { hours: '&&' } }] },
  );
  table.insertMany([{ hours: ['[1,3)', { lower: 5, upper: 7 }] }, { hours: '{[3,5),[7,9)}' }]);
  expect(outcome(() => table.insert({ hours: '{[0,1),[8,9)}' }))).toBe(REFUSED);
});
