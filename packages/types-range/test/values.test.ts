import { inspect } from 'node:util';
import { float8, int4, json, text } from '@coppice/core';
import {
  daterange,
  defineRange,
  halfOpen,
  int4multirange,
  int4range,
  int8range,
  numrange,
  tstzrange,
} from '@coppice/types-range';
import { describe, expect, expectTypeOf, test } from 'vitest';
import { closed, outcome, textrange } from './grids';

describe('a range value', () => {
  test('comes from text, a plain object or its bounds alike', () => {
    const forms = [
      int4range.parse('(0,4]'),
      int4range.of(1, 4, '[]'),
      int4range.input({ lower: 1, upper: 5 }),
      int4range.input({ lower: '0', upper: 5n, bounds: '()' }),
      int4range.input({ lower: 1, upper: 4, upperInclusive: true }),
      int4range.input({ ...int4range.of(1, 5) }),
      int4range.input(int8range.of(1, 5)),
    ];
    expect(new Set(forms.map(String))).toEqual(new Set(['[1,5)']));
    expect(String(int4range.input({ upper: 0 }))).toBe('(,0)');
    expect(String(int4range.only(0))).toBe('[0,1)');
    expect(int4range.input({ isEmpty: true })).toEqual(int4range.empty);
  });

  test.each([
    [{}, '42804'],
    [{ start: 1, end: 2 }, '42804'],
    [{ lower: 1, uper: 2 }, '42804'],
    [{ lower: 1, lowerInclusive: 'no' }, '42804'],
    [{ lower: 1, bounds: '[]', upperInclusive: false }, '42804'],
    [{ lower: 1, isEmpty: true }, '42804'],
    [[1, 2], '42804'],
    [int4multirange.of('[1,2)', '[5,6)'), '42804'],
    [{ lower: 1, bounds: '[[' }, '42601'],
    [{ lower: 1.5 }, '22P02'],
    [{ lower: 2, upper: 1 }, '22000'],
    ['[1,2147483647]', '22003'],
  ])('is not made from %j', (input, code) => {
    expect(outcome(() => int4range.input(input as never))).toBe(`error ${code}`);
  });

  test('cannot be changed', () => {
    const set = int4multirange.of('[1,5)');
    expect(() => Object.assign(set.ranges[0], { lower: 0 })).toThrow(TypeError);
    expect(() => (set.ranges as unknown[]).pop()).toThrow(TypeError);
    expect(() => Object.assign(set, { ranges: [] })).toThrow(TypeError);
  });

  test('shows as its text form, which reads back', () => {
    const stay = tstzrange.of(new Date('2027-01-05T14:00Z'), null);
    expect(inspect({ stay })).toBe(`{ stay: tstzrange '["2027-01-05 14:00:00+00",)' }`);
    expect(tstzrange.input(JSON.parse(JSON.stringify(stay)) as string).equals(stay)).toBe(true);
    expect(JSON.stringify(int8range.multirange.of('[1,2]'))).toBe('"{[1,3)}"');
  });

  test('tells a missing bound from an infinite one', () => {
    const [open, infinite] = [null, 'infinity'].map((upper) => daterange.of('2027-01-01', upper));
    expect([open.upperInfinite, infinite.upperInfinite]).toEqual([true, false]);
    expect([open.has('infinity'), infinite.has('infinity')]).toEqual([true, false]);
  });

  test('relates to values, ranges and multiranges in any form', () => {
    const range = int4range.of(10, 20);
    expect([10, '19', '[12,15]', { lower: 10, upper: 20 }].every((x) => range.contains(x))).toBe(
      true,
    );
    expect([20, '{[10,11),[19,21)}', ['[9,11)']].some((x) => range.contains(x))).toBe(false);
    expect(range.overlaps(['[0,10)', '[20,30)'])).toBe(false);
    expect(range.containedBy(['[0,15)', '[15,30)'])).toBe(true);
    expect([range.isBefore('[20,)'), range.isAfter('(,10]')]).toEqual([true, false]);
    expect([range.endsNoLaterThan('[0,20)'), range.startsNoEarlierThan('[11,)')]).toEqual([
      true,
      false,
    ]);
    expect([range.compare('empty') > 0, range.compare('[10,21)') < 0]).toEqual([true, true]);
    expect(textrange.of('A', 'z').has('[')).toBe(true);
  });

  test('is adjacent over decimals only where exactly one range holds the shared bound', () => {
    expect(numrange.empty.isBefore('(,)')).toBe(false);
    expect(numrange.parse('[1,2)').isAdjacentTo('[2,3)')).toBe(true);
    expect(numrange.parse('[1,2]').isAdjacentTo('[2,3)')).toBe(false);
    expect(numrange.parse('[1,2)').isAdjacentTo('(2,3)')).toBe(false);
  });

  test('combines with one other or with many', () => {
    const range = int4range.of(1, 6);
    const results = [range.union('[4,9)'), range.difference('[4,9)'), range.merge('[8,9)')];
    expect(results.map(String)).toEqual(['[1,9)', '[1,4)', '[1,9)']);
    expect(String(int4range.unionOf(new Set([range, '[6,7)', '[9,)'])))).toBe('{[1,7),[9,)}');
    expect(String(int4range.intersectionOf([range, '[3,)', '(,5)']))).toBe('[3,5)');
    expect(String(int4range.intersectionOf([]))).toBe('(,)');
    expect([...int4multirange.of(range).difference('[2,3)')].map(String)).toEqual([
      '[1,2)',
      '[3,6)',
    ]);
  });

  test('refuses a binary form that is cut short or out of order', () => {
    const bytes = int4range.toBinary(int4range.of(1, 5));
    expect(outcome(() => int4range.fromBinary(bytes.subarray(0, -1)))).toBe('error 22P03');
    expect(outcome(() => int4range.fromBinary(bytes.with(8, 9)))).toBe('error 22000');
    expect(outcome(() => int4multirange.fromBinary(new Uint8Array(4).fill(255)))).toBe(
      'error 22P03',
    );
  });

  test('is typed by its subtype', () => {
    expectTypeOf(int8range.of(1, 2).lower).toEqualTypeOf<bigint | null>();
    // @ts-expect-error A date is no bound of an integer range.
    expect(outcome(() => int4range.of(new Date(0), null))).toBe('error 42804');
  });
});

