import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { Settings } from '../../contracts/types/settings';
import {
  DAY,
  DAY_SECONDS,
  FIRST_DAY,
  HOUR,
  MINUTE,
  MONTH_NAMES,
  SECOND,
  WEEKDAY_NAMES,
  civilOf,
  dayNumber,
  isRealDate,
  modulo,
} from './calendar';
import { fieldOutOfRange, invalidFormat } from './errors';
import { readIso, type Reading } from './iso-text';
import {
  findAbbreviation,
  findZone,
  localToEpoch,
  zoneNamed,
  zoneOfSetting,
  type TimeZone,
} from './time-zone';
import { clockTime, fractionOf, readClock, tokenize, type Token } from './tokens';

/** Reads a date with an optional time and zone. An ambiguous date is read month first. */
export function readDateTime(text: string, typeName: string, settings: Settings): Reading {
  return readIso(text) ?? new FieldReader(text, typeName, settings).readDateTime();
}

/** Reads a time of day, in microseconds. A date or a zone beside it is checked and dropped. */
export function readTime(text: string, settings: Settings): number {
  return new FieldReader(text, 'time', settings).readTime();
}

/** Reads an offset such as `+01`, `-0330` or `+05:45`, as seconds east of UTC. */
export function readOffset(text: string): number | undefined {
  const match = /^([+-])(\d+)(?::(\d*)(?::(\d*))?)?/.exec(text);
  if (!match) return undefined;
  const [whole, sign, first, minuteText = '0', secondText = '0'] = match;
  const isCompact = text === sign + first && first.length > 2;
  const hours = Number(isCompact ? first.slice(0, -2) : first);
  const minutes = Number(isCompact ? first.slice(-2) : minuteText);
  if (hours > 15 || minutes > 59 || Number(secondText) > 59) {
    const message = `time zone displacement out of range: ${show(text)}`;
    throw new CoppiceError(SqlState.invalidTimeZoneOffset, message);
  }
  const size = hours * 3600 + minutes * 60 + Number(secondText);
  return whole !== text ? undefined : sign === '-' ? -size : size;
}

/** What text may say. It may say each only once. */
interface Fields {
  year?: number;
  month?: number;
  day?: number;
  dayOfYear?: number;
  time?: number;
  zone?: TimeZone;
  era?: string;
  meridiem?: string;
  weekday?: string;
  summerTime?: true;
  special?: Reading;
}

const RELATIVE_DAYS = ['yesterday', 'today', 'tomorrow'];
const WEEKDAY_SPELLINGS = ['tues', 'weds', 'thur', 'thurs'];

/** Gives each token a meaning from its shape and from the fields that came before it. */
class FieldReader {
  private readonly fields: Fields = {};
  private hasMonthName = false;
  private hasShortYear = false;
  private isYearAstronomical = false;
  /** A word that says what the next token is: `t` for a time, `j` for a Julian day. */
  private label: 't' | 'j' | undefined;

  constructor(
    private readonly text: string,
    private readonly typeName: string,
    private readonly settings: Settings,
  ) {}

  readDateTime(): Reading {
    for (const token of this.tokens()) this.readToken(token);
    const { special, zone, summerTime } = this.fields;
    if (this.label || (summerTime && !zone)) throw this.invalid();
    if (special) return special;
    const days = this.finishDate();
    const time = this.finishTime();
    if (days === undefined) throw this.invalid();
    if (!zone) return { days, time, offset: undefined };
    const local = days * DAY_SECONDS + Math.floor(time / SECOND);
    return { days, time, offset: local - localToEpoch(local, zone) + (summerTime ? 3600 : 0) };
  }

  readTime(): number {
    const tokens = this.tokens();
    const mayStartWithDate = tokens[1]?.kind === 'clock' || tokens.at(-1)?.kind === 'joined';
    for (const [position, token] of tokens.entries()) {
      const isDate = position === 0 && tokens.length > 1 && mayStartWithDate;
      if (token.kind === 'number' && isDate) this.readDate(token.text);
      else if (token.kind === 'number' && !this.label) this.readCompactTime(token.text);
      else if (token.kind === 'joined' && !isDate) this.readTimeOrZone(token.text);
      else this.readToken(token);
    }
    const { time, special, weekday, zone } = this.fields;
    const hasDate = this.finishDate() !== undefined;
    // Without a date, only a zone whose offset never changes has a meaning.
    const isZoneVague = zone && !hasDate && zone(-(2 ** 32)) !== zone(2 ** 31);
    const hasStrays = special || weekday || this.label || (!hasDate && this.countDateFields() > 0);
    if (time === undefined || hasStrays || isZoneVague) throw this.invalid();
    return this.finishTime();
  }

