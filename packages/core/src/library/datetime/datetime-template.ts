import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { unquote } from '../decimal/number-template';
import {
  FIRST_DAY,
  HOUR,
  MINUTE,
  MONTH_NAMES,
  SECOND,
  WEEKDAY_NAMES,
  civilOf,
  dayOfYear,
  isoWeekOf,
  weekdayOf,
  type Civil,
} from './calendar';
import { formatOffset, pad } from './format';
import { localTimeOf } from './moment-arithmetic';
import type { TimeZone } from './time-zone';
import type { Interval, Moment } from './values';

const PIECES =
  /"(?:[^"\\]|\\.)*"|(FM)?(HH24|HH12|HH|MI|SSSSS?|SS|MS|US|FF[1-6]|[AP]M|[AP]\.M\.|YYYY|YYY|YY|Y|IYYY|IW|ID|BC|AD|MONTH|MON|MM|DAY|DY|DDD|DD|D|WW|W|CC|J|Q|OF|TZH|TZM|TZ)(TH)?|./gisu;

/** What a template may show: a number with its usual width, or a word. */
type Shown = readonly [value: number, width: number] | string;

/** `to_char` for a timestamp, as a zone's clocks show it. */
export function formatMoment(value: Moment, template: string, zone: TimeZone): string | null {
  if (!value.isFinite) return null;
  const { days, time, offset } = localTimeOf(value, zone);
  const civil = civilOf(days);
  const inEra = (count: number): number => (count > 0 ? count : 1 - count);
  const year = inEra(civil.year);
  const [monthName, dayName] = [MONTH_NAMES[civil.month - 1], WEEKDAY_NAMES[weekdayOf(days)]];
  const era = civil.year > 0 ? 'AD' : 'BC';
  const zoneName = offset === 0 ? 'UTC' : formatOffset(offset);
  return fill(template, {
    ...numberFields({ ...civil, year }, BigInt(time)),
    MONTH: monthName.padEnd(9),
    MON: monthName.slice(0, 3),
    DAY: dayName.padEnd(9),
    DY: dayName.slice(0, 3),
    AD: era,
    BC: era,
    DDD: [dayOfYear(days), 3],
    D: [weekdayOf(days) + 1, 1],
    ID: [weekdayOf(days) || 7, 1],
    IW: [isoWeekOf(days).week, 2],
    IYYY: [inEra(isoWeekOf(days).year), 4],
    WW: [Math.ceil(dayOfYear(days) / 7), 2],
    W: [Math.ceil(civil.day / 7), 1],
    CC: [Math.ceil(year / 100) * (civil.year > 0 ? 1 : -1), 2],
    Q: [Math.ceil(civil.month / 3), 1],
    J: [days - FIRST_DAY, 1],
    OF: formatOffset(offset).slice(0, 6),
    TZH: formatOffset(offset).slice(0, 3),
    TZM: [Math.floor(Math.abs(offset) / 60) % 60, 2],
    TZ: value.typeName === 'timestamptz' ? zoneName : '',
  });
}

/** `to_char` for an interval, which has numbers but no names of days or months. */
export function formatSpan(span: Interval, template: string): string | null {
  if (!span.isFinite) return null;
  const civil = { year: Math.trunc(span.months / 12), month: span.months % 12, day: span.days };
  return fill(template, numberFields(civil, span.microseconds));
}

/**
 * Rewrites text that follows a `to_date` template as ISO 8601. The template may hold the fields
 * of a date and a time of day; anything between them is skipped.
 */
