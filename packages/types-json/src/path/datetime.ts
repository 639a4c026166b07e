// Dates and times as the items of a path. Unlike a `timestamptz`, one keeps the offset that it had.
import { CoppiceError, SqlState, type Settings } from '@coppice/core';
import {
  CalendarDate,
  TimeOfDay,
  Timestamp,
  timestamp,
  TimestampTz,
  timestamptz,
} from '@coppice/core/datetime';
import { castBetween } from '../borrowed';

export const SECOND = 1e6;
const DAY_SECONDS = 86_400;
const DAY = DAY_SECONDS * SECOND;
/** Beyond this day, in the year 294276, there are only dates. */
const LAST_TIMESTAMP_DAY = 106_762_939;

/** The kinds, under the names of their methods. */
export type DatetimeKind = 'date' | 'time' | 'time_tz' | 'timestamp' | 'timestamp_tz';

export interface Datetime {
  readonly kind: DatetimeKind;
  /** The local date in days since 1970; 0 in a time. */
  readonly days: number;
  /** The local time of day in microseconds. */
  readonly time: number;
  /** The seconds east of UTC; 0 in a kind with no zone. */
  readonly offset: number;
}

/** The settings whose time zone a path may use: only the functions that end in `_tz` give them. */
export type Zone = Settings | undefined;

const hasZone = (kind: DatetimeKind): boolean => kind.endsWith('_tz');
const hasDate = (kind: DatetimeKind): boolean => kind !== 'time' && kind !== 'time_tz';

/** What `.type()` calls it. */
export function datetimeType({ kind }: Datetime): string {
  if (kind === 'date') return kind;
  return `${hasDate(kind) ? 'timestamp' : 'time'} ${hasZone(kind) ? 'with' : 'without'} time zone`;
}

/** Its ISO 8601 form. */
export function formatDatetime({ kind, days, time, offset }: Datetime): string {
  if (kind === 'date') return String(new CalendarDate(days));
  const clock = new TimeOfDay(Math.abs(offset) * SECOND).toString().replace(/:00$/, '');
  const zone = hasZone(kind) ? (offset < 0 ? '-' : '+') + clock : '';
  return `${hasDate(kind) ? `${new CalendarDate(days)}T` : ''}${new TimeOfDay(time)}${zone}`;
}

/** Rounds to some digits of a second. */
export function roundDatetime(value: Datetime, digits: number): Datetime {
  const unit = 10 ** Math.max(6 - digits, 0);
  const time = Math.round(value.time / unit) * unit;
  return time === DAY && hasDate(value.kind)
    ? { ...value, days: value.days + 1, time: 0 }
    : { ...value, time };
}

/** The value as another kind, or `undefined` if it lacks the date or the time for that. */
export function convertDatetime(
  value: Datetime,
  kind: DatetimeKind,
  zone: Zone,
): Datetime | undefined {
  const from = value.kind;
  if (from === kind) return value;
  if (hasDate(kind) ? !hasDate(from) : from === 'date') return undefined;
  if (from === 'timestamp' && kind === 'time_tz') return undefined;
  let moved = value;
  if (hasZone(from) !== hasZone(kind) || from === 'timestamp_tz') {
    if (!zone) {
      const message = `cannot convert a ${datetimeType(value)} for .${kind}() without a time zone`;
      throw new CoppiceError(SqlState.featureNotSupported, message, {
        hint: 'Use the function whose name ends in _tz.',
      });
    }
    if (from !== 'time_tz') moved = inZone(value, zone);
  }
  if (value.days > LAST_TIMESTAMP_DAY)
    throw new CoppiceError(SqlState.datetimeOverflow, 'date out of range for timestamp');
  return {
    kind,
    days: hasDate(kind) ? moved.days : 0,
    time: kind === 'date' ? 0 : moved.time,
    offset: hasZone(kind) ? moved.offset : 0,
  };
}

/** What the zone's clocks show at a moment. A value with no zone is read by them, a time as of today. */
function inZone({ kind, days, time, offset }: Datetime, zone: Settings): Datetime {
  const day = hasDate(kind) ? days : Math.floor(Date.now() / 1000 / DAY_SECONDS);
  const seconds = day * DAY_SECONDS + Math.floor(time / SECOND);
  const moment = hasZone(kind)
    ? new TimestampTz(seconds - offset)
    : castBetween(timestamp, timestamptz, zone)(new Timestamp(seconds));
  const local = castBetween(timestamptz, timestamp, zone)(moment).epochSeconds;
  const localDay = Math.floor(local / DAY_SECONDS);
  return {
    kind,
    days: localDay,
    time: (local - localDay * DAY_SECONDS) * SECOND + (time % SECOND),
    offset: local - moment.epochSeconds,
  };
}

/** The order of two values, or `undefined` if only one has a date. */
export function compareDatetimes(a: Datetime, b: Datetime, zone: Zone): number | undefined {
  if (hasDate(a.kind) !== hasDate(b.kind)) return undefined;
  const zoned = [a, b].find(({ kind }) => hasZone(kind))?.kind;
  const [left, right] = [a, b].map((value) =>
    zoned && !(zone && value.days > LAST_TIMESTAMP_DAY)
      ? (convertDatetime(value, zoned, zone) as Datetime)
      : value,
  );
  const seconds = (left.days - right.days) * DAY_SECONDS - (left.offset - right.offset);
  // Two times of day are equal only if their zones are too.
  return (
    seconds * SECOND + left.time - right.time ||
    (zoned === 'time_tz' ? right.offset - left.offset : 0)
  );
}
