import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { invalidParameter } from '../scalars/errors';
import { add, divide, whole } from '../decimal/arithmetic';
import { Decimal, specialDecimal } from '../decimal/decimal';
import {
  DAY,
  DAY_SECONDS,
  FIRST_DAY,
  HOUR,
  MINUTE,
  MONTH_DAYS,
  SECOND,
  civilOf,
  dayOfYear,
  isoWeekOf,
  weekdayOf,
} from './calendar';
import { localTimeOf } from './moment-arithmetic';
import type { TimeZone } from './time-zone';
import { findUnit, type Unit } from './units';
import type { CalendarDate, Interval, Moment, TimeOfDay } from './values';

const OTHER_FIELDS = [
  'epoch',
  'dow',
  'isodow',
  'doy',
  'isoyear',
  'julian',
  'timezone',
  'timezone_hour',
  'timezone_minute',
] as const;

type Field = Unit | (typeof OTHER_FIELDS)[number];

/** The fields that only grow with time, and so are infinite in an infinite value. */
const GROWING = ['epoch', 'year', 'decade', 'century', 'millennium', 'isoyear', 'julian'];

/** The unit that `date_trunc` is given. An unknown word is error 22023. */
export function unitNamed(word: string, typeName: string): Unit {
  const unit = findUnit(word.toLowerCase());
  if (unit) return unit;
  if (/^timezone(_hour|_minute)?$/i.test(word)) throw unsupportedUnit(word, typeName);
  throw invalidParameter(`unit ${show(word)} not recognized for type ${typeName}`);
}

/** Error 0A000, for a unit that makes no sense for a type. */
export function unsupportedUnit(word: string, typeName: string): CoppiceError {
  const message = `unit ${show(word)} not supported for type ${typeName}`;
  return new CoppiceError(SqlState.featureNotSupported, message);
}

/** A field of a date. */
export function extractFromDate(word: string, value: CalendarDate): Decimal | null {
  return extract(word, value, value.epochDays, (field) => {
    const days = value.isFinite ? value.epochDays : 0;
    return field === 'epoch' ? days * DAY_SECONDS : calendarField(field, days);
  });
}

/** A field of a time of day. */
export function extractFromTime(word: string, value: TimeOfDay): Decimal | null {
  const time = BigInt(value.microseconds);
  return extract(word, value, 0, (field) =>
    field === 'epoch' ? new Decimal(time, 6) : clockField(field, time),
  );
}

/** A field of a timestamp, as a zone's clocks show it. */
export function extractFromMoment(word: string, value: Moment, zone: TimeZone): Decimal | null {
  return extract(word, value, value.epochSeconds, (field) => {
    if (!value.isFinite) return 0;
    const { days, time, offset } = localTimeOf(value, zone);
    if (field === 'epoch') {
      return new Decimal(
        BigInt(value.epochSeconds) * BigInt(SECOND) + BigInt(value.microsecond),
        6,
      );
    }
    if (field === 'julian') return add(whole(days - FIRST_DAY), divide(whole(time), whole(DAY)));
    if (value.typeName === 'timestamptz') {
      if (field === 'timezone') return offset;
      if (field === 'timezone_hour') return Math.trunc(offset / 3600);
      if (field === 'timezone_minute') return Math.trunc(offset / 60) % 60;
    }
    return clockField(field, BigInt(time)) ?? calendarField(field, days);
  });
}

/** A field of an interval. */
export function extractFromInterval(word: string, value: Interval): Decimal | null {
  const { days, microseconds } = value;
  const months = value.isFinite ? value.months : 0;
  const years = Math.trunc(months / 12);
  const counts: Partial<Record<Field, number>> = {
    day: days,
    week: days / 7,
    month: months % 12,
    quarter: (months % 12) / 3 + (months < 0 ? -1 : 1),
    year: years,
    decade: years / 10,
    century: years / 100,
    millennium: years / 1000,
  };
  const read = (field: Field): Decimal | number | undefined => {
    if (field !== 'epoch') return clockField(field, microseconds) ?? counts[field];
    const seconds = (years * 365.25 + (months % 12) * MONTH_DAYS + days) * DAY_SECONDS;
    return new Decimal(BigInt(seconds) * BigInt(SECOND) + microseconds, 6);
  };
  return extract(word, value, value.months, read, [...GROWING, 'day', 'hour']);
}

/** `position` tells whether the value is infinite. `read` gives `undefined` for a field it lacks. */
function extract(
  word: string,
  { typeName }: { typeName: string },
  position: number,
  read: (field: Field) => Decimal | number | undefined,
  growing = GROWING,
): Decimal | null {
  const field =
    OTHER_FIELDS.find((name) => name.slice(0, 10) === word.toLowerCase().slice(0, 10)) ??
    unitNamed(word, typeName);
  const result = read(field);
  if (result === undefined) throw unsupportedUnit(word, typeName);
  if (!Number.isFinite(position)) return growing.includes(field) ? specialDecimal(position) : null;
  return typeof result === 'number' ? whole(Math.trunc(result)) : result;
}

function clockField(field: Field, time: bigint): Decimal | undefined {
  if (field === 'hour') return whole(time / BigInt(HOUR));
  if (field === 'minute') return whole((time % BigInt(HOUR)) / BigInt(MINUTE));
  const scale = ['microsecond', 'millisecond', 'second'].indexOf(field) * 3;
  return scale < 0 ? undefined : new Decimal(time % BigInt(MINUTE), scale);
}

function calendarField(field: Field, days: number): number | undefined {
  const { year, month, day } = civilOf(days);
  // There is no year, century or millennium 0.
  const skipZero = (count: number): number => (count > 0 ? count : count - 1);
  const fields: Partial<Record<Field, number>> = {
    day,
    month,
    quarter: Math.ceil(month / 3),
    week: isoWeekOf(days).week,
    year: skipZero(year),
    isoyear: skipZero(isoWeekOf(days).year),
    decade: Math.floor(year / 10),
    century: skipZero(Math.ceil(year / 100)),
    millennium: skipZero(Math.ceil(year / 1000)),
    dow: weekdayOf(days),
    isodow: weekdayOf(days) || 7,
    doy: dayOfYear(days),
    julian: days - FIRST_DAY,
  };
  return fields[field];
}
