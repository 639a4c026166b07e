import { defineType } from '../../contracts/types/define-type';
import type { Comparisons, Type } from '../../contracts/types/type';
import { hashFloat } from '../scalars/floats';
import { typeNameOf } from '../scalars/printable';
import { DAY_SECONDS, SECOND, modulo } from './calendar';
import { readTime } from './datetime-text';
import { isDate, millisecondsOf, stepOf, validatePrecision } from './type-parts';
import { TimeOfDay } from './values';

/** What a `time` column takes. A `Date` stands for its time of day in UTC. */
export type TimeInput = TimeOfDay | Date | string;

/** A time of day in no zone, to the microsecond. It needs the plugin `datetimes`. */
export const time: Type<TimeOfDay, TimeInput, Comparisons<TimeInput>> = /* @__PURE__ */ defineType<
  TimeOfDay,
  TimeInput
>({
  name: 'time',
  description: 'A time of day, given as text such as 14:30 or as a Date.',
  aliases: ['time without time zone'],
  oid: 1083,
  arrayOid: 1183,
  category: 'D',
  parse: (text, settings) => new TimeOfDay(readTime(text, settings)),
  format: (value) => value.toString(),
  accepts: (input) => typeNameOf(input) === 'time' || isDate(input),
  from: (input: TimeOfDay | Date) =>
    new TimeOfDay(
      isDate(input) ? modulo(millisecondsOf(input), DAY_SECONDS * 1000) * 1000 : input.microseconds,
    ),
  width: 8,
  encode: (value, out) => out.i64(BigInt(value.microseconds)),
  decode: (from) => new TimeOfDay(Number(from.i64())),
  compare: (a, b) => a.microseconds - b.microseconds,
  hash: (value) => hashFloat(value.microseconds),
  difference: (a, b) => (a.microseconds - b.microseconds) / SECOND,
  ordinal: {
    of: (value) => value.microseconds,
    isExact: () => true,
    alwaysExact: true,
    restore: (ordinal) => new TimeOfDay(ordinal),
  },
  modifier: {
    validate: validatePrecision,
    apply: (value, [precision]) =>
      new TimeOfDay(Math.round(value.microseconds / stepOf(precision)) * stepOf(precision)),
  },
});
