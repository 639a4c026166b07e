import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import { nullable, open, type Database, type Table, type Type } from '@coppice/core';
import { int4range, int8range, ranges, type RangeType } from '@coppice/types-range';
import { describe, expect, test } from 'vitest';
import { closed, GRIDS, literalsOf, randomIntegers, textrange, validTexts } from './grids';

const OPERATORS = ['&&', '@>', '<@', '<<', '>>', '&<', '&>', '-|-'];
const METHODS = ['gist', 'spgist'];

const openRanges = (): Database =>
  open(':memory:', { plugins: [gist, spgist, ranges, closed.plugin] });

/** A table with two indexes of one method: one built in bulk, and one filled row by row. */
function indexed(db: Database, type: Type, using: string, values: unknown[]): Table {
  const table = db.createTable(`${using}_${type.name}`, [['span', nullable(type)]]);
  table.createIndex(`${table.name}_filled`, { using, on: 'span' });
  db.transaction(() => values.forEach((span) => table.insert({ span })));
  table.createIndex(`${table.name}_built`, { using, on: 'span' });
  return table;
}

function expectScanAnswers(table: Table, conditions: [string, unknown][]): void {
  const query = conditions.reduce(
    (narrowed, [operator, operand]) => narrowed.where('span', operator, operand),
    table.using(null),
  );
  const found = (index: string | null): string =>
    Float64Array.from(query.using(index).ids()).sort().join();
  const expected = found(null);
  for (const { name } of table.info.indexes) {
    expect(found(name) === expected, `${name}: ${conditions.join(' and ')}`).toBe(true);
  }
}

// The two timestamp types share their ordinals, so one stands for both.
const CASES = [
  ...GRIDS.filter(([type]) => type.name !== 'tsrange'),
  [closed, ['1', '2', '3', '5']] as [RangeType, string[]],
];

describe.each(CASES.map(([type, values]) => ({ name: type.name, type, values })))(
  'an index on $name',
  ({ type, values }) => {
    const grid = validTexts(type, literalsOf(values)).map((literal) => type.parse(literal));
    const random = randomIntegers(5);
    const pick = (): (typeof grid)[number] => grid[random(grid.length)];
    const sets = Array.from({ length: 120 }, () => type.multirange.of(pick(), pick()));
    const operands = [
      ...sets.filter((set) => set.ranges.length > 1).slice(0, 3),
      type.multirange.of(),
    ];

    test.each([
      ['gist', 'range'],
      ['spgist', 'range'],
      ['gist', 'multirange'],
    ])('answers as a full scan does at every tie of bounds: %s, %s', (using, kind) => {
      const db = openRanges();
      const isRange = kind === 'range';
      const rows = isRange ? Array.from({ length: 150 }, pick) : sets;
      const table = indexed(db, isRange ? type : type.multirange, using, [...rows, null]);
      for (const operator of OPERATORS) {
        const some = grid.filter((range) => range.isEmpty || random(isRange ? 2 : 5) === 0);
        for (const operand of [...some, ...operands])
          expectScanAnswers(table, [[operator, operand]]);
      }
      for (const value of values)
        expectScanAnswers(table, [['@>', type.rules.subtype.parse(value)]]);
      for (const row of [...rows.slice(0, 10), isRange ? type.empty : type.multirange.of()]) {
        expectScanAnswers(table, [['=', row]]);
      }
      expect(db.check()).toEqual([]);
    });
  },
);

