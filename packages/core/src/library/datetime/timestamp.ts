import type { ByteReader } from '../../base/byte-reader';
import type { ByteWriter } from '../../base/byte-writer';
import { defineType } from '../../contracts/types/define-type';
import { combineHashes } from '../../contracts/types/hash';
import type { Comparisons, Type, TypeDefinition } from '../../contracts/types/type';
import { typeNameOf } from '../scalars/printable';
import { DAY_SECONDS, SECOND } from './calendar';
import { readDateTime } from './datetime-text';
import { formatTimestamp } from './format';
import { localToEpoch, zoneOfSetting } from './time-zone';
import {
  isDate,
  isInfinity,
  millisecondsOf,
  stepOf,
  subtractCounts,
  validatePrecision,
} from './type-parts';
import { Timestamp, TimestampTz, momentAt, type Moment, type MomentClass } from './values';

/** What a `timestamp` column takes. A `Date` stands for its date and time in UTC. */
export type TimestampInput = Timestamp | Date | string;

/** What a `timestamptz` column takes. Text without an offset is in the database's time zone. */
export type TimestampTzInput = TimestampTz | Date | string;

// The stored form and the ordinal count microseconds from 2000-01-01. For 285 years on either
// side a float holds the count exactly, and no BigInt is needed.
const STORED_EPOCH = 946_684_800;
const WORD = 0x1_0000_0000;
const GREATEST = 0x7fff_ffff_ffff_ffffn;

/** A date and a time in no zone, to the microsecond. It needs the plugin `datetimes`. */
export const timestamp: Type<
  Timestamp,
  TimestampInput,
  Comparisons<TimestampInput>
> = /* @__PURE__ */ defineMoment(Timestamp, {
  name: 'timestamp',
  description: 'A date and time, given as text such as 2027-01-05 14:00 or as a Date.',
  aliases: ['timestamp without time zone'],
  oid: 1114,
  arrayOid: 1115,
  parse(text, settings) {
    const { days, time } = readDateTime(text, 'timestamp', settings);
    return momentAt(Timestamp, days * DAY_SECONDS, time);
  },
  format: (value) => value.toString(),
});

/** A moment in time, to the microsecond. It needs the plugin `datetimes`. */
export const timestamptz: Type<
  TimestampTz,
  TimestampTzInput,
  Comparisons<TimestampTzInput>
> = /* @__PURE__ */ defineMoment(TimestampTz, {
  name: 'timestamptz',
  description: 'A moment, given as text such as 2027-01-05 14:00Z or as a Date.',
  aliases: ['timestamp with time zone'],
  oid: 1184,
  arrayOid: 1185,
  preferred: true,
  parse(text, settings) {
    const { days, time, offset } = readDateTime(text, 'timestamp with time zone', settings);
    const wholeSeconds = Math.floor(time / SECOND);
    const local = days * DAY_SECONDS + wholeSeconds;
    const seconds =
      offset === undefined ? localToEpoch(local, zoneOfSetting(settings.timeZone)) : local - offset;
    return new TimestampTz(seconds, (time - wholeSeconds * SECOND) | 0);
  },
  format: (value, { timeZone }) =>
    formatTimestamp(value.epochSeconds, value.microsecond, zoneOfSetting(timeZone)),
});

/** Orders timestamps of the same kind. */
export function compareMoments(a: Moment, b: Moment): number {
  if (a.epochSeconds === b.epochSeconds) return a.microsecond - b.microsecond;
  return a.epochSeconds < b.epochSeconds ? -1 : 1;
}

type Own =
  'name' | 'description' | 'aliases' | 'oid' | 'arrayOid' | 'preferred' | 'parse' | 'format';

function defineMoment<Value extends Moment>(
  Class: MomentClass<Value>,
  own: Pick<TypeDefinition<Value>, Own>,
): Type<Value, Value | Date | string, Comparisons<Value | Date | string>> {
  return defineType<Value, Value | Date | string>({
    ...own,
    category: 'D',
    accepts: (input) => typeNameOf(input) === own.name || isDate(input) || isInfinity(input),
    from(input: Value | Date | number) {
      if (typeof input === 'number') return new Class(input);
      if ('epochSeconds' in input) return new Class(input.epochSeconds, input.microsecond);
      const milliseconds = millisecondsOf(input);
      const seconds = Math.floor(milliseconds / 1000);
      return new Class(seconds, ((milliseconds - seconds * 1000) * 1000) | 0);
    },
    width: 8,
    encode: encodeMoment,
    decode: (from) => decodeMoment(Class, from),
    send: (value, out) => out.i64(storedCount(value)),
    receive: (from) => fromStoredCount(Class, from.i64()),
    compare: compareMoments,
    hash: (value) => combineHashes(value.epochSeconds | 0, value.microsecond),
    difference: (a, b) =>
      subtractCounts(a.epochSeconds, b.epochSeconds) + (a.microsecond - b.microsecond) / SECOND,
    ordinal: {
      of: ordinalOf,
      isExact: (ordinal) => Number.isSafeInteger(ordinal) || !Number.isFinite(ordinal),
      restore: (ordinal) =>
        Number.isFinite(ordinal) ? momentAt(Class, STORED_EPOCH, ordinal) : new Class(ordinal),
    },
    modifier: {
      validate: validatePrecision,
      apply({ epochSeconds, microsecond }, [precision]) {
        // A half goes away from the stored epoch, as in PostgreSQL.
        const step = stepOf(precision);
        const sign = epochSeconds < STORED_EPOCH ? -1 : 1;
        return momentAt(Class, epochSeconds, sign * Math.round((sign * microsecond) / step) * step);
      },
    },
  });
}

function ordinalOf(value: Moment): number {
  const count = (value.epochSeconds - STORED_EPOCH) * SECOND + value.microsecond;
  return Number.isSafeInteger(count) || !value.isFinite ? count : Number(storedCount(value));
}

function encodeMoment(value: Moment, out: ByteWriter): void {
  const count = ordinalOf(value);
  if (Number.isSafeInteger(count)) out.u32(count >>> 0).u32(Math.floor(count / WORD));
  else out.i64(storedCount(value));
}

function decodeMoment<Value extends Moment>(Class: MomentClass<Value>, from: ByteReader): Value {
  const count = from.u32() + from.i32() * WORD;
  if (Number.isSafeInteger(count)) return momentAt(Class, STORED_EPOCH, count);
  from.position -= 8;
  return fromStoredCount(Class, from.i64());
}

/** The ends of the 64-bit range stand for the infinities. */
function storedCount({ epochSeconds, microsecond }: Moment): bigint {
  if (!Number.isFinite(epochSeconds)) return epochSeconds > 0 ? GREATEST : ~GREATEST;
  return BigInt(epochSeconds - STORED_EPOCH) * BigInt(SECOND) + BigInt(microsecond);
}

function fromStoredCount<Value extends Moment>(Class: MomentClass<Value>, count: bigint): Value {
  if (count === GREATEST || count === ~GREATEST) return new Class(Number(count) * Infinity);
  const second = BigInt(SECOND);
  return momentAt(Class, STORED_EPOCH + Number(count / second), Number(count % second));
}
