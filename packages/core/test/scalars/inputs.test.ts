import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import {
  arrayDimensions,
  bpchar,
  bytea,
  collations,
  date,
  float4,
  int2,
  int4,
  int8,
  interval,
  json,
  numeric,
  text,
  time,
  timestamp,
  timestamptz,
  varchar,
  type Type,
} from '../../src/index';

const MOMENT = new Date('1969-12-31T23:59:59.250Z');
const circular: Record<string, unknown> = {};
circular.self = circular;

const refusal = (code: string): Error => expect.objectContaining({ code });

describe("a program's inputs", () => {
  test.each<[Type, unknown, string]>([
    [int4, -0, '0'],
    [int4, 7n, '7'],
    [int8, 2 ** 53 - 1, '9007199254740991'],
    [float4, 0.1, '0.1'],
    [numeric, 0.1, '0.1'],
    [numeric, 1e21, '1000000000000000000000'],
    [numeric, -(10n ** 20n), '-100000000000000000000'],
    [numeric, NaN, 'NaN'],
    [bytea, Buffer.from('hi'), '\\x6869'],
    [json, { a: [1, null], at: MOMENT }, '{"a":[1,null],"at":"1969-12-31T23:59:59.250Z"}'],
    [json, false, 'false'],
    [date, MOMENT, '1969-12-31'],
    [time, MOMENT, '23:59:59.25'],
    [timestamp, MOMENT, '1969-12-31 23:59:59.25'],
    [timestamptz, MOMENT, '1969-12-31 23:59:59.25+00'],
    [interval, { years: 1, weeks: 1, hours: 1.5 }, '1 year 7 days 01:30:00'],
    [
      int4.array,
      [
        [1, '2'],
        [null, 4],
      ],
      '{{1,2},{NULL,4}}',
    ],
    [int4.array, [[], []], '{}'],
    [json.array, [[1], [2, 3]], '{[1],"[2,3]"}'],
  ])('are taken: case %#', (type, input, form) => {
    expect(type.format(type.input(input))).toBe(form);
  });

  test.each<[Type, unknown, string]>([
    [int2, 40_000, '22003'],
    [int4, 1.5, '22P02'],
    [int4, NaN, '22P02'],
    [int4, true, '42804'],
    [int8, 2 ** 53, '22003'],
    [int8, 2n ** 63n, '22003'],
    [float4, 1e39, '22003'],
    [text, 'a\0b', '22021'],
    [text, 'a\ud83d', '22021'],
    [text, 5, '42804'],
    [bytea, new Uint16Array(1), '42804'],
    [json, { a: NaN }, '22P02'],
    [json, { a: 1n }, '22P02'],
    [json, new Map([[1, 2]]), '22P02'],
    [json, circular, '22P02'],
    [json, { toJSON: () => undefined }, '22P02'],
    [timestamptz, new Date(NaN), '22007'],
    [timestamptz, new Date(-8e15), '22008'],
    [timestamptz, timestamp.parse('2027-01-05'), '42804'],
    [timestamptz, 1_700_000_000, '42804'],
    [interval, { hourz: 1 }, '42804'],
    [interval, { days: NaN }, '22015'],
    [int4.array, [[1], [2, 3]], '2202E'],
    [int4.array, [1, undefined], '42804'],
    [int4.array, [[[[[[[1]]]]]]], '54000'],
  ])('are refused rather than changed: case %#', (type, input, code) => {
    expect(() => type.input(input)).toThrow(refusal(code));
  });

  test('are copied', () => {
    const [bytes, rows] = [Buffer.from([1]), [[1], [2]]];
    const values = [bytea.input(bytes), int4.array.input(rows as never)];
    bytes[0] = rows[0][0] = 9;
    expect(values).toEqual([Uint8Array.of(1), [[1], [2]]]);
  });

  test('keep their lower bounds when an array comes out and goes in again', () => {
    const shown = json.array.present!(json.array.parse('[0:0][2:3]={{"[1]",2}}'));
    expect(shown).toEqual([[[1], 2]]);
    expect(arrayDimensions(json.array.input(shown as never))).toEqual([
      { lower: 0, length: 1 },
      { lower: 2, length: 2 },
    ]);
  });

  test('lose only spaces to the length of a column', () => {
    expect(varchar.modifier!.apply('a😀   ', [3], false)).toBe('a😀 ');
    expect(bpchar.modifier!.apply('😀', [3], false)).toBe('😀  ');
    expect(() => varchar.modifier!.apply('abcd', [3], false)).toThrow(refusal('22001'));
  });

  test.each<Type>([int8, float4, numeric, timestamptz, interval, text.array, bytea])(
    'of a million characters are read or refused by $name without running away',
    (type) => {
      for (const run of [' ', '1', '{', '0.', '\\']) {
        const source = `${run.repeat(1_000_000)}\0`;
        expect(() => type.parse(source)).toThrow(expect.objectContaining({ name: 'CoppiceError' }));
      }
    },
  );
});

describe('decimals and times', () => {
  const row = {
    price: numeric.parse('1.50'),
    at: timestamptz.parse('2027-01-05 14:00:00.123456+01'),
  };

  test('show as their text forms in strings, JSON and the console', () => {
    expect(`${row.price}`).toBe('1.50');
    expect(JSON.stringify(row)).toBe('{"price":"1.50","at":"2027-01-05 13:00:00.123456+00"}');
    expect(inspect(row.at)).toBe("timestamptz '2027-01-05 13:00:00.123456+00'");
  });

  test('cannot be changed', () => {
    for (const value of Object.values(row)) {
      expect(() => Object.assign(value, { scale: 0, microsecond: 0 })).toThrow(TypeError);
    }
  });

  test('turn into a Date, unless a Date cannot hold them', () => {
    expect(row.at.toDate()).toEqual(new Date('2027-01-05T13:00:00.123Z'));
    expect(date.parse('2027-01-05').toDate()).toEqual(new Date('2027-01-05T00:00Z'));
    expect(() => timestamp.parse('infinity').toDate()).toThrow(refusal('22008'));
  });

  test('`now` and `tomorrow` follow the clock', () => {
    const before = Date.now();
    const [now, tomorrow] = ['now', 'tomorrow'].map((word) => +timestamptz.parse(word).toDate());
    expect(now).toBeGreaterThanOrEqual(before);
    expect(now).toBeLessThanOrEqual(Date.now());
    expect(tomorrow % 86_400_000).toBe(0);
    expect(tomorrow).toBeGreaterThan(before);
  });
});

describe('collations', () => {
  const find = collations.collations!;
  const sorted = (name: string): string =>
    ['z', 'ä', 'B', 'a'].sort(text.collate!(find(name)!)).join('');

  test('order by language, under any usual spelling of its name', () => {
    for (const name of ['en-US', 'en_US', 'en_US.utf8', 'de-x-icu', 'und-x-icu', 'unicode']) {
      expect(sorted(name)).toBe('aäBz');
    }
    expect(sorted('sv-SE')).toBe('aBzä');
  });

  test('find only identical strings equal', () => {
    expect(find('en')!.compare('é', 'e\u0301')).toBeGreaterThan(0);
  });

  test('are not found for a language that the runtime lacks', () => {
    expect(['xx', 'no such thing', ''].map(find)).toEqual([undefined, undefined, undefined]);
  });

  test('have fingerprints that differ when their orders do', () => {
    const prints = ['en', 'en_US', 'sv', 'de-u-co-phonebk', 'en-u-kn'].map((name) =>
      find(name)!.fingerprint(),
    );
    expect(prints[0]).toBe(prints[1]);
    expect(new Set(prints).size).toBe(4);
  });
});
