import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { divideFloored } from '../decimal/arithmetic';
import {
  DAY,
  DAY_SECONDS,
  FIRST_DAY,
  SECOND,
  civilOf,
  dayNumber,
  daysInMonth,
  modulo,
  weekdayOf,
} from './calendar';
import { datetimeOutOfRange } from './errors';
import { spanOf } from './interval';
import { negateInterval, splitSpan } from './interval-arithmetic';
import { localToEpoch, type TimeZone } from './time-zone';
import { compareMoments } from './timestamp';
import { UNIT_LENGTHS, type Unit } from './units';
import { Interval, infiniteInterval, momentAt, type Moment, type MomentClass } from './values';

// A timestamp without a zone is handled as a moment in UTC, so each function serves both kinds.

/** What a zone's clocks and calendars show at a finite moment. */
export interface LocalTime {
  /** The day number. */
  readonly days: number;
  /** The microseconds since midnight. */
  readonly time: number;
  /** The seconds east of UTC. */
  readonly offset: number;
}

/** Reads a finite moment on a zone's clocks. */
export function localTimeOf({ epochSeconds, microsecond }: Moment, zone: TimeZone): LocalTime {
  const offset = zone(epochSeconds);
  const days = Math.floor((epochSeconds + offset) / DAY_SECONDS);
  return { days, time: modulo(epochSeconds + offset, DAY_SECONDS) * SECOND + microsecond, offset };
}

/** The moment at which a zone's clocks show a day and a time. */
export function momentOfLocal<Value extends Moment>(
  Class: MomentClass<Value>,
  days: number,
  time: number,
  zone: TimeZone,
): Value {
  const local = days * DAY_SECONDS + Math.floor(time / SECOND);
  return momentAt(Class, localToEpoch(local, zone), time % SECOND);
}

/** Adds months, then days, by the zone's calendar, and then the elapsed time. */
export function addInterval<Value extends Moment>(
  start: Value,
  span: Interval,
  zone: TimeZone,
): Value {
  if (!start.isFinite || !span.isFinite) return like(start, start.epochSeconds + span.months, 0);
  let seconds = start.epochSeconds;
  const moveDay = (move: (days: number) => number): void => {
    const local = seconds + zone(seconds);
    const days = move(Math.floor(local / DAY_SECONDS));
    if (days < FIRST_DAY - 1) throw datetimeOutOfRange('timestamp');
    seconds = localToEpoch(days * DAY_SECONDS + modulo(local, DAY_SECONDS), zone);
  };
  if (span.months !== 0) moveDay((days) => addMonths(days, span.months));
  if (span.days !== 0) moveDay((days) => days + span.days);
  return shifted(start, seconds, span.microseconds);
}

/** `a - b`, in days of 24 hours and the rest. */
export function subtractMoments(a: Moment, b: Moment): Interval {
  if (!a.isFinite || !b.isFinite) return infiniteInterval(a.epochSeconds - b.epochSeconds);
  return splitSpan(0, microsecondsBetween(a, b));
}

/** `a - b` by the calendar, in months, days and time. */
export function age(a: Moment, b: Moment, zone: TimeZone): Interval {
  if (!a.isFinite || !b.isFinite) return subtractMoments(a, b);
  const isNegative = compareMoments(a, b) < 0;
  const [late, early] = (isNegative ? [b, a] : [a, b]).map((moment) => localTimeOf(moment, zone));
  const [end, start] = [civilOf(late.days), civilOf(early.days)];
  const days = end.day - start.day - Number(late.time < early.time);
  const span = new Interval(
    (end.year - start.year) * 12 + end.month - start.month - Number(days < 0),
    days < 0 ? days + daysInMonth(start.year, start.month) : days,
    BigInt(modulo(late.time - early.time, DAY)),
  );
  return isNegative ? negateInterval(span) : span;
}

/** The start of the hour, day, month or other unit that holds a moment. */
export function truncateMoment<Value extends Moment>(
  value: Value,
  unit: Unit,
  zone: TimeZone,
): Value {
  if (!value.isFinite) return value;
  const { days, time } = localTimeOf(value, zone);
  const [field, length] = UNIT_LENGTHS[unit];
  if (field === 'microseconds') {
    return like(value, value.epochSeconds, value.microsecond - (time % length));
  }
  let first = unit === 'week' ? days - weekdayOf(days - 1) : days;
  if (field === 'months') {
    const { year, month } = civilOf(days);
    // Centuries and millennia start in a year that ends in 1.
    const sinceStart = (length >= 1200 ? year - 1 : year) * 12 + month - 1;
    first = addMonths(dayNumber(year, month, 1), -modulo(sinceStart, length));
  }
  return like(value, localToEpoch(first * DAY_SECONDS, zone), 0);
}

/** The start of the stretch of length `stride`, counted from `origin`, that holds a moment. */
export function binMoment<Value extends Moment>(
  stride: Interval,
  value: Value,
  origin: Value,
): Value {
  if (!value.isFinite) return value;
  if (!origin.isFinite || !stride.isFinite) throw datetimeOutOfRange('origin or stride');
  if (stride.months !== 0) {
    const message = 'timestamps cannot be binned into intervals containing months or years';
    throw new CoppiceError(SqlState.featureNotSupported, message);
  }
  const length = spanOf(stride);
  if (length <= 0n) {
    throw new CoppiceError(SqlState.datetimeOverflow, 'stride must be greater than zero');
  }
  const bins = divideFloored(microsecondsBetween(value, origin), length);
  return shifted(origin, origin.epochSeconds, bins * length);
}

/** The same day of another month, or that month's last. */
function addMonths(days: number, count: number): number {
  const start = civilOf(days);
  const months = start.year * 12 + start.month - 1 + count;
  const [year, month] = [Math.floor(months / 12), modulo(months, 12) + 1];
  return dayNumber(year, month, Math.min(start.day, daysInMonth(year, month)));
}

function microsecondsBetween(a: Moment, b: Moment): bigint {
  const seconds = BigInt(a.epochSeconds - b.epochSeconds);
  const difference = seconds * BigInt(SECOND) + BigInt(a.microsecond - b.microsecond);
  if (BigInt.asIntN(64, difference) !== difference) throw datetimeOutOfRange('interval');
  return difference;
}

/** A moment with its whole seconds replaced, and some microseconds added. */
function shifted<Value extends Moment>(start: Value, seconds: number, microseconds: bigint): Value {
  const second = BigInt(SECOND);
  const rest = start.microsecond + Number(microseconds % second);
  return like(start, seconds + Number(microseconds / second), rest);
}

function like<Value extends Moment>(model: Value, seconds: number, microseconds: number): Value {
  return momentAt(model.constructor as MomentClass<Value>, seconds, microseconds);
}
