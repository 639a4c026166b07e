// `to_char` for timestamps and intervals.
import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { ordinalSuffix } from '../decimal/number-template';
import {
  FIRST_DAY,
  HOUR,
  MINUTE,
  MONTH_DAYS,
  MONTH_NAMES,
  SECOND,
  WEEKDAY_NAMES,
  civilOf,
  dayOfYear,
  isoWeekOf,
  modulo,
  weekdayOf,
  type Civil,
} from './calendar';
import { formatOffset, pad } from './format';
import { localTimeOf } from './moment-arithmetic';
import { ROMAN_MONTHS, parseTemplate, type Pattern } from './template';
import { abbreviationAt, type TimeZone } from './time-zone';
import type { Interval, Moment } from './values';

/** A number and its least digits. A sign takes the place of one in a `field`, and `FM` spares a `fraction`. */
type Count = readonly [value: number, width: number, kind?: 'field' | 'fraction'];

/** What a pattern shows: a number, a word in the pattern's case, or something of its own. */
type Shown = Count | string | ((pattern: Pattern) => string);

/** The patterns that PostgreSQL computes for an interval as if it were a date. */
const OF_CALENDAR = /^(J|IW|IDDD|IY*)$/;

/** `to_char` for a timestamp, as a zone's clocks show it. */
export function formatMoment(value: Moment, template: string, zone: TimeZone): string | null {
  if (!value.isFinite) return null;
  const { days, time, offset } = localTimeOf(value, zone);
  const civil = civilOf(days);
  const inEra = (count: number): number => (count > 0 ? count : 1 - count);
  const year = inEra(civil.year);
  const [monthName, dayName] = [MONTH_NAMES[civil.month - 1], WEEKDAY_NAMES[weekdayOf(days)]];
  const [era, dottedEra] = civil.year > 0 ? ['AD', 'A.D.'] : ['BC', 'B.C.'];
  const iso = isoWeekOf(days);
  const isoDay = weekdayOf(days) || 7;
  const isoYear = inEra(iso.year);
  const zoneName = abbreviationAt(zone, value.epochSeconds) ?? offsetName(offset, zone);
  return fill(template, {
    ...clockFields(BigInt(time)),
    ...dateFields({ ...civil, year }, dayOfYear(days)),
    MONTH: padded(monthName),
    MON: monthName.slice(0, 3),
    DAY: padded(dayName),
    DY: dayName.slice(0, 3),
    AD: era,
    BC: era,
    'A.D.': dottedEra,
    'B.C.': dottedEra,
    D: [weekdayOf(days) + 1, 1],
    ID: [isoDay, 1],
    IDDD: [(iso.week - 1) * 7 + isoDay, 3],
    IW: [iso.week, 2],
    IYYY: [isoYear, 4],
    IYY: [isoYear % 1000, 3],
    IY: [isoYear % 100, 2],
    I: [isoYear % 10, 1],
    CC: [Math.ceil(year / 100) * (civil.year > 0 ? 1 : -1), 2],
    J: [days - FIRST_DAY, 1],
    OF({ prefix }) {
      const shown = formatOffset(offset).slice(0, 6).replace(/:00$/, '');
      return prefix === 'FM' ? shown.replace(/^(.)0/, '$1') : shown;
    },
    TZH: () => formatOffset(offset).slice(0, 3),
    TZM: () => pad(Math.floor(Math.abs(offset) / 60) % 60),
    TZ: ({ written }) =>
      value.typeName !== 'timestamptz' ? '' : written === 'tz' ? zoneName.toLowerCase() : zoneName,
  });
}

/** `to_char` for an interval, which has numbers but no names of days or months. */
export function formatSpan(span: Interval, template: string): string | null {
  if (!span.isFinite) return null;
  const { months, days } = span;
  const civil = { year: Math.trunc(months / 12), month: months % 12, day: days };
  return fill(template, {
    ...clockFields(span.microseconds),
    ...dateFields(civil, months * MONTH_DAYS + days),
    CC: [Math.trunc(civil.year / 100), 2],
  });
}