  private tokens(): Token[] {
    return tokenize(this.text) ?? this.fail();
  }

  private readToken({ kind, text }: Token): void {
    const { label, fields } = this;
    if (kind === 'word') return this.readWord(text);
    if (kind === 'signed') return this.setOffset(text);
    this.label = undefined;
    if (label === 'j') return this.readJulian(text);
    if (kind === 'clock') {
      const clock = readClock(text) ?? this.fail();
      if (!clock.isValid || clockTime(clock) > DAY) throw fieldOutOfRange(this.text);
      return this.set('time', clockTime(clock));
    }
    if (kind === 'joined') {
      const isPastDate = label || (fields.month !== undefined && fields.day !== undefined);
      return isPastDate ? this.readTimeOrZone(text) : this.readDate(text);
    }
    if (label) return this.readCompactTime(text);
    if (text.includes('.')) {
      return this.countDateFields() === 0 ? this.readDate(text) : this.readCompactTime(text);
    }
    const isCompact =
      text.length >= 6 && (this.countDateFields() === 0 || fields.time === undefined);
    if (!isCompact || this.countDateFields() === 3) return this.readNumber(text);
    this.setYear(text.slice(0, -4));
    this.set('month', Number(text.slice(-4, -2)));
    this.set('day', Number(text.slice(-2)));
  }

  private readWord(word: string): void {
    const month = word === 'sept' ? 9 : numberOfName(MONTH_NAMES, word);
    if (month > 0) return this.setMonthByName(month);
    if (numberOfName(WEEKDAY_NAMES, word) > 0 || WEEKDAY_SPELLINGS.includes(word)) {
      return this.set('weekday', word);
    }
    if (word === 'now' || RELATIVE_DAYS.includes(word)) return this.readPresent(word);
    switch (word) {
      case 'at':
      case 'on':
        return;
      case 'ad':
      case 'bc':
        return this.set('era', word);
      case 'am':
      case 'pm':
        return this.set('meridiem', word);
      case 'dst':
        return this.set('summerTime', true);
      case 't':
      case 'j':
      case 'jd':
      case 'julian':
        if (
          this.label ||
          (word === 't' && this.typeName !== 'time' && this.countDateFields() < 3)
        ) {
          throw this.invalid();
        }
        this.label = word === 't' ? 't' : 'j';
        return;
      case 'allballs':
        this.set('time', 0);
        return this.setOffset('+0');
      case 'epoch':
        return this.setSpecial(0);
      case 'infinity':
      case '+infinity':
        return this.setSpecial(Infinity);
      case '-infinity':
        return this.setSpecial(-Infinity);
      default:
        return this.set(
          'zone',
          findAbbreviation(word, this.settings) ?? findZone(word) ?? this.fail(),
        );
    }
  }

  private readPresent(word: string): void {
    const now = Date.now();
    const offset = zoneOfSetting(this.settings.timeZone)(Math.floor(now / 1000));
    const local = (now + offset * 1000) * 1000;
    const shift = word === 'now' ? 0 : RELATIVE_DAYS.indexOf(word) - 1;
    this.setDay(Math.floor(local / DAY) + shift);
    if (word !== 'now') return;
    this.set('time', modulo(local, DAY));
    this.set('zone', () => offset);
  }

  private readJulian(text: string): void {
    const [, day, fraction, offset] = /^(\d+)(\.\d*)?(-.*)?$/.exec(text) ?? this.fail();
    if (Number(day) >= 2 ** 31) throw fieldOutOfRange(this.text);
    this.setDay(Number(day) + FIRST_DAY);
    if (fraction) this.set('time', Math.trunc(Number(`0${fraction}`) * DAY));
    if (offset) this.setOffset(offset);
  }

  /** Reads a whole date, such as `1997-02-10`, `10/feb/1997` or `1997.041`. */
  private readDate(text: string): void {
    if (/[^a-z\d]{2}$/.test(text)) throw this.invalid();
    for (const word of text.match(/[a-z]+/g) ?? []) {
      this.set('month', word === 'sept' ? 9 : numberOfName(MONTH_NAMES, word) || this.fail());
      this.hasMonthName = true;
    }
    for (const digits of text.match(/\d+/g) ?? []) this.readNumber(digits);
    const { time, weekday, era, meridiem } = this.fields;
    const followsOthers = (time ?? weekday ?? era ?? meridiem) !== undefined;
    if (followsOthers || this.countDateFields() < 3) throw this.invalid();
  }

