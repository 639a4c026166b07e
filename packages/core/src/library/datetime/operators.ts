import { declareComparisons } from '../../contracts/plugin/comparisons';
import type { OperatorDefinition } from '../../contracts/plugin/function';
import type { Type } from '../../contracts/types/type';
import { bool } from '../scalars/bool';
import { crossComparisons, operator } from '../scalars/declare';
import { compareFloats, float8 } from '../scalars/floats';
import { int4 } from '../scalars/integers';
import { DAY_SECONDS } from './calendar';
import { addToTime } from './conversions';
import { date } from './date';
import { distancesFrom } from './distances';
import { datetimeOutOfRange } from './errors';
import { interval } from './interval';
import {
  addIntervals,
  divideInterval,
  multiplyInterval,
  negateInterval,
} from './interval-arithmetic';
import { addInterval, subtractMoments } from './moment-arithmetic';
import { MOMENT_KINDS } from './moment-kinds';
import { time } from './time';
import { localToEpoch, utc, zoneOfSetting, type TimeZone } from './time-zone';
import { timestamp, timestamptz } from './timestamp';
import {
  CalendarDate,
  Interval,
  Timestamp,
  TimestampTz,
  momentAt,
  type Moment,
  type TimeOfDay,
} from './values';

/** The comparisons and the arithmetic of dates, times and intervals. */
export function datetimeOperators(): OperatorDefinition[] {
  const operators = [
    ...[date, time, timestamp, timestamptz, interval].flatMap((type) =>
      declareComparisons(type, `${type.name}_`, bool),
    ),
    ...mixedComparisons(),
    ...dateOperators(),
    ...timeOperators(),
    ...momentOperators(),
    operator('+', 'interval_pl', [interval, interval], interval, addIntervals),
    operator('-', 'interval_mi', [interval, interval], interval, (a, b) => addIntervals(a, b, -1)),
    operator('-', 'interval_um', [interval], interval, negateInterval),
    operator('*', 'interval_mul', [interval, float8], interval, multiplyInterval),
    operator('*', 'mul_d_interval', [float8, interval], interval, (by, span) =>
      multiplyInterval(span, by),
    ),
    operator('/', 'interval_div', [interval, float8], interval, divideInterval),
  ];
  return [...operators, ...distancesFrom(operators)];
}

function dateOperators(): OperatorDefinition[] {
  const addDays = (day: CalendarDate, count: number): CalendarDate =>
    new CalendarDate(day.epochDays + count);
  const at = (day: CalendarDate, clock?: TimeOfDay): Timestamp =>
    momentAt(Timestamp, day.epochDays * DAY_SECONDS, clock?.microseconds ?? 0);
  const after = (day: CalendarDate, span: Interval): Timestamp => addInterval(at(day), span, utc);
  return [
    operator('+', 'date_pli', [date, int4], date, addDays),
    operator('+', 'integer_pl_date', [int4, date], date, (count, day) => addDays(day, count)),
    operator('-', 'date_mii', [date, int4], date, (day, count) => addDays(day, -count)),
    operator('-', 'date_mi', [date, date], int4, (a, b) => {
      if (!a.isFinite || !b.isFinite) throw datetimeOutOfRange('difference of infinite dates');
      return a.epochDays - b.epochDays;
    }),
    operator('+', 'date_pl_interval', [date, interval], timestamp, after),
    operator('+', 'interval_pl_date', [interval, date], timestamp, (span, day) => after(day, span)),
    operator('-', 'date_mi_interval', [date, interval], timestamp, (day, span) =>
      after(day, negateInterval(span)),
    ),
    operator('+', 'datetime_pl', [date, time], timestamp, at),
    operator('+', 'timedate_pl', [time, date], timestamp, (clock, day) => at(day, clock)),
  ];
}

function timeOperators(): OperatorDefinition[] {
  return [
    operator('+', 'time_pl_interval', [time, interval], time, (start, span) =>
      addToTime(start, span, 1),
    ),
    operator('+', 'interval_pl_time', [interval, time], time, (span, start) =>
      addToTime(start, span, 1),
    ),
    operator('-', 'time_mi_interval', [time, interval], time, (start, span) =>
      addToTime(start, span, -1),
    ),
    operator(
      '-',
      'time_mi_time',
      [time, time],
      interval,
      (a, b) => new Interval(0, 0, BigInt(a.microseconds - b.microseconds)),
    ),
  ];
}

function momentOperators(): OperatorDefinition[] {
  return MOMENT_KINDS.flatMap(({ type, zoned }) => [
    operator(
      '+',
      `${type.name}_pl_interval`,
      [type, interval],
      type,
      zoned((zone) => (start, span) => addInterval(start, span, zone())),
    ),
    operator(
      '+',
      `interval_pl_${type.name}`,
      [interval, type],
      type,
      zoned((zone) => (span, start) => addInterval(start, span, zone())),
    ),
    operator(
      '-',
      `${type.name}_mi_interval`,
      [type, interval],
      type,
      zoned((zone) => (start, span) => addInterval(start, negateInterval(span), zone())),
    ),
    operator('-', `${type.name}_mi`, [type, type], interval, subtractMoments),
  ]);
}

/** Compares without a cast, as a date may lie beyond the last timestamp. */
function mixedComparisons(): OperatorDefinition[] {
  const types = [date, timestamp, timestamptz] as Type<CalendarDate | Moment>[];
  const pairs = types.flatMap((a) => types.filter((b) => b !== a).map((b) => [a, b]));
  return pairs.flatMap(([left, right]) => {
    const isZoned = left === timestamptz || right === timestamptz;
    const volatility = isZoned ? 'stable' : 'immutable';
    return crossComparisons(
      left,
      right,
      `${left.name}_*_${right.name}`,
      (site) => (a, b) => {
        const zone = isZoned ? zoneOfSetting(site.settings.timeZone) : utc;
        const [first, second] = [positionOf(a, zone), positionOf(b, zone)];
        return compareFloats(first[0], second[0]) || first[1] - second[1];
      },
      (value, side, { timeZone }) =>
        boundOf(value, left, side, isZoned ? zoneOfSetting(timeZone) : utc),
    ).map((comparison) => ({ ...comparison, volatility }));
  });
}

/** A value of another type at or beyond a date or a moment, by whichever offset the zone has around then. */
function boundOf(
  value: CalendarDate | Moment,
  type: Type<CalendarDate | Moment>,
  side: number,
  zone: TimeZone,
): unknown {
  let [seconds] = positionOf(value, zone);
  try {
    if (type !== timestamptz && Number.isFinite(seconds)) {
      const offsets = [-2, 2].map((days) => side * zone(seconds + days * DAY_SECONDS));
      seconds += side * Math.max(side * zone(seconds), ...offsets);
    }
    if (type === date) return new CalendarDate(Math.floor(seconds / DAY_SECONDS));
    return new (type === timestamp ? Timestamp : TimestampTz)(seconds + Math.max(side, 0));
  } catch {
    // It lies beyond the type's range.
    return type.parse(side < 0 ? '-infinity' : 'infinity');
  }
}

function positionOf(
  value: CalendarDate | Moment,
  zone: TimeZone,
): [seconds: number, micro: number] {
  if ('epochDays' in value) return [localToEpoch(value.epochDays * DAY_SECONDS, zone), 0];
  const ownZone = value.typeName === 'timestamp' ? zone : utc;
  return [localToEpoch(value.epochSeconds, ownZone), value.microsecond];
}
