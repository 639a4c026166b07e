import type { Comparator, Type } from '../../contracts/types/type';
import type { FunctionDefinition } from '../../contracts/plugin/function';
import { bool } from '../scalars/bool';
import { func, setFunc, withOptional } from '../scalars/declare';
import { invalidParameter, outOfRange } from '../scalars/errors';
import { float8 } from '../scalars/floats';
import { int4 } from '../scalars/integers';
import type { Decimal } from '../decimal/decimal';
import { numeric } from '../decimal/numeric';
import { roundHalfEven } from '../scalars/rounding';
import { series } from '../scalars/series';
import { text } from '../scalars/text';
import {
  DAY,
  DAY_SECONDS,
  HOUR,
  MINUTE,
  SECOND,
  STORED_EPOCH_DAY,
  dayNumber,
  isRealDate,
} from './calendar';
import { placeInZone, readInZone } from './conversions';
import { date } from './date';
import { formatMoment, formatSpan, readByTemplate } from './datetime-template';
import { readOffset } from './datetime-text';
import { datetimeOutOfRange, fieldOutOfRange } from './errors';
import {
  extractFromDate,
  extractFromInterval,
  extractFromMoment,
  extractFromTime,
  unitNamed,
  unsupportedUnit,
} from './extract';
import { interval, truncateInterval } from './interval';
import { intervalSign, justifyDays, justifyHours, justifyInterval } from './interval-arithmetic';
import {
  addInterval,
  age,
  binMoment,
  localTimeOf,
  momentOfLocal,
  truncateMoment,
} from './moment-arithmetic';
import { MOMENT_KINDS, inDatabaseZone, type MomentKind } from './moment-kinds';
import { time } from './time';
import { utc, zoneNamed, zoneOfSetting, type TimeZone } from './time-zone';
import { compareMoments, timestamp, timestamptz } from './timestamp';
import {
  CalendarDate,
  Interval,
  TimeOfDay,
  Timestamp,
  TimestampTz,
  momentAt,
  type Moment,
} from './values';

/** The functions of dates, times and intervals. */
export function datetimeFunctions(): FunctionDefinition[] {
  const ordered = [date, time, timestamp, timestamptz, interval] as Type[];
  const unbounded = ordered.filter((type) => type !== time) as Type<{ isFinite: boolean }>[];
  return [
    ...ordered.map((type) =>
      func(`${type.name}_cmp`, [type, type], int4, (a, b) =>
        Math.sign((type.compare as Comparator)(a, b)),
      ),
    ),
    ...unbounded.map((type) => func('isfinite', [type], bool, (value) => value.isFinite)),
    ...([time, timestamp, timestamptz] as Type[]).map(declareOverlaps),
    ...MOMENT_KINDS.flatMap(momentFunctions),
    ...fieldFunctions(),
    ...constructors(),
    ...zoneFunctions(),
    func('justify_hours', [interval], interval, justifyHours),
    func('justify_days', [interval], interval, justifyDays),
    func('justify_interval', [interval], interval, justifyInterval),
    func('to_char', [interval, text], text, formatSpan),
    func('date_trunc', [text, interval], interval, (word, span) => {
      const unit = unitNamed(word, 'interval');
      if (unit === 'week') throw unsupportedUnit(word, 'interval');
      return truncateInterval(span, unit);
    }),
  ];
}

function momentFunctions({ type, Class, zoned }: MomentKind): FunctionDefinition[] {
  return [
    func(
      'extract',
      [text, type],
      numeric,
      zoned((zone) => (word, value) => extractFromMoment(word, value, zone())),
    ),
    func(
      'date_part',
      [text, type],
      float8,
      zoned((zone) => (word, value) => toFloat(extractFromMoment(word, value, zone()))),
    ),
    func(
      'date_trunc',
      [text, type],
      type,
      zoned((zone) => (word, value) => truncateMoment(value, unitNamed(word, type.name), zone())),
    ),
    func('date_bin', [interval, type, type], type, binMoment),
    func(
      'to_char',
      [type, text],
      text,
      zoned((zone) => (value, template) => formatMoment(value, template, zone())),
    ),
    func(
      'age',
      [type, type],
      interval,
      zoned((zone) => (a, b) => age(a, b, zone())),
    ),
    func('age', [type], interval, {
      volatility: 'volatile',
      bind: (site) => (value) => {
        const zone = zoneOfSetting(site.settings.timeZone);
        const ownZone = type === timestamp ? utc : zone;
        const { days } = localTimeOf(timestamptz.input(new Date()), zone);
        return age(momentOfLocal(Class, days, 0, ownZone), value, ownZone);
      },
    }),
    setFunc(
      'generate_series',
      [type, type, interval],
      type,
      zoned((zone) => (first, last, step) => {
        if (!step.isFinite) throw invalidParameter('step size cannot be infinite');
        return series(first, last, intervalSign(step), compareMoments, (at) =>
          addInterval(at, step, zone()),
        );
      }),
    ),
  ];
}

function fieldFunctions(): FunctionDefinition[] {
  return [
    func('extract', [text, date], numeric, extractFromDate),
    func('extract', [text, time], numeric, extractFromTime),
    func('extract', [text, interval], numeric, extractFromInterval),
    func('date_part', [text, date], float8, (word, { epochDays }) =>
      toFloat(extractFromMoment(word, new Timestamp(epochDays * DAY_SECONDS), utc)),
    ),
    func('date_part', [text, time], float8, (word, value) => toFloat(extractFromTime(word, value))),
    func('date_part', [text, interval], float8, (word, span) =>
      toFloat(extractFromInterval(word, span)),
    ),
  ];
}

