import type { Comparator, Type } from '../../contracts/types/type';
import type { FunctionDefinition } from '../../contracts/plugin/function';
import type { Settings } from '../../contracts/types/settings';
import type { Expression } from '../../contracts/api/expression';
import { bool } from '../scalars/bool';
import { added, corrected, func, named, setFunc, withOptional } from '../scalars/declare';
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
import {
  intervalSign,
  justifyDays,
  justifyHours,
  justifyInterval,
  negateInterval,
} from './interval-arithmetic';
import {
  addInterval,
  age,
  binMoment,
  localTimeOf,
  momentOfLocal,
  truncateMoment,
} from './moment-arithmetic';
import { MOMENT_KINDS, inDatabaseZone, type MomentKind } from './moment-kinds';
import { readDateBy, readMomentBy } from './template-input';
import { formatMoment, formatSpan } from './template-output';
import { time } from './time';
import { calendarNamed, utc, zoneNamed, zoneOfSetting, type TimeZone } from './time-zone';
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
    corrected(func('to_char', [interval, text], text, formatSpan)),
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
    corrected(
      func(
        'to_char',
        [type, text],
        text,
        zoned((zone) => (value, template) => formatMoment(value, template, zone())),
      ),
    ),
    func(
      'age',
      [type, type],
      interval,
      zoned((zone) => (a, b) => age(a, b, zone())),
    ),
    func('age', [type], interval, {
      volatility: 'stable',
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
      zoned((zone) => (first, last, step) => momentSeries(first, last, step, zone())),
    ),
  ];
}

function momentSeries<Value extends Moment>(
  first: Value,
  last: Value,
  step: Interval,
  zone: TimeZone,
): Iterable<Value> {
  if (!step.isFinite) throw invalidParameter('step size cannot be infinite');
  return series<Value>(first, last, intervalSign(step), compareMoments, (at) =>
    addInterval(at, step, zone),
  );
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
  const names = 'year month mday hour min sec';
  const ofSpan = func('make_interval', [int4, ...fields], interval, makeInterval);
  return [
    named('year month day', func('make_date', [int4, int4, int4], date, makeDate)),
    named('hour min sec', func('make_time', [int4, int4, float8], time, makeTime)),
    named(names, func('make_timestamp', fields, timestamp, makeTimestamp)),
    named(
      names,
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
    ),
    named(
      `${names} timezone`,
      corrected(
        func('make_timestamptz', [...fields, text], timestamptz, {
          bind:
            ({ settings }) =>
            (year, month, day, hour, minute, second, name) => {
              const local = makeTimestamp(year, month, day, hour, minute, second);
              if (/^\d/.test(name))
                throw invalidParameter('a numeric time zone must start with "-" or "+"');
              const offset = readOffset(name);
              return placeInZone(
                local,
                offset === undefined ? zoneNamed(name, settings) : () => offset,
              );
            },
        }),
      ),
    ),
    // Stored expressions of format 1 call the shorter forms.
    ...withOptional(0, ofSpan).slice(0, -1),
    {
      ...named('years months weeks days hours mins secs', ofSpan),
      defaults: [int4, ...fields].map(zeroOf),
    },
    added(
      func('timestamp', [date, time], timestamp, (day, clock) =>
        momentOfLocal(Timestamp, day.epochDays, clock.microseconds, utc),
      ),
    ),
    added(
      func(
        'timestamptz',
        [date, time],
        timestamptz,
        inDatabaseZone(
          (zone) => (day, clock) =>
            momentOfLocal(TimestampTz, day.epochDays, clock.microseconds, zone()),
        ),
      ),
    ),
    func('to_timestamp', [float8], timestamptz, (seconds) => {
      const epoch = STORED_EPOCH_DAY * DAY_SECONDS;
      if (!Number.isFinite(seconds * SECOND)) return new TimestampTz(seconds);
      return momentAt(TimestampTz, epoch, roundHalfEven((seconds - epoch) * SECOND));
    }),
    func('to_timestamp', [text, text], timestamptz, {
      volatility: 'stable',
      bind: (site) => (source, template) => readMomentBy(source, template, site.settings),
    }),
    corrected(
      func('to_date', [text, text], date, {
        bind: (site) => (source, template) => readDateBy(source, template, site.settings),
      }),
    ),
  ];
}

/** `AT TIME ZONE`, `AT LOCAL`, and the other functions that are told their zone. */
function zoneFunctions(): FunctionDefinition[] {
  const zoneOf = (given: string | Interval, { isFinite }: Moment, settings: Settings): TimeZone =>
    !isFinite ? utc : typeof given === 'string' ? zoneNamed(given, settings) : zoneOfSpan(given);
  const shifts = { date_add: (span: Interval) => span, date_subtract: negateInterval };
  return [
    ...([text, interval] as Type<string | Interval>[]).flatMap((type) => [
      corrected(
        func('timezone', [type, timestamp], timestamptz, {
          bind: (site) => (zone, value) => placeInZone(value, zoneOf(zone, value, site.settings)),
        }),
      ),
      corrected(
        func('timezone', [type, timestamptz], timestamp, {
          bind: (site) => (zone, value) => readInZone(value, zoneOf(zone, value, site.settings)),
        }),
      ),
    ]),
    added(
      func(
        'timezone',
        [timestamp],
        timestamptz,
        inDatabaseZone((zone) => (value) => placeInZone(value, zone())),
      ),
    ),
    added(
      func(
        'timezone',
        [timestamptz],
        timestamp,
        inDatabaseZone((zone) => (value) => readInZone(value, zone())),
      ),
    ),
    corrected(
      func('date_trunc', [text, timestamptz, text], timestamptz, {
        bind: (site) => (word, value, name) => {
          const zone = calendarNamed(name, site.settings);
          return truncateMoment(value, unitNamed(word, 'timestamptz'), zone);
        },
      }),
    ),
    added(
      setFunc('generate_series', [timestamptz, timestamptz, interval, text], timestamptz, {
        bind: (site) => (first, last, step, name) =>
          momentSeries(first, last, step, calendarNamed(name, site.settings)),
      }),
    ),
    ...Object.entries(shifts).flatMap(([name, signed]) => [
      added(
        func(
          name,
          [timestamptz, interval],
          timestamptz,
          inDatabaseZone((zone) => (value, span) => addInterval(value, signed(span), zone())),
        ),
      ),
      added(
        func(name, [timestamptz, interval, text], timestamptz, {
          bind: (site) => (value, span, zone) =>
            addInterval(value, signed(span), calendarNamed(zone, site.settings)),
        }),
      ),
    ]),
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

function zeroOf({ name, width = 0 }: Type): Expression {
  return { kind: 'constant', type: name, data: '00'.repeat(width) };
}

function toFloat(value: Decimal | null): number | null {
  return value && value.toNumber();
}

function zoneOfSpan(span: Interval): TimeZone {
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
