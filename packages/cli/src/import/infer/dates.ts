import { Doubt, type Spelling } from './spelling';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
type DateOrder = (typeof DATE_ORDERS)[number];

/** The first of the hundred years that two digits stand for, as in PostgreSQL. */
export const FIRST_YEAR = 1970;

export interface DateFlags {
  readonly dateOrder?: string;
  readonly yearsFrom?: number;
}

/** A date's parts as they are written, but for a month's name. */
type Day = readonly [year: string, month: string, day: string];

/** What the values of a date column may need. */
export const [LOCAL_TIME, ZONED_TIME] = [1, 2];

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
const CLOCK = String.raw`(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,6})0*)?)?(?:\s?([ap])\.?m\.?)?`;
const ZONE = String.raw`\s?(z|utc|gmt|(?:utc|gmt)?[-+]\d\d(?::?\d\d)?)`;
const TIME = new RegExp(`^${CLOCK}$`, 'i');
const TIME_OF_DATE = new RegExp(`(?:t|,? {1,2}| at )${CLOCK}(?:${ZONE})?$`, 'i');
const ISO =
  /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])(?:[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,6})?)?Z?)?$/;
const WEEKDAY =
  /^(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|mon|tues?|weds?|thu|thurs?|fri|sat|sun)\.?,? /i;
const NUMERIC = /^(\d{1,4})([-/]|\. ?)(\d\d?)\2(\d{1,4})\.?$/;
const DAY_FIRST = /^(\d\d?)(?:st|nd|rd|th|\.)?[- /]?([a-z]{3,9})\.?,?[- /]?(\d\d|\d{4})$/i;
const MONTH_FIRST = /^([a-z]{3,9})\.?[- ](\d\d?)(?:st|nd|rd|th)?,?[- ](\d\d|\d{4})$/i;
const DASHED_CODE = /^\d+[-.]\d+[-.]\d\d$|^\d-\d+-|^\d+-\d-|-\d$/;

function dates(order: DateOrder, { dateOrder, yearsFrom = FIRST_YEAR }: DateFlags): Spelling {
  // With dots the day comes first wherever they are used, unless the user says otherwise.
  const dotted = order === dateOrder ? order : 'dmy';
  return {
    family: 'date',
    name: order,
    read(text) {
      if (ISO.test(text)) return text;
      if (text.length < 6 || text.length > 60) return undefined;
      const clock = TIME_OF_DATE.exec(text);
      const parts = readDay(dayIn(text, clock), order, dotted);
      const day = parts && isoDay(parts, yearsFrom);
      if (!day || !clock) return day;
      const time = readClock(clock);
      const zone = clock[6] === undefined ? '' : clock[6].replace(/^[a-z]+/i, '') || 'Z';
      return time && `${day} ${time}${zone}`;
    },
    doubts(text) {
      const clock = TIME_OF_DATE.exec(text);
      const written = dayIn(text, clock);
      const [year, month, day] = readDay(written, order, dotted) as Day;
      let doubts = year.length === 2 ? Doubt.century : 0;
      const isOddYear = year.length === 4 && (year < '1700' || year > '2200');
      if (!clock && (isOddYear || DASHED_CODE.test(written))) doubts |= Doubt.code;
      if (clock && mayBeSpan(clock)) doubts |= Doubt.span;
      if (/^\d\d?\. ?\d/.test(written) && Number(day) !== Number(month))
        doubts |= Number(day) > 12 ? Doubt.dotsOneWay : Doubt.dotsEitherWay;
      return doubts;
    },
    needs: (value) => (value.length === 10 ? 0 : /:.*[-+Z]/.test(value) ? ZONED_TIME : LOCAL_TIME),
    typeFor: (needs) => (needs & ZONED_TIME ? 'timestamptz' : needs ? 'timestamp' : 'date'),
  };
}

function dayIn(text: string, clock: RegExpExecArray | null): string {
  return text.slice(0, clock?.index).replace(WEEKDAY, '');
}

function mayBeSpan([written, hours, , seconds, , , zone = '']: RegExpExecArray): boolean {
  const end = /^ ?-(\d\d):\d\d$/.exec(zone)?.[1];
  return !/^t/i.test(written) && seconds === undefined && Number(end) >= Number(hours);
}

function readDay(text: string, slashed: DateOrder, dotted: DateOrder): Day | undefined {
  let parts = DAY_FIRST.exec(text);
  if (parts) return [parts[3], monthNumber(parts[2]), parts[1]];
  if ((parts = MONTH_FIRST.exec(text))) return [parts[3], monthNumber(parts[1]), parts[2]];
  if (!(parts = NUMERIC.exec(text))) return undefined;
  const [, first, separator, second, third] = parts;
  if (first.length === 4) return [first, second, third];
  const isPadded = first.length === 2 && second.length === 2;
  const hasDots = separator[0] === '.';
  // 1.2.10 is a version.
  if (hasDots && !isPadded && third.length !== 4) return undefined;
  const order = hasDots ? dotted : slashed;
  if (order === 'ymd') return isPadded ? [first, second, third] : undefined;
  return order === 'dmy' ? [third, second, first] : [third, first, second];
}

function monthNumber(name: string): string {
  return String(MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1);
}

function isoDay([year, month, day]: Day, firstYear: number): string | undefined {
  const sinceFirst = (Number(year) + 100 - (firstYear % 100)) % 100;
  const fullYear = year.length === 2 ? String(firstYear + sinceFirst) : year;
  if (fullYear.length !== 4 || fullYear === '0000' || day.length > 2) return undefined;
  const date = new Date(Date.UTC(2000 + (Number(fullYear) % 400), Number(month) - 1, Number(day)));
  if (date.getUTCMonth() !== Number(month) - 1 || date.getUTCDate() !== Number(day))
    return undefined;
  return `${fullYear}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
}

function readClock([, hours, minutes, seconds = '00', fraction, half]: RegExpExecArray):
  string | undefined {
  if (half && Number(hours) > 12) return undefined;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const time = `${String(hour).padStart(2, '0')}:${minutes}:${seconds}${fraction ? `.${fraction}` : ''}`;
  return time <= '24:00:00' && minutes < '60' && seconds < '60' ? time : undefined;
}

const times: Spelling = {
  family: 'time',
  name: 'time',
  read(text) {
    const clock = TIME.exec(text);
    return clock ? readClock(clock) : undefined;
  },
  // Scales, scores and verses are written so.
  doubts: (text) => (/^\d:\d\d$/.test(text) ? Doubt.code : 0),
  typeFor: () => 'time',
};

export function dateSpellings(flags: DateFlags): Spelling[] {
  return [...DATE_ORDERS.map((order) => dates(order, flags)), times];
}
