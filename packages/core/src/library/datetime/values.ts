import { Printable } from '../scalars/printable';
import { DAY_SECONDS, FIRST_DAY, SECOND } from './calendar';
import { datetimeOutOfRange } from './errors';
import { formatDate, formatInfinity, formatInterval, formatTime, formatTimestamp } from './format';
import { utc } from './time-zone';

/** The day numbers just past the last date (in 5874897) and the last timestamp (in 294276). */
const DATE_END = 2_145_042_906;
const TIMESTAMP_END = 106_762_940;

/** A value of type `date`: a day from 4714 BC to 5874897 AD, or an infinity. */
export class CalendarDate extends Printable {
  /** Makes a date. One out of range is error 22008. */
  constructor(
    /** The days since 1970-01-01, or `Infinity` or `-Infinity`. */
    readonly epochDays: number,
  ) {
    super();
    if (!isWithin(epochDays, FIRST_DAY, DATE_END)) throw datetimeOutOfRange('date');
    Object.freeze(this);
  }

  /** The name of its type. */
  get typeName(): 'date' {
    return 'date';
  }

  /** Whether it is neither `infinity` nor `-infinity`. */
  get isFinite(): boolean {
    return Number.isFinite(this.epochDays);
  }

  /** Its midnight in UTC. A value that `Date` cannot hold is error 22008. */
  toDate(): Date {
    return checkedDate(this.epochDays * DAY_SECONDS * 1000, this);
  }

  /** Its text form, such as `2027-01-05`. */
  toString(): string {
    return formatDate(this.epochDays);
  }
}

/** A value of type `time`: a time of day from `00:00:00` to `24:00:00`. */
export class TimeOfDay extends Printable {
  /** Makes a time of day. One out of range is error 22008. */
  constructor(
    /** The microseconds since midnight. */
    readonly microseconds: number,
  ) {
    super();
    const isValid = Number.isInteger(microseconds) && microseconds >= 0;
    if (!isValid || microseconds > DAY_SECONDS * SECOND) throw datetimeOutOfRange('time');
    Object.freeze(this);
  }

  /** The name of its type. */
  get typeName(): 'time' {
    return 'time';
  }

  /** This time on 1970-01-01 in UTC, cut to milliseconds. */
  toDate(): Date {
    return new Date(Math.floor(this.microseconds / 1000));
  }

  /** Its text form, such as `14:00:00.5`. */
  toString(): string {
    return formatTime(this.microseconds);
  }
}

/** What the two kinds of timestamp share: microseconds from 4714 BC to 294276 AD, or an infinity. */
export abstract class Moment extends Printable {
  /** Makes a timestamp. One out of range is error 22008. */
  constructor(
    /** The whole seconds since 1970-01-01 00:00:00, or `Infinity` or `-Infinity`. */
    readonly epochSeconds: number,
    /** The microseconds past that second, from 0 to 999,999. */
    readonly microsecond = 0,
  ) {
    super();
    const isValid =
      isWithin(epochSeconds, FIRST_DAY * DAY_SECONDS, TIMESTAMP_END * DAY_SECONDS) &&
      microsecond >>> 0 === microsecond &&
      microsecond < SECOND;
    if (!isValid) throw datetimeOutOfRange('timestamp');
    Object.freeze(this);
  }

  /** Whether it is neither `infinity` nor `-infinity`. */
  get isFinite(): boolean {
    return Number.isFinite(this.epochSeconds);
  }

  /** It as a `Date`, cut to milliseconds. A value that `Date` cannot hold is error 22008. */
  toDate(): Date {
    return checkedDate(this.epochSeconds * 1000 + Math.floor(this.microsecond / 1000), this);
  }
}

/** A value of type `timestamp`: a date and a time in no zone. As a `Date`, it is in UTC. */
export class Timestamp extends Moment {
  /** The name of its type. */
  get typeName(): 'timestamp' {
    return 'timestamp';
  }

  /** Its text form, such as `2027-01-05 14:00:00`. */
  toString(): string {
    return formatTimestamp(this.epochSeconds, this.microsecond);
  }
}

/** A value of type `timestamptz`: one moment, the same in every zone. */
export class TimestampTz extends Moment {
  /** The name of its type. */
  get typeName(): 'timestamptz' {
    return 'timestamptz';
  }

  /** Its text form in UTC, such as `2027-01-05 14:00:00+00`. */
  toString(): string {
    return formatTimestamp(this.epochSeconds, this.microsecond, utc);
  }
}

/** The constructor of either kind of timestamp. */
export type MomentClass<Value extends Moment> = new (seconds: number, micro?: number) => Value;

/** A value of type `interval`. Months, days and time stay apart, as their lengths vary. */
export class Interval extends Printable {
  /** Makes an interval. One out of range is error 22008. */
  constructor(
    /** Its months, with twelve for each year; `Infinity` or `-Infinity` in an infinite one. */
    readonly months: number,
    /** Its days. */
    readonly days: number,
    /** Its hours, minutes and seconds, in microseconds. */
    readonly microseconds: bigint,
  ) {
    super();
    const fits =
      isWithin(months, -(2 ** 31), 2 ** 31) &&
      (days | 0) === days &&
      BigInt.asIntN(64, microseconds) === microseconds;
    if (!fits || extremeSign(months, days, microseconds) !== 0)
      throw datetimeOutOfRange('interval');
    // Adding zero turns -0 into 0.
    this.months = months + 0;
    this.days = days + 0;
    Object.freeze(this);
  }

  /** The name of its type. */
  get typeName(): 'interval' {
    return 'interval';
  }

  /** Whether it is neither `infinity` nor `-infinity`. */
  get isFinite(): boolean {
    return Number.isFinite(this.months);
  }

  /** Its text form, such as `1 day 02:30:00`. */
  toString(): string {
    if (!this.isFinite) return formatInfinity(this.months);
    return formatInterval(this.months, this.days, this.microseconds);
  }
}

/** The infinite interval of this sign. */
export function infiniteInterval(sign: number): Interval {
  return new Interval(sign * Infinity, 0, 0n);
}

/** 1 or -1 if all three fields are at the same end of their range, which stores an infinity. */
export function extremeSign(months: number, days: number, microseconds: bigint): number {
  if (months !== days) return 0;
  if (days === 2 ** 31 - 1 && microseconds === 2n ** 63n - 1n) return 1;
  return days === -(2 ** 31) && microseconds === -(2n ** 63n) ? -1 : 0;
}

/** Makes a timestamp from seconds and any whole number of microseconds, carrying the excess. */
export function momentAt<Value extends Moment>(
  Class: MomentClass<Value>,
  seconds: number,
  microseconds: number,
): Value {
  if (!Number.isFinite(seconds)) return new Class(seconds);
  const rest = microseconds % SECOND;
  const microsecond = rest < 0 ? rest + SECOND : rest | 0;
  return new Class(seconds + Math.round((microseconds - microsecond) / SECOND), microsecond);
}

function isWithin(count: number, first: number, end: number): boolean {
  return count >= first && count < end ? Number.isInteger(count) : Math.abs(count) === Infinity;
}

function checkedDate(milliseconds: number, source: Printable): Date {
  const date = new Date(milliseconds);
  if (Number.isNaN(date.getTime())) throw datetimeOutOfRange('Date', String(source));
  return date;
}
