import { describe, expect, test } from 'vitest';
import {
  ByteReader,
  ByteWriter,
  datetimes,
  int4,
  numerics,
  standardFunctions,
  text,
  type Type,
} from '../../src/index';
import { loadPlugins } from '../../src/contracts/plugin/load-plugins';
import { builtins } from '../../src/library/scalars/builtins';
import { combinations, samplesOf, seeded } from './samples';

const TYPES: Type[] = [
  ...[builtins, standardFunctions, numerics, datetimes].flatMap((plugin) => plugin.types ?? []),
  int4.array,
  text.array,
];

const below = seeded(3);
const letters = ['a', 'b', 'é', '～', '😀', '\ufeff'];

/** More values where an ordinal or a stored form changes its way of working. */
const EXTRA: Record<string, string[]> = {
  text: Array.from({ length: 60 }, () =>
    Array.from({ length: below(8) }, () => letters[below(6)]).join(''),
  ),
  int8: ['9007199254740991', '9007199254740992', '-9007199254740992', '-9007199254740993'],
  numeric: [
    '4294967295',
    '4294967296',
    '1e400',
    '1e-400',
    '-1e-400',
    '2e-400',
    '0.1',
    '0.10000000000000000001',
  ],
  timestamp: [
    '2285-06-04 23:47:34.74099',
    '1714-07-29 00:12:25.25900',
    '200000-01-01 00:00:00.99999',
  ].flatMap((start) => [0, 1, 2, 3, 7, 8, 9].map((digit) => start + digit)),
};

describe.each(TYPES)('$name', (type) => {
  const values = [...samplesOf(type), ...(EXTRA[type.name] ?? [])].map((source) =>
    type.parse(source),
  );
  const { compare, difference, ordinal } = type;

  test('values survive their stored, binary and text forms', () => {
    for (const value of values) {
      const out = new ByteWriter();
      type.encode(value, out);
      expect(out.length).toBe(type.width ?? out.length);
      const from = new ByteReader(out.bytes);
      const decoded = type.decode(from, out.length);
      expect(from.position).toBe(out.length);
      out.bytes.fill(0xee);
      for (const copy of [
        decoded,
        type.fromBinary(type.toBinary(value)),
        type.input(value),
        type.parse(type.format(value)),
      ]) {
        expect(copy).toEqual(value);
        expect(type.format(copy)).toBe(type.format(value));
      }
    }
  });

  test.runIf(compare)('the hash, the difference and the ordinal agree with the order', () => {
    const broken = combinations([values, values], Infinity).filter(([a, b]) => {
      const order = Math.sign(compare!(a, b));
      if (order !== -Math.sign(compare!(b, a))) return true;
      if (order === 0 && type.hash(a) !== type.hash(b)) return true;
      if (difference && Math.sign(difference(a, b)) !== order) return true;
      if (!ordinal) return false;
      const [left, right] = [ordinal.of(a), ordinal.of(b)];
      if (left === right) return order !== 0 && ordinal.isExact(left);
      return Math.sign(left - right) !== order;
    });
    expect(broken).toEqual([]);
  });

  test.runIf(ordinal?.restore)('an exact ordinal gives its value back', () => {
    const exact = values.filter((value) => ordinal!.isExact(ordinal!.of(value)));
    expect(exact.length).toBeGreaterThan(1);
    expect(exact.map((value) => ordinal!.restore!(ordinal!.of(value)))).toEqual(exact);
  });

  test.runIf(type.width ?? type.element)(
    'a binary form that is cut short or too long is refused',
    () => {
      const bytes = type.toBinary(values[1]);
      for (const bad of [bytes.slice(0, -1), Uint8Array.of(...bytes, 0)]) {
        expect(() => type.fromBinary(bad)).toThrow(expect.objectContaining({ code: '22P03' }));
      }
    },
  );
});

test('text is ordered as its UTF-8 bytes are', () => {
  const byBytes = EXTRA.text.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
  expect(EXTRA.text.toSorted(text.compare)).toEqual(byBytes);
});

test('the scalar plugins load together, and `datetimes` brings `numerics`', () => {
  const registry = loadPlugins([builtins, standardFunctions, datetimes]);
  const typeOf = (operator: string, ...names: string[]) =>
    registry.resolveOperator(
      operator,
      names.map((name) => registry.type(name)),
    )?.returnType.name;
  expect(typeOf('+', 'decimal', 'numeric')).toBe('numeric');
  expect(typeOf('-', 'timestamptz', 'timestamptz')).toBe('interval');
  expect(typeOf('^@', 'varchar', 'text')).toBe('bool');
  expect(typeOf('||', 'int4[]', 'int4')).toBe('int4[]');
});