describe('a range type of one’s own', () => {
  test('keeps ranges as written if it has no canonical form', () => {
    const written = defineRange({ name: 'written', subtype: int4 });
    expect(written.parse('[1,4]').equals('[1,5)')).toBe(false);
    expect(written.multirange.name).toBe('written_multirange');
    expect(textrange.multirange.name).toBe('textmultirange');
  });

  test('may choose another step', () => {
    const halves = defineRange({
      name: 'halves',
      subtype: float8,
      canonical: halfOpen((value) => value + 0.5),
    });
    expect(String(halves.parse('(1,2]'))).toBe('[1.5,2.5)');
    expect(halves.parse('(1,1.5)').isEmpty).toBe(true);
  });

  test('may choose another form, in which neighbours share no bound', () => {
    expect(String(closed.parse('(0,)'))).toBe('[1,)');
    expect(closed.parse('[1,3)').isAdjacentTo('[3,4]')).toBe(true);
    expect(String(closed.multirange.of('[1,2]', '[3,9]').difference('[5,6]'))).toBe(
      '{[1,4],[7,9]}',
    );
  });

  test('orders its bounds by a collation or a comparator', () => {
    const swedish = defineRange({ name: 'swedish', subtype: text, collation: 'sv' });
    expect([swedish.of('a', 'c').has('B'), swedish.of('a', 'z').has('ä')]).toEqual([true, false]);
    const caseless = defineRange({
      name: 'caseless',
      subtype: text,
      compare: (a, b) => text.compare!(a.toLowerCase(), b.toLowerCase()),
    });
    const [lower, upper] = [caseless.of('a', 'c'), caseless.of('A', 'C')];
    expect([lower.equals(upper), caseless.hash(lower)]).toEqual([true, caseless.hash(upper)]);
  });

  test('needs an ordered subtype, and a collation that exists and applies', () => {
    const define = (more: object): unknown =>
      outcome(() => defineRange({ name: 'bad', subtype: text, ...more }));
    expect(define({ subtype: json })).toBe('error 42704');
    expect(define({ subtype: undefined })).toBe('error 42P17');
    expect(define({ subtype: int4, collation: 'C' })).toBe('error 42809');
    expect(define({ collation: 'no such' })).toBe('error 42704');
  });
});