describe.each(METHODS)('%s', (using) => {
  const word = (value: number): string => `k-shared-${String(value).padStart(7, '0')}`;
  const FORMS = [
    { form: 'batch', type: int4range as RangeType, bound: (value: number): unknown => value },
    { form: 'plain', type: textrange as RangeType, bound: word },
  ];

  describe.each(FORMS)('in the $form form', ({ type, bound }) => {
    const between = (lower: number | null, upper: number | null): unknown =>
      type.of(lower === null ? null : bound(lower), upper === null ? null : bound(upper));
    const visited = (table: Table, operator: string, operand: unknown): number[] =>
      table.info.indexes.map(({ name }) => {
        const query = table.using(name).where('span', operator, operand);
        return query.explain({ analyze: true, result: 'ids' }).actual!.visited.length;
      });

    test('answers as a full scan does in a deep tree, before and after deletes', () => {
      const random = randomIntegers(9);
      const any = (): unknown => {
        const lower = random(5000);
        const upper = lower + random(2 ** random(13));
        return between(random(50) === 0 ? null : lower, random(50) === 0 ? null : upper);
      };
      const condition = (): [string, unknown] => [OPERATORS[random(OPERATORS.length)], any()];
      const db = openRanges();
      const table = indexed(db, type, using, Array.from({ length: 2000 }, any));
      for (let round = 0; round < 32; round++) {
        if (round === 16) {
          table.where('span', '&&', between(1000, 2000)).delete();
          db.vacuum();
        }
        expectScanAnswers(table, round % 3 === 0 ? [condition(), condition()] : [condition()]);
      }
      expect(db.check()).toEqual([]);
    });

    test('finds the empty ranges among far-away ones without reading the whole index', () => {
      const random = randomIntegers(2);
      const rows = Array.from({ length: 8000 }, (_, at) => {
        const lower = 1000 + random(1e6);
        if (at % 100 === 1) return between(lower + 2e6, null);
        return between(lower, at % 100 === 0 ? lower : lower + 1 + random(50));
      });
      const table = indexed(openRanges(), type, using, rows);
      expect(table.where('span', '<@', between(1, 5)).count()).toBe(80);
      expectScanAnswers(table, [['<@', between(1, 5)]]);
      const whole = visited(table, '@>', 'empty');
      for (const [operator, operand] of [
        ['<@', between(1, 5)],
        ['&&', between(500_000, 500_010)],
      ] as const) {
        visited(table, operator, operand).forEach((nodes, at) =>
          expect(nodes, operator).toBeLessThan(whole[at] / 3),
        );
      }
    });

    test('finds every copy of a range, and ranges that arrive in order', () => {
      const copies = Array.from({ length: 1500 }, (_, at) => between(7, at % 2 ? 7 : 9));
      const nested = Array.from({ length: 1000 }, (_, at) => between(1000 - at, 1001 + at));
      const db = openRanges();
      const table = indexed(db, type, using, [...copies, ...nested]);
      expectScanAnswers(table, [['=', between(7, 9)]]);
      expectScanAnswers(table, [['=', 'empty']]);
      expectScanAnswers(table, [['@>', bound(8)]]);
      expect(db.check()).toEqual([]);
    });
  });

  test('keeps apart bounds that differ only above 2^53', () => {
    const start = 2n ** 60n;
    const rows = Array.from({ length: 600 }, (_, at) => int8range.only(start + BigInt(at)));
    const table = indexed(openRanges(), int8range, using, rows);
    for (const { name } of table.info.indexes) {
      const found = table.using(name).where('span', '@>', start + 301n);
      expect(found.all()).toEqual([{ span: rows[301] }]);
    }
  });
});

test('the planner’s estimates follow the ranges in a column', () => {
  const random = randomIntegers(4);
  for (const type of [int4range, textrange] as RangeType[]) {
    const bound = (value: number): unknown => (type === int4range ? value : `${1e6 + value}`);
    const table = openRanges().createTable('spans', [['span', type]]);
    const starts = Array.from({ length: 2000 }, () => random(100) ** 2);
    table.insertMany(
      starts.map((start, at) => ({
        span: at % 10 ? type.of(bound(start), bound(start + random(3000))) : 'empty',
      })),
    );
    table.analyze();
    for (const operator of OPERATORS.filter((each) => each !== '-|-')) {
      const query = table.where('span', operator, type.of(bound(1500), bound(3000)));
      expect(Math.abs(query.explain().rows - query.count()), operator).toBeLessThan(200);
    }
  }
});
