import { divisionByZero } from '../scalars/errors';
import { roundHalfEven } from '../scalars/rounding';
import { DAY, DAY_SECONDS, MONTH_DAYS, SECOND } from './calendar';
import { datetimeOutOfRange } from './errors';
import { spanOf } from './interval';
import { Interval, infiniteInterval } from './values';

/** -1, 0 or 1. */
export function intervalSign(span: Interval): number {
  return Math.sign(span.isFinite ? Number(spanOf(span)) : span.months);
}

/** `-span`. */
export function negateInterval({ months, days, microseconds }: Interval): Interval {
  return new Interval(-months, -days, -microseconds);
}

/** `a + b`, or `a - b` if `sign` is -1. */
export function addIntervals(a: Interval, b: Interval, sign = 1): Interval {
  const months = a.months + sign * b.months;
  if (!Number.isFinite(months)) return infiniteInterval(months);
  const microseconds = a.microseconds + BigInt(sign) * b.microseconds;
  return new Interval(months, a.days + sign * b.days, microseconds);
}

/** `span * factor`. */
export function multiplyInterval(span: Interval, factor: number): Interval {
  if (!span.isFinite || !Number.isFinite(factor)) {
    return infiniteInterval(intervalSign(span) * factor);
  }
  return scaleInterval(span, (count) => count * factor);
}

/** `span / divisor`. */
export function divideInterval(span: Interval, divisor: number): Interval {
  if (divisor === 0) throw divisionByZero();
  if (!span.isFinite) return infiniteInterval(span.months / divisor);
  return scaleInterval(span, (count) => count / divisor);
}

/** Turns each 24 hours into a day, and gives days and time the same sign. */
export function justifyHours(span: Interval): Interval {
  if (!span.isFinite) return span;
  return splitSpan(span.months, BigInt(span.days) * BigInt(DAY) + span.microseconds);
}

/** Turns each 30 days into a month, and gives months and days the same sign. */
export function justifyDays(span: Interval): Interval {
  if (!span.isFinite) return span;
  const days = span.months * MONTH_DAYS + span.days;
  return new Interval(Math.trunc(days / MONTH_DAYS), days % MONTH_DAYS, span.microseconds);
}

/** Carries hours into days and days into months, and gives all three the same sign. */
export function justifyInterval(span: Interval): Interval {
  if (!span.isFinite) return span;
  const month = BigInt(MONTH_DAYS * DAY);
  return splitSpan(Number(spanOf(span) / month), spanOf(span) % month);
}

/** An interval of some months, with a length of time as whole days and the rest. */
export function splitSpan(months: number, microseconds: bigint): Interval {
  return new Interval(months, Number(microseconds / BigInt(DAY)), microseconds % BigInt(DAY));
}

/** Scales each field. A fraction of a month spills into days, and one of a day into the time. */
function scaleInterval(span: Interval, scale: (count: number) => number): Interval {
  const toMillionths = (value: number): number => roundHalfEven(value * 1e6) / 1e6;
  const months = scale(span.months);
  const days = scale(span.days);
  const spiltDays = toMillionths((months % 1) * MONTH_DAYS);
  const spiltSeconds = toMillionths(((days % 1) + spiltDays - Math.trunc(spiltDays)) * DAY_SECONDS);
  const time = scale(Number(span.microseconds)) + (spiltSeconds % DAY_SECONDS) * SECOND;
  if (!Number.isFinite(time)) throw datetimeOutOfRange('interval');
  return new Interval(
    Math.trunc(months),
    Math.trunc(days) + Math.trunc(spiltDays) + Math.trunc(spiltSeconds / DAY_SECONDS),
    BigInt(roundHalfEven(time)),
  );
}
