import type { CastDefinition } from '../../contracts/plugin/function';
import { cast } from '../scalars/declare';
import { DAY } from './calendar';
import { date } from './date';
import { datetimeOutOfRange } from './errors';
import { interval } from './interval';
import { localTimeOf, momentOfLocal } from './moment-arithmetic';
import { MOMENT_KINDS, inDatabaseZone } from './moment-kinds';
import { time } from './time';
import { localToEpoch, type TimeZone } from './time-zone';
import { timestamp, timestamptz } from './timestamp';
import { CalendarDate, Interval, TimeOfDay, Timestamp, TimestampTz } from './values';

/** The casts among dates, times and intervals. */
export function datetimeCasts(): CastDefinition[] {
  return [
    ...MOMENT_KINDS.flatMap(({ type, Class, zoned }) => [
      cast(
        date,
        type,
        'implicit',
        zoned((zone) => (day) => momentOfLocal(Class, day.epochDays, 0, zone())),
      ),
      cast(
        type,
        date,
        'assignment',
        zoned((zone) => (value) => new CalendarDate(localTimeOf(value, zone()).days)),
      ),
      cast(
        type,
        time,
        'assignment',
        zoned(
          (zone) => (value) =>
            value.isFinite ? new TimeOfDay(localTimeOf(value, zone()).time) : null,
        ),
      ),
    ]),
    cast(
      timestamp,
      timestamptz,
      'implicit',
      inDatabaseZone((zone) => (value) => placeInZone(value, zone())),
    ),
    cast(
      timestamptz,
      timestamp,
      'assignment',
      inDatabaseZone((zone) => (value) => readInZone(value, zone())),
    ),
    cast(time, interval, 'implicit', (value) => new Interval(0, 0, BigInt(value.microseconds))),
    cast(interval, time, 'assignment', (span) => addToTime(new TimeOfDay(0), span, 1)),
  ];
}

/** The moment at which a zone's clocks show a timestamp. */
export function placeInZone(local: Timestamp, zone: TimeZone): TimestampTz {
  return new TimestampTz(localToEpoch(local.epochSeconds, zone), local.microsecond);
}

/** What a zone's clocks show at a moment. */
export function readInZone({ epochSeconds, microsecond }: TimestampTz, zone: TimeZone): Timestamp {
  return new Timestamp(epochSeconds + zone(epochSeconds), microsecond);
}

/** Moves a time of day forwards or, if `sign` is -1, backwards, round the clock. */
export function addToTime(start: TimeOfDay, span: Interval, sign: number): TimeOfDay {
  if (!span.isFinite) throw datetimeOutOfRange('time');
  const step = sign * Number(span.microseconds % BigInt(DAY));
  return new TimeOfDay((start.microseconds + step + DAY) % DAY);
}
