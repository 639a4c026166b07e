// `to_date` and `to_timestamp`: from the fields that a template finds to a moment.
import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { Settings } from '../../contracts/types/settings';
import {
  FIRST_DAY,
  HOUR,
  MINUTE,
  SECOND,
  civilOf,
  dayNumber,
  isRealDate,
  modulo,
  weekdayOf,
  type Civil,
} from './calendar';
import { fieldOutOfRange } from './errors';
import { momentOfLocal } from './moment-arithmetic';
import { TemplateReader, invalid, type TemplateFields } from './template-fields';
import { zoneOfSetting, type TimeZone } from './time-zone';
import { timestamptz } from './timestamp';
import { CalendarDate, TimestampTz } from './values';

/** `to_date`. */
export function readDateBy(text: string, template: string, settings: Settings): CalendarDate {
  return new CalendarDate(read(text, template, settings).days);
}

/** `to_timestamp`. */
export function readMomentBy(text: string, template: string, settings: Settings): TimestampTz {
  const { days, time, zone, precision } = read(text, template, settings);
  const moment = momentOfLocal(TimestampTz, days, time, zone ?? zoneOfSetting(settings.timeZone));
  return (precision && timestamptz.modifier?.apply(moment, [precision], true)) || moment;
}

function read(
  text: string,
  template: string,
  settings: Settings,
): { days: number; time: number; zone?: TimeZone; precision?: number } {
  const fields = new TemplateReader(text, settings).read(template);
  const time = timeOf(fields);
  const { year, month, day } = dateOf(fields);
  if (time === undefined || !isRealDate(year, month, day)) throw fieldOutOfRange(text);
  const { precision } = fields;
  return { days: dayNumber(year, month, day), time, zone: zoneOf(fields, text), precision };
}

/** The microseconds since midnight, or `undefined` if a field is out of range. */
function timeOf(fields: TemplateFields): number | undefined {
  const { secondOfDay = 0, millisecond = 0, microsecond = 0 } = fields;
  let hour = fields.hour || Math.trunc(secondOfDay / 3600);
  const minute = fields.minute || Math.trunc(secondOfDay / 60) % 60;
  const second = fields.second || secondOfDay % 60;
  const fraction = millisecond * 1000 + microsecond;
  if (fields.isTwelveHour) {
    if (hour < 1 || hour > 12) throw invalid(`hour ${hour} is invalid for the 12-hour clock`);
    hour = (hour % 12) + (fields.isAfternoon ? 12 : 0);
  }
  const isValid = hour < 24 && minute < 60 && second < 60 && fraction < SECOND;
  if (!isValid || Math.min(hour, minute, second, fraction) < 0) return undefined;
  return hour * HOUR + minute * MINUTE + second * SECOND + fraction;
}

/** The year, where 0 is 1 BC, which is also the default. */
function yearOf({ year = 0, century = 0, isShortYear, isBeforeChrist }: TemplateFields): number {
  const sign = isBeforeChrist ? -1 : 1;
  if (year !== 0 && !(century && isShortYear)) return year * sign + (year * sign < 0 ? 1 : 0);
  if (century === 0) return 0;
  const signed = century * sign;
  if (year === 0) return (signed > 0 ? signed - 1 : signed) * 100 + 1;
  if (year % 100 === 0) return signed * 100 + (signed > 0 ? 0 : 1);
  return signed > 0 ? (signed - 1) * 100 + (year % 100) : (signed + 1) * 100 - (year % 100) + 1;
}

/** Where fields say the same thing in several ways, the month and its day have the last word. */
function dateOf(fields: TemplateFields): Civil {
  const { julian, week, weekOfMonth, weekday, isIso } = fields;
  let date = julian ? civilOf(julian + FIRST_DAY) : { year: yearOf(fields), month: 1, day: 1 };
  if (week && isIso) {
    const sinceMonday = weekday ? (weekday > 1 ? weekday - 2 : 6) : 0;
    date = civilOf(startOfIsoYear(date.year) + (week - 1) * 7 + sinceMonday);
  }
  const { year } = date;
  const month = fields.month || date.month;
  const day = weekOfMonth ? (weekOfMonth - 1) * 7 + 1 : fields.day || date.day;
  const dayOfYear = week && !isIso ? (week - 1) * 7 + 1 : fields.dayOfYear;
  if (!dayOfYear || (month > 1 && day > 1)) return { year, month, day };

  if (year === 0 && !fields.isBeforeChrist) throw invalid('a day of the year needs a year');
  if (isIso) return civilOf(startOfIsoYear(year) + dayOfYear - 1);
  const counted = civilOf(dayNumber(year, 1, dayOfYear));
  if (counted.year !== year) throw fieldOutOfRange(`day ${dayOfYear} of ${year}`);
  return { year, month: month > 1 ? month : counted.month, day: day > 1 ? day : counted.day };
}

/** The Monday of the week that holds the fourth of January. */
function startOfIsoYear(year: number): number {
  const fourth = dayNumber(year, 1, 4);
  return fourth - modulo(weekdayOf(fourth) - 1, 7);
}

function zoneOf(fields: TemplateFields, text: string): TimeZone | undefined {
  const { zoneSign, zoneHour = 0, zoneMinute = 0 } = fields;
  if (!zoneSign) return fields.zone;
  if (zoneHour >= 0 && zoneHour <= 15 && zoneMinute >= 0 && zoneMinute < 60)
    return () => zoneSign * (zoneHour * 3600 + zoneMinute * 60);
  const message = `time zone displacement out of range: ${show(text)}`;
  throw new CoppiceError(SqlState.invalidTimeZoneOffset, message);
}
