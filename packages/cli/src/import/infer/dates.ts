import type { Spelling } from './spelling';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
type DateOrder = (typeof DATE_ORDERS)[number];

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
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const NUMERIC = /^(\d{1,4})([-/]|\. ?)(\d\d?)\2(\d{1,4})\.?$/;
const DAY_FIRST = /^(\d\d?)(?:st|nd|rd|th|\.)?[- /]?([a-z]{3,9})\.?,?[- /]?(\d\d|\d{4})$/i;
const MONTH_FIRST = /^([a-z]{3,9})\.?[- ](\d\d?)(?:st|nd|rd|th)?,?[- ](\d\d|\d{4})$/i;

function dates(order: DateOrder): Spelling {
  return {
    family: 'date',
    name: order,
    read(text) {
      if (ISO.test(text)) return text;
      if (text.length < 6 || text.length > 60) return undefined;
      const clock = TIME_OF_DATE.exec(text);
      const day = readDay(text.slice(0, clock?.index).replace(WEEKDAY, ''), order);
      if (!day || !clock) return day;
      const time = readClock(clock);
      const zone = clock[6] === undefined ? '' : clock[6].replace(/^[a-z]+/i, '') || 'Z';
      return time && `${day} ${time}${zone}`;
    },
    needs: (value) => (value.length === 10 ? 0 : /:.*[-+Z]/.test(value) ? ZONED_TIME : LOCAL_TIME),
    typeFor: (needs) => (needs & ZONED_TIME ? 'timestamptz' : needs ? 'timestamp' : 'date'),
  };
}

function readDay(text: string, order: DateOrder): string | undefined {
  let parts = DAY_FIRST.exec(text);
  if (parts) return isoDay(parts[3], monthNumber(parts[2]), parts[1]);
  if ((parts = MONTH_FIRST.exec(text))) return isoDay(parts[3], monthNumber(parts[1]), parts[2]);
  if (!(parts = NUMERIC.exec(text))) return undefined;
  const [, first, separator, second, third] = parts;
  if (first.length === 4) return isoDay(first, second, third);
  const isPadded = first.length === 2 && second.length === 2;
  // With dots the day comes first wherever they are used, and 1.2.10 is a version.
  if (separator[0] === '.')
    return isPadded || third.length === 4 ? isoDay(third, second, first) : undefined;
  if (order === 'ymd') return isPadded ? isoDay(first, second, third) : undefined;
  return order === 'dmy' ? isoDay(third, second, first) : isoDay(third, first, second);
}

function monthNumber(name: string): string {
  return String(MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1);
}

/** Two-digit years run from 1970 to 2069, as in PostgreSQL. */
function isoDay(year: string, month: string, day: string): string | undefined {
  const fullYear = year.length === 2 ? `${year < '70' ? 20 : 19}${year}` : year;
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
  typeFor: () => 'time',
};

export const DATE_SPELLINGS: readonly Spelling[] = [...DATE_ORDERS.map(dates), times];
