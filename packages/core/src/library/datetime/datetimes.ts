import type { AggregateDefinition } from '../../contracts/plugin/function';
import type { Plugin } from '../../contracts/plugin/plugin';
import { aggregate } from '../scalars/declare';
import { numerics } from '../decimal/numerics';
import { datetimeCasts } from './conversions';
import { date } from './date';
import { datetimeFunctions } from './functions';
import { interval } from './interval';
import { addIntervals, divideInterval } from './interval-arithmetic';
import { datetimeOperators } from './operators';
import { time } from './time';
import { timestamp, timestamptz } from './timestamp';
import { zoneOfSetting } from './time-zone';
import { Interval } from './values';

/**
 * The types `date`, `time`, `timestamp`, `timestamptz` and `interval`, with their arithmetic,
 * casts and functions. It brings `numerics`, as `extract` gives a decimal.
 */
export const datetimes: Plugin = {
  name: 'datetimes',
  includes: [numerics],
  types: [date, time, timestamp, timestamptz, interval],
  operators: /* @__PURE__ */ datetimeOperators(),
  functions: /* @__PURE__ */ datetimeFunctions(),
  casts: /* @__PURE__ */ datetimeCasts(),
  aggregates: /* @__PURE__ */ intervalAggregates(),
  checkSettings: ({ timeZone }) => void zoneOfSetting(timeZone),
};

function intervalAggregates(): AggregateDefinition[] {
  const zero = new Interval(0, 0, 0n);
  const add = (sum: Interval, span: Interval): Interval => addIntervals(sum, span);
  return [
    aggregate('sum', interval, interval, zero, add, (sum) => sum),
    aggregate('avg', interval, interval, zero, add, divideInterval),
  ];
}
