import { int4, text } from '@coppice/core';
import {
  daterange,
  defineRange,
  int4range,
  int8range,
  numrange,
  tsrange,
  tstzrange,
  type RangeType,
} from '@coppice/types-range';

export const textrange = defineRange({ name: 'textrange', subtype: text });

/** Integer ranges kept as `[first,last]`. */
export const closed = defineRange({
  name: 'closed',
  subtype: int4,
  canonical: (range) => {
    const lower = range.lower === null ? null : range.lower + +!range.lowerInclusive;
    const upper = range.upper === null ? null : range.upper - +!range.upperInclusive;
    const isEmpty = lower !== null && upper !== null && lower > upper;
    return { lower, upper, lowerInclusive: true, upperInclusive: true, isEmpty };
  },
});

/** Each range type with a few bounds in order: neighbours, extremes and infinities. */
export const GRIDS = [
  [int4range, ['-2147483648', '1', '2', '2147483647']],
  [int8range, ['-5', '9007199254740992', '9007199254740993', '9223372036854775807']],
  [numrange, ['-Infinity', '1.0', '1.00', '2.5', 'NaN']],
  [tsrange, ['-infinity', '2027-01-05 14:00', '2027-01-05 14:00:00.000001', 'infinity']],
  [tstzrange, ['-infinity', '9027-01-05 15:00+01', '9027-01-05 14:00:00.000001Z', 'infinity']],
  [daterange, ['-infinity', '2027-02-28', '2027-03-01', '5874897-12-31', 'infinity']],
  [textrange, ['', 'a,b', '～', '😀 "x"']],
] as [RangeType, string[]][];

/** Every literal with these bounds or none, inclusive or not. Some are errors. */
export function literalsOf(values: readonly string[]): string[] {
  const quoted = ['', ...values.map((value) => `"${value.replaceAll('"', '\\"')}"`)];
  const lowers = quoted.flatMap((value) => [`[${value}`, `(${value}`]);
  const uppers = quoted.flatMap((value) => [`${value}]`, `${value})`]);
  return ['empty', ...lowers.flatMap((lower) => uppers.map((upper) => `${lower},${upper}`))];
}

/** A result, or the SQLSTATE that was thrown instead. */
export function outcome<Result>(work: () => Result): Result | string {
  try {
    return work();
  } catch (error) {
    const { code } = error as { code?: string };
    if (code === undefined) throw error;
    return `error ${code}`;
  }
}

/** The distinct values among some literals that are not errors. */
export function validTexts(type: RangeType, literals: readonly string[]): string[] {
  const texts = literals.map((literal) => outcome(() => String(type.parse(literal))));
  return [...new Set(texts)].filter((text) => !text.startsWith('error'));
}

/** Whole numbers below a limit, the same ones for the same seed. */
export function randomIntegers(seed: number): (limit: number) => number {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}
