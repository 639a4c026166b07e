/** The seconds in a day without a clock change. */
export const DAY_SECONDS = 86_400;

/** The microseconds in a second. */
export const SECOND = 1_000_000;

/** The microseconds in a minute. */
export const MINUTE = 60_000_000;

/** The microseconds in an hour. */
export const HOUR = 3_600_000_000;

/** The microseconds in a day without a clock change. */
export const DAY = 86_400_000_000;

/** The days that a month counts as when an interval has no date to start from. */
export const MONTH_DAYS = 30;

/** The days in 400 years, after which the calendar repeats. */
export const CYCLE_DAYS = 146_097;

/** Day numbers count from 1970-01-01. This is that of Julian day 0, the earliest date. */
export const FIRST_DAY = -2_440_588;

/** The day number of 2000-01-01, from which stored and binary forms count. */
export const STORED_EPOCH_DAY = 10_957;

/** The months, in English. */
export const MONTH_NAMES: readonly string[] =
  /* @__PURE__ */ 'January February March April May June July August September October November December'.split(
    ' ',
  );

/** The days of the week, in English, from Sunday. */
export const WEEKDAY_NAMES: readonly string[] =
  /* @__PURE__ */ 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

/** A day in the Gregorian calendar, extended backwards. Year 0 is 1 BC. */
export interface Civil {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

// Counting years from March puts the leap day last, and gives months a regular rhythm.
const MARCH_OF_YEAR_ZERO = -719_468;

/** The day number of a date. A day past the month's end runs on into the next. */
export function dayNumber(year: number, month: number, day: number): number {
  const marchYear = month <= 2 ? year - 1 : year;
  const marchMonth = month <= 2 ? month + 9 : month - 3;
  return startOfMarchYear(marchYear) + daysBeforeMonth(marchMonth) + day - 1;
}

/** The date of a day number. */
export function civilOf(days: number): Civil {
  let year = Math.floor(((days - MARCH_OF_YEAR_ZERO) * 400) / CYCLE_DAYS) + 1;
  while (startOfMarchYear(year) > days) year--;
  const dayOfYear = days - startOfMarchYear(year);
  const marchMonth = Math.floor((5 * dayOfYear + 2) / 153);
  const day = dayOfYear - daysBeforeMonth(marchMonth) + 1;
  if (marchMonth < 10) return { year, month: marchMonth + 3, day };
  return { year: year + 1, month: marchMonth - 9, day };
}

/** How many days a month has. */
export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** Whether the calendar has this date. */
export function isRealDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

/** The day of the week, from 0 for Sunday. */
export function weekdayOf(days: number): number {
  return modulo(days + 4, 7);
}

/** The day of the year, from 1. */
export function dayOfYear(days: number): number {
  return days - dayNumber(civilOf(days).year, 1, 0);
}

/** The ISO 8601 week of a day, which belongs to the year of its Thursday. */
export function isoWeekOf(days: number): { year: number; week: number } {
  const thursday = days - weekdayOf(days - 1) + 3;
  return { year: civilOf(thursday).year, week: Math.ceil(dayOfYear(thursday) / 7) };
}

/** The remainder of a division that rounds down, so never negative. */
export function modulo(dividend: number, divisor: number): number {
  return dividend - Math.floor(dividend / divisor) * divisor;
}

function startOfMarchYear(year: number): number {
  const leapDays = Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
  return MARCH_OF_YEAR_ZERO + year * 365 + leapDays;
}

function daysBeforeMonth(marchMonth: number): number {
  return Math.floor((153 * marchMonth + 2) / 5);
}
