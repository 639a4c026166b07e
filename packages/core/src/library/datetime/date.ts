import { defineType } from '../../contracts/types/define-type';
import type { Comparisons, Type } from '../../contracts/types/type';
import { typeNameOf } from '../scalars/printable';
import { DAY_SECONDS, STORED_EPOCH_DAY } from './calendar';
import { readDateTime } from './datetime-text';
import { isDate, isInfinity, millisecondsOf, subtractCounts } from './type-parts';
import { CalendarDate } from './values';

/** What a `date` column takes. A `Date` stands for its day in UTC. */
export type DateInput = CalendarDate | Date | string;

// The two ends of the 32-bit range store the infinities.
const LEAST = -0x80000000;
const GREATEST = 0x7fffffff;

/** A day of the calendar, or an infinity. It needs the plugin `datetimes`. */
export const date: Type<
  CalendarDate,
  DateInput,
  Comparisons<DateInput>
> = /* @__PURE__ */ defineType<CalendarDate, DateInput>({
  name: 'date',
  description: 'A day, given as text such as 2027-01-05 or as a Date.',
  oid: 1082,
  arrayOid: 1182,
  category: 'D',
  parse: (text, settings) => new CalendarDate(readDateTime(text, 'date', settings).days),
  format: (value) => value.toString(),
  accepts: (input) => typeNameOf(input) === 'date' || isDate(input) || isInfinity(input),
  from(input: CalendarDate | Date | number) {
    if (typeof input === 'number') return new CalendarDate(input);
    return new CalendarDate(
      isDate(input) ? Math.floor(millisecondsOf(input) / (DAY_SECONDS * 1000)) : input.epochDays,
    );
  },
  width: 4,
  encode: ({ epochDays }, out) =>
    out.u32(Math.max(LEAST, Math.min(GREATEST, epochDays - STORED_EPOCH_DAY))),
  decode(from) {
    const stored = from.i32();
    const isInfinite = stored === LEAST || stored === GREATEST;
    return new CalendarDate(isInfinite ? stored * Infinity : stored + STORED_EPOCH_DAY);
  },
  compare: (a, b) => subtractCounts(a.epochDays, b.epochDays),
  hash: (value) => value.epochDays | 0,
  difference: (a, b) => subtractCounts(a.epochDays, b.epochDays),
  ordinal: {
    of: (value) => value.epochDays,
    isExact: () => true,
    alwaysExact: true,
    restore: (ordinal) => new CalendarDate(ordinal),
  },
});
