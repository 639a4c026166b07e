import { defineType } from '../../contracts/types/define-type';
import type { Comparisons, Type } from '../../contracts/types/type';
import { invalidParameter } from '../scalars/errors';
import { divideRounded } from '../decimal/decimal';
import { hashFloat } from '../scalars/floats';
import { typeNameOf } from '../scalars/printable';
import { DAY, MONTH_DAYS, SECOND } from './calendar';
import { IntervalSum, parseInterval } from './interval-text';
import { MAX_PRECISION, isInfinity, stepOf, subtractCounts, validatePrecision } from './type-parts';
import { UNIT_LENGTHS, findUnit, type Unit } from './units';
import { Interval, extremeSign, infiniteInterval } from './values';

/** An interval as a plain object, such as `{ hours: 1, minutes: 30 }`. */
export type IntervalFields = Partial<
  Record<
    | 'years'
    | 'months'
    | 'weeks'
    | 'days'
    | 'hours'
    | 'minutes'
    | 'seconds'
    | 'milliseconds'
    | 'microseconds',
    number
  >
>;

/** What an `interval` column takes. */
export type IntervalInput = Interval | IntervalFields | string;

/** The masks that SQL's grammar makes: all fields, each alone, and each run such as `YEAR TO MONTH`. */
const MASKS = [
  0x7fff, 0x2, 0x4, 0x8, 0x400, 0x800, 0x1000, 0x6, 0x408, 0xc08, 0x1c08, 0xc00, 0x1c00, 0x1800,
];

/** The bit of each field in the mask that SQL's grammar makes of `DAY TO SECOND`, finest first. */
const FIELD_BITS: readonly (readonly [Unit, number])[] = [
  ['second', 0x1000],
  ['minute', 0x800],
  ['hour', 0x400],
  ['day', 0x8],
  ['month', 0x2],
  ['year', 0x4],
];

/**
 * A length of time in months, days and microseconds, or an infinity. In comparisons a month is
 * 30 days and a day is 24 hours. It needs the plugin `datetimes`.
 *
 * Its modifier is PostgreSQL's: a mask of fields and then a precision. `interval(3)` is
 * `[0x7fff, 3]`.
 */
export const interval: Type<
  Interval,
  IntervalInput,
  Comparisons<IntervalInput>
> = /* @__PURE__ */ defineType<Interval, IntervalInput>({
  name: 'interval',
  description: 'A length of time, given as text such as 1 day 02:30 or as { days, hours, … }.',
  oid: 1186,
  arrayOid: 1187,
  category: 'T',
  preferred: true,
  parse: (text) => parseInterval(text),
  format: (value) => value.toString(),
  accepts: (input) =>
    typeNameOf(input) === 'interval' || isIntervalFields(input) || isInfinity(input),
  from(input: Interval | IntervalFields | number) {
    if (typeof input === 'number') return infiniteInterval(input);
    if ('typeName' in input) return new Interval(input.months, input.days, input.microseconds);
    const sum = new IntervalSum(JSON.stringify(input));
    for (const [name, count = 0] of Object.entries(input)) {
      sum.addNumber(findUnit(name) as Unit, count);
    }
    return sum.toInterval();
  },
  width: 16,
  encode({ isFinite, months, days, microseconds }, out) {
    if (isFinite) out.i64(microseconds).u32(days).u32(months);
    else if (months > 0)
      out
        .i64(2n ** 63n - 1n)
        .u32(0x7fffffff)
        .u32(0x7fffffff);
    else
      out
        .i64(-(2n ** 63n))
        .u32(0x80000000)
        .u32(0x80000000);
  },
  decode(from) {
    const [microseconds, days, months] = [from.i64(), from.i32(), from.i32()];
    const sign = extremeSign(months, days, microseconds);
    return sign === 0 ? new Interval(months, days, microseconds) : infiniteInterval(sign);
  },
  compare: (a, b) => Math.sign(microsecondsBetween(a, b)),
  hash: (value) => hashFloat(ordinalOf(value)),
  difference: (a, b) => microsecondsBetween(a, b) / SECOND,
  ordinal: {
    of: ordinalOf,
    isExact: (ordinal) => Number.isSafeInteger(ordinal) || !Number.isFinite(ordinal),
  },
  modifier: {
    validate: validateFields,
    apply: applyFields,
    readLiteral: (text, [mask]) => parseInterval(text, fieldsOf(mask)),
  },
});

/** Drops from an interval everything smaller than a unit. */
export function truncateInterval(value: Interval, unit: Unit): Interval {
  if (!value.isFinite) return value;
  const { months, days, microseconds } = value;
  const [field, length] = UNIT_LENGTHS[unit];
  if (field === 'months') return new Interval(months - (months % length), 0, 0n);
  const kept = field === 'days' ? 0n : microseconds - (microseconds % BigInt(length));
  return new Interval(months, days, kept);
}

/** The length of a finite interval in microseconds, as comparisons see it. */
export function spanOf({ months, days, microseconds }: Interval): bigint {
  return BigInt(months * MONTH_DAYS + days) * BigInt(DAY) + microseconds;
}

function ordinalOf(value: Interval): number {
  return value.isFinite ? Number(spanOf(value)) : value.months;
}

function microsecondsBetween(a: Interval, b: Interval): number {
  if (a.isFinite && b.isFinite) return Number(spanOf(a) - spanOf(b));
  return subtractCounts(a.months, b.months);
}

function isIntervalFields(input: unknown): boolean {
  const entries = typeof input === 'object' && input !== null ? Object.entries(input) : [];
  const isField = ([name, count]: [string, unknown]): boolean =>
    findUnit(name) !== undefined && (typeof count === 'number' || count === undefined);
  return entries.length > 0 && entries.every(isField);
}

function validateFields(numbers: readonly number[]): readonly number[] {
  const [mask, precision = MAX_PRECISION] = numbers;
  if (numbers.length <= 2 && MASKS.includes(mask)) return [mask, ...validatePrecision([precision])];
  throw invalidParameter(
    `interval takes a mask of fields and a precision, such as (32767,3), not (${numbers.join()})`,
  );
}

function fieldsOf(mask: number): Unit[] {
  return FIELD_BITS.flatMap(([unit, bit]) => (mask & bit ? unit : []));
}

function applyFields(value: Interval, [mask, precision]: readonly number[]): Interval {
  const [finest = 'second'] = fieldsOf(mask);
  if (finest !== 'second' || !value.isFinite) return truncateInterval(value, finest);
  const step = BigInt(stepOf(precision));
  return new Interval(value.months, value.days, divideRounded(value.microseconds, step) * step);
}
