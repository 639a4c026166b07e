/**
 * Dates, times and intervals: their types, their values, and the plugin `datetimes`.
 *
 * @module @coppice/core/datetime
 */
export { date, type DateInput } from '../library/datetime/date';
export { datetimes } from '../library/datetime/datetimes';
export { interval, type IntervalFields, type IntervalInput } from '../library/datetime/interval';
export { time, type TimeInput } from '../library/datetime/time';
export {
  timestamp,
  timestamptz,
  type TimestampInput,
  type TimestampTzInput,
} from '../library/datetime/timestamp';
export {
  CalendarDate,
  Interval,
  TimeOfDay,
  Timestamp,
  TimestampTz,
  type Moment,
} from '../library/datetime/values';