  /** Reads the next field of a date, or the time if the date is whole. */
  private readNumber(digits: string): void {
    const { year, month, day } = this.fields;
    const value = Number(digits);
    const isLong = digits.length >= 3;
    if (this.countDateFields() === 3) return this.readCompactTime(digits);
    if (value >= 2 ** 31) throw fieldOutOfRange(this.text);
    if (month === undefined) {
      if (year === undefined && isLong) return this.setYear(digits);
      if (digits.length !== 3 || value < 1 || value > 366) return this.set('month', value);
      this.set('month', 1);
      this.set('day', 1);
      return this.set('dayOfYear', value);
    }
    const isYear = day !== undefined || (year === undefined && this.hasMonthName && isLong);
    return isYear ? this.setYear(digits) : this.set('day', value);
  }

  /** Reads `hhmm` or `hhmmss`, with any fraction of a second. */
  private readCompactTime(text: string): void {
    const [, hours, minutes, seconds = '0', fraction] =
      /^(\d\d)(\d\d)(\d\d)?(\.\d*)?$/.exec(text) ?? this.fail();
    const whole = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND;
    if (Number(minutes) > 59 || Number(seconds) > 60 || whole > DAY) {
      throw fieldOutOfRange(this.text);
    }
    this.set('time', whole + fractionOf(fraction, SECOND));
  }

  /** Reads `040506-08`, or the name of a zone. */
  private readTimeOrZone(text: string): void {
    if (!/^\d/.test(text)) return this.set('zone', zoneNamed(text, this.settings));
    const dash = text.indexOf('-');
    if (dash < 0 || this.fields.time !== undefined) throw this.invalid();
    this.setOffset(text.slice(dash));
    this.readCompactTime(text.slice(0, dash));
  }

  private setMonthByName(month: number): void {
    const { fields } = this;
    // In `10 Feb`, the number that was taken for the month turns out to be the day.
    if (fields.month && fields.month <= 31 && !this.hasMonthName && fields.day === undefined) {
      fields.day = fields.month;
      fields.month = undefined;
    }
    this.set('month', month);
    this.hasMonthName = true;
  }

  private setYear(digits: string): void {
    this.set('year', Number(digits));
    this.hasShortYear = digits.length <= 2;
  }

  private setDay(days: number): void {
    const civil = civilOf(days);
    for (const field of ['year', 'month', 'day'] as const) this.set(field, civil[field]);
    this.isYearAstronomical = true;
  }

  private setOffset(text: string): void {
    const offset = readOffset(text) ?? this.fail();
    this.set('zone', () => offset);
  }

  private setSpecial(days: number): void {
    this.setDay(0);
    this.set('time', 0);
    this.setOffset('+0');
    this.set('special', { days, time: 0, offset: 0 });
  }

  private set<Name extends keyof Fields>(name: Name, value: Fields[Name]): void {
    if (this.fields[name] !== undefined) throw this.invalid();
    this.fields[name] = value;
  }

  private countDateFields(): number {
    const { year, month, day } = this.fields;
    return [year, month, day].filter((field) => field !== undefined).length;
  }

  /** The day number, if the text gave a whole date. */
  private finishDate(): number | undefined {
    const { month = 1, day = 1, dayOfYear, era } = this.fields;
    let { year = 2000 } = this.fields;
    if (!this.isYearAstronomical) {
      if (this.hasShortYear && era !== 'bc') year += year < 70 ? 2000 : 1900;
      if (year === 0) throw fieldOutOfRange(this.text);
      if (era === 'bc') year = 1 - year;
    }
    const isWhole = this.countDateFields() === 3;
    if (!isRealDate(year, isWhole || month > 12 ? month : month && 1, day)) {
      throw fieldOutOfRange(this.text);
    }
    return isWhole ? dayNumber(year, month, dayOfYear ?? day) : undefined;
  }

  private finishTime(): number {
    const { time = 0, meridiem } = this.fields;
    if (!meridiem) return time;
    if (time >= 13 * HOUR) throw fieldOutOfRange(this.text);
    return (time % (12 * HOUR)) + (meridiem === 'pm' ? 12 * HOUR : 0);
  }

  private invalid(): CoppiceError {
    return invalidFormat(this.typeName, this.text);
  }

  private fail(): never {
    throw this.invalid();
  }
}

/** The position, from 1, of the name that a word spells in full or by three letters; or 0. */
function numberOfName(names: readonly string[], word: string): number {
  const spelled = word[0].toUpperCase() + word.slice(1);
  return names.findIndex((name) => name === spelled || name.slice(0, 3) === spelled) + 1;
}
