import type { Type } from '@coppice/core';
import fc from 'fast-check';

/** A few small numbers that repeat, among numbers from the whole range. */
function integers(bits: number): fc.Arbitrary<number> {
  const limit = 2 ** (bits - 1);
  return fc.oneof(fc.integer({ min: -20, max: 20 }), fc.integer({ min: -limit, max: limit - 1 }));
}

function floats(any: fc.Arbitrary<number>): fc.Arbitrary<number> {
  const special = fc.constantFrom(0, -0, NaN, Infinity, -Infinity);
  const quarters = fc.integer({ min: -4000, max: 4000 }).map((count) => count / 4);
  return fc.oneof(quarters, quarters, quarters, any, any, special);
}

// U+FF5E and U+1F600 order differently in UTF-8 and UTF-16, and é and è share their first byte.
const CHARACTERS = ['a', 'a', 'b', 'c', 'A', ' ', 'é', 'è', '\uff5e', '\u{1f600}'];

/** Text forms of numbers that are often equal at different scales. */
function decimals(): fc.Arbitrary<string> {
  const near = fc
    .tuple(fc.integer({ min: -400, max: 400 }), fc.nat(3))
    .map(([quarters, scale]) => (quarters / 4).toFixed(scale));
  const long = fc
    .tuple(fc.bigInt(), fc.integer({ min: -40, max: 0 }))
    .map((parts) => parts.join('e'));
  return fc.oneof(near, near, near, long, fc.constantFrom('NaN', 'Infinity', '-Infinity'));
}

/** Days round a leap day, among days of four-digit years, each followed by a `time`. */
function moments(time: fc.Arbitrary<string>): fc.Arbitrary<string> {
  const day = (min: string, max: string): fc.Arbitrary<string> =>
    fc
      .tuple(fc.date({ min: new Date(min), max: new Date(max), noInvalidDate: true }), time)
      .map(([date, rest]) => `${date.toISOString().slice(0, 10)} ${rest}`);
  const near = day('2027-12-20', '2028-03-10');
  const special = fc.constantFrom('infinity', '-infinity', '0001-12-31 BC');
  return fc.oneof(near, near, near, day('0001-01-01', '9999-12-31'), special);
}

function times(): fc.Arbitrary<string> {
  return fc
    .tuple(fc.nat(23), fc.constantFrom('00:00', '00:00.000001', '30:00', '59:59.999999'))
    .map(([hour, rest]) => `${`${hour}`.padStart(2, '0')}:${rest}`);
}

const CORE_INPUTS: Readonly<Record<string, () => fc.Arbitrary<unknown>>> = {
  bool: () => fc.boolean(),
  int2: () => integers(16),
  int4: () => integers(32),
  int8: () =>
    fc.oneof(
      fc.bigInt(-20n, 20n),
      fc.bigInt(2n ** 53n - 9n, 2n ** 53n + 9n),
      fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    ),
  float4: () => floats(fc.float()),
  float8: () => floats(fc.double()),
  numeric: decimals,
  date: () => moments(fc.constant('')),
  time: times,
  timestamp: () => moments(times()),
  timestamptz: () =>
    moments(
      fc.tuple(times(), fc.constantFrom('Z', '+01', '-09:30')).map((parts) => parts.join('')),
    ),
  // A month and 30 days are equal, and so are a day and 24 hours.
  interval: () =>
    fc.record({
      months: fc.integer({ min: -2, max: 2 }),
      days: fc.constantFrom(0, 1, -1, 30),
      hours: fc.constantFrom(0, 1, 24),
      microseconds: fc.nat(1),
    }),
  text: () =>
    fc
      .tuple(
        fc.constantFrom('', '', 'shared prefix '),
        fc.string({ unit: fc.constantFrom(...CHARACTERS), maxLength: 8 }),
      )
      .map((parts) => parts.join('')),
  bytea: () => fc.array(fc.constantFrom(0, 0, 1, 92, 255)).map((bytes) => Uint8Array.from(bytes)),
  uuid: () =>
    fc.oneof(
      fc.uuid(),
      fc.nat(99).map((last) => `${last}`.padStart(32, '0')),
    ),
  json: () => fc.json({ maxDepth: 2 }),
};

/** Awkward and ordinary inputs for one of core's base types; `undefined` for any other type. */
export function coreInputs(type: Pick<Type, 'name'>): fc.Arbitrary<unknown> | undefined {
  return Object.hasOwn(CORE_INPUTS, type.name) ? CORE_INPUTS[type.name]() : undefined;
}