export function readByTemplate(text: string, template: string): string {
  const fields = new Map<string, string>();
  let rest = text;
  for (const [, , pattern] of template.matchAll(PIECES)) {
    if (pattern === undefined) continue;
    const name = pattern
      .toUpperCase()
      .replace(/^HH\d*/, 'HH')
      .replace(/^[AP]M/, 'AM');
    if (!/^(YYYY|YY|MM|MON|MONTH|DD|DY|DAY|HH|MI|SS|MS|US|AM)$/.test(name)) {
      const message = `the pattern ${show(pattern)} is not supported for input`;
      throw new CoppiceError(SqlState.featureNotSupported, message);
    }
    const width = { YYYY: 4, MS: 3, US: 6 }[name] ?? 2;
    const shape = /^(MON|DY|DAY|AM)/.test(name) ? '[a-z]+' : `\\d{1,${width}}`;
    const match = new RegExp(`^[^a-z\\d]*(?:T(?=\\d))?(${shape}|$)`, 'i').exec(rest);
    if (!match) {
      const message = `invalid value ${show(rest)} for ${show(pattern)}`;
      throw new CoppiceError(SqlState.invalidDatetimeFormat, message);
    }
    if (match[1] !== '') fields.set(name, match[1]);
    rest = rest.slice(match[0].length);
  }
  const first = (...names: string[]): string | undefined =>
    names.map((name) => fields.get(name)).find((found) => found !== undefined);
  const shortYear = Number(first('YY'));
  const year = first('YYYY') ?? (shortYear + (shortYear < 70 ? 2000 : 1900) || 1);
  const day = `${pad(Number(year), 4)}-${first('MM', 'MON', 'MONTH') ?? 1}-${first('DD') ?? 1}`;
  const clock = `${first('HH') ?? 0}:${first('MI') ?? 0}:${first('SS') ?? 0}.${first('MS', 'US') ?? 0}`;
  return `${day} ${clock} ${first('AM') ?? ''} ${first('YYYY', 'YY') ? '' : 'BC'}`;
}

function numberFields({ year, month, day }: Civil, time: bigint): Record<string, Shown> {
  const hours = Number(time / BigInt(HOUR));
  const rest = Number(time % BigInt(HOUR));
  const fraction = (digits: number): Shown => [
    Math.trunc((rest % SECOND) / 10 ** (6 - digits)),
    digits,
  ];
  const meridiem = hours % 24 < 12 ? 'AM' : 'PM';
  const dotted = `${meridiem[0]}.M.`;
  const sinceMidnight: Shown = [Number(time / BigInt(SECOND)), 1];
  return {
    ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((digits) => [`FF${digits}`, fraction(digits)])),
    YYYY: [year, 4],
    YYY: [year % 1000, 3],
    YY: [year % 100, 2],
    Y: [year % 10, 1],
    MM: [month, 2],
    DD: [day, 2],
    HH24: [hours, 2],
    HH12: [hours % 12 || 12, 2],
    HH: [hours % 12 || 12, 2],
    MI: [Math.trunc(rest / MINUTE), 2],
    SS: [Math.trunc((rest % MINUTE) / SECOND), 2],
    SSSS: sinceMidnight,
    SSSSS: sinceMidnight,
    MS: fraction(3),
    US: fraction(6),
    AM: meridiem,
    PM: meridiem,
    'A.M.': dotted,
    'P.M.': dotted,
  };
}

function fill(template: string, fields: Record<string, Shown | undefined>): string | null {
  if (template === '') return null;
  return template.replace(PIECES, (piece, tight?: string, pattern?: string, ordinal?: string) => {
    if (pattern === undefined) return unquote(piece);
    const shown = fields[pattern.toUpperCase()];
    if (shown === undefined) {
      const message = `the pattern ${show(pattern)} does not apply to an interval`;
      throw new CoppiceError(SqlState.invalidDatetimeFormat, message);
    }
    if (typeof shown === 'string') return inCaseOf(pattern, tight ? shown.trimEnd() : shown);
    const [value, width] = shown;
    const digits = (value < 0 ? '-' : '') + pad(Math.abs(value), tight ? 1 : width);
    return ordinal ? digits + inCaseOf(ordinal, ordinalSuffix(Math.abs(value))) : digits;
  });
}

function inCaseOf(pattern: string, word: string): string {
  if (pattern === pattern.toUpperCase()) return word.toUpperCase();
  return pattern === pattern.toLowerCase() ? word.toLowerCase() : word;
}

function ordinalSuffix(count: number): string {
  return (Math.floor(count / 10) % 10 !== 1 && ['', 'st', 'nd', 'rd'][count % 10]) || 'th';
}