function constructors(): FunctionDefinition[] {
  const fields = [int4, int4, int4, int4, int4, float8] as const;
  return [
    func('make_date', [int4, int4, int4], date, makeDate),
    func('make_time', [int4, int4, float8], time, makeTime),
    func('make_timestamp', fields, timestamp, makeTimestamp),
    func(
      'make_timestamptz',
      fields,
      timestamptz,
      inDatabaseZone(
        (zone) =>
          (...parts) =>
            placeInZone(makeTimestamp(...parts), zone()),
      ),
    ),
    func(
      'make_timestamptz',
      [...fields, text],
      timestamptz,
      (year, month, day, hour, minute, second, name) => {
        const local = makeTimestamp(year, month, day, hour, minute, second);
        const offset = readOffset(name);
        const zone = offset === undefined ? zoneNamed(name) : () => offset;
        return placeInZone(local, zone);
      },
    ),
    ...withOptional(0, func('make_interval', [int4, ...fields], interval, makeInterval)),
    func('to_timestamp', [float8], timestamptz, (seconds) => {
      const epoch = STORED_EPOCH_DAY * DAY_SECONDS;
      if (!Number.isFinite(seconds * SECOND)) return new TimestampTz(seconds);
      return momentAt(TimestampTz, epoch, roundHalfEven((seconds - epoch) * SECOND));
    }),
    func('to_timestamp', [text, text], timestamptz, {
      volatility: 'stable',
      bind: (site) => (source, template) =>
        timestamptz.parse(readByTemplate(source, template), site.settings),
    }),
    func('to_date', [text, text], date, (source, template) =>
      date.parse(readByTemplate(source, template)),
    ),
  ];
}

/** `AT TIME ZONE`, and the other functions that are told their zone. */
function zoneFunctions(): FunctionDefinition[] {
  const zoneOf = (given: string | Interval, { isFinite }: Moment): TimeZone =>
    !isFinite ? utc : typeof given === 'string' ? zoneNamed(given) : fixedZone(given);
  return [
    ...([text, interval] as Type<string | Interval>[]).flatMap((type) => [
      func('timezone', [type, timestamp], timestamptz, (zone, value) =>
        placeInZone(value, zoneOf(zone, value)),
      ),
      func('timezone', [type, timestamptz], timestamp, (zone, value) =>
        readInZone(value, zoneOf(zone, value)),
      ),
    ]),
    func('date_trunc', [text, timestamptz, text], timestamptz, (word, value, name) => {
      const zone = zoneNamed(name);
      return truncateMoment(value, unitNamed(word, 'timestamptz'), zone);
    }),
  ];
}

/** SQL's `OVERLAPS`. A period holds its start but not its end, and a NULL end is unknown. */
function declareOverlaps(type: Type): FunctionDefinition {
  const compare = type.compare as Comparator;
  const inOrder = (a: unknown, b: unknown): unknown[] =>
    a === null || (b !== null && compare(a, b) > 0) ? [b, a] : [a, b];
  const overlaps = (...ends: unknown[]): boolean | null => {
    const periods = [inOrder(ends[0], ends[1]), inOrder(ends[2], ends[3])];
    if (periods.some(([start]) => start === null)) return null;
    const [early, late] = periods.sort((a, b) => compare(a[0], b[0]));
    const isComplete = !ends.includes(null);
    if (compare(early[0], late[0]) === 0) return isComplete || null;
    if (early[1] !== null && compare(late[0], early[1]) < 0) return true;
    return isComplete ? false : null;
  };
  return { ...func('overlaps', [type, type, type, type], bool, overlaps), strict: false };
}

function toFloat(value: Decimal | null): number | null {
  return value && value.toNumber();
}

function fixedZone(span: Interval): TimeZone {
  if (span.months === 0 && span.days === 0) return () => Number(span.microseconds / BigInt(SECOND));
  throw invalidParameter(`interval time zone "${span}" must be finite, with no months or days`);
}

function makeDate(signedYear: number, month: number, day: number): CalendarDate {
  const year = signedYear < 0 ? signedYear + 1 : signedYear;
  if (signedYear === 0 || !isRealDate(year, month, day)) {
    throw fieldOutOfRange(`${signedYear}-${month}-${day}`);
  }
  return new CalendarDate(dayNumber(year, month, day));
}

function makeTime(hour: number, minute: number, second: number): TimeOfDay {
  const total = hour * HOUR + minute * MINUTE + roundHalfEven(second * SECOND);
  const isValid = Math.min(hour, minute, second) >= 0 && minute < 60 && second <= 60;
  if (!isValid || total > DAY) throw fieldOutOfRange(`${hour}:${minute}:${second}`);
  return new TimeOfDay(total);
}

function makeTimestamp(...[year, month, day, hour, minute, second]: number[]): Timestamp {
  const { epochDays } = makeDate(year, month, day);
  return momentAt(Timestamp, epochDays * DAY_SECONDS, makeTime(hour, minute, second).microseconds);
}

function makeInterval(
  years = 0,
  months = 0,
  weeks = 0,
  days = 0,
  hours = 0,
  minutes = 0,
  seconds = 0,
): Interval {
  if (!Number.isFinite(seconds)) throw datetimeOutOfRange('interval');
  if (!Number.isFinite(seconds * SECOND)) throw outOfRange('interval');
  const microseconds =
    BigInt(hours * 60 + minutes) * BigInt(MINUTE) + BigInt(roundHalfEven(seconds * SECOND));
  return new Interval(years * 12 + months, weeks * 7 + days, microseconds);
}