/** IANA writes an offset that has no name as `+0545`, and a bare offset is its own name. */
function offsetName(offset: number, zone: TimeZone): string {
  const shown = formatOffset(offset);
  return zone.eras ? shown.replaceAll(':', '') : shown;
}

function dateFields({ year, month, day }: Civil, yearDay: number): Record<string, Shown> {
  const ordinalOf = (count: number, length: number): number => Math.trunc((count - 1) / length) + 1;
  // An interval's negative months count back from December, and its whole years end in it.
  const roman =
    ROMAN_MONTHS[month === 0 && year < 0 ? 0 : modulo(month < 0 ? month : month - 1, 12)];
  return {
    YYYY: [year, 4],
    YYY: [year % 1000, 3],
    YY: [year % 100, 2],
    Y: [year % 10, 1],
    'Y,YYY': ({ ordinal }) =>
      withOrdinal(`${Math.trunc(year / 1000)},${digitsOf([year % 1000, 3, 'fraction'])}`, ordinal),
    Q: month === 0 ? '' : [ordinalOf(month, 3), 1],
    MM: [month, 2],
    RM: ({ written, prefix }) =>
      month === 0 && year === 0 ? '' : inCaseOf(written, roman.padEnd(prefix === 'FM' ? 0 : 4)),
    WW: [ordinalOf(yearDay, 7), 2, 'field'],
    W: [ordinalOf(day, 7), 1],
    DDD: [yearDay, 3, 'field'],
    DD: [day, 2, 'field'],
  };
}

function clockFields(time: bigint): Record<string, Shown> {
  const hours = Number(time / BigInt(HOUR));
  const rest = Number(time % BigInt(HOUR));
  const fraction = (digits: number): Count => [
    Math.trunc((rest % SECOND) / 10 ** (6 - digits)),
    digits,
    'fraction',
  ];
  const meridiem = hours % 24 < 12 ? 'AM' : 'PM';
  const dotted = `${meridiem[0]}.M.`;
  const sinceMidnight: Count = [Number(time / BigInt(SECOND)), 1];
  const onDial: Count = hours % 12 === 0 ? [12, hours < 0 ? 3 : 2] : [hours % 12, 2];
  return {
    ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((digits) => [`FF${digits}`, fraction(digits)])),
    HH24: [hours, 2],
    HH12: onDial,
    HH: onDial,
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
    FX: '',
  };
}

function fill(template: string, fields: Record<string, Shown | undefined>): string | null {
  if (template === '') return null;
  const write = (pattern: Pattern): string => {
    const shown = fields[pattern.name];
    if (typeof shown === 'function') return shown(pattern);
    if (typeof shown === 'string') return inCaseOf(pattern.written, shown);
    if (shown) return withOrdinal(digitsOf(shown, pattern.prefix === 'FM'), pattern.ordinal);
    throw new CoppiceError(
      OF_CALENDAR.test(pattern.name)
        ? SqlState.featureNotSupported
        : SqlState.invalidDatetimeFormat,
      `the pattern ${show(pattern.written)} does not apply to an interval`,
    );
  };
  return parseTemplate(template)
    .map((piece) => ('name' in piece ? write(piece) : piece.character))
    .join('');
}

function digitsOf([value, width, kind]: Count, isTight = false): string {
  const sign = value < 0 ? '-' : '';
  const room = kind ? width - sign.length : width;
  return sign + pad(Math.abs(value), isTight && kind !== 'fraction' ? 1 : room);
}

function withOrdinal(digits: string, ordinal: string | undefined): string {
  return ordinal ? digits + inCaseOf(ordinal, ordinalSuffix(digits)) : digits;
}

/** The name of a month or a day, as wide as the longest. */
function padded(word: string): Shown {
  return ({ written, prefix }) => inCaseOf(written, prefix ? word : word.padEnd(9));
}

function inCaseOf(pattern: string, word: string): string {
  if (pattern === pattern.toUpperCase()) return word.toUpperCase();
  return pattern === pattern.toLowerCase() ? word.toLowerCase() : word;
}
