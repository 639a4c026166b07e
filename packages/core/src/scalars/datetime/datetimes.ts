import type { Plugin } from '../../plugin/plugin';
import { date } from './date';
import { interval } from './interval';
import { time } from './time';
import { timestamp, timestamptz } from './timestamp';

/** The types `date`, `time`, `timestamp`, `timestamptz` and `interval`. */
export const datetimes: Plugin = {
  name: 'datetimes',
  types: [date, time, timestamp, timestamptz, interval],
};
